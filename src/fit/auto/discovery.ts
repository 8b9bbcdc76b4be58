/** The last step: a circuit of its own, for data that the catalogue does not describe. */
import { DISCOVER } from "../../io/circuit-spec.js";
import { CellfitError } from "../../network/errors.js";
import type { Network } from "../../network/network.js";
import { find } from "../choose/find.js";
import type { Found } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Outcome } from "./confirm.js";
import { holds, isGood, judged } from "./merit.js";

/** Nothing if the data or the options do not allow it. */
function discovered(network: Network, options: CaseOptions): Found | undefined {
  try {
    return find(network, options, options.cells);
  } catch (error) {
    if (error instanceof CellfitError) return undefined;
    throw error;
  }
}

/**
 * A free choice of elements always lowers model error, so that counts only where no named cell is of use. Where one is, the
 * discovered circuit must leave nothing but noise, over the whole sweep, and have fewer values if the named one does too.
 */
export function orDiscovered(network: Network, given: CaseOptions, named: Outcome): Outcome {
  const { found: rival, options: settled } = named;
  const isComplete = rival.explained && settled.band === given.band;
  if (given.model !== undefined || (isComplete && judged(rival).undetermined.length === 0)) return named;
  const isBoard = holds(rival) && rival.task.model.form.cells > 1;
  if (rival.task.input.network.ports > 2 || (isBoard && isGood(rival))) return named;
  const options = { ...given, model: DISCOVER };
  const found = discovered(network, options);
  if (!found || (given.loss === false && found.task.model.form.loss)) return named;
  const isSmaller = found.task.unknowns.length < rival.task.unknowns.length;
  const isUsable = (one: Found): boolean => holds(one) && judged(one).verdict !== "poor";
  const wins = isUsable(rival) ? found.explained && (!isComplete || isSmaller) : isUsable(found);
  if (wins) return { options, found, losers: [{ found: rival }, ...named.losers] };
  const reason = isUsable(found) ? "a named cell holds, and this only follows its model error" : undefined;
  return { ...named, losers: [...named.losers, { found, reason }] };
}
