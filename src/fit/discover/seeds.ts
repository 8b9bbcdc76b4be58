/** Cells of L and C to start from: for each size, the Foster forms that follow the two arms' readings best. */
import type { Side } from "../../circuit/elements.js";
import { reactanceAt } from "../../circuit/reactance.js";
import { fosterTerms } from "../../extract/foster.js";
import { fitReactance, type Order, type Samples } from "../../extract/rational.js";
import { ONE } from "../../network/complex.js";
import { fosterTree, reactanceIn } from "./forms.js";
import type { Guide } from "./guides.js";
import type { Point, Reading } from "./readings.js";
import { asArm, type Group, JOINS, reactiveIn } from "./tree.js";

/** Four resonators, and a term at each end of the spectrum. */
export const MOST_IN_ARM = 10;

/** Near a lossy resonance the reactance is off by about the real part. That counts once it is this much in S. */
const TOLERATED_LOSS = 0.02;
/** A larger tree is worth a trial if it leaves less than this share of a smaller one's misfit. */
const WORTH_TRYING = 0.9;

interface Sized {
  size: number;
  /** About the mean square error in S. */
  misfit: number;
}

function samplesIn(points: readonly Point[]): Samples {
  const samples = {
    omega: new Float64Array(points.length),
    x: new Float64Array(points.length),
    weight: new Float64Array(points.length),
  };
  points.forEach(({ omega, value, error }, k) => {
    samples.omega[k] = omega;
    samples.x[k] = value.im;
    samples.weight[k] = 1 / (error ** 2 + (value.re / TOLERATED_LOSS) ** 2) || 0;
  });
  return samples;
}

function inverted({ omega, value, error }: Point): Point {
  return { omega, value: ONE.over(value), error: error / value.abs() ** 2 };
}

/** The two functions that a least circuit of so many elements can have. */
function ordersOf(size: number): Order[] {
  return [
    { zeros: (size - 1) >> 1, poles: size >> 1, hasPoleAtZero: false },
    { zeros: size >> 1, poles: (size - 1) >> 1, hasPoleAtZero: true },
  ];
}

/** `unit` takes the samples to ohms or siemens. */
function treeThrough(samples: Samples, order: Order, side: Side, unit: number): Group {
  const { reactance, unit: omega } = fitReactance(samples, order);
  const { rising, falling, resonators } = fosterTerms(reactance);
  const scaled = resonators.map(({ square, residue }) => ({
    square: square * omega ** 2,
    residue: residue * omega * unit,
  }));
  return fosterTree({ rising: (rising * unit) / omega, falling: falling * unit * omega, resonators: scaled }, side);
}

/** S saturates as a reactance grows, so a pole beside the data's costs no more than any other miss. */
function misfitOf(arm: Group, side: Side, { omega, x, weight }: Samples, unit: number): number {
  const f = reactanceIn(arm, side);
  let total = 0;
  for (let k = 0; k < x.length; k++) {
    const own = reactanceAt(f, omega[k]) / unit;
    total += Math.min(1, weight[k] * (own - x[k]) ** 2 * Math.min(1, (1 + x[k] ** 2) / (1 + own ** 2)));
  }
  return total / Math.max(1, x.length);
}

/** By rising size, those that are clearly better than every smaller one. */
function frontOf<T extends Sized>(all: readonly T[]): T[] {
  const front: T[] = [];
  for (const one of all.toSorted((a, b) => a.size - b.size || a.misfit - b.misfit))
    if (one.misfit < WORTH_TRYING * (front.at(-1)?.misfit ?? Infinity)) front.push(one);
  return front;
}

/** With loss an arm and its inverse give different reactances, and either may be the one that is still Foster's. */
function armsFor(reading: Reading, side: Side, noise: number): (Sized & { arm: Group })[] {
  const points = reading[side];
  const unit = side === "series" ? reading.z0 : 1 / reading.z0;
  const [own, dual] = [points, points.map(inverted)].map(samplesIn);
  const rated = (tree: Group): Sized & { arm: Group } => {
    const arm = asArm(tree, side);
    return { arm, size: reactiveIn(arm), misfit: misfitOf(arm, side, own, unit) };
  };
  let front = [rated({ join: JOINS[side], parts: [] })];
  for (let size = 1; size <= Math.min(MOST_IN_ARM, points.length - 1); size++) {
    const best = front[front.length - 1];
    if (best.misfit < noise ** 2 && size > best.size + 2) break;
    const trees = ordersOf(size).flatMap((order) => [
      treeThrough(own, order, side, unit),
      treeThrough(dual, order, side === "series" ? "shunt" : "series", 1 / unit),
    ]);
    front = frontOf([...front, ...trees.map(rated).filter(({ misfit }) => misfit >= 0)]);
  }
  return front;
}

export interface Seed extends Sized, Guide {}

/** The smallest first. */
export function seedsFrom(reading: Reading, noise: number): Seed[] {
  const [series, shunt] = [armsFor(reading, "series", noise), armsFor(reading, "shunt", noise)];
  const pairs = series.flatMap((a) =>
    shunt.map((b) => ({
      ladder: { layout: reading.layout, series: a.arm, shunt: b.arm },
      feeds: reading.feeds,
      size: a.size + b.size,
      misfit: a.misfit + b.misfit,
    })),
  );
  return frontOf(pairs.filter(({ size }) => size > 0));
}
