/** What is left of a cell's stages once values of 0 or ∞ have taken elements out: the parts to draw, or to write as cards. */
import type { Stage, Term } from "./cell.js";
import type { Values } from "./circuit.js";
import {
  type Branch,
  C,
  type Element,
  extentOf,
  inParallel,
  inSeries,
  isElement,
  L,
  namesIn,
  type Side,
} from "./elements.js";
import type { Line } from "./models/line.js";
import { type Harm, removes } from "./removal.js";

const JOINS = { series: "series", shunt: "parallel" } as const;

/** Nothing in series is a short, and nothing in parallel is open. */
export function isEmpty(branch: Branch, join: "series" | "parallel"): boolean {
  return !isElement(branch) && branch.join === join && branch.parts.length === 0;
}

function presentElement(part: Element, values: Values): Branch {
  const { law, name, further } = part;
  const size = values[name] ?? 0;
  if (removes(size)) return (law.side === "series") === (size === 0) ? inSeries() : inParallel();
  if (further.length === 0 || further.some((other) => values[other])) return part;
  return { L: L(name), C: C(name), R: part }[law.symbol];
}

function partsOf(branch: Branch, join: "series" | "parallel"): Branch[] {
  return !isElement(branch) && branch.join === join ? branch.parts : [branch];
}

export function presentBranch(branch: Branch, values: Values): Branch {
  if (isElement(branch)) return presentElement(branch, values);
  const { join } = branch;
  const parts = branch.parts.flatMap((part) => partsOf(presentBranch(part, values), join));
  // A short across a group, or a break in a chain, is all that is left of it.
  const overriding = parts.find((part) => isEmpty(part, join === "series" ? "parallel" : "series"));
  return overriding ?? (parts.length === 1 ? parts[0] : { join, parts });
}

/** A chain in series, or a group in shunt, becomes a term for each of its parts. */
export function presentStage(stage: Stage, values: Values): Stage {
  const on = (side: Side): Term[] =>
    stage[side].flatMap((term) =>
      partsOf(presentBranch(term.branch, values), JOINS[side]).map((branch) => ({ ...term, branch })),
    );
  return { ...stage, series: on("series"), shunt: on("shunt") };
}

/** The branches of one line, without those that couple it to another. */
export function ownBranches(terms: readonly Term[], line: number): Branch[] {
  return terms.filter(({ on, to }) => on === line && to === undefined).map(({ branch }) => branch);
}

/** The inductor that a mutual inductance couples to: the largest that carries the line's whole current, if any does. */
export function partnerOn(series: readonly Term[], line: number, values: Values): Element | undefined {
  const inductors = ownBranches(series, line)
    .filter(isElement)
    .filter(({ law }) => law.symbol === "L");
  return inductors.toSorted((a, b) => values[b.name] - values[a.name])[0];
}

/** What an element's size is multiplied by, in a stage that has this share of the cell. */
export function factorOf(part: Element, side: Side, share: number): number {
  return share ** extentOf(part, side);
}

/** A factor as a whole multiplier or divisor, where it is one. */
export function asFraction(factor: number): { times: number; over: number } {
  const whole = (value: number): number | false => Math.abs(value / Math.round(value) - 1) < 1e-12 && Math.round(value);
  const over = whole(1 / factor);
  return over ? { times: 1, over } : { times: whole(factor) || factor, over: 1 };
}

/** A value that is left out counts as that of an element which is there. */
function presentArm(line: Line, side: Side, values: Values): Branch[] {
  const arm: Branch = { join: JOINS[side], parts: line[side] };
  const all = { ...Object.fromEntries(namesIn(arm).map((name) => [name, 1])), ...values };
  return partsOf(presentBranch(arm, all), JOINS[side]);
}

export function harmToLine(line: Line, values: Values): Harm | undefined {
  if (presentArm(line, "series", values).some((part) => isEmpty(part, "parallel"))) return "cuts";
  return presentArm(line, "shunt", values).some((part) => isEmpty(part, "series")) ? "shorts" : undefined;
}

/** The line itself if it has lost nothing. What is left of it otherwise is another kind, whose frequencies have the usual names. */
export function presentLine(line: Line, values: Values): Line {
  if (![...line.series, ...line.shunt].flatMap(namesIn).some((name) => removes(values[name]))) return line;
  const [series, shunt] = [presentArm(line, "series", values), presentArm(line, "shunt", values)];
  const isBare = [...series, ...shunt].flatMap(namesIn).every((name) => line.host?.spread.includes(name));
  const host = line.host && isBare ? { ...line.host, half: ["line" as const] } : line.host;
  return { ...line, series, shunt, host, frequencies: undefined };
}
