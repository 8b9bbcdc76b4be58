/** A line's bands and the frequencies at which they begin and end, without loss or coupling. */
import type { Cell } from "./cell.js";
import type { Values } from "./circuit.js";
import { type Branch, isElement } from "./elements.js";
import type { Form } from "./form.js";
import { receptorModel, receptorOf } from "./models/catalogue.js";
import { type Landmarks, type Line, onHost } from "./models/line.js";
import { armResonances, type BandKind, distributedMode, lumpedMode, type Mode } from "./modes.js";
import { presentLine } from "./present.js";

export interface LineBand {
  kind: BandKind;
  from: number;
  /** Null where it has no end. */
  to: number | null;
}

/** Frequencies this close are one, as are the two resonances of a balanced line. */
const SAME = 1e-9;

/** None unless the line has both its arms, and the values of its elements are positive. */
function modeOf(whole: Line, host: Form["host"], values: Values): Mode | undefined {
  const line = presentLine(whole, values);
  if (line !== whole && (line.series.length === 0 || line.shunt.length === 0)) return undefined;
  const isPositive = (part: Branch): boolean =>
    isElement(part) ? values[part.name] > 0 : part.parts.every(isPositive);
  if (!line.series.every(isPositive) || !line.shunt.every(isPositive)) return undefined;
  return host === "distributed" ? distributedMode(line, values) : lumpedMode(line, values);
}

function modeIn({ lines, stages }: Cell, values: Values, on: number): Mode | undefined {
  return modeOf(lines[on], stages.some(({ kind }) => kind === "line") ? "distributed" : "lumped", values);
}

function inOrder({ series, shunt, cutoffs, zeros }: Landmarks): number[] {
  return [...series, ...shunt, ...cutoffs, ...zeros]
    .sort((a, b) => a - b)
    .filter((frequency, k, all) => k === 0 || frequency > all[k - 1] * (1 + SAME));
}

/** Neighbours of one kind become one band. */
export function merged(bands: readonly LineBand[]): LineBand[] {
  const out: LineBand[] = [];
  for (const band of bands) {
    if (out.at(-1)?.kind === band.kind) out[out.length - 1].to = band.to;
    else out.push({ ...band });
  }
  return out;
}

function bandsOfMode(mode: Mode): LineBand[] {
  const edges = [0, ...inOrder(mode)];
  const bands = edges.map((from, k) => {
    const to = edges.at(k + 1) ?? null;
    return { kind: mode.kindAt(to === null ? 2 * from || 1 : (from + to) / 2), from, to };
  });
  return merged(mode.top < Infinity ? bands.slice(0, -1) : bands);
}

/**
 * The pass and stop bands of the line `on`, by default the receptor, from 0 Hz up. A distributed host has bands without
 * end, so its list stops with the last that the lumped cell has too. Empty unless the line's values are positive.
 */
export function allBands(cell: Cell, values: Values, on = cell.lines.length - 1): LineBand[] {
  const mode = modeIn(cell, values, on);
  return mode ? bandsOfMode(mode) : [];
}

export function passBands(cell: Cell, values: Values, on = cell.lines.length - 1): LineBand[] {
  return allBands(cell, values, on).filter(({ kind }) => kind !== "stop");
}

/** Every band edge, and every pole and zero of the two arms, in Hz and rising. */
export function resonances(cell: Cell, values: Values, on = cell.lines.length - 1): number[] {
  const mode = modeIn(cell, values, on);
  return mode ? inOrder(mode) : [];
}

function usualNames(mode: Mode): Values {
  // The phase rises across every pass band, so a cut-off is where a left-handed one begins or a right-handed one ends.
  const starts = bandsOfMode(mode).flatMap(({ kind, from }) => (kind === "left-handed" ? [from] : []));
  const groups = {
    f_z: mode.zeros,
    f_CL: mode.cutoffs.filter((cutoff) => starts.includes(cutoff)),
    f_se: mode.series,
    f_sh: mode.shunt,
    f_CR: mode.cutoffs.filter((cutoff) => !starts.includes(cutoff)),
  };
  return Object.fromEntries(
    Object.entries(groups).flatMap(([name, all]) => all.map((f, k) => [all.length > 1 ? `${name}${k + 1}` : name, f])),
  );
}

/** A line's band frequencies, under the names that it gives them. */
export function lineFrequencies(line: Line, host: Form["host"], values: Values): Values {
  const mode = modeOf(line, host, values);
  if (!mode) return {};
  const all = presentLine(line, values).frequencies?.(mode, values) ?? usualNames(mode);
  return Object.fromEntries(Object.entries(all).filter(([, frequency]) => Number.isFinite(frequency)));
}

export function bandFrequencies({ model, host }: Form, values: Values): Values {
  return lineFrequencies(onHost(receptorOf(model), host), host, values);
}

/** The lumped cell's f_0. NaN if the line has none, or a value is not positive. */
export function transitionFrequency(line: Line, values: Values): number {
  const isUsable = Object.keys(line.typical).every((name) => !(values[name] <= 0 || values[name] === Infinity));
  if (!line.frequencies || !isUsable) return Number.NaN;
  return line.frequencies({ ...armResonances(line, values), cutoffs: [], zeros: [] }, values).f_0 ?? Number.NaN;
}

export function hasTransition(line: Line): boolean {
  return transitionFrequency(line, line.typical) > 0;
}

/** The receptor alone, as a two-port of one cell. */
export function receptorForm(form: Form): Form {
  return { ...form, model: receptorModel(form.model), cells: 1 };
}

/** Where the line `on`, by default the receptor, passes nothing; in Hz and rising. */
export function transmissionZeros(cell: Cell, values: Values, on = cell.lines.length - 1): number[] {
  return modeOf(cell.lines[on], "lumped", values)?.zeros ?? [];
}
