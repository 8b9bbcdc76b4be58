/** Which of several fits to one input is the best, given that more values always fit better. */
import { leastBy, sum } from "../../network/numbers.js";
import { type Found, WORKING_POINTS } from "../find/search.js";
import { inflation } from "../problem/residuals.js";

/**
 * The Bayesian information criterion of each fit, from the best one's. Points of a smooth residual are not
 * independent, so it counts them as the uncertainty does; else any extra element would win on real data.
 */
export function informationCriteria(fits: readonly Found[]): number[] {
  const closest = leastBy(fits, ({ solution }) => solution.cost);
  const points = Math.min(WORKING_POINTS, closest.task.subject.data.frequency.length);
  const blocks = closest.solution.sums.flat().filter(({ entries }) => entries > 0);
  const independent = Math.max(
    8,
    sum(blocks.map(({ residuals }) => residuals)) / Math.max(...blocks.map((block) => inflation(block, points))),
  );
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
