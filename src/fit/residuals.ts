/** Model minus data, summed for each block into the normal equations and a few statistics. */
import { CHUNK, type Circuit } from "../circuit/circuit.js";
import { sum } from "../network/numbers.js";
import { BLOCKS, type Group, type Observations } from "./observations.js";
import { Products } from "./products.js";

/** One input with its model. Its values are the circuit's parameters, then with `feeds` a delay for each port. */
export interface Subject {
  circuit: Circuit;
  data: Observations;
  feeds: boolean;
}

export interface BlockSums {
  /** JᵀJ (its lower half) and Jᵀr, by the values themselves. */
  normal: Float64Array;
  gradient: Float64Array;
  /** The sum of squares of the distinct residuals, and how many real numbers they are. */
  squares: number;
  residuals: number;
  /** What the entries of each group differ by among themselves, which no value can change. */
  scatter: number;
  /** How many entries were measured, and their sum of squares. */
  entries: number;
  power: number;
  /** The sum of products of residuals that are neighbours in frequency. */
  lagged: number;
}

export function valueCount({ circuit, feeds }: Subject): number {
  return circuit.parameters.length + (feeds ? circuit.ports : 0);
}

const residual = new Float64Array(2 * CHUNK);
/** What turns a change of the model's entry into a change of the weighted residual. */
const factor = new Float64Array(2 * CHUNK);
/** The residual's derivative by the delay of either of the entry's ports. */
const byDelay = new Float64Array(2 * CHUNK);
const pool: Float64Array[] = [];

/** Fills `residual`, `factor` and `byDelay` for one group over one chunk. `last` carries a residual to the next chunk. */
function compare(
  data: Observations,
  group: Group,
  model: Float64Array,
  at: number,
  from: number,
  points: number,
  delay: number,
  last: Float64Array,
  sums: BlockSums,
): void {
  const { mean, count, scatter } = group;
  const { frequency, magnitudeOnly } = data;
  for (let k = 0; k < points; k++) {
    const point = from + k;
    const weight = Math.sqrt(count[point]);
    const omega = 2 * Math.PI * frequency[point];
    const re = model[at + 2 * k];
    const im = model[at + 2 * k + 1];
    let x = weight;
    let y = 0;
    if (magnitudeOnly) {
      const size = Math.sqrt(re * re + im * im) || 1;
      x = (weight * re) / size;
      y = (-weight * im) / size;
    } else if (delay !== 0) {
      x = weight * Math.cos(omega * delay);
      y = -weight * Math.sin(omega * delay);
    }
    const modelRe = x * re - y * im;
    const modelIm = x * im + y * re;
    const a = modelRe - weight * mean[2 * point];
    const b = magnitudeOnly ? 0 : modelIm - weight * mean[2 * point + 1];
    factor[2 * k] = x;
    factor[2 * k + 1] = y;
    byDelay[2 * k] = omega * modelIm;
    byDelay[2 * k + 1] = -omega * modelRe;
    residual[2 * k] = a;
    residual[2 * k + 1] = b;
    if (weight === 0) continue;
    sums.squares += a * a + b * b;
    sums.residuals += magnitudeOnly ? 1 : 2;
    sums.scatter += scatter[point];
    sums.entries += count[point];
    sums.power += count[point] * (mean[2 * point] * mean[2 * point] + mean[2 * point + 1] * mean[2 * point + 1]);
    sums.lagged += a * last[0] + b * last[1];
    last[0] = a;
    last[1] = b;
  }
}

function fillColumn(column: Float64Array, slope: Float64Array, at: number, length: number, imaginary: number): void {
  for (let i = 0; i < length; i += 2) {
    column[i] = factor[i] * slope[at + i] - factor[i + 1] * slope[at + i + 1];
    column[i + 1] = imaginary * (factor[i] * slope[at + i + 1] + factor[i + 1] * slope[at + i]);
  }
}

export function blockSums(subject: Subject, values: Float64Array, withSlopes: boolean): BlockSums[] {
  const { circuit, data, feeds } = subject;
  const own = circuit.parameters.length;
  const n = withSlopes ? valueCount(subject) : 0;
  while (pool.length < n) pool.push(new Float64Array(2 * CHUNK));
  // With the residual as the last column, JᵀJ and Jᵀr are one matrix of products.
  const columns = [...pool.slice(0, n), residual];
  const products = BLOCKS.map(() => new Products(columns));
  const sums = BLOCKS.map(
    (): BlockSums => ({
      normal: new Float64Array(n * n),
      gradient: new Float64Array(n),
      squares: 0,
      residuals: 0,
      scatter: 0,
      entries: 0,
      power: 0,
      lagged: 0,
    }),
  );
  const last = data.groups.map(() => new Float64Array(2));
  for (let from = 0; from < data.frequency.length; from += CHUNK) {
    const chunk = data.frequency.subarray(from, from + CHUNK);
    const length = 2 * chunk.length;
    const response = circuit.respond(values, chunk, data.z0, withSlopes);
    for (let g = 0; g < data.groups.length; g++) {
      const group = data.groups[g];
      const at = 2 * CHUNK * circuit.entryOf(group.row, group.column);
      const delay = feeds ? values[own + group.row] + values[own + group.column] : 0;
      compare(data, group, response.value, at, from, chunk.length, delay, last[g], sums[group.block]);
      for (let p = 0; p < n; p++) {
        if (p < own) fillColumn(columns[p], response.slopes[p], at, length, data.magnitudeOnly ? 0 : 1);
        else {
          const times = Number(p - own === group.row) + Number(p - own === group.column);
          for (let i = 0; i < length; i++) columns[p][i] = times * byDelay[i];
        }
      }
      if (withSlopes) products[group.block].add(length);
    }
  }
  sums.forEach(({ normal, gradient }, block) => {
    for (let i = 0; i < n; i++) {
      gradient[i] = products[block].at(n, i);
      for (let j = 0; j <= i; j++) normal[i * n + j] = products[block].at(i, j);
    }
  });
  return sums;
}

/** Unweighted, over the measured entries of these blocks. */
export function rmsOf(blocks: readonly BlockSums[]): number {
  return Math.sqrt(
    sum(blocks.map(({ squares, scatter }) => squares + scatter)) / sum(blocks.map(({ entries }) => entries)),
  );
}

/** Below this a residual is the rounding of a file's digits. */
export const EXACT = 1e-7;

/**
 * The share of a block's residual that is smooth over frequency, and so is model error and not noise: its
 * correlation between neighbouring points. It is 0 unless white noise could hardly have given it.
 */
export function smoothShare({ lagged, squares, residuals }: BlockSums): number {
  const correlation = lagged / squares;
  return squares > residuals * EXACT ** 2 * 1e-4 &&
    correlation > Math.min(0.6, Math.max(0.05, 4 / Math.sqrt(residuals)))
    ? correlation
    : 0;
}

/** Whether nothing but noise is left. `noise` is the data's own floor, against which a missed narrow resonance shows. */
export function isExplained(blocks: readonly BlockSums[], noise: number | null): boolean {
  const misfit = Math.sqrt(sum(blocks.map(({ squares }) => squares)) / sum(blocks.map(({ residuals }) => residuals)));
  if (misfit < EXACT) return true;
  return noise !== null && misfit < Math.min(0.05, 4 * noise) && blocks.every((block) => smoothShare(block) === 0);
}
