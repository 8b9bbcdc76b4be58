/** Folders and patterns as lists of files, for shells that do not expand them. */
import { closeSync, fstatSync, openSync, readdirSync, readSync } from "node:fs";
import { isAbsolute, join, sep } from "node:path";
import { CellfitError } from "../network/errors.js";
import { identityOf, onFile, statOf } from "./files.js";
import { partsOf } from "./inputs.js";
import { warn } from "./terminal.js";

const DATA_FILE = /\.([syzgh]\d+p|snp|ts|ci?ti|cit|mdi?f|csv|tsv)$/i;
const OWN_TABLE = /^(file,name,model,|table,value,unit,)/;

/** cell2 before cell10, and the same on every machine. */
function inNaturalOrder(paths: readonly string[]): string[] {
  return paths
    .map((path) => ({ path, key: `${path.replace(/\d+/g, (digits) => digits.padStart(20, "0"))} ${path}` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ path }) => path);
}

/** The table of this run or of an earlier one, saved among the data. */
function isOwnOutput(path: string): boolean {
  const stats = /\.csv$/i.test(path) ? statOf(path) : undefined;
  if (!stats?.isFile()) return false;
  try {
    const [head, descriptor] = [Buffer.alloc(24), openSync(path, "r")];
    readSync(descriptor, head);
    closeSync(descriptor);
    return OWN_TABLE.test(head.toString()) || identityOf(stats) === identityOf(fstatSync(1));
  } catch {
    return false;
  }
}

function filesIn(folder: string): string[] {
  const names = onFile(folder, "read", () => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => !entry.isDirectory() && entry.name[0] !== ".")
    .map(({ name }) => name);
  const others = names.filter((name) => !DATA_FILE.test(name));
  if (others.length > 0)
    warn([
      `${folder}: left out ${others.slice(0, 3).join(", ")}${others.length > 3 ? ` and ${others.length - 3} more` : ""}, by the extension.`,
    ]);
  return names.filter((name) => DATA_FILE.test(name)).map((name) => join(folder, name));
}

async function matchesOf(pattern: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  return glob(pattern.replaceAll(sep, "/"), { absolute: isAbsolute(pattern), expandDirectories: false });
}

/** `isLot`: a folder or a pattern was among the arguments. */
export async function expand(given: readonly string[]): Promise<{ inputs: string[]; isLot: boolean }> {
  let inputs: string[] = [];
  let isLot = false;
  for (const argument of given) {
    const stats = statOf(argument);
    const isPattern = !stats && /[*?[{]/.test(argument) && !partsOf(argument);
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
