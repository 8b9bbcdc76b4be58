/** How many cells a board has. */
import { linesOf } from "../../circuit/models/catalogue.js";
import { boardStarts } from "../../extract/reading.js";
import { buildModel } from "../../io/circuit-spec.js";
import { LIMITS } from "../../network/limits.js";
import { leastBy, range } from "../../network/numbers.js";
import { feedStarts } from "../find/feed-starts.js";
import { recut } from "../find/recut.js";
import { type Found, isClose, search } from "../find/search.js";
import { halvesFor } from "../find/starts.js";
import { thinned } from "../problem/observations.js";
import { blockSums, rmsOf } from "../problem/residuals.js";
import { listOf, type Task } from "../problem/task.js";
import { informationCriteria } from "./rank.js";

/** One model, for any number of cells. */
type TaskFor = (cells: number) => Task;

/** Where the Bloch phase gives no lead. From any of these, `climb` reaches the counts between and beyond. */
const LADDER = [1, 7, 3, 11, 5, 2, 9, 4, 16, 6, 13, 8, 22];
const MOST_BY_PHASE = 48;
/** Behind unknown feeds, each count costs a start for every trial delay. */
const MOST_BEHIND_FEEDS = 12;

/** How far each count's Bloch start is from the data. */
export function leadsFor(
  taskFor: TaskFor,
  fewest = 1,
  most = MOST_BY_PHASE,
): { taskFor: TaskFor; cells: number; rms: number }[] {
  const one = taskFor(1);
  const halves = halvesFor(one);
  if (!halves) return [];
  const countsTo = (last: number): number[] => range(last + 1).slice(fewest);
  if (one.layout) {
    const startsFor = feedStarts(one);
    return countsTo(Math.min(most, Math.max(fewest + 2, MOST_BEHIND_FEEDS))).map((cells) => ({
      taskFor,
      cells,
      rms: startsFor(taskFor(cells))[0]?.rms ?? Infinity,
    }));
  }
  const { form } = one.model;
  const startFor = boardStarts(halves, linesOf(form.model, form.host), form.cell, one.subject.data.z0);
  const data = thinned(one.subject.data, 64);
  return countsTo(most).map((cells) => {
    const { circuit } = buildModel({ ...form, cells });
    return {
      taskFor,
      cells,
      rms: rmsOf(blockSums({ circuit, data }, listOf(one, startFor(cells).next().value), false)) || 9,
    };
  });
}

/** Neighbouring counts behave alike at low frequencies, so each is a good start for the next. A tie goes to the fewer. */
export function climb(from: Found, taskFor: TaskFor): Found {
  let best = from;
  for (const step of [-1, 1]) {
    for (let cells = best.task.model.form.cells + step; cells >= 1 && cells <= LIMITS.cells; cells += step) {
      const task = taskFor(cells);
      const next = search(task, isClose(best) ? "hints" : "quick", [recut(best, task)]);
      const [mine, theirs] = informationCriteria([best, next]);
      if (!(theirs < mine - (step < 0 && next.explained ? -2 : step > 0 && best.explained ? 6 : 0))) break;
      best = next;
    }
    if (best !== from) break;
  }
  return best;
}

export function findCells(models: readonly TaskFor[]): Found {
  const leads = models
    .flatMap((taskFor) => leadsFor(taskFor))
    .sort((a, b) => a.rms - b.rms)
    .slice(0, 4);
  const ladder = LADDER.flatMap((cells) => models.map((taskFor) => ({ taskFor, cells })));
  const tried: { found: Found; taskFor: TaskFor }[] = [];
  const best = (): (typeof tried)[number] => leastBy(tried, ({ found }) => found.solution.cost);
  for (const { taskFor, cells } of [...leads, ...ladder]) {
    const found = search(taskFor(cells), "quick");
    const isRecord = tried.every((other) => found.solution.cost < other.found.solution.cost);
    tried.push({ found: isRecord && rmsOf(found.solution.sums[0]) < 0.2 ? climb(found, taskFor) : found, taskFor });
    if (best().found.explained || (isClose(best().found) && tried.length >= 2 * models.length)) break;
  }
  const { found, taskFor } = best();
  return found.explained ? found : climb(search(found.task, "full", found.solution.values), taskFor);
}
