/** The impedance, delay and effective permittivity of a fit's plain lines. */
import type { FittedCase, LineFigures, PlainLine } from "../io/result.js";
import { scaleFor, significant, withDeviation } from "./digits.js";
import { byCase, type Cell, NOTHING, type Part, type Table } from "./document.js";

export type WithLines = Pick<FittedCase, "name" | "lines" | "length">;

export interface LineField {
  name: string;
  unit: string;
  value(entry: Partial<WithLines>): number | undefined;
  sigma(entry: Partial<WithLines>): number | undefined;
}

const LINES: PlainLine["line"][] = ["line", "generator", "receptor"];

const FIGURES: { key: keyof LineFigures; symbol: string; unit: string }[] = [
  { key: "impedance", symbol: "Z_0", unit: "Ω" },
  { key: "delay", symbol: "delay", unit: "s" },
  { key: "effectivePermittivity", symbol: "ε_eff", unit: "" },
];

function fieldOf(line: PlainLine["line"], { key, unit }: (typeof FIGURES)[0]): LineField {
  const found = ({ lines }: Partial<WithLines>): PlainLine | undefined => lines?.find((one) => one.line === line);
  return {
    name: `${line}_${key}`,
    unit,
    value: (entry) => found(entry)?.[key],
    sigma: (entry) => found(entry)?.uncertainty[key],
  };
}

/** Every figure that a case could have, for CSV. */
export function lineFields(): LineField[] {
  return LINES.flatMap((line) => FIGURES.map((figure) => fieldOf(line, figure)));
}

function rowsOf(
  cases: readonly WithLines[],
  line: PlainLine["line"],
): [Cell, (entry: WithLines) => string | undefined][] {
  return FIGURES.map((figure) => {
    const { value, sigma } = fieldOf(line, figure);
    const { unit, scale } = scaleFor(
      figure.unit,
      figure.key === "delay" ? cases.map((entry) => value(entry) ?? 0) : [],
    );
    const shown = (entry: WithLines): string | undefined => {
      const [size, deviation] = [value(entry), sigma(entry)];
      if (size === undefined) return undefined;
      return deviation ? withDeviation(size / scale, deviation / scale) : significant(size / scale, 5);
    };
    return [{ symbol: figure.symbol, unit }, shown];
  });
}

function notesOn(cases: readonly WithLines[]): Part[] {
  if (!cases.every(({ length, lines }) => length && !lines) || cases.length === 0) return [];
  return [
    {
      lines: [
        'No plain line was found, so --length gives no ε_eff here. "cellfit dispersion --length" gives its curve.',
      ],
    },
  ];
}

/** A column for each case. */
export function lineTables(cases: readonly WithLines[]): Part[] {
  return [
    ...LINES.flatMap((line) => byCase(`The ${line}, over one cell`, cases, rowsOf(cases, line))),
    ...notesOn(cases),
  ];
}

/** A row for each case. */
export function lineRows(cases: readonly WithLines[]): Part[] {
  const tables = LINES.flatMap((line): Table[] => {
    const columns = rowsOf(cases, line).filter(([, shown]) => cases.some(shown));
    const rows = cases.map((entry) => [entry.name, ...columns.map(([, shown]) => shown(entry) ?? NOTHING)]);
    const head = ["Case", ...columns.map(([label]) => label)];
    return columns.length > 0 ? [{ title: `The ${line}, over one cell`, head, rows }] : [];
  });
  return [...tables, ...notesOn(cases)];
}
