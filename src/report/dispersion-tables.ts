import type { Curve, Dispersion, DispersionCase } from "../analysis/dispersion.js";
import { spread } from "../network/numbers.js";
import { formatHz } from "../network/quantity.js";
import { maybe, scaleFor, significant } from "./digits.js";
import { byCase, NOTHING, type Part, type Sheet, type Table, withUnit } from "./document.js";
import { frequencyNames, frequencyRows } from "./fit-tables.js";

export interface Column {
  key: string;
  label: string;
  unit: string;
  curve: Curve;
}

const MOST_ROWS = 21;

/** A few of the points, for people. CSV and JSON have them all. */
export function curveTable(
  title: string,
  frequency: readonly number[],
  columns: readonly Column[],
  shown: (value: number | null) => string | undefined,
): Table {
  const { unit, scale } = scaleFor("Hz", frequency);
  return {
    title:
      title +
      (frequency.length > MOST_ROWS ? ` (${MOST_ROWS} of ${frequency.length} points; CSV and JSON have all)` : ""),
    head: [`f (${unit})`, ...columns.map((column) => withUnit(column.label, column.unit))],
    rows: spread(frequency.length, MOST_ROWS).map((k) => [
      significant(frequency[k] / scale, 4),
      ...columns.map(({ curve }) => shown(curve[k] ?? null) ?? NOTHING),
    ]),
  };
}

/** A row for each point of each case. */
export function curveSheet<Case extends { name: string; frequency: number[] }>(
  cases: readonly Case[],
  columnsOf: (entry: Case) => Column[],
): Sheet {
  return [
    ["case", "frequency", ...columnsOf(cases[0]).map(({ key }) => key)],
    ...cases.flatMap((entry) => {
      const columns = columnsOf(entry);
      return entry.frequency.map((frequency, k) => [entry.name, frequency, ...columns.map(({ curve }) => curve[k])]);
    }),
  ];
}

export function dispersionColumns(entry: DispersionCase, length: number | null): Column[] {
  const [per, speed] = length === null ? ["cell", "cells/s"] : ["m", "m/s"];
  return [
    { key: "beta", label: "β", unit: `rad/${per}`, curve: entry.beta },
    { key: "attenuation", label: "α", unit: `Np/${per}`, curve: entry.attenuation },
    { key: "blochImpedance_re", label: "Re Z_B", unit: "Ω", curve: entry.blochImpedance.re },
    { key: "blochImpedance_im", label: "Im Z_B", unit: "Ω", curve: entry.blochImpedance.im },
    { key: "phaseVelocity", label: "v_p", unit: speed, curve: entry.phaseVelocity },
    { key: "groupVelocity", label: "v_g", unit: speed, curve: entry.groupVelocity },
  ];
}

export function bandTables({ cases }: Dispersion): Part[] {
  const bands = cases.map(({ name, bands: all }) => ({
    title: `Bands of ${name}`,
    lines: all.map(
      ({ kind, from, to }) =>
        `${kind}: ${to === null ? `above ${formatHz(from)}` : `${formatHz(from)} to ${formatHz(to)}`}`,
    ),
  }));
  const estimates = cases.some(({ frequencies }) => "f_CL_LH" in frequencies || "f_L_LH" in frequencies);
  return [
    ...byCase("Band frequencies", cases, [
      ...frequencyRows(cases, frequencyNames(cases)),
      ["balanced", ({ balanced }) => (balanced === null ? undefined : balanced ? "yes" : "no")],
    ]),
    ...(estimates
      ? [
          {
            lines: [
              "A name that ends in LH is the estimate that leaves out the right-handed elements; the others are exact.",
            ],
          },
        ]
      : []),
    ...bands,
  ];
}

export function dispersionTables(result: Dispersion): Part[] {
  // What is left of an exact zero is rounding.
  const shown = (value: number | null): string | undefined =>
    maybe(value !== null && Math.abs(value) < 1e-9 ? 0 : value, 4);
  return [
    ...bandTables(result),
    ...result.cases.map((entry) =>
      curveTable(`Dispersion of ${entry.name}`, entry.frequency, dispersionColumns(entry, result.length), shown),
    ),
  ];
}

export function dispersionSheet({ cases, length }: Dispersion): Sheet {
  // A rectangle has no other place for the band frequencies than columns of their own.
  const names = frequencyNames(cases);
  return curveSheet(cases, (entry) => [
    ...dispersionColumns(entry, length),
    { key: "homogeneousBeta", label: "", unit: "", curve: entry.homogeneousBeta ?? [] },
    ...names.map((key) => ({ key, label: key, unit: "Hz", curve: [entry.frequencies[key]] })),
  ]);
}
