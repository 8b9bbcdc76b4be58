/**
 * Steps 2 to 4 of the matrix method: element values from one branch's reactance over a window of the sweep. Each
 * branch is linear in a few coefficients, so a weighted regression replaces the derivative that would amplify noise.
 */
import { type Term, termsOf } from "../circuit/cell.js";
import type { Values } from "../circuit/circuit.js";
import { type Branch, namesIn } from "../circuit/models/line.js";
import { slot } from "../network/blocks.js";
import { cholesky, choleskySolve } from "../network/cholesky.js";
import type { Immittances } from "./halves.js";

export interface Reading {
  values: Values;
  /** The largest relative error of a coefficient, for a noise of 1 in S. */
  error: number;
  /** The weighted sum of squares that is left. */
  misfit: number;
}

export interface BranchData {
  on: Term["on"];
  names: string[];
  /** Reads the values from the points `from` up to `to`. */
  read(from: number, to: number): Reading;
}

/** A reactance or a susceptance in units of the reference, and the inverse of its variance. */
interface Samples {
  omega: Float64Array;
  x: Float64Array;
  weight: Float64Array;
}

type Basis = "rising" | "falling" | "both" | "ring";

/**
 * With u = ω/unit, fits x to u, to −1/u, or to both. A ring's susceptance obeys x = a·u − b·u³ + c·u²·x, whose
 * error is that of x times (1 − c·u²), so it is weighted by an `earlier` pass (Sanathanan–Koerner). Noise in the x on
 * the right still biases it, so to `settle` it, the earlier pass's x stands there, which makes a Gauss–Newton step.
 */
function regress(
  { omega, x, weight }: Samples,
  from: number,
  to: number,
  basis: Basis,
  unit: number,
  earlier?: Float64Array,
  settle = false,
): { c: Float64Array; error: number; misfit: number } {
  const n = basis === "ring" ? 3 : basis === "both" ? 2 : 1;
  const a = new Float64Array(n * n);
  const g = new Float64Array(n);
  const row = new Float64Array(3);
  let misfit = 0;
  for (let k = from; k < to; k++) {
    if (weight[k] === 0) continue;
    const u = omega[k] / unit;
    const rest = earlier ? 1 - earlier[2] * u * u : 1;
    const w = weight[k] / (rest * rest + 1e-4);
    const right = earlier && settle && Math.abs(rest) > 0.1 ? (u * (earlier[0] - earlier[1] * u * u)) / rest : x[k];
    const left = x[k] * rest + right * (1 - rest);
    row[0] = basis === "falling" ? -1 / u : u;
    row[1] = basis === "ring" ? -u * u * u : -1 / u;
    row[2] = u * u * right;
    misfit += w * left * left;
    for (let i = 0; i < n; i++) {
      g[i] += w * row[i] * left;
      for (let j = 0; j <= i; j++) a[i * n + j] += w * row[i] * row[j];
    }
  }
  const l = cholesky(a, n);
  const c = choleskySolve(l, g, n);
  let error = 0;
  for (let i = 0; i < n; i++) {
    misfit -= c[i] * g[i];
    row.fill(0)[i] = 1;
    error = Math.max(error, Math.sqrt(choleskySolve(l, row, n)[i]) / Math.abs(c[i]));
  }
  return { c, error, misfit };
}

/** A capacitor in series with a tank: B = ω·C_c·(1 − ω²·L·C)/(1 − ω²·L·(C + C_c)). */
function readRing(
  samples: Samples,
  from: number,
  to: number,
  [coupling, inductor, capacitor]: string[],
  z0: number,
): Reading {
  const unit = samples.omega[(from + to) >> 1];
  let fit = regress(samples, from, to, "ring", unit);
  for (let pass = 0; pass < 4; pass++) fit = regress(samples, from, to, "ring", unit, fit.c, pass >= 2);
  const series = fit.c[0] / (unit * z0);
  const tank = fit.c[1] / fit.c[0] / unit ** 2;
  const l = (fit.c[2] / unit ** 2 - tank) / series;
  return {
    values: { [coupling]: series, [inductor]: l, [capacitor]: tank / l },
    error: fit.error,
    misfit: fit.misfit,
  };
}

/** X = ωL − 1/(ωC), or its dual B = ωC − 1/(ωL). `scale` takes the samples to ohms or siemens. */
function readResonator(
  samples: Samples,
  from: number,
  to: number,
  names: string[],
  rises: string,
  scale: number,
): Reading {
  const unit = samples.omega[(from + to) >> 1];
  const rising = names.find((name) => name[0] === rises);
  const falling = names.find((name) => name[0] !== rises);
  const { c, error, misfit } = regress(
    samples,
    from,
    to,
    rising && falling ? "both" : rising ? "rising" : "falling",
    unit,
  );
  const values: Values = {};
  if (rising) values[rising] = (c[0] * scale) / unit;
  if (falling) values[falling] = 1 / (c[c.length - 1] * scale * unit);
  return { values, error, misfit };
}

function samplesOf(data: Immittances, side: "series" | "shunt", on: Term["on"]): Samples {
  const [matrix, errors] = side === "series" ? [data.z, data.zError] : [data.y, data.yError];
  const x = new Float64Array(data.omega.length);
  const weight = new Float64Array(x.length);
  for (let k = 0; k < x.length; k++) {
    const across = (matrix[8 * k + slot(0, 1) + 1] + matrix[8 * k + slot(1, 0) + 1]) / 2;
    // Y's diagonal holds C_GR too, and its other entries −C_GR.
    if (on === "mutual") x[k] = side === "series" ? across : -across;
    else x[k] = matrix[8 * k + slot(on, on) + 1] + (side === "series" ? 0 : across);
    const error = errors[3 * k + (on === "mutual" ? 1 : 2 * on)];
    weight[k] = Number.isFinite(x[k]) && error > 0 ? 1 / (error * error) : 0;
  }
  return { omega: data.omega, x, weight };
}

/** The series and the shunt branch of each line, and the two mutual ones. */
export function branchesOf(data: Immittances, model: string, z0: number): BranchData[] {
  const terms = termsOf({ model, loss: false });
  return (["series", "shunt"] as const).flatMap((side) =>
    ([0, 1, "mutual"] as const).flatMap((on): BranchData[] => {
      const parts: Branch[] = terms[side].filter((term) => term.on === on).map((term) => term.branch);
      if (parts.length === 0) return [];
      const names = parts.flatMap(namesIn);
      const samples = samplesOf(data, side, on);
      const read = (from: number, to: number): Reading =>
        typeof parts[0] !== "string"
          ? readRing(samples, from, to, names, z0)
          : readResonator(samples, from, to, names, side === "series" ? "L" : "C", side === "series" ? z0 : 1 / z0);
      return [{ on, names, read }];
    }),
  );
}

/** All branches over one range of points. */
export function readAll(branches: readonly BranchData[], from: number, to: number): Values {
  return Object.assign({}, ...branches.map((branch) => branch.read(from, to).values));
}
