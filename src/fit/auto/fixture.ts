/** Whether the data both needs and determines a fixture. */
import { bandOf, type Network } from "../../network/network.js";
import { leastBy } from "../../network/numbers.js";
import { climb } from "../choose/count-cells.js";
import { findLaunches } from "../find/launches.js";
import type { Found } from "../find/search.js";
import { ownShares } from "../judge/verdict.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { retask, valuesOf } from "../problem/task.js";
import { confirmed, type Outcome, optionsOf } from "./confirm.js";
import { chooseLoss, isLossOpen, seemsLossy } from "./loss.js";
import { errorOf, holds, isGood, isNeeded, judged } from "./merit.js";
import { keepsCellOf } from "./stage.js";

/** A fixture may leave this much doubt in an own value. */
const MOST_DOUBT = 0.06;
/** A first look at the launches, on few points and with all their parts, may leave this many times more. */
const ROUGHLY = 2;

/** With less than this share of the other fit's rms error, the first look is not left to decide. */
const FAR_CLOSER = 0.25;

/** Below its resonances a cell's feeds pass for its host line, so a fit that stops short of them is no rival. */
function isRival(without: Found, fixture: Found): boolean {
  const [wide, own] = [fixture, without].map(({ task }) => bandOf(task.input.network));
  return holds(without) && keepsCellOf(fixture, wide, own);
}

/** Why a fixture is refused, if it is. */
function objectionTo(fixture: Found, without: Found, mostDoubt = MOST_DOUBT): string | undefined {
  if (!isRival(without, fixture))
    return holds(fixture) || errorOf(fixture) < errorOf(without) ? undefined : "it is no closer";
  if (!isNeeded(fixture, without)) return "the data does not need it";
  const { task, solution } = fixture;
  const { verdict, uncertainty } = judged(fixture);
  const [worst] = ownShares(task, valuesOf(task, solution.values[0]), uncertainty);
  if (worst?.share > mostDoubt) return `it trades against the cell's ${worst.name}`;
  return verdict === "poor" ? "the data does not determine it" : undefined;
}

function withLaunches(
  network: Network,
  options: CaseOptions,
  lead: Found,
  isCountOpen: boolean,
): Omit<Outcome, "losers"> {
  const first = confirmed(network, { ...options, fixture: true }, lead);
  const { task } = first.found;
  if (!isCountOpen || isGood(first.found)) return first;
  const counted = climb(first.found, (cells) => retask(task, { cells }));
  const { cells } = counted.task.model.form;
  return cells === task.model.form.cells ? first : confirmed(network, { ...first.options, cells }, counted);
}

/**
 * Plain delays if they are all that the data shows, and else launches and feeds. `lead` is a fit behind delays, and
 * `without` the best one between the file's own planes.
 */
export function behindFixture(
  network: Network,
  input: Prepared,
  given: CaseOptions,
  lead: Found,
  without: Found,
): Outcome | { refused: Found; reason: string } {
  const [lossy] = isLossOpen(given) ? chooseLoss(lead) : [lead];
  const common = optionsOf(given, lossy, bandOf(lead.task.input.network), bandOf(input.network));
  if (isRival(without, lossy) && !lossy.explained) {
    const rough = leastBy(findLaunches(lossy, lossy.task), errorOf);
    const reason = objectionTo(rough, without, ROUGHLY * MOST_DOUBT);
    if (reason && errorOf(rough) > FAR_CLOSER * errorOf(without)) return { refused: rough, reason };
  }
  const { loss, dispersive } = lossy.task.model.form;
  const losses = isLossOpen(given) ? { loss: false, dispersive: loss || dispersive || seemsLossy(input) } : {};
  const fixed = lossy.explained
    ? confirmed(network, { ...common, feeds: "auto" }, lossy)
    : withLaunches(network, { ...common, ...losses }, lossy, typeof given.cells !== "number");
  const reason = objectionTo(fixed.found, without);
  return reason ? { refused: fixed.found, reason } : { ...fixed, losers: [{ found: without }, { found: lossy }] };
}
