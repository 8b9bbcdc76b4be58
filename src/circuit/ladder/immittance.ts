/** The impedance matrix of a stage's series terms, or the admittance matrix of its shunt terms. */
import { type Block, slot } from "../../network/blocks.js";
import type { Term } from "../cell.js";
import type { Branch } from "../models/line.js";
import { constant, type Jet, slopeOf } from "./jets.js";
import { scratch } from "./scratch.js";

export type Side = "series" | "shunt";

export interface Evaluation {
  /** (jω)^power at each point for the powers −1, 0 and 1, without its j. */
  powers: Float64Array[];
  values: ArrayLike<number>;
  indexOf: Record<string, number>;
  withSlopes: boolean;
}

/** Where a term goes in the matrix, and with which sign. */
type Stamp = { at: number; sign: number }[];

const OWN: Stamp[] = [0, 1].map((line) => [{ at: slot(line, line), sign: 1 }]);
const across = (sign: number): Stamp => [slot(0, 1), slot(1, 0)].map((at) => ({ at, sign }));
const MUTUAL: Record<Side, Stamp> = { series: across(1), shunt: [...across(-1), ...OWN.flat()] };

/** Adds k times one number for each point. */
function addTimes(out: Block, at: number, k: number, numbers: Float64Array, length: number): void {
  for (let i = at, point = 0; i < length; i += 8, point++) out[i] += k * numbers[point];
}

function addElement(work: Evaluation, out: Jet, name: string, side: Side, stamp: Stamp, k: number): void {
  const parameter = work.indexOf[name];
  const value = work.values[parameter];
  // L and R grow an impedance, C and G an admittance; on the other side each stands in the denominator.
  const exponent = (name[0] === "L" || name[0] === "R") === (side === "series") ? 1 : -1;
  const power = name[0] === "L" || name[0] === "C" ? exponent : 0;
  const size = exponent > 0 ? k * value : k / value;
  const slope = exponent > 0 ? k : -size / value;
  const numbers = work.powers[power + 1];
  for (const { at, sign } of stamp) {
    addTimes(out.value, at + Math.abs(power), sign * size, numbers, scratch.length);
    if (work.withSlopes) addTimes(slopeOf(out, parameter), at + Math.abs(power), sign * slope, numbers, scratch.length);
  }
}

/** Adds k/x for one entry of `x`. */
function addReciprocal(out: Jet, x: Jet, at: number, k: number): void {
  const { value } = x;
  for (let i = at; i < scratch.length; i += 8) {
    // A lossless branch exactly at resonance would give 1/0; a point beside it has the same S-parameters.
    const im = value[i] === 0 && value[i + 1] === 0 ? 1e-30 : value[i + 1];
    const norm = value[i] * value[i] + im * im;
    value[i] /= norm;
    value[i + 1] = -im / norm;
    out.value[i] += k * value[i];
    out.value[i + 1] += k * value[i + 1];
  }
  x.slopes.forEach((dx, parameter) => {
    if (!dx) return;
    const slope = slopeOf(out, parameter);
    for (let i = at; i < scratch.length; i += 8) {
      const re = value[i] * value[i] - value[i + 1] * value[i + 1];
      const im = 2 * value[i] * value[i + 1];
      slope[i] -= k * (re * dx[i] - im * dx[i + 1]);
      slope[i + 1] -= k * (re * dx[i + 1] + im * dx[i]);
    }
  });
}

function addBranch(work: Evaluation, out: Jet, branch: Branch, side: Side, stamp: Stamp, k: number): void {
  if (typeof branch === "string") {
    addElement(work, out, branch, side, stamp, k);
  } else if ((branch.join === "series") === (side === "series")) {
    for (const part of branch.parts) addBranch(work, out, part, side, stamp, k);
  } else {
    const dual = constant(0);
    addBranch(work, dual, branch, side === "series" ? "shunt" : "series", stamp, 1);
    addReciprocal(out, dual, stamp[0].at, k);
  }
}

/** k·Z for series terms, k·Y for shunt terms. */
export function immittance(work: Evaluation, terms: readonly Term[], side: Side, k: number): Jet {
  const out = constant(0);
  for (const { branch, on } of terms) addBranch(work, out, branch, side, on === "mutual" ? MUTUAL[side] : OWN[on], k);
  return out;
}
