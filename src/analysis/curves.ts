/** Curves over a sweep, which may have a million points: worked out in pieces, kept packed, and listed only on demand. */
import { orNull } from "./subject.js";

/** Null where a quantity has no value, as a velocity in a stop band. */
export type Curve = (number | null)[];

/** What a table needs of a curve. */
export interface Points {
  readonly length: number;
  at(point: number): number | null | undefined;
}

export interface ComplexCurve<C = Curve> {
  re: C;
  im: C;
}

/** Makes a curve from its value at each point. */
export type CurveMaker<C extends Points> = (length: number, valueAt: (point: number) => number) => C;

/** So few points that the objects made for them die young. */
const PIECE = 512;

/** A curve that holds no values of its own. */
export class LazyCurve implements Points {
  readonly length: number;
  readonly at: (point: number) => number | null;

  constructor(length: number, valueAt: (point: number) => number) {
    this.length = length;
    this.at = (point) => orNull(valueAt(point));
  }
}

export const lazy: CurveMaker<LazyCurve> = (length, valueAt) => new LazyCurve(length, valueAt);

export const listed: CurveMaker<Curve> = (length, valueAt) => Array.from({ length }, (_, k) => orNull(valueAt(k)));

/** `Array.from` would box each number, which takes several times the memory. */
export function listOf(grid: Float64Array): number[] {
  const list = new Array<number>(grid.length);
  for (let k = 0; k < grid.length; k++) list[k] = grid[k];
  return list;
}

/** The first point of each piece of a sweep, and the first beyond it. */
export function* piecesOf(length: number): Generator<[from: number, to: number]> {
  for (let from = 0; from < length; from += PIECE) yield [from, Math.min(length, from + PIECE)];
}

/** A table of numbers with a row for each frequency. `rowsOf` is given the frequencies a piece at a time. */
export function packed(
  grid: Float64Array,
  width: number,
  rowsOf: (piece: Float64Array) => number[][],
): (point: number, column: number) => number {
  const table = new Float64Array(width * grid.length);
  for (const [from, to] of piecesOf(grid.length)) {
    for (const [k, row] of rowsOf(grid.subarray(from, to)).entries()) table.set(row, width * (from + k));
  }
  return (point, column) => table[width * point + column];
}
