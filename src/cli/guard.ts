/** Every output of a command is checked before its work starts, so that a slip costs neither a file nor a long fit. */
import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { CellfitError, usageError } from "../network/errors.js";
import { figureOptions, isTikzOutput } from "./figure-flags.js";
import { type Content, contentOf, type Kind } from "./file-content.js";
import { markInput, onFile, statOf } from "./files.js";
import type { Flags } from "./flags.js";
import { pathsOf } from "./inputs.js";
import { checkOutputs, isPageOutput, isStandardOutput } from "./output.js";

export type OutputKind = Extract<Kind, "data" | "netlist" | "page" | "figure" | "tables">;

const WORDS: Record<Kind, string> = {
  data: "S-parameters or other measured data",
  netlist: "a netlist",
  page: "an HTML page",
  figure: "a figure",
  tables: "results",
  document: "a LaTeX document",
  text: "text of another kind",
  binary: "something that is no text",
  empty: "nothing",
};

/** Text that we cannot place gives way only to tables, or where its name says that it is of the output's kind. */
const USUAL_NAMES: Record<OutputKind, RegExp> = {
  data: /\.(s\d+p|ts)$/i,
  netlist: /\.(cir|ckt|sp|spi|spice|net|sub|lib)$/i,
  page: /\.html?$/i,
  figure: /\.svg$/i,
  tables: /(?:)/,
};

/** Data may give way to data, since `convert` and `simulate` keep a backup. */
function givesWay(path: string, { kind, isOwn }: Content, output: OutputKind): boolean {
  if (kind === "text") return USUAL_NAMES[output].test(path);
  if (kind === "netlist" || kind === "figure") return kind === output && isOwn === true;
  return kind === output || kind === "empty";
}

function checkContent(path: string, output: OutputKind): void {
  if (isStandardOutput(path) || !statOf(path)?.isFile()) return;
  const content = contentOf(path);
  if (givesWay(path, content, output)) return;
  const whose = content.kind === output ? " that cellfit did not write" : "";
  throw usageError(
    `${path}: this file holds ${WORDS[content.kind]}${whose}, and would be lost. Choose another name for the output, or add --force.`,
  );
}

/** For files whose names follow from the results, and so are known only after the work. */
export function guardFiles(paths: readonly string[], output: OutputKind, { force }: Flags): void {
  checkOutputs(paths);
  if (!force) for (const path of paths) checkContent(path, output);
}

function checkFolder(folder: string): void {
  if (folder === "") throw usageError("--plots needs a folder's name.");
  let existing = folder;
  while (!statOf(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (!statOf(existing)?.isDirectory())
    throw new CellfitError(`${folder}: cannot make it: ${existing} is a file. Give --plots a folder's name.`);
  onFile(folder, "write", () => accessSync(existing, constants.W_OK));
}

function kindOfOutput(command: Command, flags: Flags): OutputKind {
  const takes = (flag: string): boolean => command.options.some(({ long }) => long === flag);
  if (takes("--touchstone")) return "data";
  if (command.name() === "spice") return isTikzOutput(flags) ? "figure" : "netlist";
  if (!isPageOutput(flags)) return "tables";
  if (takes("--report")) return "page";
  throw usageError(
    `${flags.output}: ${command.name()} has no HTML report. Name a .txt, .md, .tex, .csv or .json file, or add --format.`,
  );
}

/** Whether the command is to write any file. An argument named `out` stands for -o, and all others are inputs. */
export function guardOutputs(command: Command): boolean {
  const flags = command.opts<Flags>();
  const outAt = command.registeredArguments.findIndex((argument) => argument.name() === "out");
  const output: string | undefined = command.processedArgs[outAt] ?? flags.output;
  const { report, spice, plots, model, thru } = flags;
  figureOptions(flags, report !== undefined || isPageOutput(flags));
  if (plots === undefined && [output, report, spice].every(isStandardOutput)) return false;
  const inputs: (string | undefined)[] = [...command.processedArgs.filter((_, k) => k !== outAt).flat(), thru];
  for (const input of inputs) if (input !== undefined) pathsOf(input).forEach(markInput);
  if (model !== undefined) markInput(model);
  checkOutputs([output, report, spice]);
  if (output !== undefined) guardFiles([output], kindOfOutput(command, flags), flags);
  if (report !== undefined) guardFiles([report], "page", flags);
  if (spice !== undefined) guardFiles([spice], "netlist", flags);
  if (plots !== undefined) checkFolder(plots);
  return true;
}
