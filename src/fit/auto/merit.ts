/** The yardsticks of the automatic search. */
import { type Found, isPlainLine } from "../find/search.js";
import { spreadsOf } from "../judge/doubts.js";
import { type Judged, judgeFit } from "../judge/judge.js";
import { judgeCurves, THRESHOLDS } from "../judge/verdict.js";
import { rmsOf } from "../problem/residuals.js";
import type { Task } from "../problem/task.js";

/** Candidates are ranked on at most this many points. */
export const SAMPLE = 128;

/** A richer description has to bring the rms error below this share of the simpler one's. */
const NEEDED = 0.6;

export function errorOf({ solution }: Pick<Found, "solution">): number {
  return rmsOf(solution.sums.flat()) || (solution.cost === Infinity ? Infinity : 0);
}

/** By its curves alone. */
export function isGood(found: Found, margin = 1): boolean {
  return (
    found.explained || judgeCurves(found.solution.sums[0], found.task.input.health.noise, margin).verdict === "good"
  );
}

export function holds(found: Found): boolean {
  return found.explained || errorOf(found) <= THRESHOLDS.approximate.rms;
}

export function isNeeded(richer: Found, simpler: Found): boolean {
  return !simpler.explained && (richer.explained || errorOf(richer) < NEEDED * errorOf(simpler));
}

export function isFeatureless({ model }: Task): boolean {
  return model.description?.lines.every(isPlainLine) ?? false;
}

export function judged(found: Found): Judged {
  return judgeFit(found, spreadsOf(found.task.unknowns, found.solution, found.task.subjects)[0]);
}
