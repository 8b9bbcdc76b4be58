/** What runs beside what in a four-port: which line is the generator, whether it is a microstrip, and which end is near. */
import { isBuiltIn, isPair } from "../../circuit/models/catalogue.js";
import { bandOf, isComplete, selectPorts } from "../../network/network.js";
import { fromFirstPort, withEndsSwapped, withLinesSwapped } from "../../network/ports.js";
import { type Found, follow } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import { narrowed, type Prepared, sampled } from "../problem/prepare.js";
import { makeTask } from "../problem/task.js";
import { type Models, modelsToTry } from "./candidates.js";
import { SAMPLE } from "./merit.js";
import { leastPassed, PLAIN_POWER } from "./passing.js";
import { scout } from "./scout.js";
import { formIn } from "./stage.js";

/** Gives the input with the file's ports in this order. */
export type Reorder = (order: number[]) => Prepared;

/** The part of the sweep, from its foot, in which a generator has to be plain. */
const PLAIN_PART = 0.7;
/** A line is the plainer if it passes this much more. */
const PLAINER = 0.02;

function leastPower(input: Prepared, line: number): number {
  return leastPassed(input, line, PLAIN_PART);
}

function isSecondPlainer(input: Prepared): boolean {
  return leastPower(input, 1) > leastPower(input, 0) + PLAINER && leastPower(input, 1) < Infinity;
}

/**
 * Detection takes the line that passes the lowest frequencies for the generator, which misleads where both lines do. The
 * plainer line is the generator; of two loaded ones, that at the file's port 1.
 */
export function withGeneratorFirst(input: Prepared, { model }: CaseOptions, reorder: Reorder): Prepared {
  if (!input.detected || (model !== undefined && !isBuiltIn(model))) return input;
  const areLoaded =
    model === undefined ? Math.max(leastPower(input, 0), leastPower(input, 1)) < PLAIN_POWER : isPair(model);
  if (areLoaded) return reorder(fromFirstPort(input.order));
  return isSecondPlainer(input) ? reorder(withLinesSwapped(input.order)) : input;
}

/** The kind of one line, seen alone with the other's ports matched. */
function kindOf(input: Prepared, line: number, options: CaseOptions): string {
  const network = selectPorts(input.network, [2 * line + 1, 2 * line + 2]);
  const alone: Prepared = { network, order: [1, 2], detected: false, health: input.health };
  const free = { ...options, start: undefined, fix: undefined, bound: undefined, share: undefined };
  const { best, behindFeeds } = scout(alone, modelsToTry(alone, free), free, false);
  return formIn(behindFeeds ?? best).model;
}

/** The catalogue has too many pairs to try, so a loaded generator has each line named alone. */
export function modelsFor(input: Prepared, options: CaseOptions): Models {
  const usual = modelsToTry(input, options);
  const isOpen = options.model === undefined && input.network.ports === 4 && isComplete(input.network);
  if (!isOpen || leastPower(input, 0) >= PLAIN_POWER) return usual;
  const [generator, receptor] = [0, 1].map((line) => kindOf(input, line, options));
  const pairs = [
    [generator, receptor],
    [generator, generator],
    [receptor, receptor],
  ].map((kinds) => kinds.join("+"));
  return isPair(pairs[0]) ? { usual: [...new Set(pairs.filter(isPair))], rare: [] } : usual;
}

/** The input with its near and far ends swapped, if the coupling then fits clearly better. */
export function withOtherEnds(
  input: Prepared,
  { task, solution, explained }: Found,
  reorder: Reorder,
): Prepared | undefined {
  if (!input.detected || explained || task.layout) return undefined;
  const other = reorder(withEndsSwapped(input.order));
  const part = sampled(narrowed(other, bandOf(task.input.network)), SAMPLE);
  const swapped = follow(makeTask(part, task.model, task.options), solution.values[0]);
  const couplingError = ({ sums }: Found["solution"]): number => sums[0][2].squares;
  return couplingError(swapped.solution) < couplingError(solution) / 4 ? other : undefined;
}
