/** A quick look at one description: the data's own starts, a few points, and a few steps. Enough to rank it. */
import { buildModel, type ModelSpec } from "../../io/circuit-spec.js";
import { leastBy } from "../../network/numbers.js";
import { leadsFor } from "../choose/count-cells.js";
import { feedStarts } from "../find/feed-starts.js";
import { recut } from "../find/recut.js";
import type { Refinement } from "../find/refine.js";
import { descend, type Found, follow, search } from "../find/search.js";
import { dataStarts } from "../find/starts.js";
import type { CaseOptions } from "../options.js";
import { thinned } from "../problem/observations.js";
import type { Prepared } from "../problem/prepare.js";
import { blockSums, rmsOf } from "../problem/residuals.js";
import { fitsPlanes, listOf, makeTask, retask, type Task } from "../problem/task.js";
import { errorOf, isFeatureless } from "./merit.js";
import { passesThroughout } from "./passing.js";

const ROUGH: Refinement = { rounds: 10, tolerance: 2e-2, balanced: false };
const FINE: Refinement = { rounds: 12, tolerance: 3e-3, balanced: true };

/** With more rms error than this after the rough steps, a description is out of the race. */
const PROMISING = 0.15;
/** From further than this, a board's phase is off by whole turns, and steps do not bring it back. */
const HOPELESS = 0.33;

export function taskFor(input: Prepared, spec: ModelSpec, options: CaseOptions): Task {
  return makeTask(input, buildModel({ ...options, cells: 1, ...spec }), options);
}

function startsOf(task: Task): Float64Array[] {
  if (fitsPlanes(task))
    return feedStarts(task)(task)
      .slice(0, 2)
      .map(({ start }) => start);
  const starts: Float64Array[] = [];
  for (const values of dataStarts(task)) if (starts.push(listOf(task, values)) === 3) break;
  return starts;
}

/** A long plain line's phase wraps, and a netlist has no start from the data, so these two need the search itself. */
function needsSearch(task: Task): boolean {
  return (
    !task.model.description ||
    (task.model.form.host === "distributed" && isFeatureless(task) && passesThroughout(task.input))
  );
}

/** Unless it `isThorough`, a board whose start is hopeless gets no steps at all. */
export function glance(task: Task, hints: readonly Found[] = [], isThorough = true): Found {
  const points = Math.min(96, 24 + 6 * task.model.form.cells);
  const data = thinned(task.subject.data, points);
  const distance = (start: Float64Array): number => rmsOf(blockSums({ ...task.subject, data }, start, false));
  const own = startsOf(task);
  const starts = [
    ...hints.map((hint) => recut(hint, task)),
    own.length > 0 ? leastBy(own, distance) : listOf(task, task.start),
  ];
  if (!isThorough && !needsSearch(task) && starts.every((start) => !(distance(start) < HOPELESS)))
    return follow(task, starts[0], { ...FINE, rounds: 0 });
  const rough = leastBy(
    starts.map((start) => descend(task, () => data, start, ROUGH)),
    ({ cost }) => cost,
  );
  const isPromising = rmsOf(rough.sums[0]) < PROMISING;
  if (!isPromising && needsSearch(task)) return search(task, "full", rough.values);
  return follow(task, rough.values[0], isPromising ? FINE : { ...FINE, rounds: 0 });
}

/** Goes from count to count while the fit improves. */
function climbFrom(from: Found): Found {
  let best = from;
  for (const step of [-1, 1]) {
    for (let cells = from.task.model.form.cells + step; cells >= 1 && !best.explained; cells += step) {
      const next = glance(retask(best.task, { cells }), [best]);
      if (!(errorOf(next) < 0.95 * errorOf(best))) break;
      best = next;
    }
    if (best !== from) break;
  }
  return best;
}

/** A second count gets a look if its start is within this factor of the best one's distance from the data. */
const RUNNER_UP = 1.5;

/** The same for a board with one of these counts. `task` is of one cell. */
export function glanceAtBoard(task: Task, [fewest, most]: [number, number], isThorough: boolean): Found | undefined {
  const leads = leadsFor((cells) => retask(task, { cells }), fewest, most).sort((a, b) => a.rms - b.rms);
  const fits = leads
    .slice(0, 2)
    .filter(({ rms }) => rms <= RUNNER_UP * leads[0].rms)
    .map(({ taskFor, cells }) => glance(taskFor(cells), [], isThorough));
  const best = fits.length > 0 ? leastBy(fits, errorOf) : undefined;
  return best && errorOf(best) < (isThorough ? HOPELESS : PROMISING) ? climbFrom(best) : best;
}
