/** Which of several fits to one input is the best, given that more values always fit better. */
import { leastBy, sum } from "../../network/numbers.js";
import { type Found, WORKING_POINTS } from "../find/search.js";
import { inflation } from "../problem/residuals.js";

/** Points of a smooth residual are not independent, so they count as in the uncertainty; else any extra element would win on real data. */
export function independentPoints({ task, solution }: Pick<Found, "task" | "solution">): number {
  const points = Math.min(WORKING_POINTS, task.subject.data.frequency.length);
  const blocks = solution.sums.flat().filter(({ entries }) => entries > 0);
  const residuals = sum(blocks.map((block) => block.residuals));
  return Math.max(8, residuals / Math.max(...blocks.map((block) => inflation(block, points))));
}

/** The Bayesian information criterion of each fit, from the best one's. */
export function informationCriteria(fits: readonly Found[]): number[] {
  const independent = independentPoints(leastBy(fits, ({ solution }) => solution.cost));
  const criteria = fits.map(
    ({ task, solution }) =>
      independent * Math.log(solution.cost + 1e-16) + task.unknowns.length * Math.log(independent),
  );
  return criteria.map((value) => value - Math.min(...criteria));
}

/** A criterion this much lower is strong evidence (Kass and Raftery, 1995). */
export const STRONG = 6;

/** The fewest values, unless there is strong evidence for more: the CSRR cell holds the CRLH one, and never fits worse. */
export function bestOf(fits: readonly Found[]): Found {
  const criteria = informationCriteria(fits);
  return leastBy(
    fits.filter((_, k) => !(criteria[k] >= STRONG)),
    (found) => STRONG * found.task.unknowns.length + criteria[fits.indexOf(found)],
  );
}
