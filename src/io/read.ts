/** Tells a file's format from its content, since extensions are often missing or wrong. */
import { CellfitError } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { readCiti } from "./citi.js";
import { readCsv } from "./csv.js";
import { namesAnEntry } from "./csv-columns.js";
import { asciiCompatible } from "./encoding.js";
import { readMdif } from "./mdif.js";
import { Scanner } from "./scanner.js";
import { readTouchstone } from "./touchstone/read.js";
import { portsByExtension } from "./touchstone/width.js";

export interface ReadOptions {
  /** The file's name, for the case's name, for messages and as a hint of the port count. */
  name?: string;
  /** For mixed-mode data that does not say so itself: the single-ended ports (plus, minus) of each pair. */
  pairs?: number[][];
}

type Format = "touchstone" | "citi" | "mdif" | "csv";

const OPTION_LINE = /^#\s*$|^#(?:.{0,80}\s)?([kmgt]?hz|[syzgh]|ri|ma|db|r\s*[\d.]+)(\s|$)/i;

function formatOf(scanner: Scanner): Format {
  const isNamedTouchstone = portsByExtension(scanner.file) !== undefined || /\.ts$/i.test(scanner.file);
  let [hasOptions, hasHash, hasBegin, hasTitles, hasText] = [false, false, false, false, false];
  while (scanner.next() && !(scanner.startsWithNumber && /^[\d\s.,;eE+-]+$/.test(scanner.text().slice(0, 24)))) {
    if (scanner.first === "!") continue;
    const text = scanner.text().slice(0, 400);
    if (/^CITIFILE\b/i.test(text)) return "citi";
    if (/^VAR\s.*=/i.test(text) || (hasBegin && scanner.first === "%")) return "mdif";
    if (/^\[\s*(version|number of)/i.test(text) && !hasText) return "touchstone";
    hasBegin ||= /^BEGIN\b/i.test(text);
    hasHash ||= scanner.first === "#";
    hasOptions ||= OPTION_LINE.test(text) && !namesAnEntry(text) && !/[,;:]\D/.test(text);
    hasTitles ||= namesAnEntry(text);
    hasText ||= scanner.first !== "#";
  }
  if (scanner.line === 0) throw new CellfitError(`${scanner.file}, line 1: the file is empty. Export it again.`);
  if (hasTitles && (hasText || !hasOptions)) return "csv";
  if (hasBegin || (hasText && !hasOptions && !(isNamedTouchstone && hasHash))) return "csv";
  // Bare numbers are Touchstone by its defaults, unless the name says that they are a table.
  return hasOptions || !/\.(csv|tsv)$/i.test(scanner.file) ? "touchstone" : "csv";
}

/** Reads Touchstone, CITIfile, MDIF or CSV. A parameter sweep gives one network for each of its values. */
export function read(content: Uint8Array | ArrayBuffer | string, options: ReadOptions = {}): Network[] {
  const { name = "input", pairs } = options;
  const scanner = new Scanner(asciiCompatible(content, name), name);
  const format = formatOf(scanner.fork());
  if (format === "touchstone") return [readTouchstone(scanner, pairs)];
  const networks = { citi: readCiti, mdif: readMdif, csv: readCsv }[format](scanner);
  return networks.length > 1
    ? networks.map((network) => ({ ...network, file: `${name} (${network.name})` }))
    : networks;
}
