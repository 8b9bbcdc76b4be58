/** The trees of L and C that have a given reactance. Without loss no data can tell them apart. */
import type { Values } from "../../circuit/circuit.js";
import { type Branch, C, isElement, L, type Side } from "../../circuit/elements.js";
import { inverse, type Reactance, reactanceOf } from "../../circuit/reactance.js";
import { type FosterTerms, fosterTerms } from "../../extract/foster.js";
import { asArm, type Group, isLeaf, JOINS, type Part, reactiveIn } from "./tree.js";

const other = (side: Side): Side => (side === "series" ? "shunt" : "series");

/** A tree without resistors, as its reactance (`series`) or its susceptance (`shunt`). */
export function reactanceIn(tree: Part, side: Side): Reactance {
  const values: Values = {};
  let count = 0;
  const branchOf = (part: Part): Branch => {
    if (!isLeaf(part)) return { join: part.join, parts: part.parts.map(branchOf) };
    values[++count] = part.value;
    return (part.kind === "L" ? L : C)(String(count));
  };
  return reactanceOf(branchOf(tree), side, values);
}

/** A catalogue's branch with these values. */
export function treeOf(branch: Branch, values: Values): Part {
  if (isElement(branch)) return { kind: branch.law.symbol, value: values[branch.name] };
  return { join: branch.join, parts: branch.parts.map((part) => treeOf(part, values)) };
}

/** A part for each term. One that no passive circuit has is left out. */
export function fosterTree({ rising, falling, resonators }: FosterTerms, side: Side): Group {
  const [own, dual] = side === "series" ? (["L", "C"] as const) : (["C", "L"] as const);
  const parts: Part[] = [];
  if (rising > 0) parts.push({ kind: own, value: rising });
  if (falling > 0) parts.push({ kind: dual, value: 1 / falling });
  for (const { square, residue } of resonators) {
    if (!(square > 0 && residue > 0)) continue;
    const pair: Part[] = [
      { kind: own, value: residue / square },
      { kind: dual, value: 1 / residue },
    ];
    parts.push({ join: JOINS[other(side)], parts: pair });
  }
  return { join: JOINS[side], parts };
}

/** Foster's form on this side, and those in which one of its terms stands beside another form of the rest. */
function formsOn(f: Reactance, side: Side): Group[] {
  const foster = fosterTree(fosterTerms(f), side);
  if (foster.parts.length < 2) return [];
  const nested = foster.parts.flatMap((term) => {
    const rest = { ...foster, parts: foster.parts.filter((part) => part !== term) };
    const forms = reactiveIn(rest) < 3 ? [] : formsOn(reactanceIn(rest, other(side)), other(side));
    return forms.map((form): Group => ({ join: foster.join, parts: [term, form] }));
  });
  return [foster, ...nested];
}

/** The forms of an arm without resistors: Foster's two first, the one that adds up on the arm's own side before the other. */
export function equivalentForms(arm: Group, side: Side): Group[] {
  if (reactiveIn(arm) < 3) return [arm];
  const f = reactanceIn(arm, side);
  const [own, dual] = [formsOn(f, side), formsOn(inverse(f), other(side))];
  return [...own.slice(0, 1), ...dual.slice(0, 1), ...own.slice(1), ...dual.slice(1)].map((form) => asArm(form, side));
}
