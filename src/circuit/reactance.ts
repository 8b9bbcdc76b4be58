/** A tree of L and C as a rational function of the frequency. */
import { type Polynomial, plus, product, realRoots, valueAt } from "../network/polynomial.js";
import type { Values } from "./circuit.js";
import { type Branch, isElement, type Side } from "./elements.js";
import type { Line } from "./models/line.js";

/** A reactance or a susceptance, ω·n(ω²)/d(ω²). With a pole at 0 Hz, d starts with an exact 0. */
export interface Reactance {
  n: Polynomial;
  d: Polynomial;
}

export const NO_REACTANCE: Reactance = { n: [0], d: [1] };

export function hasPoleAtZero({ d }: Reactance): boolean {
  return d[0] === 0;
}

export function hasPoleAtInfinity({ n, d }: Reactance): boolean {
  return n.length === d.length;
}

/** How many poles it has between 0 Hz and infinity. */
export function innerPoles(f: Reactance): number {
  return f.d.length - (hasPoleAtZero(f) ? 2 : 1);
}

/** B = −1/X, and X = −1/B. */
export function inverse(f: Reactance): Reactance {
  const n = f.d.map((c) => -c);
  return hasPoleAtZero(f) ? { n: n.slice(1), d: f.n } : { n, d: [0, ...f.n] };
}

export function added(f: Reactance, g: Reactance): Reactance {
  if (f === NO_REACTANCE) return g;
  const shared = hasPoleAtZero(f) && hasPoleAtZero(g) ? 1 : 0;
  return { n: plus(product(f.n, g.d), product(g.n, f.d)).slice(shared), d: product(f.d, g.d).slice(shared) };
}

export function reactanceAt({ n, d }: Reactance, omega: number): number {
  return (omega * valueAt(n, omega * omega)) / valueAt(d, omega * omega);
}

/** The ω above 0 at which a polynomial in ω² vanishes, rising. */
export function omegasOf(p: Polynomial): number[] {
  return realRoots(p)
    .filter((square) => square > 0)
    .map(Math.sqrt);
}

/** The side on which a branch's parts add up. */
export function sideOf(branch: Branch): Side {
  return isElement(branch) ? branch.law.side : branch.join === "series" ? "series" : "shunt";
}

/** A branch's reactance (`series`) or susceptance (`shunt`). Without values, only its degrees mean anything. */
export function reactanceOf(branch: Branch, side: Side, values?: Values): Reactance {
  const own = sideOf(branch);
  const total = isElement(branch)
    ? { n: [values ? values[branch.name] : 1], d: [1] }
    : branch.parts.reduce((sum, part) => added(sum, reactanceOf(part, own, values)), NO_REACTANCE);
  return own === side ? total : inverse(total);
}

/** Parts that add up on this side, as one branch. */
export function joined(parts: Branch[], side: Side): Branch {
  return { join: side === "series" ? "series" : "parallel", parts };
}

/** A whole cell's series reactance or shunt susceptance. */
export function armOf(line: Line, side: Side, values?: Values): Reactance {
  return reactanceOf(joined(line[side], side), side, values);
}
