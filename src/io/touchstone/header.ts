/** Everything before a Touchstone file's first row (Touchstone File Format Specification 2.1, IBIS Open Forum). */
import { quote } from "../../network/errors.js";
import { checkLimit } from "../../network/limits.js";
import type { Warning } from "../../network/network.js";
import type { Scanner } from "../scanner.js";
import { isErrorCell } from "../table/fields.js";
import { type Options, parseOptions, parseReference } from "./options.js";

export interface Header {
  version: 1 | 2;
  options?: Options;
  optionsLine?: number;
  ports?: number;
  points?: number;
  twoPortOrder?: string;
  matrix: string;
  references?: number[];
  modeOrder?: string;
  /** The line of each keyword, by its name in lower case. */
  lines: Map<string, number>;
  comments: string[];
  warnings: Warning[];
}

const MOST_COMMENTS = 5000;

export function keywordOf(scanner: Scanner): { keyword: string; argument: string } {
  const match = /^\[([^\]]{0,80})\](.*)$/s.exec(scanner.text());
  if (!match) throw scanner.error(`the keyword ${quote(scanner.text())} has no closing bracket.`);
  return {
    keyword: match[1]
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, " "),
    argument: match[2].trim(),
  };
}

/** Reads an option line if it is the first, and else warns where it differs from the first. */
export function takeOptionLine(scanner: Scanner, header: Header): void {
  if (isErrorCell(scanner.text(scanner.start, scanner.end)))
    throw scanner.error("this row starts with a spreadsheet's error. Mend that value or export the file again.");
  const text = scanner.text().slice(1);
  if (!header.options) {
    header.options = parseOptions(text, scanner);
    header.optionsLine = scanner.line;
  } else if (!header.warnings.some(({ code }) => code === "second-option-line")) {
    const message = `Line ${scanner.line} is a second option line. The first one (line ${header.optionsLine}) counts.`;
    header.warnings.push({ code: "second-option-line", message });
  }
}

function countOf(scanner: Scanner, argument: string, what: "ports" | "points"): number {
  if (!/^\+?\d+$/.test(argument) || Number(argument) === 0) {
    throw scanner.error(`${quote(argument)} is no number of ${what}. It must be a whole number above 0.`);
  }
  checkLimit(`${scanner.file}, line ${scanner.line}`, what, Number(argument));
  return Number(argument);
}

function choiceOf(scanner: Scanner, argument: string, choices: readonly string[]): string {
  if (choices.includes(argument.toLowerCase())) return argument.toLowerCase();
  throw scanner.error(`this keyword takes ${choices.join(" or ")}, and the file has ${quote(argument)}.`);
}

/** A keyword's words, which may run on over the next lines until there is one for each port. */
function wordsForPorts(scanner: Scanner, argument: string, ports: number | undefined): string[] {
  const { line } = scanner;
  if (!ports) throw scanner.error("this keyword needs [Number of Ports] before it.");
  const words = argument.split(/\s+/).filter(Boolean);
  while (words.length < ports && scanner.next() && !"[#".includes(scanner.first)) {
    words.push(
      ...scanner
        .text()
        .split(/\s+/, ports + 1)
        .filter(Boolean),
    );
  }
  if (words.length === ports) return words;
  throw scanner.error(`this keyword needs one entry for each of the ${ports} ports.`, line);
}

function skipInformation(scanner: Scanner): void {
  const { line } = scanner;
  while (scanner.next()) if (/^\[\s*end[\s_]+information/i.test(scanner.text())) return;
  throw scanner.error("[Begin Information] has no [End Information]. The file looks cut off; export it again.", line);
}

function takeKeyword(scanner: Scanner, header: Header): void {
  const { keyword, argument } = keywordOf(scanner);
  if (header.lines.has(keyword)) throw scanner.error(`[${keyword}] stands twice in the header. Keep one.`);
  header.lines.set(keyword, scanner.line);
  header.version = 2;
  switch (keyword) {
    case "version":
      if (/^2(\.[01]0*)?$/.test(argument)) break;
      throw scanner.error(`Touchstone version ${quote(argument)} is unknown. Export version 1, 2.0 or 2.1.`);
    case "number of ports":
      header.ports = countOf(scanner, argument, "ports");
      break;
    case "number of frequencies":
      header.points = countOf(scanner, argument, "points");
      break;
    case "two port data order":
      header.twoPortOrder = choiceOf(scanner, argument, ["12_21", "21_12"]);
      break;
    case "matrix format":
      header.matrix = choiceOf(scanner, argument, ["full", "lower", "upper"]);
      break;
    case "reference":
      header.references = wordsForPorts(scanner, argument, header.ports).map((word) => parseReference(word, scanner));
      break;
    case "mixed mode order":
      header.modeOrder = wordsForPorts(scanner, argument, header.ports).join(" ");
      break;
    case "begin information":
      skipInformation(scanner);
      break;
    case "number of noise frequencies":
    case "network data":
      break;
    default:
      throw scanner.error(
        `the keyword ${quote(`[${keyword}]`)} is unknown or stands before any data, so the rows cannot be trusted.`,
      );
  }
}

/** Leaves the scanner on the first row. */
export function readHeader(scanner: Scanner): Header {
  const header: Header = { version: 1, matrix: "full", lines: new Map(), comments: [], warnings: [] };
  while (scanner.next()) {
    if (scanner.startsWithNumber) return header;
    if (scanner.first === "#") takeOptionLine(scanner, header);
    else if (scanner.first === "[") takeKeyword(scanner, header);
    else if (scanner.first !== "!") {
      throw scanner.error(
        `${quote(scanner.text())} is neither a row of numbers nor a comment. A comment starts with "!".`,
      );
    } else if (header.comments.length < MOST_COMMENTS) header.comments.push(scanner.comment());
  }
  throw scanner.error("the file ends before any data. It looks cut off; export it again.");
}
