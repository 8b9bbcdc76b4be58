/**
 * Steps 2 to 4 of the matrix method: element values from one branch's reactance over a window of the sweep. Each
 * branch is linear in a few coefficients, so a weighted regression replaces the derivative that would amplify noise.
 */
import { plainCell } from "../circuit/cell.js";
import type { Values } from "../circuit/circuit.js";
import type { Branch } from "../circuit/elements.js";
import { isElement, namesIn } from "../circuit/elements.js";
import type { Line } from "../circuit/models/line.js";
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
  on: number | "mutual";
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

/** Weighted sums of products of three columns p, q and r and the samples y. */
type Sums = Record<"pp" | "pq" | "pr" | "qq" | "qr" | "rr" | "py" | "qy" | "ry" | "yy", number>;

interface Regression {
  c: number[];
  error: number;
  misfit: number;
}

/** Solves for the first `n` columns by L·D·Lᵀ. A column that is not used has 1/D = 0, and one that depends on the others NaN. */
function solve({ pp, pq, pr, qq, qr, rr, py, qy, ry, yy }: Sums, n: number): Regression {
  const pivot = (rest: number, whole: number): number => (rest > 1e-15 * whole ? 1 / rest : Number.NaN);
  const dp = pivot(pp, pp);
  const lq = pq * dp;
  const lr = pr * dp;
  const dq = n > 1 ? pivot(qq - lq * pq, qq) : 0;
  const across = (qr - lr * pq) * dq;
  const dr = n > 2 ? pivot(rr - lr * pr - across * (qr - lr * pq), rr) : 0;
  const third = dr * (ry - lr * py - across * (qy - lq * py));
  const second = dq * (qy - lq * py) - across * third;
  const first = dp * py - lq * second - lr * third;
  const variances = [dp + lq * lq * dq + (lq * across - lr) ** 2 * dr, dq + across * across * dr, dr];
  const c = [first, second, third].slice(0, n);
  let error = 0;
  for (let i = 0; i < n; i++) error = Math.max(error, Math.sqrt(variances[i]) / Math.abs(c[i]));
  return { c, error, misfit: yy - first * py - second * qy - third * ry };
}

/** With u = ω/unit, p is u and q is −1/u. */
function resonatorSums({ omega, x, weight }: Samples, from: number, to: number, unit: number): Sums {
  let pp = 0,
    pq = 0,
    qq = 0,
    py = 0,
    qy = 0,
    yy = 0;
  for (let k = from; k < to; k++) {
    const w = weight[k];
    if (w === 0) continue;
    const p = omega[k] / unit;
    const q = -1 / p;
    const y = x[k];
    pp += w * p * p;
    pq -= w;
    qq += w * q * q;
    py += w * p * y;
    qy += w * q * y;
    yy += w * y * y;
  }
  return { pp, pq, pr: 0, qq, qr: 0, rr: 0, py, qy, ry: 0, yy };
}

/**
 * A ring's susceptance obeys x = a·u − b·u³ + c·u²·x, whose error is that of x times (1 − c·u²), so it is weighted by
 * an `earlier` pass (Sanathanan–Koerner). Noise in the x on the right still biases it, so to `settle` it, the earlier
 * pass's x stands there, which makes a Gauss–Newton step.
 */
function ringSums(
  { omega, x, weight }: Samples,
  from: number,
  to: number,
  unit: number,
  earlier: number[],
  settle: boolean,
): Sums {
  const [a, b, c] = earlier;
  const sums = { pp: 0, pq: 0, pr: 0, qq: 0, qr: 0, rr: 0, py: 0, qy: 0, ry: 0, yy: 0 };
  for (let k = from; k < to; k++) {
    if (weight[k] === 0) continue;
    const p = omega[k] / unit;
    const rest = 1 - c * p * p;
    const w = weight[k] / (rest * rest + 1e-4);
    const right = settle && Math.abs(rest) > 0.1 ? (p * (a - b * p * p)) / rest : x[k];
    const y = x[k] * rest + right * (1 - rest);
    const q = -p * p * p;
    const r = p * p * right;
    sums.pp += w * p * p;
    sums.pq += w * p * q;
    sums.pr += w * p * r;
    sums.qq += w * q * q;
    sums.qr += w * q * r;
    sums.rr += w * r * r;
    sums.py += w * p * y;
    sums.qy += w * q * y;
    sums.ry += w * r * y;
    sums.yy += w * y * y;
  }
  return sums;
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
  let fit = solve(ringSums(samples, from, to, unit, [0, 0, 0], false), 3);
  for (let pass = 0; pass < 4; pass++) fit = solve(ringSums(samples, from, to, unit, fit.c, pass >= 2), 3);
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
  rising: string | undefined,
  falling: string | undefined,
  scale: number,
): Reading {
  const unit = samples.omega[(from + to) >> 1];
  const sums = resonatorSums(samples, from, to, unit);
  const { c, error, misfit } = solve(rising ? sums : { ...sums, pp: sums.qq, py: sums.qy }, rising && falling ? 2 : 1);
  const values: Values = {};
  if (rising) values[rising] = (c[0] * scale) / unit;
  if (falling) values[falling] = 1 / (c[c.length - 1] * scale * unit);
  return { values, error, misfit };
}

function samplesOf(data: Immittances, side: "series" | "shunt", on: number | "mutual"): Samples {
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
export function branchesOf(data: Immittances, lines: Line[], z0: number): BranchData[] {
  const terms = plainCell(lines);
  return (["series", "shunt"] as const).flatMap((side) =>
    ([0, 1, "mutual"] as const).flatMap((on): BranchData[] => {
      const parts: Branch[] = terms[side]
        .filter((term) => (term.to === undefined ? term.on : "mutual") === on)
        .map((term) => term.branch);
      if (parts.length === 0) return [];
      const names = parts.flatMap(namesIn);
      const samples = samplesOf(data, side, on);
      const [rising, falling] = (side === "series" ? ["L", "C"] : ["C", "L"]).map((kind) =>
        names.find((name) => name[0] === kind),
      );
      const read = (from: number, to: number): Reading =>
        !isElement(parts[0])
          ? readRing(samples, from, to, names, z0)
          : readResonator(samples, from, to, rising, falling, side === "series" ? z0 : 1 / z0);
      return [{ on, names, read }];
    }),
  );
}

/** All branches over one range of points. */
export function readAll(branches: readonly BranchData[], from: number, to: number): Values {
  return Object.assign({}, ...branches.map((branch) => branch.read(from, to).values));
}
