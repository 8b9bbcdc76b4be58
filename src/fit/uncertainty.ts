/**
 * Standard deviations from the curvature at the minimum. The fit weights each block by its own residual, and the
 * variance of each is estimated apart, so the covariance is the sandwich H⁻¹·(Σ w²·σ²·JᵀJ)·H⁻¹ with H = Σ w·JᵀJ,
 * which is right for any weights.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { sum } from "../network/numbers.js";
import { chainFactors, combine, costOf, type Solution, type Unknown } from "./refine.js";
import { type BlockSums, smoothShare } from "./residuals.js";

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

export function spreadOf(unknowns: readonly Unknown[], solution: Solution, points: readonly number[]): Spread {
  const n = unknowns.length;
  if (n === 0) return { sigma: [], resolution: [], correlation: () => 0 };
  const { weightOf } = costOf(solution.sums, true);
  const matrixFor = (weight: (block: BlockSums, subject: number) => number): Matrix =>
    Matrix.from1DArray(n, n, combine(unknowns, solution, weight).normal);
  const curvature = matrixFor(weightOf);
  const scale = curvature.diag().map((value) => (value > 0 ? 1 / Math.sqrt(value) : 1));
  const eigen = new EigenvalueDecomposition(curvature.mulRowVector(scale).mulColumnVector(scale), {
    assumeSymmetric: true,
  });
  const vectors = eigen.eigenvectorMatrix;
  const along = (weights: number[]): Matrix => vectors.clone().mulRowVector(weights).mmul(vectors.transpose());
  const inverse = along(eigen.realEigenvalues.map((value) => (value > BLIND ? 1 / value : 0)))
    .mulRowVector(scale)
    .mulColumnVector(scale);
  const blind = along(eigen.realEigenvalues.map((value) => (value > BLIND ? 0 : 1))).diag();

  const residuals = sum(solution.sums.flat().map((block) => block.residuals));
  // The averaged residuals are used, so that entries which a file merely copies are not counted twice.
  const variance = (block: BlockSums): number =>
    Math.max(1e-24, block.squares / block.residuals) / Math.max(0.01, 1 - n / residuals);
  const covarianceWith = (factor: (block: BlockSums, subject: number) => number): Matrix =>
    inverse
      .mmul(matrixFor((block, subject) => weightOf(block) ** 2 * variance(block) * factor(block, subject)))
      .mmul(inverse);
  const white = covarianceWith(() => 1);
  const isSmooth = solution.sums.flat().some((block) => smoothShare(block) > 0);
  const full = isSmooth ? covarianceWith((block, subject) => inflation(block, points[subject])) : white;
  const chain = chainFactors(unknowns, solution.values);
  const sigmas = (covariance: Matrix): number[] =>
    covariance
      .diag()
      .map(
        (value, u) =>
          Math.abs(chain[u]) *
          Math.sqrt(blind[u] > 1e-6 || !(Math.abs(value) < BLIND_VARIANCE) ? BLIND_VARIANCE : Math.abs(value)),
      );
  return {
    sigma: sigmas(full),
    resolution: sigmas(white),
    correlation: (a, b) => white.get(a, b) / Math.sqrt(white.get(a, a) * white.get(b, b)),
  };
}
