/** A result's tables, warnings, report and figures, each to where the flags send it. */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Info } from "../analysis/info.js";
import { usageError } from "../network/errors.js";
import type { Sources } from "../report/drawings.js";
import { shellLine, slugsOf } from "../report/shell.js";
import { type Outcome, tabulate } from "../report/tabulate.js";
import { warningLines } from "../report/warnings.js";
import { coloured, hasColour } from "./colour.js";
import { onFile } from "./files.js";
import { type Flags, formatOf } from "./flags.js";
import { guardFiles } from "./guard.js";
import { emit, isPageOutput } from "./output.js";
import { interruptible, warn } from "./terminal.js";

export async function deliverFigures(result: Outcome, flags: Flags, sources: Sources = {}): Promise<void> {
  const { output, report, plots } = flags;
  const pages = [isPageOutput(flags) ? output : undefined, report].filter((path) => path !== undefined);
  if (pages.length === 0 && plots === undefined) return;
  const [{ sectionsOf }, { pageOf }] = await Promise.all([
    import("../report/drawings.js"),
    import("../report/html.js"),
  ]);
  const sections = interruptible(() => sectionsOf(result, sources));
  for (const path of pages)
    await emit(path, pageOf(result, sections, shellLine(["cellfit", ...process.argv.slice(2)])));
  if (plots === undefined) return;
  onFile(plots, "make", () => mkdirSync(plots, { recursive: true }));
  const names = [...new Set(sections.flatMap(({ name }) => name ?? []))];
  const slugs = slugsOf(names);
  const figures = sections.flatMap(({ name, drawings }) => {
    const prefix = name === undefined ? "" : `${slugs[names.indexOf(name)]}-`;
    return drawings.map(({ id, svg }) => ({ path: join(plots, `${prefix}${id}.svg`), svg }));
  });
  guardFiles(
    figures.map(({ path }) => path),
    "figure",
    flags,
  );
  for (const { path, svg } of figures) await emit(path, `${svg}\n`);
}

/** Text for a terminal gets its colours. */
export function shown(text: string, flags: Flags): string {
  return formatOf(flags) === "text" && flags.output === undefined && hasColour(process.stdout) ? coloured(text) : text;
}

export async function deliverTables(result: Outcome | Info | Info[], flags: Flags): Promise<void> {
  const format = formatOf(flags);
  if (format === "jsonl") throw usageError("JSON Lines is a format of fit and extract. Use --format json.");
  if (!isPageOutput(flags)) await emit(flags.output, shown(tabulate(result, { format, layout: flags.layout }), flags));
  warn(warningLines(Array.isArray(result) ? result : "cases" in result ? result.cases : [result]));
}
