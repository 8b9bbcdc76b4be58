/** The flags that say how figures are drawn and saved. */
import { parseBand, strictNumber } from "../io/units.js";
import { quote, usageError } from "../network/errors.js";
import type { Band } from "../network/network.js";
import type { Flags } from "./flags.js";

const FORMATS = ["svg", "png", "csv"] as const;
export type FigureFormat = (typeof FORMATS)[number];

export interface FigureFlags extends Flags {
  plotFormat?: string;
  plotWidth?: "1" | "2";
  axes?: string;
  hide?: string;
  unwrap?: boolean;
}

export interface FigureOptions {
  formats: FigureFormat[];
  columns?: 1 | 2;
  /** By the name of an axis or of a figure. The frequency's is in hertz, and any other in the unit that its axis shows. */
  axes: Map<string, Band>;
  hidden: string[];
  unwrap: boolean;
}

function itemsOf(text?: string): string[] {
  return text?.split(",").map((item) => item.trim()) ?? [];
}

function formatNamed(word: string): FigureFormat {
  const format = FORMATS.find((known) => known === word.toLowerCase());
  if (format) return format;
  throw usageError(`--plot-format: cannot read ${quote(word)}. Choose from svg, png and csv, like svg,png.`);
}

function rangeOf(item: string): [string, Band] {
  const [, typed = "", ends = ""] = /^([^=]+)=([^=]+)$/.exec(item) ?? [];
  const name = typed.trim().toLowerCase();
  const [low, high, extra] = name === "frequency" ? parseBand(ends, "--axes") : ends.split(":").map(strictNumber);
  if (low < high && high < Infinity && extra === undefined) return [name, [low, high]];
  throw usageError(
    `--axes: cannot read ${quote(item)}. Give both ends, the low one first, like frequency=1GHz:2GHz,magnitude=-40:0; only a frequency takes a unit.`,
  );
}

/** `hasPage`: the command writes a report. */
export function figureOptions(flags: FigureFlags, hasPage: boolean): FigureOptions {
  const { plots, plotFormat, plotWidth, axes, hide, unwrap } = flags;
  if (plots === undefined && plotFormat !== undefined)
    throw usageError("--plot-format says how figures are saved. Add --plots with a folder for them.");
  const [idle] = Object.entries({ "plot-width": plotWidth, axes, hide, unwrap }).find(([, value]) => value) ?? [];
  if (idle && plots === undefined && !hasPage)
    throw usageError(`--${idle} changes figures, and none are written. Add --plots or --report.`);
  return {
    formats: [...new Set(itemsOf(plotFormat ?? "svg").map(formatNamed))],
    columns: plotWidth && (Number(plotWidth) as 1 | 2),
    axes: new Map(itemsOf(axes).map(rangeOf)),
    hidden: itemsOf(hide),
    unwrap: unwrap === true,
  };
}

/** Left out, the format of `spice` follows the output's extension. */
export function isTikzOutput({ format, output = "" }: { format?: string; output?: string }): boolean {
  return format === undefined ? /\.(tex|tikz)$/i.test(output) : format === "tikz";
}
