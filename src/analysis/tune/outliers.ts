/** The cases that contradict what all the others agree on, as a file with the wrong dimensions does. */
import { leastBy, median, range } from "../../network/numbers.js";
import { type Choice, chooseLaw, lawAt, sizesOf } from "./choose-law.js";

export interface Outlier {
  index: number;
  /** What the other cases give there. */
  expected: number;
}

/** With fewer cases, a bend and a fault look alike. */
const FEWEST = 5;
/** An outlier misses the others' law by this many times that law's own error, */
const CLEAR = 8;
/** and by this share: between the others, and beyond them, where their law may simply end. */
const LEAST_MISS = { within: 0.03, beyond: 0.25 };
/** Up to this many cases, one outlier bends the law so far that the worst miss may be its neighbour's. */
const FEW = 30;
const SUSPECTS = 5;

function suspectsOf({ misses }: Choice): number[][] {
  const sizes = misses.map((miss) => Math.abs(miss) || 0);
  const worst = range(sizes.length)
    .filter((k) => sizes[k] > LEAST_MISS.within / 2)
    .sort((a, b) => sizes[b] - sizes[a]);
  if (sizes.length > FEW) {
    const usual = median(sizes);
    return [worst.filter((k) => sizes[k] > CLEAR * usual)].filter(({ length }) => length > 0);
  }
  const few = worst.slice(0, SUSPECTS);
  const pairs = sizes.length >= 2 * FEWEST ? few.flatMap((a, k) => few.slice(0, k).map((b) => [a, b])) : [];
  return [...few.map((k) => [k]), ...pairs];
}

export function outliersOf(
  points: readonly number[][],
  values: readonly number[],
  noise: number,
  law: Choice,
): Outlier[] {
  if (points.length < FEWEST) return [];
  const sizes = sizesOf(values);
  const trials = suspectsOf(law).flatMap((suspects) => {
    const without = <T>(list: readonly T[]): T[] => list.filter((_, k) => !suspects.includes(k));
    const rest = without(points);
    const { terms, error, misses } = chooseLaw(rest, without(values), noise);
    // A law with as many terms as the cases can carry agrees with itself too easily.
    if (
      error === null ||
      rest.length < 2 * terms.length ||
      misses.filter(Number.isNaN).length > law.misses.filter(Number.isNaN).length
    )
      return [];
    const doubt = Math.hypot(error, noise);
    const outliers = suspects
      .map((index) => ({ index, expected: lawAt(terms, points[index]) }))
      .filter(({ index, expected }) => {
        const isWithin = points[index].every((x, d) => rest.some((p) => p[d] <= x) && rest.some((p) => p[d] >= x));
        const miss =
          Math.abs(values[index] - expected) / Math.min(sizes[index], Math.max(Math.abs(expected), sizes[index] / 2));
        return miss > Math.max(CLEAR * doubt, LEAST_MISS[isWithin ? "within" : "beyond"]);
      });
    return outliers.length > 0 ? [{ outliers, doubt }] : [];
  });
  return leastBy(trials, ({ doubt }) => doubt)?.outliers ?? [];
}
