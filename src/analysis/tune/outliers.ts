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
const CLEAR = 6;
/**
 * and by a share of the usual value: among many others; among a handful, which may lack the case that would bear it
 * out; and beyond them, where their law may simply end.
 */
const LEAST_MISS = { many: 0.03, handful: 0.08, beyond: 0.25 };
const HANDFUL = 12;
/** Up to this many cases, one outlier bends the law so far that the worst miss may be its neighbour's. */
const FEW = 30;
const SUSPECTS = 6;
const FEWEST_FOR_PAIR = 8;
/** A supple law can bend to an outlier and blame its neighbour, so one that leaves errors of this share is asked too. */
const COARSE = 0.015;
/** Of two explanations, one with a further term has to be this many times closer. */
const TERM_PRICE = 1.5;
/** Where the blame fits a second case within this factor as well, the sweep cannot tell which is wrong, and both go. */
const RIVAL = 1.5;

/** Groups of cases to leave out: single ones, and then pairs, as two files with each other's names are. */
function suspectsOf({ misses }: Choice): number[][][] {
  const sizes = misses.map((miss) => Math.abs(miss) || 0);
  const worst = range(sizes.length)
    .filter((k) => sizes[k] > LEAST_MISS.many / 2)
    .sort((a, b) => sizes[b] - sizes[a]);
  if (sizes.length > FEW) {
    const usual = median(sizes);
    return [[worst.filter((k) => sizes[k] > CLEAR * usual)].filter(({ length }) => length > 0)];
  }
  const few = worst.slice(0, SUSPECTS);
  const pairs = sizes.length >= FEWEST_FOR_PAIR ? few.flatMap((a, k) => few.slice(0, k).map((b) => [a, b])) : [];
  return [few.map((k) => [k]), pairs];
}

export function outliersOf(
  points: readonly number[][],
  values: readonly number[],
  noise: number,
  law: Choice,
): Outlier[] {
  if (points.length < FEWEST) return [];
  const sizes = sizesOf(values);
  const usual = median(sizes);
  const unchecked = ({ misses }: Choice): number => misses.filter(Number.isNaN).length;
  const trial = (suspects: number[], floor: number): { outliers: Outlier[]; cost: number }[] => {
    const without = <T>(list: readonly T[]): T[] => list.filter((_, k) => !suspects.includes(k));
    const rest = without(points);
    const others = chooseLaw(rest, without(values), floor);
    const { terms, error } = others;
    // A law with as many terms as the cases can carry agrees with itself too easily.
    if (error === null || rest.length < 2 * terms.length - 1 || unchecked(others) > unchecked(law)) return [];
    const doubt = Math.hypot(error, noise);
    const outliers = suspects
      .map((index) => ({ index, expected: lawAt(terms, points[index]) }))
      .filter(({ index, expected }) => {
        const isWithin = points[index].every((x, d) => rest.some((p) => p[d] <= x) && rest.some((p) => p[d] >= x));
        const miss = Math.abs(values[index] - expected);
        const size = Math.min(sizes[index], Math.max(Math.abs(expected), sizes[index] / 2));
        const least = LEAST_MISS[!isWithin ? "beyond" : points.length > HANDFUL ? "many" : "handful"];
        return miss > Math.max(CLEAR * doubt * size, least * Math.max(size, usual));
      });
    const isClear = outliers.length >= (points.length > FEW ? 1 : suspects.length);
    return isClear ? [{ outliers, cost: doubt * TERM_PRICE ** terms.length }] : [];
  };
  for (const groups of suspectsOf(law)) {
    const floors = points.length <= FEW && noise < COARSE ? [COARSE, noise] : [noise];
    const trials = floors.flatMap((floor) => groups.flatMap((suspects) => trial(suspects, floor)));
    if (trials.length === 0) continue;
    const { outliers, cost } = leastBy(trials, (one) => one.cost);
    const isRival = (one: (typeof trials)[number]): boolean =>
      one.outliers.length === 1 && one.outliers[0].index !== outliers[0].index && one.cost < RIVAL * cost;
    return [...outliers, ...(leastBy(trials.filter(isRival), (one) => one.cost)?.outliers ?? [])];
  }
  return [];
}
