/** A result's tables, warnings, report and figures, each to where the flags send it. */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Info } from "../analysis/info.js";
import { usageError } from "../network/errors.js";
import { warningLines } from "../report/document.js";
import type { Sources } from "../report/drawings.js";
import { shellLine, slugsOf } from "../report/shell.js";
import { type Outcome, tabulate } from "../report/tabulate.js";
import { onFile } from "./files.js";
import { type Flags, formatOf } from "./flags.js";
import { emit } from "./output.js";
import { interruptible, warn } from "./terminal.js";

export async function deliverFigures(result: Outcome, { report, plots }: Flags, sources: Sources = {}): Promise<void> {
  if (report === undefined && plots === undefined) return;
  const [{ sectionsOf }, { pageOf }] = await Promise.all([
    import("../report/drawings.js"),
    import("../report/html.js"),
  ]);
  const sections = interruptible(() => sectionsOf(result, sources));
  if (report !== undefined)
    await emit(report, pageOf(result, sections, shellLine(["cellfit", ...process.argv.slice(2)])));
  if (plots === undefined) return;
  onFile(plots, "make", () => mkdirSync(plots, { recursive: true }));
  const names = [...new Set(sections.flatMap(({ name }) => name ?? []))];
  const slugs = slugsOf(names);
  for (const { name, drawings } of sections) {
    const prefix = name === undefined ? "" : `${slugs[names.indexOf(name)]}-`;
    for (const { id, svg } of drawings) await emit(join(plots, `${prefix}${id}.svg`), `${svg}\n`);
  }
}

export async function deliverTables(result: Outcome | Info | Info[], flags: Flags): Promise<void> {
  const format = formatOf(flags);
  if (format === "jsonl") throw usageError("JSON Lines is a format of fit and extract. Use --format json.");
  await emit(flags.output, tabulate(result, { format, layout: flags.layout }));
  warn(warningLines(Array.isArray(result) ? result : "cases" in result ? result.cases : [result]));
}
