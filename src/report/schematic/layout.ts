/** A schematic as plain data, which any writer can draw. Lengths are in pixels, and y runs down. */

import { formatNumber, formatQuantity } from "../../network/quantity.js";
import type { Scale } from "../digits.js";

/** The unit in which the tables show each value, by its name. */
export type Scales = ReadonlyMap<string, Scale>;

export type Point = [x: number, y: number];

/** Horizontal or vertical. */
export interface Segment {
  from: Point;
  to: Point;
}

/** A symbol midway between its two ends, with its leads. */
export interface Part extends Segment {
  symbol: "L" | "C" | "R" | "line";
}

export interface Label {
  /** On its baseline. */
  at: Point;
  /** Plain text, in which L_R stands for a subscript. */
  text: string;
  anchor: "start" | "middle" | "end";
  isSmall: boolean;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Sketch {
  wires: Segment[];
  parts: Part[];
  /** Each runs from the circuit to the tip of its symbol. */
  grounds: Segment[];
  ports: Point[];
  /** Dashed, between what is coupled. */
  links: Segment[];
  /** Currents that enter two inductors at these ends add their flux, if the mutual inductance is positive. */
  couplingDots: Point[];
  /** Dashed, around the cell. */
  frames: Box[];
  labels: Label[];
}

export interface Layout extends Sketch {
  title: string;
  bounds: Box;
  junctions: Point[];
}

/** The length of an L, C or R without its leads, and how far any symbol reaches to either side. */
export const [BODY, HALF_WIDTH] = [28, 9];
export const LINE_HEIGHT = 14;
const LETTER = 6.2;

export function newSketch(): Sketch {
  return { wires: [], parts: [], grounds: [], ports: [], links: [], couplingDots: [], frames: [], labels: [] };
}

export function addWire(sketch: Sketch, from: Point, to: Point): void {
  if (from[0] !== to[0] || from[1] !== to[1]) sketch.wires.push({ from, to });
}

/** In the tables' unit if it has one there, and else with a prefix of its own. */
export function valueText(value: number, unit: string, inTables?: Scale, digits = 4): string {
  if (!unit) return formatNumber(value);
  return inTables?.unit.endsWith(unit)
    ? `${formatNumber(value / inTables.scale, digits)} ${inTables.unit}`
    : formatQuantity(value, unit, digits);
}

export function textWidth(...lines: string[]): number {
  return 2 * Math.ceil((LETTER * Math.max(...lines.map(({ length }) => length))) / 2);
}

/** A name over its value. `y` is their middle. */
export function addCaption(sketch: Sketch, lines: readonly string[], [x, y]: Point, anchor: Label["anchor"]): void {
  const first = y + 4 - (LINE_HEIGHT * (lines.length - 1)) / 2;
  for (const [k, text] of lines.entries())
    sketch.labels.push({ at: [x, first + LINE_HEIGHT * k], text, anchor, isSmall: k > 0 });
}

function cornersOf({ at: [x, y], text, anchor }: Label): Point[] {
  const width = textWidth(text);
  const left = x - width * { start: 0, middle: 0.5, end: 1 }[anchor];
  return [
    [left, y - 10],
    [left + width, y + 4],
  ];
}

export function boundsOf({ wires, parts, grounds, frames, labels }: Sketch, margin: number): Box {
  const points = [
    ...[...wires, ...parts, ...grounds].flatMap(({ from, to }) => [from, to]),
    ...parts.flatMap(({ from, to }) => [-1, 1].map((side) => [from[0], (from[1] + to[1]) / 2 + side * HALF_WIDTH])),
    ...frames.flatMap(({ left, top, right, bottom }) => [
      [left, top],
      [right, bottom],
    ]),
    ...labels.flatMap(cornersOf),
  ];
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return {
    left: Math.floor(Math.min(...xs)) - margin,
    top: Math.floor(Math.min(...ys)) - margin,
    right: Math.ceil(Math.max(...xs)) + margin,
    bottom: Math.ceil(Math.max(...ys)) + margin,
  };
}

/** How many ways a segment leads away from a point. */
function waysFrom([x, y]: Point, { from, to }: Segment): number {
  if ((x - from[0]) * (x - to[0]) > 0 || (y - from[1]) * (y - to[1]) > 0) return 0;
  return [from, to].filter((end) => end[0] !== x || end[1] !== y).length;
}

/** The ends at which three or more ways meet. Wires that only cross get no dot. */
export function junctionsOf({ wires, parts, grounds }: Sketch): Point[] {
  const segments = [...wires, ...parts, ...grounds];
  const ends = new Map(segments.flatMap(({ from, to }) => [from, to]).map((end) => [String(end), end]));
  return [...ends.values()].filter((end) => segments.reduce((ways, each) => ways + waysFrom(end, each), 0) > 2);
}
