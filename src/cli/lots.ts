/** Folders and patterns as lists of files, for shells that do not expand them. */
import { closeSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { join, sep } from "node:path";
import { announcesData } from "../io/read.js";
import { CellfitError, usageError } from "../network/errors.js";
import { someOf } from "../report/document.js";
import { identityOf, onFile, statOf } from "./files.js";
import { partsOf, pathsOf } from "./inputs.js";
import { warn } from "./terminal.js";

const DATA_FILE = /\.([syzgh]\d+p|snp|ts|ci?ti|cit|mdi?f|csv|tsv)$/i;
/** Solvers export under these extensions, and people keep notes under them. */
const TEXT_FILE = /\.(txt|dat|prn|tab|asc)$/i;
/** Enough for the heading of an export, and its first row. */
const HEADING_BYTES = 2 ** 19;
const OWN_TABLE = /^(file,name,model,|table,value,unit,)/;

/** cell2 before cell10, and the same on every machine. */
function inNaturalOrder(paths: readonly string[]): string[] {
  return paths
    .map((path) => ({ path, key: `${path.replace(/\d+/g, (digits) => digits.padStart(20, "0"))} ${path}` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ path }) => path);
}

/** Empty if the file cannot be read. */
function startOf(path: string, length: number): Buffer {
  const start = Buffer.allocUnsafe(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return start.subarray(0, readSync(descriptor, start));
  } catch {
    return start.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The table of this run or of an earlier one, saved among the data. */
function isOwnOutput(path: string): boolean {
  const stats = /\.csv$/i.test(path) ? statOf(path) : undefined;
  if (!stats?.isFile()) return false;
  return (
    OWN_TABLE.test(startOf(path, 24).toString()) || identityOf(stats) === identityOf(fstatSync(1, { bigint: true }))
  );
}

function holdsData(path: string): boolean {
  if (!TEXT_FILE.test(path)) return DATA_FILE.test(path);
  return statOf(path)?.isFile() === true && announcesData(startOf(path, HEADING_BYTES), path);
}

function filesIn(folder: string): string[] {
  const names = onFile(folder, "read", () => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => !entry.isDirectory() && entry.name[0] !== ".")
    .map(({ name }) => name);
  const kept = new Set(names.filter((name) => holdsData(join(folder, name))));
  const others = names.filter((name) => !kept.has(name));
  if (others.length > 0)
    warn([`${folder}: left out ${someOf(others)}, since neither the extension nor a title says S-parameters.`]);
  return [...kept].map((name) => join(folder, name));
}

/** Folders that exist are taken as they are spelt, and so are parentheses, as in "run (2)" or "run [old]". */
async function matchesOf(pattern: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const steps = pattern.replaceAll(sep, "/").split("/");
  const folderOf = (count: number): string => (count === 0 ? "." : `${steps.slice(0, count).join("/")}/`);
  let fixed = 0;
  while (fixed < steps.length - 1 && statOf(folderOf(fixed + 1))?.isDirectory()) fixed++;
  const rest = steps
    .slice(fixed)
    .join("/")
    .replace(/\(([^()|]*)\)/g, "[(]$1[)]");
  const found = await glob(rest, { cwd: folderOf(fixed), expandDirectories: false });
  return found.map((path) => join(folderOf(fixed), path));
}

/** `isLot`: a folder or a pattern was among the arguments. */
export async function expand(given: readonly string[]): Promise<{ inputs: string[]; isLot: boolean }> {
  if (given.indexOf("-") !== given.lastIndexOf("-"))
    throw usageError("Standard input can be read once. Give - only once.");
  let inputs: string[] = [];
  let isLot = false;
  for (const argument of given) {
    const stats = statOf(argument);
    const isPattern = !stats && /[*?[{]/.test(argument) && !partsOf(argument) && pathsOf(argument).length === 1;
    if (!isPattern && !stats?.isDirectory()) {
      inputs.push(argument);
      continue;
    }
    const found = (isPattern ? await matchesOf(argument) : filesIn(argument)).filter((path) => !isOwnOutput(path));
    if (found.length === 0)
      throw new CellfitError(
        `${argument}: ${isPattern ? "no file matches this pattern" : "the folder holds no S-parameter file"}. Check the path.`,
      );
    inputs = inputs.concat(inNaturalOrder(found));
    isLot = true;
  }
  return { inputs, isLot };
}
