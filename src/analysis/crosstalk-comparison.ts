/** The crosstalk of several cases against that of the first. */
import type { Band } from "../network/network.js";
import { linspace, lowerBound, sum } from "../network/numbers.js";
import type { Points } from "./curves.js";

/** In dB above the first case. */
export interface Difference {
  mean: number;
  least: number;
  greatest: number;
}

export interface Comparison {
  band: Band;
  reference: string;
  differences: { name: string; nearEnd: Difference | null; farEnd: Difference | null }[];
}

interface Compared {
  name: string;
  frequency: number[];
  nearEnd: { exact: Points };
  farEnd: { exact: Points };
}

/** Takes the cases one at a time, so that none has to be kept. */
export interface Comparer {
  add(entry: Compared): void;
  result(): Comparison | null;
}

const POINTS = 401;

/** A curve between its points, over the gaps that parts on different grids leave. NaN outside it. */
export function sampler(frequency: readonly number[], curve: Points): (at: number) => number {
  const valueAt = (k: number): number => (k < 0 ? undefined : curve.at(k)) ?? Number.NaN;
  const known = (k: number, step: number): number => {
    while (k >= 0 && k < curve.length && curve.at(k) === null) k += step;
    return k;
  };
  return (at) => {
    const above = known(lowerBound(frequency, at * (1 - 1e-12)), 1);
    if (Math.abs(frequency[above] - at) <= 1e-12 * at) return valueAt(above);
    const below = known(above - 1, -1);
    return (
      valueAt(below) +
      ((valueAt(above) - valueAt(below)) * (at - frequency[below])) / (frequency[above] - frequency[below])
    );
  };
}

function differenceOf(mine: Float64Array, theirs: Float64Array): Difference | null {
  const gaps = mine.map((value, k) => value - theirs[k]).filter(Number.isFinite);
  return gaps.length > 0
    ? { mean: sum(gaps) / gaps.length, least: Math.min(...gaps), greatest: Math.max(...gaps) }
    : null;
}

/** A plain line has no left-handed band, and is compared over that of the others. */
export function comparer(cases: readonly { leftHandedBand: Band | null; swept: Band }[]): Comparer {
  const own = cases.flatMap(({ leftHandedBand }) => (leftHandedBand ? [leftHandedBand] : []));
  const limits = [...own, ...cases.map(({ swept }) => swept)];
  const band: Band = [Math.max(...limits.map(([low]) => low)), Math.min(...limits.map(([, high]) => high))];
  if (cases.length < 2 || own.length === 0 || !(band[0] <= band[1])) return { add() {}, result: () => null };
  const grid = linspace(band[0], band[1], POINTS);
  const differences: Comparison["differences"] = [];
  let first: { name: string; near: Float64Array; far: Float64Array } | undefined;
  return {
    add({ name, frequency, nearEnd, farEnd }) {
      const [near, far] = [nearEnd, farEnd].map(({ exact }) => grid.map(sampler(frequency, exact)));
      if (first)
        differences.push({ name, nearEnd: differenceOf(near, first.near), farEnd: differenceOf(far, first.far) });
      else first = { name, near, far };
    },
    result: () => (first ? { band, reference: first.name, differences } : null),
  };
}
