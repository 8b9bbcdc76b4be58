/**
 * Standard deviations from the curvature at the minimum. The fit weights each block by its own residual, and the
 * variance of each is estimated apart, so the covariance is the sandwich H⁻¹·(Σ w²·σ²·JᵀJ)·H⁻¹ with H = Σ w·JᵀJ,
 * which is right for any weights.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cholesky, choleskyInverse, timesTransposed } from "../../network/cholesky.js";
import { range, sum } from "../../network/numbers.js";
import { chainFactors, combine, costOf, type Solution, type Unknown } from "../find/refine.js";
import { type BlockSums, smoothShare } from "../problem/residuals.js";

export interface Spread {
  /** One standard deviation of each unknown, in its own unit. */
  sigma: number[];
  /** The same as if the residual were white: what the data can resolve, whatever the model leaves out. */
  resolution: number[];
  correlation(a: number, b: number): number;
}

/**
 * The factor by which a block's variance grows because its residual is smooth. Model error does not average out
 * over a sweep, however dense: a trace of it counts as about two independent points.
 */
export function inflation(block: BlockSums, points: number): number {
  return 1 + (smoothShare(block) * points) / 2;
}

/** A direction with less curvature than this, relative to the others, is one that the data does not see at all. */
const BLIND = 1e-13;
const BLIND_VARIANCE = 1e6;

/** Below this pivot, of a curvature whose diagonal is 1, some direction may be blind. */
const WELL_POSED = 1e-4;

/** The inverse of a symmetric matrix within the directions that it sees, and each unknown's share in the others. */
function invert(curvature: Float64Array, n: number): { inverse: Float64Array; blind: number[] } {
  const scale = range(n).map((i) => (curvature[i * n + i] > 0 ? 1 / Math.sqrt(curvature[i * n + i]) : 1));
  const scaled = (matrix: ArrayLike<number>): Float64Array => {
    const out = new Float64Array(n * n);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = matrix[i * n + j] * scale[i] * scale[j];
    return out;
  };
  const factor = cholesky(scaled(curvature), n);
  if (scale.every((_, i) => factor[i * n + i] ** 2 > WELL_POSED))
    return { inverse: scaled(choleskyInverse(factor, n)), blind: scale.map(() => 0) };
  const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(
    Matrix.from1DArray(n, n, scaled(curvature)),
    { assumeSymmetric: true },
  );
  const along = (weights: number[]): Matrix => vectors.clone().mulRowVector(weights).mmul(vectors.transpose());
  return {
    inverse: scaled(along(realEigenvalues.map((value) => (value > BLIND ? 1 / value : 0))).to1DArray()),
    blind: along(realEigenvalues.map((value) => (value > BLIND ? 0 : 1))).diag(),
  };
}

export function spreadOf(unknowns: readonly Unknown[], solution: Solution, points: readonly number[]): Spread {
  const n = unknowns.length;
  const { weightOf } = costOf(solution.sums, true);
  const { inverse, blind } = invert(combine(unknowns, solution, weightOf).normal, n);
  const residuals = sum(solution.sums.flat().map((block) => block.residuals));
  // The averaged residuals are used, so that entries which a file merely copies are not counted twice.
  const variance = (block: BlockSums): number =>
    Math.max(1e-24, block.squares / block.residuals) / Math.max(0.01, 1 - n / residuals);
  const covarianceWith = (factor: (block: BlockSums, subject: number) => number): Float64Array => {
    const { normal } = combine(
      unknowns,
      solution,
      (block, subject) => weightOf(block) ** 2 * variance(block) * factor(block, subject),
    );
    return timesTransposed(timesTransposed(inverse, normal, n), inverse, n);
  };
  const white = covarianceWith(() => 1);
  const isSmooth = solution.sums.flat().some((block) => smoothShare(block) > 0);
  const full = isSmooth ? covarianceWith((block, subject) => inflation(block, points[subject])) : white;
  const chain = chainFactors(unknowns, solution.values);
  const sigmas = (covariance: Float64Array): number[] =>
    chain.map((slope, u) => {
      const value = Math.abs(covariance[u * n + u]);
      return Math.abs(slope) * Math.sqrt(blind[u] > 1e-6 || !(value < BLIND_VARIANCE) ? BLIND_VARIANCE : value);
    });
  return {
    sigma: sigmas(full),
    resolution: sigmas(white),
    correlation: (a, b) => white[a * n + b] / Math.sqrt(white[a * n + a] * white[b * n + b]),
  };
}
