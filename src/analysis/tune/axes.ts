/** Which variables of a sweep's cases are its dimensions, and where each case lies along them. */
import type { Values } from "../../circuit/circuit.js";
import { inUnit, measureOf, type Variables } from "../../io/dimensions.js";
import { CellfitError, quote, usageError } from "../../network/errors.js";
import type { Warning } from "../../network/network.js";
import { range, sum } from "../../network/numbers.js";
import { formatNumber } from "../../network/quantity.js";
import type { Range } from "../design-space.js";
import { emptyFit, type LinearFit, withColumn } from "./least-squares.js";

export interface Axis {
  name: string;
  /** As the files give it, which may be not at all. */
  unit: string;
  /** The least and the most that were sampled. */
  range: Range;
  /** How many different sizes were. */
  levels: number;
}

/** A variable that changes, with its size in each case that states it. */
export interface Column {
  name: string;
  unit: string;
  sizes: (number | undefined)[];
}

/** Solvers write about six digits, so a variable that they work out from others follows them this closely. */
const TIED = 1e-3;

function columnOf(name: string, written: readonly (number | string | undefined)[], cases: readonly string[]): Column {
  const measures = written.map((text) => (text === undefined ? undefined : measureOf(text)));
  const unit = measures.find((measure) => measure?.unit)?.unit ?? "";
  const sizes = measures.map((measure, k) => {
    const size = measure && inUnit(measure, unit);
    if (!measure || size !== undefined) return size;
    throw new CellfitError(
      `${cases[k]}: ${name} is in ${quote(measure.unit)} here, and in ${quote(unit)} in other cases. Give the dimensions in one unit with --table.`,
    );
  });
  return { name, unit, sizes };
}

const changes = (list: readonly unknown[]): boolean => new Set(list.filter((item) => item !== undefined)).size > 1;

/** `stated` has each case's sources, the most trusted first. A variable comes from the first in which it changes. */
export function columnsOf(
  stated: readonly Variables[][],
  cases: readonly string[],
): { columns: Column[]; warnings: Warning[] } {
  const warnings: Warning[] = [];
  const names = new Set(stated.flatMap((sources) => sources.flatMap(Object.keys)));
  const columns = [...names].flatMap((name) => {
    const written = stated[0].map((_, s) =>
      stated.map((sources) => (Object.hasOwn(sources[s], name) ? sources[s][name] : undefined)),
    );
    const all = written.map((list) => columnOf(name, list, cases));
    const [first, ...others] = all.filter(({ sizes }) => changes(sizes));
    const filled = cases.map((_, k) => (first ? [first, ...all] : all).find(({ sizes }) => sizes[k] !== undefined));
    const column = columnOf(
      name,
      filled.map((source, k) => source && `${source.sizes[k]}${source.unit}`),
      cases,
    );
    const isStated = changes(column.sizes) && 2 * filled.filter(Boolean).length >= cases.length;
    const differs = (k: number): boolean =>
      others.some(({ sizes, unit }) => unit === column.unit && (sizes[k] ?? column.sizes[k]) !== column.sizes[k]);
    const odd = range(cases.length).find(differs);
    if (isStated && odd !== undefined) {
      const message = `${cases[odd]}: its name and its content give different sizes of ${name}. ${column.sizes[odd]} is used; --table overrides both.`;
      warnings.push({ code: "dimension-differs", message });
    }
    if (
      !isStated &&
      (changes(column.sizes) || written.some((list) => changes(list) && list.every((text) => !measureOf(text ?? ""))))
    ) {
      const message = `${name} changes from case to case, but most cases give no number for it, so the laws leave it out.`;
      warnings.push({ code: "dimension-unused", message });
    }
    return isStated ? [column] : [];
  });
  return { columns, warnings };
}

/** One rises or falls whenever the other rises. */
function moveTogether(a: readonly number[], b: readonly number[]): boolean {
  const order = range(a.length).sort((i, j) => a[i] - a[j]);
  const steps = order.slice(1).map((k, i) => [Math.sign(a[k] - a[order[i]]), Math.sign(b[k] - b[order[i]])]);
  return [1, -1].some((way) => steps.every(([first, second]) => first === way * second));
}

/** The dimensions that change on their own. Of those that move together, the first of `units` is kept. */
export function axesOf(
  cases: readonly Values[],
  units: readonly Pick<Axis, "name" | "unit">[],
): { axes: Axis[]; warnings: Warning[] } {
  const ones = new Float64Array(cases.length).fill(1);
  let plane = withColumn(emptyFit(ones), ones) as LinearFit;
  const [axes, warnings]: [Axis[], Warning[]] = [[], []];
  const sizesOf = (name: string): number[] => cases.map((sizes) => sizes[name]);
  for (const { name, unit } of units) {
    const sizes = sizesOf(name);
    const levels = [...new Set(sizes)].sort((a, b) => a - b);
    if (levels.length < 2) continue;
    const mean = sum(sizes) / sizes.length;
    const twin = axes.find((axis) => moveTogether(sizesOf(axis.name), sizes));
    const grown = twin
      ? undefined
      : withColumn(
          plane,
          Float64Array.from(sizes, (size) => size - mean),
          TIED,
        );
    if (grown) {
      plane = grown;
      axes.push({ name, unit, range: [levels[0], levels[levels.length - 1]], levels: levels.length });
    } else {
      const leaders = (twin ? [twin] : axes).map((axis) => axis.name).join(" and ");
      const message = `${name} moves with ${leaders} in every case, so the laws leave it out, and hold only while it follows. To part them, add a case that changes ${name} alone.`;
      warnings.push({ code: "dimensions-tied", message });
    }
  }
  return { axes, warnings };
}

/** A file's name does not show where its stem ends, so `len` and `stub_len` find each other. */
export function findAxis<T extends { name: string }>(axes: readonly T[], typed: string): T | undefined {
  const tests = [
    (name: string): boolean => name === typed,
    (name: string): boolean => name.toLowerCase() === typed.toLowerCase(),
    (name: string): boolean => name.endsWith(`_${typed}`) || typed.endsWith(`_${name}`),
  ];
  return tests.map((test) => axes.filter(({ name }) => test(name))).find(({ length }) => length === 1)?.[0];
}

/** What a flag gives for each axis, in the axes' order. */
export function byAxis<T, U>(
  axes: readonly Axis[],
  given: Record<string, T | undefined> | undefined,
  flag: string,
  parse: (value: T, axis: Axis, d: number) => U,
): (U | undefined)[] {
  const found: (U | undefined)[] = axes.map(() => undefined);
  for (const [typed, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    const axis = findAxis(axes, typed);
    if (!axis) {
      const names = axes.map(({ name }) => name).join(", ");
      throw usageError(
        `${flag}: ${quote(typed)} is no dimension that changes on its own in this sweep. Choose from ${names}.`,
      );
    }
    const d = axes.indexOf(axis);
    if (found[d] !== undefined) throw usageError(`${flag}: ${axis.name} is given twice. Keep one.`);
    found[d] = parse(value, axis, d);
  }
  return found;
}

/** A number in the files' unit, or a text with a unit of its own. */
export function sizeOn({ name, unit, range: [, high] }: Axis, written: number | string, flag: string): number {
  const measure = measureOf(written);
  const size = measure && inUnit(measure, unit);
  if (size !== undefined) return size;
  const cause = measure && !unit ? "The files give it no unit, so write a bare number in theirs," : "Write it";
  throw usageError(`${flag} ${name}: cannot read ${quote(String(written))}. ${cause} like ${high}${unit}.`);
}

/** As `--dims` takes them. */
export function dimensionsText(axes: readonly Axis[], dimensions: Values, digits = 4): string {
  return axes.map(({ name, unit }) => `${name}=${formatNumber(dimensions[name], digits)}${unit}`).join(",");
}

export function centreOf(axes: readonly Axis[]): number[] {
  return axes.map(({ range: [low, high] }) => Number(((low + high) / 2).toPrecision(14)));
}

/** In spans of the sampled ranges. */
export function distance(axes: readonly Axis[], a: readonly number[], b: readonly number[]): number {
  let squares = 0;
  for (let d = 0; d < axes.length; d++) squares += ((a[d] - b[d]) / (axes[d].range[1] - axes[d].range[0])) ** 2;
  return Math.sqrt(squares);
}

export function pointOf(axes: readonly Axis[], dimensions: Values): number[] {
  return axes.map(({ name }) => dimensions[name]);
}

export function dimensionsAt(axes: readonly Axis[], point: readonly number[]): Values {
  return Object.fromEntries(axes.map(({ name }, d) => [name, point[d]]));
}
