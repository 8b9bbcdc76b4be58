/**
 * Which of two ladders the data supports. Where one leaves only noise, that is the information criterion's choice. Where
 * none does, any element lowers the misfit, so each has a price: low for a resonance that the data shows, high for others.
 */
import type { Side } from "../../circuit/elements.js";
import { omegasOf } from "../../circuit/reactance.js";
import { sum } from "../../network/numbers.js";
import { rmsOf } from "../problem/residuals.js";
import { reactanceIn } from "./forms.js";
import type { Point, Reading } from "./readings.js";
import { type Ladder, lossesOf, lossless, reactiveIn, SIDES, sizeOf } from "./tree.js";
import type { Trial } from "./trial.js";

/** Below 0 if the first is the better. */
export type Ranking = (a: Trial, b: Trial) => number;

/** The factor by which a value has to lower the rms of a smooth misfit. */
const PRICES = {
  /** While searching, where the next step may yet leave only noise. */
  promising: 1.15,
  /** The first element of an arm, which makes no resonance. */
  first: 1.25,
  shown: 1.12,
  unseen: 3,
  loss: 1.4,
  askedLoss: 1.05,
};

/** A smooth misfit below this is not worth an element, and below the second a residual is the rounding of digits. */
const CLOSE_ENOUGH = 2e-4;
const ROUNDING = 1e-6;
/** Nor is one below this share of the whole error, of which the data's asymmetry may be the most. */
const NEGLIGIBLE = 0.25;
/** Beyond the criterion's own ln N: 6 for strong evidence, and 6 more since an element is the best of some 20 places. */
const MARGIN = 12;
/** The data's resonance may lie this factor from the ladder's. */
const REACH = 1.15;
/** Beyond each end of the band, the data can tell of at most a zero and a pole. */
const MOST_BEYOND = 2;

const total = ({ solution }: Trial, key: "squares" | "residuals"): number =>
  sum(solution.sums[0].map((one) => one[key]));

export const rmsIn = ({ solution }: Trial): number => rmsOf(solution.sums[0]);

/** The mean square that a circuit of this layout could remove. A symmetric one is not blamed for the data's asymmetry. */
export function misfitOf(trial: Trial): number {
  const misfit = total(trial, "squares") / total(trial, "residuals");
  return misfit >= 0 ? misfit : Infinity;
}

/** What the criterion asks of one more value, in χ². */
function evidenceFor(trial: Trial): number {
  return Math.log(total(trial, "residuals")) + MARGIN;
}

function criterionOf(trial: Trial): number {
  const fit = total(trial, "residuals") * Math.log(misfitOf(trial) + ROUNDING ** 2);
  return fit + sizeOf(trial.ladder) * evidenceFor(trial);
}

/** The noise estimate is good to about this share of the variance. */
const NOISE_DOUBT = 0.1;

function promiseOf(trial: Trial): number {
  const [misfit, noise] = [misfitOf(trial), trial.task.input.health.noise ?? 0];
  const excess = Math.max(misfit - noise ** 2, NOISE_DOUBT * misfit, ROUNDING ** 2);
  return Math.log(excess) / 2 + sizeOf(trial.ladder) * Math.log(PRICES.promising);
}

/** About the sum of squares that a value has to be worth while searching. */
export function worthOf(trial: Trial): number {
  const [misfit, noise] = [misfitOf(trial), trial.task.input.health.noise ?? 0];
  const smooth = trial.explained ? 0 : (misfit - noise ** 2) * total(trial, "residuals") * (1 - PRICES.promising ** -2);
  return Math.max(smooth, (misfit + ROUNDING ** 2) * evidenceFor(trial));
}

export function bestBy(ranking: Ranking, trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => (ranking(trial, best) < 0 ? trial : best));
}

export const byPromise: Ranking = (a, b) =>
  a.explained || b.explained ? criterionOf(a) - criterionOf(b) : promiseOf(a) - promiseOf(b);

/** An arm's zeros and poles, as ω. */
function resonancesOf(ladder: Ladder, side: Side): { zeros: number[]; poles: number[] } {
  const arm = lossless(ladder)[side];
  if (arm.parts.length === 0) return { zeros: [], poles: [] };
  const { n, d } = reactanceIn(arm, side);
  return { zeros: omegasOf(n), poles: omegasOf(d) };
}

/** Whether the reading's reactance rises through 0 (`sign` 1) or falls across a pole (−1) near this ω, clear of its error. */
function crosses(points: readonly Point[], omega: number, sign: number, blur: number): boolean {
  const near = points.filter((point) => point.omega > omega / REACH && point.omega < omega * REACH);
  const before = near.findIndex(({ value, error }) => sign * value.im < -blur * error);
  return before >= 0 && near.slice(before).some(({ value, error }) => sign * value.im > blur * error);
}

/** So many times the noise, a reading's sign is sure. */
const SURE = 4;

function priceOf({ ladder, task }: Trial, reading: Reading): number {
  const blur = SURE * (task.input.health.noise ?? 0);
  const arms = SIDES.map((side) => {
    const { zeros, poles } = resonancesOf(ladder, side);
    const count = (all: number[], sign: number): number =>
      all.filter((at) => crosses(reading[side], at, sign, blur)).length;
    const [size, shown] = [reactiveIn(ladder[side]), count(zeros, 1) + count(poles, -1)];
    return size === 0 ? 1 : PRICES.first * PRICES.shown ** shown * PRICES.unseen ** (size - 1 - shown);
  });
  const isAsked = task.options.loss || task.options.dispersive;
  return arms[0] * arms[1] * (isAsked ? PRICES.askedLoss : PRICES.loss) ** lossesOf(ladder);
}

/** Resonators beyond the band can imitate any smooth curve, down to any noise. */
function isSettled({ explained, ladder, task }: Trial): boolean {
  if (!explained) return false;
  const { frequency } = task.subject.data;
  const [low, high] = [frequency[0], frequency[frequency.length - 1]].map((f) => 2 * Math.PI * f);
  return SIDES.every((side) => {
    const all = Object.values(resonancesOf(ladder, side)).flat();
    return Math.max(all.filter((at) => at < low).length, all.filter((at) => at > high).length) <= MOST_BEYOND;
  });
}

/** `readingFor` gives the arms that the data has in a ladder's layout. */
export function byMerit(readingFor: (trial: Trial) => Reading): Ranking {
  const pricedOf = (trial: Trial): number =>
    Math.log(
      Math.hypot(Math.sqrt(misfitOf(trial)), CLOSE_ENOUGH, NEGLIGIBLE * rmsIn(trial)) *
        priceOf(trial, readingFor(trial)),
    );
  return (a, b) => (isSettled(a) || isSettled(b) ? criterionOf(a) - criterionOf(b) : pricedOf(a) - pricedOf(b));
}
