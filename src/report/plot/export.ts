/** A figure as a file for a paper: a drawing as wide as one or two columns, or its numbers. */
import type { Band } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { withUnit } from "../document.js";
import { asCsv } from "../formats.js";
import { type Figure, nameOf, type Series } from "./figure.js";
import { impedanceOf } from "./smith.js";
import { figureSvg } from "./svg.js";

export type Columns = 1 | 2;

/** The usual widths of a two-column journal in millimetres, and in the units that make the text 8 points tall. */
export const SIZES: Record<Columns, { millimetres: number; width: number; height: number }> = {
  1: { millimetres: 88, width: 360, height: 250 },
  2: { millimetres: 181, width: 740, height: 340 },
};

/** The head of a figure's first column, by which such a file is known from measured data. */
export const POINT = "figure point";
/** A schematic takes one column if it need not shrink to less than this. */
const LEAST_SCALE = 0.85;

function sizeOf(svg: string): [attributes: string, width: number, height: number] {
  const [attributes, width, height] = /viewBox="0 0 (\S+) (\S+)" width="\S+" height="\S+"/.exec(svg) ?? [""];
  return [attributes, Number(width), Number(height)];
}

export function columnsFor(svg: string): Columns {
  return sizeOf(svg)[1] * LEAST_SCALE <= SIZES[1].width ? 1 : 2;
}

/** Without its title, and on white paper of that width, within which a narrow drawing is centred and a wide one shrinks. */
export function onPaper(svg: string, columns = columnsFor(svg)): string {
  const [size, own, height] = sizeOf(svg);
  const { millimetres, width: least } = SIZES[columns];
  const width = Math.max(own, least);
  const [left, tall] = [(own - width) / 2, ((millimetres * height) / width).toFixed(2)];
  return `${svg
    .replace(/ role="img" aria-label="[^"]*"/, "")
    .replace(size, `viewBox="${left} 0 ${width} ${height}" width="${millimetres}mm" height="${tall}mm"`)
    .replace("\n", `\n<rect x="${left}" width="${width}" height="${height}" fill="#fff"/>\n`)}\n`;
}

export function figureFile(figure: Figure, columns: Columns = 1): string {
  const { width, height } = SIZES[columns];
  return onPaper(figureSvg(figure, { width, height }), columns);
}

type Column = [head: string, ...values: (number | null)[]];

function columnsOf(series: Series, { y, smith, series: all }: Figure, points: readonly number[]): Column[] {
  const isOnLine = series.line === "points" && all.some((one) => one !== series && nameOf(one) === nameOf(series));
  const name = nameOf(series) + (isOnLine ? " points" : "");
  if (!smith) return [[withUnit(name ? `${y.label}: ${name}` : y.label, y.unit), ...points.map((k) => series.y[k])]];
  const impedances = points.map((k) => impedanceOf([series.x[k], series.y[k] ?? Number.NaN], series.z0));
  return [
    [`${name}: real`, ...points.map((k) => series.x[k])],
    [`${name}: imaginary`, ...points.map((k) => series.y[k])],
    [`${name}: R (Ω)`, ...impedances.map(([r]) => r)],
    [`${name}: X (Ω)`, ...impedances.map(([, x]) => x)],
  ];
}

/** The traces that show, within the x axis. Each follows its x column, which neighbours on one grid share. */
export function figureCsv(figure: Figure, digits = 8): string {
  const [low, high]: Band = figure.x.range ?? [-Infinity, Infinity];
  const rounded = ([head, ...values]: Column, kept: number): Column => [
    head,
    ...values.map((value) => value && Number(value.toPrecision(kept))),
  ];
  const grids: { x: number[]; columns: Column[] }[] = [];
  for (const series of figure.series.filter(({ hidden }) => !hidden)) {
    const along = figure.smith ? (series.frequency ?? []) : series.x;
    const points = range(along.length).filter((k) => along[k] >= low && along[k] <= high);
    const x = points.map((k) => along[k]);
    const own = columnsOf(series, figure, points).map((column) => rounded(column, digits));
    const grid = grids.find((other) => other.x.length === x.length && other.x.every((at, k) => at === x[k]));
    if (grid) grid.columns.push(...own);
    else grids.push({ x, columns: own });
  }
  const head = withUnit(figure.x.label, figure.x.unit);
  const columns = grids.flatMap((grid) => [rounded([head, ...grid.x], 12), ...grid.columns]);
  const rows = range(Math.max(1, ...columns.map(({ length }) => length)));
  return asCsv(rows.map((row) => [row === 0 ? POINT : row, ...columns.map((column) => column[row])]));
}
