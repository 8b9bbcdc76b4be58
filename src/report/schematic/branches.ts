/** A tree of elements, laid along a line or hung from it. */
import { type Branch, type Element, isElement } from "../../circuit/elements.js";
import { range, sum } from "../../network/numbers.js";
import { addCaption, addWire, type Part, type Point, type Sketch, textWidth } from "./layout.js";

/** Up or down. */
export type Outward = -1 | 1;

/** How a branch is drawn. Along a line, captions and parallel parts lie outward; hung from it, they lie to the right. */
export interface Pen {
  sketch: Sketch;
  isHung: boolean;
  outward: Outward;
  captionOf(part: Element): string[];
}

export interface Size {
  along: number;
  across: number;
}

/** The room of one element: its length when it lies and when it hangs, and its height with the caption when it lies. */
const [LYING, HANGING, TIER] = [64, 48, 60];
/** Between a symbol's axis and its caption: to the middle of one above it, and to the start of one beside it. */
const [ABOVE, BESIDE] = [27, 14];
/** The wire that sets a parallel group apart from its neighbours. */
const LEAD = 10;
const GROUND = 14;

export function sizeOfPart(caption: readonly string[], isHung: boolean): Size {
  const width = textWidth(...caption);
  return isHung
    ? { along: HANGING, across: BESIDE + width + 20 }
    : { along: Math.max(LYING, width + 20), across: TIER };
}

export function sizeOf(branch: Branch, pen: Pen): Size {
  if (isElement(branch)) return sizeOfPart(pen.captionOf(branch), pen.isHung);
  const sizes = branch.parts.map((part) => sizeOf(part, pen));
  const [along, across] = [sizes.map((size) => size.along), sizes.map((size) => size.across)];
  return branch.join === "series"
    ? { along: Math.max(sum(along), 2 * LEAD), across: Math.max(2 * LEAD, ...across) }
    : { along: Math.max(2 * LEAD, ...along) + 2 * LEAD, across: sum(across) };
}

function moved([x, y]: Point, along: number, across: number, { isHung, outward }: Omit<Pen, "captionOf">): Point {
  return isHung ? [x + across, y + outward * along] : [x + along, y + outward * across];
}

export function drawPart(
  symbol: Part["symbol"],
  caption: readonly string[],
  from: Point,
  length: number,
  pen: Omit<Pen, "captionOf">,
): void {
  pen.sketch.parts.push({ symbol, from, to: moved(from, length, 0, pen) });
  const at = moved(from, length / 2, pen.isHung ? BESIDE : ABOVE, pen);
  addCaption(pen.sketch, caption, at, pen.isHung ? "start" : "middle");
}

function drawChain(parts: readonly Branch[], from: Point, length: number, pen: Pen): void {
  const own = parts.map((part) => sizeOf(part, pen).along);
  const joints = range(parts.length + 1).map((k) => Math.round((length * sum(own.slice(0, k))) / sum(own)));
  if (parts.length === 0) addWire(pen.sketch, from, moved(from, length, 0, pen));
  for (const [k, part] of parts.entries())
    drawBranch(part, moved(from, joints[k], 0, pen), joints[k + 1] - joints[k], pen);
}

function drawGroup(parts: readonly Branch[], from: Point, length: number, pen: Pen): void {
  const at = (along: number, across = 0): Point => moved(from, along, across, pen);
  const offsets = parts.map((_, k) => sum(parts.slice(0, k).map((part) => sizeOf(part, pen).across)));
  addWire(pen.sketch, from, at(LEAD));
  addWire(pen.sketch, at(length - LEAD), at(length));
  for (const along of [LEAD, length - LEAD]) addWire(pen.sketch, at(along), at(along, offsets.at(-1)));
  for (const [k, part] of parts.entries()) drawBranch(part, at(LEAD, offsets[k]), length - 2 * LEAD, pen);
}

/** Stretched to `length`. */
export function drawBranch(branch: Branch, from: Point, length: number, pen: Pen): void {
  if (isElement(branch)) drawPart(branch.law.symbol, pen.captionOf(branch), from, length, pen);
  else if (branch.join === "series") drawChain(branch.parts, from, length, pen);
  else drawGroup(branch.parts, from, length, pen);
}

export function drawGround(sketch: Sketch, [x, y]: Point, outward: Outward): void {
  sketch.grounds.push({ from: [x, y], to: [x, y + outward * GROUND] });
}

/** The branch as a mirror shows it. */
export function reversed(branch: Branch): Branch {
  if (isElement(branch)) return branch;
  const parts = branch.parts.map(reversed);
  return { ...branch, parts: branch.join === "series" ? parts.toReversed() : parts };
}
