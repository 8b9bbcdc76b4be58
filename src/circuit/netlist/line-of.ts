/** The kind of line of a ladder that is one T, π or L cell. */
import { sum } from "../../network/numbers.js";
import type { Stage } from "../cell.js";
import type { Values } from "../circuit.js";
import { type Branch, type Element, elementsIn, extentOf, isElement, type Side } from "../elements.js";
import type { Line } from "../models/line.js";
import { LINES } from "../models/lines.js";
import { presentBranch } from "../present.js";
import { joined } from "../reactance.js";
import type { Ladder } from "./ladder-of.js";

export interface LadderCell {
  /** Without its loss. It is the catalogue's own line if it has that one's structure. */
  line: Line;
  /** That line's name. */
  model?: string;
  cell: "t" | "pi" | "l";
  /** The stage at port 1. */
  first: Side;
  /** The totals of a whole cell, under the line's names. */
  values: Values;
}

const SIDES: Side[] = ["series", "shunt"];

/** A resistor is loss, which bands leave out, if it is this many times below the cell's impedance in series, or above it in parallel. */
const LEAST_Q = 3;

/** The same for branches that differ only in the order of their parts. */
export function shapeOf(branch: Branch, keyOf = ({ law }: Element): string => law.symbol): string {
  return isElement(branch)
    ? keyOf(branch)
    : `${branch.join}(${branch.parts.map((part) => shapeOf(part, keyOf)).sort()})`;
}

/** Branches of one shape list their elements in the same order. */
export function inShapeOrder(branch: Branch, keyOf?: (part: Element) => string): Element[] {
  if (isElement(branch)) return [branch];
  const sorted = branch.parts.toSorted((a, b) => shapeOf(a, keyOf).localeCompare(shapeOf(b, keyOf), "en"));
  return sorted.flatMap((part) => inShapeOrder(part, keyOf));
}

function armOf({ kind, series, shunt }: Stage): Branch {
  return joined(
    [...series, ...shunt].map(({ branch }) => branch),
    kind as Side,
  );
}

/** The values with each resistor as a short or an open, if all of them are loss. */
export function lossless(arms: readonly Branch[], values: Values): Values | undefined {
  const parts = arms.flatMap(elementsIn);
  const meanLog = (symbol: string): number => {
    const logs = parts.filter(({ law }) => law.symbol === symbol).map(({ name }) => Math.log(values[name]));
    return sum(logs) / logs.length;
  };
  const impedance = Math.exp((meanLog("L") - meanLog("C")) / 2);
  const idealOf = (ratio: number): number =>
    ratio > 0 && ratio < 1 / LEAST_Q ? 0 : ratio > LEAST_Q ? Infinity : Number.NaN;
  const ideal = parts.flatMap(({ law, name }): [string, number][] =>
    law.symbol === "R" ? [[name, idealOf(values[name] / impedance)]] : [],
  );
  const isLoss = impedance > 0 && ideal.every(([, size]) => !Number.isNaN(size));
  return isLoss ? { ...values, ...Object.fromEntries(ideal) } : undefined;
}

function fromCatalogue(arms: Record<Side, Branch>, values: Values): Pick<LadderCell, "line" | "model" | "values"> {
  for (const [model, line] of Object.entries(LINES)) {
    const theirs = SIDES.map((side) => presentBranch(joined(line[side], side), line.typical));
    if (SIDES.some((side, k) => shapeOf(arms[side]) !== shapeOf(theirs[k]))) continue;
    const own = SIDES.flatMap((side) => inShapeOrder(arms[side]));
    const names = theirs.flatMap((arm) => inShapeOrder(arm));
    return { line, model, values: Object.fromEntries(names.map(({ name }, k) => [name, values[own[k].name]])) };
  }
  return { line: { series: [arms.series], shunt: [arms.shunt], typical: values }, values };
}

/** Nothing unless it is a two-port of two stages, or of three whose outer ones are equal. */
export function lineOf({ ports, stages, values: given }: Ladder): LadderCell | undefined {
  if (ports !== 2 || stages.length < 2 || stages.length > 3 || stages.some(({ kind }) => kind === "line"))
    return undefined;
  const ideal = lossless(stages.map(armOf), given);
  if (!ideal) return undefined;
  const [outer, inner, mirrored] = stages.map((stage) => presentBranch(armOf(stage), ideal));
  const valueKey = ({ law, name }: Element): string => law.symbol + ideal[name].toPrecision(12);
  if (mirrored && shapeOf(outer, valueKey) !== shapeOf(mirrored, valueKey)) return undefined;
  if ([outer, inner].some((arm) => elementsIn(arm).length === 0)) return undefined;
  const first = stages[0].kind as Side;
  const totals = Object.fromEntries([
    ...elementsIn(outer).map((part) => [part.name, ideal[part.name] * (mirrored ? 2 : 1) ** extentOf(part, first)]),
    ...elementsIn(inner).map(({ name }) => [name, ideal[name]]),
  ]);
  const arms = first === "series" ? { series: outer, shunt: inner } : { series: inner, shunt: outer };
  return { ...fromCatalogue(arms, totals), first, cell: !mirrored ? "l" : first === "series" ? "t" : "pi" };
}
