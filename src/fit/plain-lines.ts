/** What a designer wants of a plain line: its impedance, its delay and its effective permittivity. */
import type { Cell } from "../circuit/cell.js";
import { type Branch, CAPACITOR, INDUCTOR, isElement, type Law, namesIn } from "../circuit/elements.js";
import type { FittedCase, LineFigures, PlainLine } from "../io/result.js";
import { sum } from "../network/numbers.js";
import { LIGHT_SPEED } from "../network/quantity.js";
import type { CaseSpread } from "./judge/doubts.js";
import type { Task } from "./problem/task.js";

/** The derivative of a figure's logarithm by each value. */
type Slopes = [name: string, slope: number][];

function loneElement([first, ...rest]: readonly Branch[], law: Law): string | undefined {
  return first && rest.length === 0 && isElement(first) && first.law === law ? first.name : undefined;
}

/**
 * A figure's standard deviation as a share of it. What a value's ± holds beyond the fit's covariance, as for planes in
 * doubt, has no known correlation, and counts as if it all pulled one way.
 */
function shareOf(slopes: Slopes, { uncertainty, units }: FittedCase, { spread, own }: CaseSpread): number {
  const names = Object.keys(units);
  const terms = slopes.flatMap(([name, slope]) => {
    const u = own.find(({ index }) => names[index] === name)?.u;
    if (u === undefined) return [];
    const fitted = Math.min(spread.sigma[u], uncertainty[name]);
    return [{ u, fitted: slope * fitted, further: Math.abs(slope) * Math.sqrt(uncertainty[name] ** 2 - fitted ** 2) }];
  });
  const variance = sum(
    terms.flatMap((a) => terms.map((b) => a.fitted * b.fitted * (a === b ? 1 : spread.correlation(a.u, b.u) || 0))),
  );
  return Math.hypot(Math.sqrt(Math.max(0, variance)), sum(terms.map(({ further }) => further)));
}

function plainLine(cell: Cell, on: number, entry: FittedCase, errors: CaseSpread, length?: number): PlainLine[] {
  const inductor = loneElement(cell.lines[on].series, INDUCTOR);
  const capacitor = loneElement(cell.lines[on].shunt, CAPACITOR);
  if (!inductor || !capacitor || [inductor, capacitor].some((name) => entry.undetermined.includes(name))) return [];
  // With the mutual one it is Maxwell's capacitance, which a neighbour hardly changes. The one to ground falls as it nears.
  const capacitors = [
    capacitor,
    ...cell.shunt.flatMap(({ branch, to }) => (to === undefined ? [] : namesIn(branch).slice(0, 1))),
  ];
  const [l, c] = [entry.optimized[inductor], sum(capacitors.map((name) => entry.optimized[name]))];
  if (!(l > 0 && c > 0 && l * c < Infinity)) return [];
  const [ofImpedance, ofDelay] = [-1, 1].map((sign) =>
    shareOf([[inductor, 0.5 / l], ...capacitors.map((name): Slopes[0] => [name, (0.5 * sign) / c])], entry, errors),
  );
  const scaled = (impedance: number, delay: number, permittivity: number): LineFigures => ({
    impedance: impedance * Math.sqrt(l / c),
    delay: delay * Math.sqrt(l * c),
    ...(length ? { effectivePermittivity: permittivity * l * c * (LIGHT_SPEED / length) ** 2 } : {}),
  });
  const line = cell.lines.length === 1 ? "line" : on === 0 ? "generator" : "receptor";
  return [{ line, ...scaled(1, 1, 1), uncertainty: scaled(ofImpedance, ofDelay, 2 * ofDelay) }];
}

/** The case with the figures of each line that is only an inductance in series and a capacitance to ground. */
export function withPlainLines(entry: FittedCase, { model, options }: Task, errors: CaseSpread): FittedCase {
  const { description: cell } = model;
  const { length } = options;
  const lines = cell?.lines.flatMap((_, on) => plainLine(cell, on, entry, errors, length)) ?? [];
  return Object.assign(entry, length ? { length } : {}, lines.length > 0 ? { lines } : {});
}
