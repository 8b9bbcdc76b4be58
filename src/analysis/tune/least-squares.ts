/**
 * Linear least squares that grows by a column at a time, by Gram–Schmidt. The leverages come with it, and so each
 * point's leave-one-out error, without a fit of its own: residual / (1 − leverage).
 */

export interface LinearFit {
  /** Orthonormal. */
  basis: Float64Array[];
  /** Each column's parts along the basis. */
  triangle: number[][];
  /** The data's parts along the basis. */
  along: number[];
  residual: Float64Array;
  leverage: Float64Array;
}

/** A column with less than this share of its length outside the others adds nothing. */
const DEPENDENT = 1e-7;
/** A point with a leverage this close to 1 fixes a coefficient alone, so the others cannot check it. */
const ALONE = 1e-6;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Takes from `vector` its part along `unit`, and returns that part. */
function project(vector: Float64Array, unit: Float64Array): number {
  const part = dot(vector, unit);
  for (let i = 0; i < vector.length; i++) vector[i] -= part * unit[i];
  return part;
}

export function emptyFit(data: Float64Array): LinearFit {
  return { basis: [], triangle: [], along: [], residual: data, leverage: new Float64Array(data.length) };
}

/** Nothing if the column depends on those that the fit has. */
export function withColumn(fit: LinearFit, column: Float64Array, least = DEPENDENT): LinearFit | undefined {
  const unit = column.slice();
  const parts = fit.basis.map((earlier) => project(unit, earlier));
  const length = Math.sqrt(dot(unit, unit));
  if (!(length > least * Math.sqrt(dot(column, column)))) return undefined;
  const [residual, leverage] = [fit.residual.slice(), fit.leverage.slice()];
  for (let i = 0; i < unit.length; i++) {
    unit[i] /= length;
    leverage[i] += unit[i] * unit[i];
  }
  const along = [...fit.along, project(residual, unit)];
  return { basis: [...fit.basis, unit], triangle: [...fit.triangle, [...parts, length]], along, residual, leverage };
}

export function coefficientsOf({ triangle, along }: LinearFit): number[] {
  const x = [...along];
  for (let j = x.length - 1; j >= 0; j--) {
    x[j] /= triangle[j][j];
    for (let i = 0; i < j; i++) x[i] -= triangle[j][i] * x[j];
  }
  return x;
}

/** By how much a fit of the other points misses this one. NaN where they cannot say. */
export function missAt({ residual, leverage }: LinearFit, point: number): number {
  return leverage[point] < 1 - ALONE ? residual[point] / (1 - leverage[point]) : Number.NaN;
}

/** The sum of the squared misses, and how many points have none. */
export function leaveOneOut(fit: LinearFit): { squares: number; unchecked: number } {
  let [squares, unchecked] = [0, 0];
  for (let point = 0; point < fit.residual.length; point++) {
    const miss = missAt(fit, point);
    if (Number.isNaN(miss)) unchecked++;
    else squares += miss * miss;
  }
  return { squares, unchecked };
}
