/**
 * The one module that calls ml-levenberg-marquardt. The library walks on after an uphill step, never stops early on
 * real data, and is slow per residual. So it runs in rounds of one step, with the damping carried between them, on
 * n + 1 residuals that have the same sum of squares, gradient and Gauss–Newton matrix as the thousands behind them.
 */
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { cholesky, forwardSolve } from "../../network/cholesky.js";
import { range } from "../../network/numbers.js";

/** A sum of squares near a point: rᵀr, Jᵀr and the lower half of JᵀJ. */
export interface Local {
  cost: number;
  gradient: Float64Array;
  normal: Float64Array;
}

export interface Problem<T extends Local> {
  /** With `slopesOf`, the slopes are taken from that point nearby, and the gradient is not renewed. */
  evaluate(x: readonly number[], slopesOf?: T): T;
  lower: number[];
  upper: number[];
}

export interface Effort {
  rounds: number;
  /** Stop once a step can gain less than this share of the cost. */
  tolerance: number;
}

/** With residuals and a step this small the problem is linear: one step ends it, and needs no new slopes. */
const LAST = { cost: 1e-5, gain: 0.01, step: 0.002 };

/** With JᵀJ = L·Lᵀ, the residuals are L⁻¹·Jᵀr and the rest of the norm, and the Jacobian is Lᵀ over a row of zeros. */
function compress(
  local: Local,
  x: readonly number[],
  problem: Problem<Local>,
): { factor: Float64Array; residuals: number[]; reachable: number } {
  const n = x.length;
  // A value that presses against its bound sits this round out; clamping alone would spoil the others' step.
  const free = x.map((at, i) => !(local.gradient[i] > 0 ? at <= problem.lower[i] : at >= problem.upper[i]));
  const normal = local.normal.map((value, e) => (free[Math.floor(e / n)] && free[e % n] ? value / local.cost : 0));
  const factor = cholesky(normal, n);
  const residuals = Array.from(forwardSolve(factor, local.gradient, n), (value) => value / local.cost);
  const reachable = residuals.reduce((total, value) => total + value * value, 0);
  return { factor, residuals: [...residuals, Math.sqrt(Math.max(0, 1 - reachable))], reachable };
}

export function minimise<T extends Local>(
  problem: Problem<T>,
  start: readonly number[],
  { rounds, tolerance }: Effort,
): { x: number[]; local: T } {
  const n = start.length;
  const rows = { x: range(n + 1), y: Array(n + 1).fill(0) };
  let x = [...start];
  let local = problem.evaluate(x);
  // The residuals are scaled to a norm of 1, so no step is longer than 1/(2√damping).
  let damping = 0.1;
  let slowRounds = 0;
  for (let round = 0; round < rounds && n > 0 && local.cost > 0 && slowRounds < 2; round++) {
    const { factor, residuals, reachable } = compress(local, x, problem);
    const steepest = Math.max(...x.map((_, i) => local.normal[i * n + i])) / local.cost;
    if (!(reachable > tolerance && steepest < 1e100)) break;
    // Any less would be lost to rounding, and leave the library a singular matrix.
    damping = Math.max(damping, 1e-14 * steepest);
    let trial = { x, local };
    let isLast = false;
    const residualsAt = (at: number[]): ((row: number) => number) => {
      if (at.every((value, i) => value === x[i])) return (row) => residuals[row];
      isLast =
        local.cost < LAST.cost && reachable < LAST.gain && at.every((value, i) => Math.abs(value - x[i]) < LAST.step);
      trial = { x: [...at], local: problem.evaluate(at, isLast ? local : undefined) };
      // A step that gains what was foreseen has reached the minimum. Any other needs its own slopes to go on from.
      if (isLast && !(Math.abs((1 - trial.local.cost / local.cost) / reachable - 1) < 0.01)) {
        isLast = false;
        trial.local = problem.evaluate(at);
      }
      return (row) => (row === n ? Math.sqrt(trial.local.cost / local.cost) : 0);
    };
    const { parameterValues } = levenbergMarquardt(rows, residualsAt, {
      initialValues: x,
      minValues: problem.lower,
      maxValues: problem.upper,
      damping,
      maxIterations: 1,
      errorTolerance: 0,
      jacobianFunction: () => (row) => x.map((_, i) => (row < n ? factor[i * n + row] : 0)),
    });
    const step = trial.x.reduce((total, value, i) => total + (value - x[i]) ** 2, 0);
    const gain = 1 - trial.local.cost / local.cost;
    if (gain > 0 && parameterValues.some((value, i) => value !== x[i])) {
      ({ x, local } = trial);
      slowRounds = gain < tolerance ? slowRounds + 1 : 0;
      damping = Math.max(damping / (gain > 0.25 * reachable ? 6 : 2), 1e-9);
    } else {
      // Jump to the scale of the curvature along the failed step, where damping starts to matter.
      damping = Math.max(5 * damping, (0.05 * Math.min(reachable, 1)) / step || 0);
    }
    if (isLast || !(step > 1e-22)) break;
  }
  return { x, local };
}
