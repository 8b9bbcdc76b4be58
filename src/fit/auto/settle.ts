/** The automatic search, step by step. It settles the options that the user left open; an ordinary fit does the rest. */
import { referenceFor } from "../../circuit/form.js";
import { DISCOVER, isDiscovery } from "../../io/circuit-spec.js";
import { bandOf, type Network } from "../../network/network.js";
import { find } from "../choose/find.js";
import type { Found } from "../find/search.js";
import { isActive } from "../judge/verdict.js";
import type { CaseOptions, FitOptions } from "../options.js";
import { type Prepared, prepare } from "../problem/prepare.js";
import { chooseBand } from "./band.js";
import { confirmed, type Outcome, optionsOf } from "./confirm.js";
import { orDiscovered } from "./discovery.js";
import { behindFixture } from "./fixture.js";
import { modelsFor, withGeneratorFirst, withOtherEnds } from "./lines.js";
import { chooseLoss, isLossOpen, seemsLossy } from "./loss.js";
import { scoutMagnitudes } from "./magnitudes.js";
import { holds, isFeatureless } from "./merit.js";
import { type Scouted, scout } from "./scout.js";

export interface Settled extends Outcome {
  /** Over the whole sweep. */
  input: Prepared;
}

/** Loss first, since a band would be cut for want of it. */
function refined(network: Network, input: Prepared, given: CaseOptions, scouted: Found): Outcome {
  const [lossy, ...others] = isLossOpen(given) ? chooseLoss(scouted) : [scouted];
  const [sweep, own] = [input, lossy.task.input].map((one) => bandOf(one.network));
  const isFixed =
    given.band ||
    given.fixture ||
    !(holds(lossy) || isFeatureless(lossy.task)) ||
    (lossy.explained && own[1] === sweep[1]);
  const trial = isFixed ? { band: own, found: lossy } : chooseBand(input, lossy);
  const { band, found } = trial ?? { band: sweep, found: lossy };
  const kept = holds(found) || given.fixture ? band : sweep;
  return {
    ...confirmed(network, optionsOf(given, found, kept, sweep), found),
    losers: others.map((one) => ({ found: one })),
  };
}

function scouted(network: Network, first: Prepared, given: CaseOptions): Scouted & { input: Prepared } {
  const reorder = (ports: number[]): Prepared => ({ ...prepare(network, { ...given, ports }), detected: true });
  const input = withGeneratorFirst(first, given, reorder);
  const options: CaseOptions = {
    ...given,
    loss: given.loss ?? (isLossOpen(given) && given.netlist === undefined && seemsLossy(input)),
    referenceFrequency: referenceFor(bandOf(input.network)),
    arePlanesOpen: given.feeds === undefined && !given.thru && given.fixture === undefined,
  };
  const models = modelsFor(input, options);
  const found = scout(input, models, options);
  const other = holds(found.best) ? withOtherEnds(input, found.best, reorder) : undefined;
  return other ? { ...scout(other, models, options), input: other } : { ...found, input };
}

function fromCatalogue(network: Network, first: Prepared, given: CaseOptions): Settled {
  const { input, best, behindFeeds, fits } = scouted(network, first, given);
  const losers = fits.filter((one) => one !== best && one !== behindFeeds).map((found) => ({ found }));
  const fixture = behindFeeds && behindFixture(network, input, given, behindFeeds, best);
  if (fixture && "found" in fixture) return { ...fixture, input, losers: [...fixture.losers, ...losers] };
  const plain = refined(network, input, given, best);
  const refused = fixture ? [{ found: fixture.refused, reason: fixture.reason }] : [];
  return { ...plain, input, losers: [...refused, ...plain.losers, ...losers] };
}

function fromMagnitudes(network: Network, input: Prepared, given: CaseOptions): Settled {
  const scouted = scoutMagnitudes(input, given);
  if (!scouted) return unsearched(network, input, given);
  const { losers, ...outcome } = refined(network, input, given, scouted.best);
  const others = scouted.fits.filter((one) => one !== scouted.best).map((found) => ({ found }));
  return { ...outcome, input, losers: [...losers, ...others] };
}

function unsearched(network: Network, input: Prepared, given: CaseOptions): Settled {
  const { ports, magnitudeOnly } = input.network;
  // Discovery needs phases.
  const options = ports === 1 && !magnitudeOnly ? { ...given, model: given.model ?? DISCOVER } : given;
  return { options, input, found: find(network, options, options.cells), losers: [] };
}

export function settle(network: Network, fitOptions: FitOptions): Settled {
  const { onProgress, cells } = fitOptions;
  const given: CaseOptions = {
    ...fitOptions,
    auto: false,
    isSettled: true,
    cells: typeof cells === "number" ? cells : undefined,
    onProgress: onProgress && ((step) => onProgress(step.startsWith(network.name) ? step : `${network.name}: ${step}`)),
  };
  const input = prepare(network, given);
  const { ports, magnitudeOnly } = input.network;
  if (isActive(input.health) || ![2, 4].includes(ports) || isDiscovery(given)) return unsearched(network, input, given);
  if (magnitudeOnly) return given.fixture ? unsearched(network, input, given) : fromMagnitudes(network, input, given);
  const named = fromCatalogue(network, input, given);
  return { ...orDiscovered(network, given, named), input: named.input };
}
