/** From a rational reactance to a circuit's values (R. M. Foster, "A reactance theorem", Bell System Tech. J. 3, 1924). */
import type { Values } from "../circuit/circuit.js";
import { type Branch, isElement, type Side } from "../circuit/elements.js";
import {
  added,
  hasPoleAtInfinity,
  hasPoleAtZero,
  innerPoles,
  inverse,
  NO_REACTANCE,
  type Reactance,
  reactanceOf,
  sideOf,
} from "../circuit/reactance.js";
import { range } from "../network/numbers.js";
import { derivative, realRoots, valueAt } from "../network/polynomial.js";

/** X = rising·ω − falling/ω + Σ residue·ω/(square − ω²). In a passive circuit none of these is negative. */
export interface FosterTerms {
  rising: number;
  falling: number;
  /** By rising `square`. NaN where the function has complex poles, which no circuit of L and C has. */
  resonators: { square: number; residue: number }[];
}

export function fosterTerms(f: Reactance): FosterTerms {
  const { n, d } = f;
  const residueAt = (square: number): number => -valueAt(n, square) / valueAt(derivative(d), square);
  const poles = realRoots(d);
  const squares = poles.length === innerPoles(f) ? poles : range(innerPoles(f)).map(() => Number.NaN);
  return {
    rising: hasPoleAtInfinity(f) ? n[n.length - 1] / d[d.length - 1] : 0,
    falling: hasPoleAtZero(f) ? residueAt(0) : 0,
    resonators: squares.map((square) => ({ square, residue: residueAt(square) })),
  };
}

/**
 * The values that give a tree this reactance (`series`) or susceptance (`shunt`), which must be of the tree's own order.
 * Each part of a sum takes the terms of the poles that it has, and resonances go to the parts as they are listed, the
 * lowest first. Parts that share a pole, as two inductors in series do, cannot be told apart and get NaN.
 */
export function synthesize(tree: Branch, side: Side, given: Reactance): Values {
  const own = sideOf(tree);
  const f = own === side ? given : inverse(given);
  if (isElement(tree)) return { [tree.name]: f.n[0] / f.d[0] };
  if (tree.parts.length === 1) return synthesize(tree.parts[0], own, f);
  const { rising, falling, resonators } = fosterTerms(f);
  const shapes = tree.parts.map((part) => reactanceOf(part, own));
  const unshared = (has: (shape: Reactance) => boolean, size: number): number =>
    shapes.filter(has).length === 1 ? size : Number.NaN;
  const values: Values = {};
  for (const [k, shape] of shapes.entries()) {
    const terms = resonators
      .splice(0, innerPoles(shape))
      .map(({ square, residue }) => ({ n: [residue], d: [square, -1] }));
    if (hasPoleAtInfinity(shape)) terms.push({ n: [unshared(hasPoleAtInfinity, rising)], d: [1] });
    if (hasPoleAtZero(shape)) terms.push({ n: [-unshared(hasPoleAtZero, falling)], d: [0, 1] });
    Object.assign(values, synthesize(tree.parts[k], own, terms.reduce<Reactance>(added, NO_REACTANCE)));
  }
  return values;
}
