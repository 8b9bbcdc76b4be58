/** The impedance matrix of a stage's series terms, or the admittance matrix of its shunt terms. */
import { type Block, slot } from "../../network/blocks.js";
import type { Term } from "../cell.js";
import { type Branch, type Element, isElement, type Side } from "../elements.js";
import { constant, type Jet, slopeOf } from "./jets.js";
import { scratch } from "./scratch.js";

export interface Evaluation {
  omega: Float64Array;
  /** The angular frequency at which dispersive values hold. */
  reference: number;
  values: ArrayLike<number>;
  indexOf: Record<string, number>;
  withSlopes: boolean;
}

/** Where a term goes in the matrix, and with which sign. */
type Stamp = { at: number; sign: number }[];

const OWN: Stamp[] = [0, 1].map((line) => [{ at: slot(line, line), sign: 1 }]);
const across = (sign: number): Stamp => [slot(0, 1), slot(1, 0)].map((at) => ({ at, sign }));
const MUTUAL: Record<Side, Stamp> = { series: across(1), shunt: [...across(-1), ...OWN.flat()] };

/** A branch's immittance as (re, im) at each point, and then its derivative by each of `parameters`. */
interface Curves {
  curves: Float64Array[];
  parameters: number[];
}

function addTimes(out: Block, at: number, k: number, curve: Float64Array, length: number): void {
  for (let i = at, from = 0; i < length; i += 8, from += 2) {
    out[i] += k * curve[from];
    out[i + 1] += k * curve[from + 1];
  }
}

function addCurve(out: Float64Array, curve: Float64Array, length: number): void {
  for (let i = 0; i < length; i++) out[i] += curve[i];
}

function invert(value: Float64Array, length: number): void {
  for (let i = 0; i < length; i += 2) {
    // A lossless branch exactly at resonance would give 1/0; a point beside it has the same S-parameters.
    const im = value[i] === 0 && value[i + 1] === 0 ? 1e-30 : value[i + 1];
    const norm = 1 / (value[i] * value[i] + im * im);
    value[i] *= norm;
    value[i + 1] = -im * norm;
  }
}

/** d(1/x) = −dx·(1/x)² */
function invertSlope(slope: Float64Array, inverse: Float64Array, length: number): void {
  for (let i = 0; i < length; i += 2) {
    const re = inverse[i + 1] * inverse[i + 1] - inverse[i] * inverse[i];
    const im = -2 * inverse[i] * inverse[i + 1];
    const first = slope[i];
    slope[i] = re * first - im * slope[i + 1];
    slope[i + 1] = re * slope[i + 1] + im * first;
  }
}

function elementCurves(work: Evaluation, { law, name, further }: Element): Curves {
  const parameters = [work.indexOf[name]];
  for (const other of further) parameters.push(work.indexOf[other]);
  const curves = [scratch.spare()];
  const values: number[] = [];
  for (const parameter of parameters) {
    curves.push(scratch.spare());
    values.push(work.values[parameter]);
  }
  law.fill(curves, values, work.omega, work.reference);
  return work.withSlopes ? { curves, parameters } : { curves: [curves[0]], parameters: [] };
}

function curvesOf(work: Evaluation, branch: Branch, side: Side): Curves {
  const length = 2 * work.omega.length;
  const own = isElement(branch) ? branch.law.side : branch.join === "series" ? "series" : "shunt";
  const total = isElement(branch) ? elementCurves(work, branch) : curvesOf(work, branch.parts[0], own);
  for (let k = 1; !isElement(branch) && k < branch.parts.length; k++) {
    const { curves, parameters } = curvesOf(work, branch.parts[k], own);
    addCurve(total.curves[0], curves[0], length);
    total.curves.push(...curves.slice(1));
    total.parameters.push(...parameters);
  }
  if (own === side) return total;
  invert(total.curves[0], length);
  for (let k = 1; k < total.curves.length; k++) invertSlope(total.curves[k], total.curves[0], length);
  return total;
}

/** Adds j·k·ω, or if `isInverse` j·k/ω. */
function addImaginary(out: Block, at: number, k: number, omega: Float64Array, isInverse: boolean): void {
  for (let point = 0, i = at + 1; point < omega.length; point++, i += 8)
    out[i] += isInverse ? k / omega[point] : k * omega[point];
}

/** Most terms are a lone L or C, which needs no curves of its own. */
function addReactive(work: Evaluation, out: Jet, { law, name }: Element, side: Side, stamp: Stamp, k: number): void {
  const parameter = work.indexOf[name];
  const size = work.values[parameter];
  const isInverse = law.side !== side;
  const value = isInverse ? -k / size : k * size;
  const slope = isInverse ? -value / size : k;
  for (const { at, sign } of stamp) {
    addImaginary(out.value, at, sign * value, work.omega, isInverse);
    if (work.withSlopes) addImaginary(slopeOf(out, parameter), at, sign * slope, work.omega, isInverse);
  }
}

/** k·Z for series terms, k·Y for shunt terms. */
export function immittance(work: Evaluation, terms: readonly Term[], side: Side, k: number): Jet {
  const out = constant(0);
  for (const { branch, on, to } of terms) {
    const stamp = to === undefined ? OWN[on] : MUTUAL[side];
    if (isElement(branch) && branch.law.isReactive) {
      addReactive(work, out, branch, side, stamp, k);
      continue;
    }
    const { curves, parameters } = curvesOf(work, branch, side);
    for (const { at, sign } of stamp) {
      addTimes(out.value, at, sign * k, curves[0], scratch.length);
      for (let p = 0; p < parameters.length; p++)
        addTimes(slopeOf(out, parameters[p]), at, sign * k, curves[p + 1], scratch.length);
    }
  }
  return out;
}
