/** A sweep's laws, the cell that they predict, and its tolerances. */

import { formatReading } from "../analysis/targets/quantities.js";
import { dimensionsText } from "../analysis/tune/axes.js";
import type { Sweep } from "../analysis/tune/sweep.js";
import type { Tuning } from "../analysis/tune/tune.js";
import { DISCOVER } from "../io/circuit-spec.js";
import { counted, formatBand, formatNumber, formatPercent } from "../network/quantity.js";
import { scaleFor, significant, valueField, withDeviation } from "./digits.js";
import { NOTHING, type Notes, type Part, type Sheet, type Table, withUnit } from "./document.js";
import { describeForm } from "./setup-lines.js";
import { targetTables } from "./target-tables.js";

/** A larger sweep lists its cases in JSON only. */
const MOST_LISTED = 40;
/** A law that misses by this many times the fits' own doubt, and by this share, may hide a dependence. */
const SCATTERED = 3;
const VISIBLE = 0.02;

/** One prefix for each unit, as in a fit's tables. */
function scaleOf({ units, values, frequencies }: Tuning, name: string): { unit: string; scale: number } {
  const unit = units[name];
  const alike = Object.entries({ ...values, ...frequencies }).filter(([other]) => units[other] === unit);
  return scaleFor(
    unit,
    alike.map(([, value]) => value),
  );
}

function sweepNotes({ samples, circuit, setAside }: Sweep): Notes {
  const { model, netlist, dispersive, band, rms, verdict } = circuit;
  const name = model === DISCOVER ? "one discovered circuit" : model;
  const form = netlist === undefined ? `, ${describeForm(circuit)}` : dispersive ? " with dispersive loss" : "";
  return {
    lines: [
      `Sweep: ${counted(samples.length, "case")} as ${name}${form}, from ${formatBand(band)}`,
      `Worst fit: ${verdict}, rms error ${formatNumber(rms, 2)}`,
      ...setAside.slice(0, MOST_LISTED).map(({ name, reason }) => `Set aside: ${name}. ${reason}`),
      ...(setAside.length > MOST_LISTED ? [`${setAside.length - MOST_LISTED} more are set aside.`] : []),
    ],
  };
}

function lawNotes({ laws }: Sweep): Notes {
  const lines = laws.map(({ name, formula, error, noise, independentOf }) => {
    const check =
      error === null ? "no case is left to check it" : `leave-one-out error ${formatPercent(Number(error.toFixed(6)))}`;
    const verb =
      (error ?? 0) > SCATTERED * noise && (error ?? 0) > VISIBLE ? "shows no clear trend with" : "does not depend on";
    const free = independentOf.length > 0 ? `; ${verb} ${independentOf.join(" or ")}` : "";
    return `${name} = ${formula}  (${check}${free})`;
  });
  return { title: "Laws", lines };
}

function dimensionTable({ sweep, dimensions, feasible, tolerance }: Tuning): Table {
  return {
    title: "Dimensions",
    head: ["Dimension", feasible ? "here" : "closest", "sampled", "sizes", ...(tolerance ? ["tolerance (1 σ)"] : [])],
    rows: sweep.axes.map(({ name, unit, range, levels }) => [
      withUnit(name, unit),
      formatNumber(dimensions[name], 4),
      range.map((end) => formatNumber(end, 6)).join(" to "),
      String(levels),
      ...(tolerance ? [formatNumber(tolerance.deviations[name])] : []),
    ]),
  };
}

function cellTable(tuning: Tuning): Table {
  const rows = Object.entries({ ...tuning.values, ...tuning.frequencies }).map(([symbol, value]) => {
    const [{ unit, scale }, sigma] = [scaleOf(tuning, symbol), tuning.uncertainty[symbol]];
    return [{ symbol, unit }, sigma > 0 ? withDeviation(value / scale, sigma / scale) : significant(value / scale, 4)];
  });
  return { title: "Predicted cell", head: ["Value", "predicted"], rows };
}

function toleranceTables({ tolerance, units }: Tuning): Table[] {
  if (!tolerance) return [];
  const rows = Object.entries(tolerance.spreads).map(([symbol, { deviation, range, cause, share }]) => [
    { symbol },
    cause === null ? "0" : formatReading(Number(deviation.toPrecision(2)), units[symbol]),
    range.map((end) => formatReading(end, units[symbol])).join(" to "),
    cause === null ? NOTHING : `${cause}${share === null ? "" : ` (${formatPercent(share)})`}`,
  ]);
  return [
    {
      title: `Spread over ${tolerance.boards} boards`,
      head: ["Result", "σ", "95 % of the boards", "mostly from"],
      rows,
    },
  ];
}

/** The cases behind the laws. */
export function sampleTables(tuning: Tuning): Table[] {
  const { axes, laws, samples } = tuning.sweep;
  const scales = laws.map(({ name }) => scaleOf(tuning, name));
  const head = [
    "Case",
    ...axes.map(({ name, unit }) => withUnit(name, unit)),
    ...laws.map(({ name }, k) => ({ symbol: name, unit: scales[k].unit })),
  ];
  const rows = samples
    .slice(0, MOST_LISTED)
    .map(({ name, dimensions, values }) => [
      name,
      ...axes.map((axis) => formatNumber(dimensions[axis.name], 6)),
      ...laws.map((law, k) => significant(values[law.name] / scales[k].scale, 4)),
    ]);
  return [{ title: samples.length > MOST_LISTED ? `The first ${MOST_LISTED} cases` : "Cases", head, rows }];
}

export function tuneTables(tuning: Tuning): Part[] {
  return [
    sweepNotes(tuning.sweep),
    lawNotes(tuning.sweep),
    dimensionTable(tuning),
    cellTable(tuning),
    ...targetTables(tuning.targets, tuning.tolerance?.yields),
    ...toleranceTables(tuning),
  ];
}

export function tuneVerdict({ sweep: { axes }, dimensions, feasible, reason, next, tolerance }: Tuning): Notes {
  const share = tolerance?.yield ?? null;
  const lines = [
    `${feasible ? "Dimensions" : "Closest"}: ${dimensionsText(axes, dimensions)}`,
    reason,
    share === null ? "" : `${formatReading(share, "")} of the boards meet all the limits.`,
    next
      ? `Simulate next: ${dimensionsText(axes, next, 12)}. Add it to the sweep, and tune again.`
      : "The sweep has a case of these dimensions already.",
  ];
  return { title: feasible ? "Answer" : "Not all targets and limits are met", lines: lines.filter(Boolean) };
}

const COLUMNS = [
  "table",
  "value",
  "unit",
  "result",
  "uncertainty",
  "spread",
  "cause",
  "low",
  "high",
  "met",
  "yield",
  "law",
  "law_error",
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], Sheet[number][number]>>;

/** Values are SI, and dimensions are in the files' units. */
export function tuneSheet(tuning: Tuning): Sheet {
  const { sweep, dimensions, values, frequencies, uncertainty, units, targets, next, tolerance } = tuning;
  const row = (table: string, value: string, result: number | null): Row => {
    const { deviation: spread, cause } = tolerance?.spreads[value] ?? {};
    return {
      table,
      value,
      unit: units[value],
      result: valueField(result ?? undefined),
      uncertainty: uncertainty[value],
      spread,
      cause,
    };
  };
  const rows: Row[] = [
    ...sweep.axes.map(({ name: value, unit, range: [low, high] }) => {
      return {
        table: "dimensions",
        value,
        unit,
        result: dimensions[value],
        spread: tolerance?.deviations[value],
        low,
        high,
      };
    }),
    ...sweep.laws.map(({ name, formula, error }) => ({
      ...row("values", name, values[name]),
      law: formula,
      law_error: error,
    })),
    ...Object.entries(frequencies).map(([name, frequency]) => row("frequencies", name, frequency)),
    ...targets.map(({ name, kind, reached, wanted: [low, high], met }) => {
      return {
        ...row(kind, name, reached),
        low,
        high,
        met: String(met),
        yield: kind === "limit" ? tolerance?.yields[name] : undefined,
      };
    }),
    ...(tolerance ? [{ table: "boards", value: "all", result: tolerance.boards, yield: tolerance.yield }] : []),
    ...(next ? sweep.axes.map(({ name, unit }) => ({ table: "next", value: name, unit, result: next[name] })) : []),
    ...sweep.setAside.map(({ name, reason }) => ({ table: "set aside", value: name, cause: reason })),
  ];
  return [[...COLUMNS], ...rows.map((fields) => COLUMNS.map((column) => fields[column]))];
}
