/**
 * A rational function through a branch's reactance. Multiplied out, x·D = N is linear in the coefficients, but its error
 * is that of x times D, so each pass is weighted by the one before (Sanathanan and Koerner, IEEE Trans. Automatic
 * Control 8, 1963). Noise in the x that multiplies D still biases it, so in the last passes the earlier pass's x stands
 * there, which makes them Gauss–Newton steps.
 */
import { hasPoleAtZero, innerPoles, type Reactance } from "../circuit/reactance.js";
import { backSolve, cholesky, choleskyInverse, forwardSolve } from "../network/cholesky.js";

/** A reactance or a susceptance in units of the reference, and the inverse of its variance. */
export interface Samples {
  omega: Float64Array;
  x: Float64Array;
  weight: Float64Array;
}

/** x = u^(±1)·N(u²)/D(u²) with D(0) = 1. It has `zeros` + `poles` + 1 coefficients, as many as a least circuit has elements. */
export interface Order {
  /** The degrees of N and of D. */
  zeros: number;
  poles: number;
  hasPoleAtZero: boolean;
}

export interface Quality {
  /** The largest relative error of a coefficient, for a noise of 1 in S. NaN where the samples do not determine them. */
  error: number;
  /** The weighted sum of squares that is left. */
  misfit: number;
}

export interface RationalFit extends Quality {
  /** As a function of u = ω/unit. */
  reactance: Reactance;
  unit: number;
}

/** Whether each pass is a Gauss–Newton step. */
const PASSES = [false, false, false, true, true];
/** Added to D², so that a sample on a pole of the earlier pass does not take all the weight. */
const POLE_GUARD = 1e-4;
/** Where |D| is less, the earlier pass's x is less sure than the sample. */
const NEAR_POLE = 0.1;

export function orderOf(f: Reactance): Order {
  return { zeros: f.n.length - 1, poles: innerPoles(f), hasPoleAtZero: hasPoleAtZero(f) };
}

interface Window extends Samples {
  unit: number;
}

/** The normal equations (their lower half) for a step from `c`, which holds N's coefficients and then those of D − 1. */
function normalEquations({ omega, x, weight, unit }: Window, order: Order, c: Float64Array, settles: boolean) {
  const [size, split] = [c.length, order.zeros + 1];
  const [matrix, right, row] = [new Float64Array(size * size), new Float64Array(size), new Float64Array(size)];
  let squares = 0;
  for (let k = 0; k < x.length; k++) {
    if (weight[k] === 0) continue;
    const u = omega[k] / unit;
    let n = 0;
    let d = 1;
    for (let i = 0, power = order.hasPoleAtZero ? 1 / u : u; i < split; i++, power *= u * u) {
      row[i] = power;
      n += c[i] * power;
    }
    for (let i = split, power = u * u; i < size; i++, power *= u * u) d += c[i] * power;
    const factor = settles && Math.abs(d) > NEAR_POLE ? n / d : x[k];
    for (let i = split, power = u * u; i < size; i++, power *= u * u) row[i] = -factor * power;
    const w = weight[k] / (d * d + POLE_GUARD);
    const residual = x[k] * d - n;
    squares += w * residual * residual;
    for (let i = 0; i < size; i++) {
      const weighted = w * row[i];
      right[i] += weighted * residual;
      for (let j = 0; j <= i; j++) matrix[i * size + j] += weighted * row[j];
    }
  }
  return { matrix, right, squares };
}

/** The function of this order through the samples `from` up to `to`. Each pass solves for a step, which also mends rounding. */
export function fitReactance(samples: Samples, order: Order, from = 0, to = samples.x.length): RationalFit {
  const unit = samples.omega[(from + to) >> 1];
  const [omega, x, weight] = [samples.omega, samples.x, samples.weight].map((all) => all.subarray(from, to));
  const window = { omega, x, weight, unit };
  const size = order.zeros + order.poles + 1;
  const c = new Float64Array(size);
  let factor: Float64Array = c;
  let misfit = 0;
  for (const settles of PASSES) {
    const { matrix, right, squares } = normalEquations(window, order, c, settles);
    factor = cholesky(matrix, size);
    const step = backSolve(factor, forwardSolve(factor, right, size), size);
    misfit = squares;
    for (let i = 0; i < size; i++) {
      c[i] += factor[i * size + i] > 0 ? step[i] : Number.NaN;
      misfit -= step[i] * right[i];
    }
  }
  const covariance = choleskyInverse(factor, size);
  const all = Array.from(c);
  const error = Math.max(...all.map((value, i) => Math.sqrt(covariance[i * size + i]) / Math.abs(value)));
  const d = [...(order.hasPoleAtZero ? [0, 1] : [1]), ...all.slice(order.zeros + 1)];
  return { reactance: { n: all.slice(0, order.zeros + 1), d }, unit, error, misfit };
}
