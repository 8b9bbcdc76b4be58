/**
 * Steps 2 to 4 of the matrix method: element values from one branch's reactance over a window of the sweep. Each
 * branch is linear in a few coefficients, so a weighted regression replaces the derivative that would amplify noise.
 */
import { type Term, termsOf } from "../circuit/cell.js";
import type { Values } from "../circuit/circuit.js";
import { type Branch, namesIn } from "../circuit/models/line.js";
import { slot } from "../network/blocks.js";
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
  earlier?: number[],
  settle = false,
): { c: number[]; error: number; misfit: number } {
  const [isRing, isFalling] = [basis === "ring", basis === "falling"];
  const [c0, c1, c2] = earlier ?? [0, 0, 0];
  // The normal equations in three columns p, q and r, of which a basis uses the first few.
  let pp = 0,
    pq = 0,
    pr = 0,
    qq = 0,
    qr = 0,
    rr = 0,
    py = 0,
    qy = 0,
    ry = 0,
    yy = 0;
  for (let k = from; k < to; k++) {
    if (weight[k] === 0) continue;
    const u = omega[k] / unit;
    const rest = 1 - c2 * u * u;
    const w = weight[k] / (rest * rest + 1e-4);
    const right = settle && Math.abs(rest) > 0.1 ? (u * (c0 - c1 * u * u)) / rest : x[k];
    const y = x[k] * rest + right * (1 - rest);
    const p = isFalling ? -1 / u : u;
    const q = isRing ? -u * u * u : -1 / u;
    const r = u * u * right;
    pp += w * p * p;
    pq += w * p * q;
    pr += w * p * r;
    qq += w * q * q;
    qr += w * q * r;
    rr += w * r * r;
    py += w * p * y;
    qy += w * q * y;
    ry += w * r * y;
    yy += w * y * y;
  }
  const n = isRing ? 3 : basis === "both" ? 2 : 1;
  // Factored as L·D·Lᵀ. A column that is not used has 1/D = 0, and one that depends on the others NaN.
  const pivot = (rest: number, whole: number): number => (rest > 1e-15 * whole ? 1 / rest : Number.NaN);
  const dp = pivot(pp, pp);
  const [lq, lr] = [pq * dp, pr * dp];
  const dq = n > 1 ? pivot(qq - lq * pq, qq) : 0;
  const across = (qr - lr * pq) * dq;
  const dr = n > 2 ? pivot(rr - lr * pr - across * (qr - lr * pq), rr) : 0;
  const third = dr * (ry - lr * py - across * (qy - lq * py));
  const second = dq * (qy - lq * py) - across * third;
  const first = dp * py - lq * second - lr * third;
  const variances = [dp + lq * lq * dq + (lq * across - lr) ** 2 * dr, dq + across * across * dr, dr];
  const c = [first, second, third].slice(0, n);
  const error = Math.max(...c.map((value, i) => Math.sqrt(variances[i]) / Math.abs(value)));
  return { c, error, misfit: yy - first * py - second * qy - third * ry };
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
  const [isMutual, isSeries, line] = [on === "mutual", side === "series", on === 1 ? 1 : 0];
  const [own, upper, lower] = [slot(line, line) + 1, slot(0, 1) + 1, slot(1, 0) + 1];
  for (let k = 0; k < x.length; k++) {
    const across = (matrix[8 * k + upper] + matrix[8 * k + lower]) / 2;
    // Y's diagonal holds C_GR too, and its other entries −C_GR.
    if (isMutual) x[k] = isSeries ? across : -across;
    else x[k] = matrix[8 * k + own] + (isSeries ? 0 : across);
    const error = errors[3 * k + (isMutual ? 1 : 2 * line)];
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
