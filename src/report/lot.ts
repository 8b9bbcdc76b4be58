/** Many cases: a row for each, and what the lot has in common. */
import type { Values } from "../circuit/circuit.js";
import { bestValues, type ExtractedCase, type Failure, type FittedCase, isFitted } from "../io/result.js";
import { median, sum } from "../network/numbers.js";
import { counted, formatPercent } from "../network/quantity.js";
import { maybe, significant } from "./digits.js";
import { linesByCase, NOTHING, type Part, type Sheet } from "./document.js";
import { scalesOf, setupLines } from "./fit-tables.js";

/** The little that a table needs of a case, so that a large lot stays small in memory. */
export interface Summary {
  name: string;
  setup: string[];
  units: Record<string, string>;
  values: Values;
  undetermined: string[];
  rms?: number;
  verdict?: string;
}

/** A value is an outlier beyond this many robust standard deviations from the median. */
const OUTLYING = 4;
const MAD_TO_SIGMA = 1.4826;

export function summaryOf(entry: ExtractedCase): Summary {
  const { rms = entry.extraction?.errors?.all, verdict, undetermined = [] } = entry as Partial<FittedCase>;
  return {
    name: entry.name,
    setup: setupLines(entry),
    units: entry.units,
    values: bestValues(entry),
    undetermined,
    rms,
    verdict,
  };
}

function statistics(cases: readonly Summary[], symbol: string, scale: number): string[] {
  const known = cases.filter(({ values, undetermined }) => symbol in values && !undetermined.includes(symbol));
  const values = known.map((entry) => entry.values[symbol] / scale);
  if (values.length < 2) return [maybe(values[0], 5) ?? NOTHING, NOTHING, NOTHING, NOTHING];
  const mean = sum(values) / values.length;
  const sigma = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  const centre = median(values);
  const robust = Math.max(
    MAD_TO_SIGMA * median(values.map((value) => Math.abs(value - centre))),
    1e-6 * Math.abs(centre),
  );
  // A few cases give a poor idea of their own spread, so the limit is wider for them.
  const limit = OUTLYING * (1 + 8 / values.length) * robust;
  const outliers = known
    .filter((_, k) => values.length >= 5 && Math.abs(values[k] - centre) > limit)
    .map(({ name }) => name);
  const named = outliers.slice(0, 5).join(", ") + (outliers.length > 5 ? ` and ${outliers.length - 5} more` : "");
  return [
    significant(mean, 5),
    significant(sigma, 2),
    mean ? formatPercent(sigma / Math.abs(mean)) : NOTHING,
    named || "none",
  ];
}

export function lotTables(rows: readonly (Summary | Failure)[]): Part[] {
  const cases = rows.filter((row) => "values" in row);
  const trusted = cases.filter(({ verdict }) => verdict !== "poor");
  const scales = [...scalesOf(cases)];
  const cellsOf = ({ name, values, undetermined, rms, verdict }: Summary): string[] => [
    name,
    ...scales.map(([symbol, { scale }]) =>
      undetermined.includes(symbol) ? "undetermined" : (maybe(values[symbol], 5, scale) ?? NOTHING),
    ),
    maybe(rms, 2) ?? NOTHING,
    verdict ?? NOTHING,
  ];
  const kinds = rows.map((row) => ("error" in row ? "failed" : (row.verdict ?? "extracted")));
  const counts = [...new Set(kinds)].map((kind) => `${kinds.filter((other) => other === kind).length} ${kind}`);
  const setup = linesByCase(cases, (entry) => entry.setup);
  return [
    { lines: [...setup.slice(0, 12), `${counted(rows.length, "case")}: ${counts.join(", ")}`] },
    {
      title: cases.some(({ verdict }) => verdict)
        ? "Optimized values (least squares)"
        : "Extracted values (matrix method)",
      head: ["Case", ...scales.map(([symbol, { unit }]) => ({ symbol, unit })), "rms", "Verdict"],
      rows: rows.map((row) => ("error" in row ? [row.file, `failed: ${row.error}`] : cellsOf(row))),
    },
    {
      title: `The lot (${counted(trusted.length, "case")}, without failed and poor fits and undetermined values)`,
      head: ["Value", "Mean", "Standard deviation", "Spread", "Outliers"],
      rows: scales.map(([symbol, { unit, scale }]) => [{ symbol, unit }, ...statistics(trusted, symbol, scale)]),
    },
  ];
}

export const LOT_COLUMNS = ["file", "name", "model", "cells", "verdict", "rms"];

export function lotHead(names: readonly string[]): Sheet[number] {
  return [...LOT_COLUMNS, ...names, ...names.map((name) => `sigma_${name}`), "undetermined", "warnings", "error"];
}

export function lotRow(names: readonly string[], file: string, entry: ExtractedCase | Failure): Sheet[number] {
  if ("error" in entry)
    return lotHead(names).map((_, k, { length }) => ({ 0: file, 4: "failed", [length - 1]: entry.error })[k]);
  const { values, rms, verdict, undetermined } = summaryOf(entry);
  return [
    ...[file, entry.name, entry.model, entry.cells, verdict, rms],
    ...names.map((name) => values[name]),
    ...names.map((name) => (isFitted(entry) ? entry.uncertainty[name] : null)),
    undetermined.join(" "),
    entry.warnings.map(({ code }) => code).join(" "),
    null,
  ];
}
