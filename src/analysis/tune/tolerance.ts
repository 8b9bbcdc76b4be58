/** What etching does to a design: a Monte Carlo over boards whose dimensions scatter normally and independently. */
import type { Values } from "../../circuit/circuit.js";
import { leastBy, range, seededRandom, sum } from "../../network/numbers.js";
import { type Goal, isMet } from "../targets/goals.js";
import { type Axis, dimensionsAt } from "./axes.js";
import { chooseLaw, lawAt, sizesOf } from "./choose-law.js";

export interface Spread {
  /** The standard deviation over the boards. */
  deviation: number;
  /** 95 % of the boards lie within it. */
  range: [number, number];
  /** The dimension that causes most of the variance, and its share. Null if the result does not move. */
  cause: string | null;
  share: number | null;
}

export interface Tolerance {
  /** One standard deviation of each dimension. */
  deviations: Values;
  boards: number;
  spreads: Record<string, Spread>;
  /** The share of the boards that meet all the limits. Null without limits. */
  yield: number | null;
  /** The share that meet each one. */
  yields: Values;
}

const BOARDS = 10_000;
const SEED = 1;
/** These boards are worked out in full, and a polynomial through them stands in for the circuit on the others, */
const IN_FULL = 200;
/** if it misses them by less than this share of their spread. */
const CLOSE = 0.02;
/** A spread below this share of a result is rounding. */
const STILL = 1e-9;
const TAIL = 0.025;

function deviationOf(list: readonly number[]): number {
  const mean = sum(list) / list.length;
  return Math.sqrt(sum(list.map((x) => (x - mean) ** 2)) / list.length);
}

/** Box and Muller's method. */
function normalDraws(dimensions: number): number[][] {
  const random = seededRandom(SEED);
  const draw = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return range(BOARDS).map(() => range(dimensions).map(draw));
}

/** Nothing where the result has a kink or a gap among the boards. */
function standIn(draws: readonly number[][], known: readonly number[]): number[] | undefined {
  if (!known.every(Number.isFinite)) return undefined;
  const allowed = (CLOSE * deviationOf(known)) / sizesOf(known)[0] || 0;
  const { terms, error } = chooseLaw(draws.slice(0, known.length), known, Math.max(allowed / 4, STILL));
  return error !== null && error <= Math.max(allowed, STILL) ? draws.map((draw) => lawAt(terms, draw)) : undefined;
}

function spreadOf(all: readonly number[], swings: readonly { name: string; variance: number }[]): Spread {
  const sorted = Array.from(Float64Array.from(all.filter(Number.isFinite)).sort());
  const [low, high] = [TAIL, 1 - TAIL].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const [deviation, total] = [deviationOf(sorted), sum(swings.map(({ variance }) => variance))];
  if (!(deviation > STILL * Math.abs(high))) return { deviation: 0, range: [low, high], cause: null, share: null };
  const { name, variance } = leastBy(swings, (swing) => -swing.variance);
  return { deviation, range: [low, high], cause: name, share: total > 0 ? variance / total : null };
}

/** `read` gives the named results at a point, and NaN for those that the cell there lacks. */
export function toleranceOf(
  axes: readonly Axis[],
  centre: readonly number[],
  deviations: readonly number[],
  read: (point: number[], names: readonly string[]) => Values,
  names: readonly string[],
  limits: readonly Goal[],
): Tolerance {
  const moving = range(axes.length).filter((d) => deviations[d] > 0);
  const at = (draw: readonly number[], wanted = names): Values =>
    read(
      centre.map((size, d) => size + (deviations[d] > 0 ? deviations[d] * draw[moving.indexOf(d)] : 0)),
      wanted,
    );
  const draws = normalDraws(moving.length);
  const first = draws.slice(0, IN_FULL).map((draw) => at(draw));
  const smooth = new Map(
    names.map((name) => [
      name,
      standIn(
        draws,
        first.map((board) => board[name]),
      ),
    ]),
  );
  const rough = names.filter((name) => !smooth.get(name));
  const inFull = rough.length > 0 ? draws.map((draw) => at(draw, rough)) : [];
  const results = new Map(names.map((name) => [name, smooth.get(name) ?? inFull.map((board) => board[name])]));

  // Each dimension alone, at the points of the three-point Gauss–Hermite rule, which also sees a result at its peak.
  const [nominal, ...swung] = [0, ...moving.flatMap(() => [-Math.sqrt(3), Math.sqrt(3)])].map((step, k) =>
    at(moving.map((_, i) => (i === (k - 1) >> 1 ? step : 0))),
  );
  const swingsOf = (name: string): { name: string; variance: number }[] =>
    moving.map((d, i) => {
      const [down, up] = [swung[2 * i][name] - nominal[name] || 0, swung[2 * i + 1][name] - nominal[name] || 0];
      return { name: axes[d].name, variance: (down ** 2 + up ** 2) / 6 - ((down + up) / 6) ** 2 };
    });
  const shareMeeting = (some: readonly Goal[]): number =>
    range(BOARDS).filter((k) => some.every((limit) => isMet(limit, results.get(limit.name)?.[k] ?? Number.NaN)))
      .length / BOARDS;
  const shown = [...results].filter(([name]) => Number.isFinite(nominal[name]));
  return {
    deviations: dimensionsAt(axes, deviations),
    boards: BOARDS,
    spreads: Object.fromEntries(shown.map(([name, all]) => [name, spreadOf(all, swingsOf(name))])),
    yield: limits.length > 0 ? shareMeeting(limits) : null,
    yields: Object.fromEntries(limits.map((limit) => [limit.name, shareMeeting([limit])])),
  };
}
