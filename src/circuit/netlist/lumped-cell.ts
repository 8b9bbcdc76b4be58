/** A netlist that is one lumped T, π or L cell, of one line or of two. */
import type { Stage, Term } from "../cell.js";
import type { Values } from "../circuit.js";
import type { Elaborated } from "./circuit.js";
import { gathered, ladderOf, type NetlistLadder } from "./ladder-of.js";
import { shapeOf } from "./line-of.js";

export interface LumpedCell extends NetlistLadder {
  /** From port 1 to the centre, or to the other end if the cell is not symmetric. */
  half: [outer: Stage, inner: Stage];
  isSymmetric: boolean;
}

export function termsOf({ series, shunt }: Stage): Term[] {
  return [...series, ...shunt];
}

/** Stages with the same key are equal at any values. */
function keyOf(stage: Stage, { sources }: NetlistLadder): string {
  const keys = termsOf(stage).map(({ branch, on, to }) => {
    const shape = shapeOf(branch, ({ law, name }) => `${law.symbol}${sources[name].quantity.id}*${sources[name].sign}`);
    return `${on} ${to} ${shape}`;
  });
  return keys.sort().join();
}

export function lumpedCellOf(netlist: Elaborated, values?: Values): LumpedCell | undefined {
  const ladder = ladderOf(netlist, values);
  if (!ladder || ladder.ports === 1 || ladder.stages.some(({ kind }) => kind === "line")) return undefined;
  const stages = gathered(ladder.stages, () => true);
  const [outer, inner, mirrored] = stages;
  const isSymmetric = stages.length === 3 && keyOf(outer, ladder) === keyOf(mirrored, ladder);
  return isSymmetric || stages.length === 2 ? { ...ladder, stages, half: [outer, inner], isSymmetric } : undefined;
}
