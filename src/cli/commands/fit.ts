/** cellfit fit and cellfit extract, for one file or a lot. */
import { extname } from "node:path";
import { distinctNamer, tellingFolders } from "../../fit/case-names.js";
import { fit } from "../../fit/fit.js";
import { type ExtractedCase, type Failure, type Result, resultFormatOf } from "../../io/result.js";
import { CellfitError, usageError } from "../../network/errors.js";
import type { Network } from "../../network/network.js";
import { slugsOf } from "../../report/shell.js";
import { fitsAcross, MOST_COLUMNS, MOST_DRAWN } from "../../report/tabulate.js";
import { deliverFigures, deliverTables } from "../deliver.js";
import { markInput } from "../files.js";
import { fitOptions } from "../fit-flags.js";
import { type Flags, formatOf, wholeNumber } from "../flags.js";
import { guardFiles } from "../guard.js";
import { loadData, pathsOf } from "../inputs.js";
import type { Job, Row } from "../jobs.js";
import { lotWriter, WarningTally } from "../lot-writer.js";
import { expand } from "../lots.js";
import { checkOutputs, emit, isPageOutput, openSink } from "../output.js";
import { inPool, onThisThread, threadsFor } from "../pool.js";
import { readingOf } from "../reading.js";
import { interruptible, progress, say, warn } from "../terminal.js";

type Load = typeof loadData;

/** Keeps the first inputs for their figures, since a pipe cannot be read twice. */
function keepingLoader(): Load {
  const kept = new Map<string, Network[]>();
  return (file, reading) => {
    const networks = kept.get(file) ?? loadData(file, reading);
    if (kept.size < MOST_DRAWN) kept.set(file, networks);
    return networks;
  };
}

/** A joint fit or shared values tie the inputs together, so one bad file stops them all. */
function together(files: readonly string[], { options, reading }: Job, load: Load): Row[] {
  const inputs = files.flatMap((file) => load(file, reading).map((network, index) => ({ file, index, network })));
  const { cases } = interruptible(() =>
    fit(
      inputs.map(({ network }) => network),
      { ...options, onProgress: progress },
    ),
  );
  return inputs.map(({ file, index }, k) => ({ file, index, entry: cases[k] }));
}

/** Gives each case its input's path, and a name that no other has. */
function labeller(files: readonly string[]): (file: string, entry: ExtractedCase) => ExtractedCase {
  const folders = tellingFolders(files.map((file) => pathsOf(file)[0]));
  const named = distinctNamer();
  return (file, { name, ...rest }) => named({ name: (folders.get(pathsOf(file)[0]) ?? "") + name, file, ...rest });
}

/** The rows in order, with distinct names. A failure is told at once, and sets the exit status. */
async function* rowsFor(files: readonly string[], job: Job, flags: Flags, load: Load): AsyncGenerator<Row[]> {
  const jobs = wholeNumber(flags.jobs, "--jobs");
  if (jobs === 0 || (jobs ?? 1) > 256) throw usageError(`--jobs ${jobs}: give a number of threads from 1 to 256.`);
  const threads = jobs === undefined ? await threadsFor(files.length, job) : Math.min(jobs, files.length);
  const batches =
    job.options.share || job.options.joint
      ? [together(files, job, load)]
      : threads > 1
        ? inPool(files, job, threads)
        : onThisThread(files, job, load);
  const labelled = labeller(files);
  for await (const rows of batches) {
    for (const { entry } of rows) {
      if (!("error" in entry)) continue;
      say(`cellfit: ${entry.error}`);
      process.exitCode = entry.kind === "usage" && files.length === 1 ? 2 : 1;
    }
    yield rows.map((row) => ("error" in row.entry ? row : { ...row, entry: labelled(row.file, row.entry) }));
  }
}

function entryOf({ entry }: Row): ExtractedCase | Failure {
  return "error" in entry ? { file: entry.file, error: entry.error } : entry;
}

function resultOf(rows: readonly Row[]): Result<ExtractedCase> {
  const entries = rows.map(entryOf);
  const failures = entries.filter((entry) => "error" in entry);
  const cases = entries.filter((entry) => "model" in entry);
  return {
    format: resultFormatOf(cases),
    cases,
    ...(failures.length > 0 ? { failures } : {}),
  };
}

async function writeRows(batches: AsyncIterable<Row[]> | Row[][], job: Job, flags: Flags, keep?: Row[]): Promise<void> {
  const writer = lotWriter(formatOf(flags), job.options);
  const tally = new WarningTally();
  const sink = openSink(flags.output);
  let [text, cases] = [writer.head, 0];
  for await (const rows of batches) {
    for (const row of rows) {
      keep?.push(row);
      text += writer.row(row.file, entryOf(row));
      if ("error" in row.entry) continue;
      tally.add(row.entry);
      cases++;
    }
    if (text) await sink.write(text);
    text = "";
  }
  // An earlier result of this name is worth more than a list of failures.
  if (cases === 0 && flags.output !== undefined)
    throw new CellfitError(`${flags.output}: not written, since no input gave a result.`);
  await sink.write(writer.foot());
  sink.close();
  warn(tally.lines());
}

async function writeWhole(rows: Row[], job: Job, flags: Flags): Promise<void> {
  const result = resultOf(rows);
  if (result.cases.length === 0) return;
  const isTooWide =
    formatOf(flags) === "text" &&
    !flags.output &&
    process.stdout.isTTY &&
    !flags.compare &&
    !fitsAcross(result.cases, process.stdout.columns || 120);
  if (flags.layout === undefined && !isPageOutput(flags) && (isTooWide || rows.length > MOST_COLUMNS))
    await writeRows([rows], job, flags);
  else await deliverTables(result, flags);
}

/** Each netlist is named cellfit, so several cases need a file each. */
async function writeNetlists(cases: readonly ExtractedCase[], path: string, flags: Flags): Promise<void> {
  const { spice } = await import("../../analysis/simulate.js");
  const stem = path.slice(0, path.length - extname(path).length);
  const paths =
    cases.length === 1
      ? [path]
      : slugsOf(cases.map(({ name }) => name)).map((slug) => `${stem}-${slug}${extname(path)}`);
  guardFiles(paths, "netlist", flags);
  for (const [k, entry] of cases.entries()) await emit(paths[k], spice(entry));
  if (cases.length > 1) say(`Wrote a netlist for each case: ${paths[0]} and ${paths.length - 1} more.`);
}

export async function fitCommand(command: Job["command"], given: string[], flags: Flags): Promise<void> {
  const job: Job = { command, options: fitOptions(flags), reading: readingOf(flags) };
  const { inputs, isLot } = await expand(given);
  const hasExtras = isPageOutput(flags) || [flags.report, flags.plots, flags.spice].some((path) => path !== undefined);
  if (isLot && (hasExtras || flags.output !== undefined)) {
    // Only now are the files of a folder or a pattern known.
    inputs.flatMap(pathsOf).forEach(markInput);
    checkOutputs([flags.output, flags.report, flags.spice]);
  }
  const load = hasExtras ? keepingLoader() : loadData;
  const batches = rowsFor(inputs, job, flags, load);
  const rows: Row[] = [];
  const layout = flags.layout ?? (isLot || inputs.length > MOST_COLUMNS ? "rows" : "columns");
  if (!isPageOutput(flags) && (layout === "rows" || formatOf(flags) === "jsonl"))
    await writeRows(batches, job, flags, hasExtras ? rows : undefined);
  else {
    for await (const batch of batches) rows.push(...batch);
    await writeWhole(rows, job, flags);
  }
  const result = resultOf(rows);
  if (!hasExtras || result.cases.length === 0) return;
  if (flags.spice !== undefined) await writeNetlists(result.cases, flags.spice, flags);
  const drawn = rows.filter(({ entry }) => !("error" in entry)).slice(0, MOST_DRAWN);
  if (flags.plots !== undefined && drawn.length < result.cases.length)
    warn([`Only the first ${MOST_DRAWN} cases are drawn.`]);
  await deliverFigures(result, flags, {
    data: drawn.map(({ file, index }) => load(file, job.reading)[index]),
    thru: job.options.thru,
  });
}
