/** Tables from analysers and spreadsheets: any title rows, then a row of column titles, then numbers. */
import { errorAt, quote } from "../network/errors.js";
import { checkLimit } from "../network/limits.js";
import type { Network } from "../network/network.js";
import { formatHz } from "../network/quantity.js";
import { isFrequency, namesAnEntry, readTitles, type Titles } from "./csv-columns.js";
import { withoutPhaseIfLacking } from "./named-data.js";
import { Rows, sweptName } from "./rows.js";
import type { Scanner } from "./scanner.js";
import { markUnmeasured, sortAndMerge, withWarning } from "./tidy.js";
import { strictNumber } from "./units.js";

interface TextLine {
  text: string;
  line: number;
}

/** Splits outside quotes and brackets, so that S(2,1) stays one title. A space stands for any run of blanks. */
function fieldsOf(text: string, delimiter: string): string[] {
  const fields = [""];
  let quoted = false;
  let depth = 0;
  for (const letter of delimiter === " " ? text.replace(/\s+/g, " ").replace(/ (?=[([])/g, "") : text) {
    if (letter === '"') quoted = !quoted;
    else if (letter === delimiter && !quoted && depth <= 0) fields.push("");
    else {
      if (!quoted && "([".includes(letter)) depth++;
      if (!quoted && ")]".includes(letter)) depth--;
      fields[fields.length - 1] += letter;
    }
  }
  while (fields.length > 1 && fields[fields.length - 1].trim() === "") fields.pop();
  return fields.map((field) => field.trim());
}

function delimiterOf(text: string): string {
  return (
    ["\t", ";"].find((mark) => text.includes(mark)) ??
    (/^[^\s,]*\s*,/.test(text) && !/^[^\s,]*,\d+\s+[^,\s]/.test(text) ? "," : " ")
  );
}

function numberIn(field: string): number {
  const text = field.replace("−", "-");
  return /^-inf(inity)?$/i.test(text) ? -Infinity : strictNumber(text.replace(",", "."));
}

function isRow(text: string): boolean {
  const fields = fieldsOf(text, delimiterOf(text)).filter(Boolean);
  return fields.length >= 2 && 2 * fields.filter((field) => !Number.isNaN(numberIn(field))).length > fields.length;
}

/** A spreadsheet's #N/A or #VALUE! is a damaged field, and no comment. */
function isComment(text: string): boolean {
  return /^[!#%]/.test(text) && !/^#(N\/A|NV|[A-Z/0]+[!?]|#+)\s*[,;\t]/.test(text);
}

/** The titles above a block's first row: the last line that names an S-parameter, with a row of units if one follows. */
function titlesAbove(above: readonly TextLine[], delimiter: string): { titles: string[]; line: number } | undefined {
  const split = ({ text }: TextLine): string[] => fieldsOf(text.replace(/^[!#%]\s*(DATA\s+(?!UNIT))?/i, ""), delimiter);
  let at = above.findLastIndex((line) => split(line).some(namesAnEntry) && split(line).some(isFrequency));
  if (at < 0) at = above.findLastIndex(({ text }) => !/^BEGIN\b/i.test(text));
  if (at < 0) return undefined;
  let titles = split(above[at]);
  const units = above[at + 1] ? split(above[at + 1]) : [];
  if (units.length >= Math.max(2, titles.length)) {
    // A title that spans two columns of a spreadsheet stands in the first only.
    titles = units.map((unit, i) => `${titles[i] || titles[i - 1] || ""} ${unit}`.trim());
  }
  // FieldFox analysers state the units in comments of their own.
  const stated = (what: string): string =>
    above.map(({ text }) => new RegExp(`^!\\s*${what} UNIT\\s+(\\w+)`, "i").exec(text)?.[1] ?? "").join("");
  titles = titles.map((title) =>
    `${title} ${isFrequency(title) ? stated("FREQ") : namesAnEntry(title) ? stated("DATA") : ""}`.trim(),
  );
  return { titles, line: above[at].line };
}

/** The rows under one set of titles. Each value of the swept columns is a case. */
class Block {
  private readonly scanner: Scanner;
  private readonly delimiter: string;
  private readonly titles: string[];
  private readonly line: number;
  private readonly meaning: Titles;
  private readonly used: number[];
  private readonly ports: number;
  private readonly cases = new Map<string, Rows>();

  constructor(scanner: Scanner, above: readonly TextLine[], firstRow: string) {
    this.scanner = scanner;
    this.delimiter = delimiterOf(firstRow);
    const found = titlesAbove(above, this.delimiter);
    if (!found) throw scanner.error('the table has no titles. Add a first row like "Freq (Hz), S21 (dB), S21 (deg)".');
    // A first row that is too damaged to look like one must not pass for a line of titles.
    for (const { text, line } of above.filter((one) => one.line > found.line && !isComment(one.text))) {
      const fields = fieldsOf(text, this.delimiter);
      const bad = fields.filter((field) => Number.isNaN(numberIn(field)));
      if (fields.length === found.titles.length && bad.length < fields.length)
        throw errorAt(
          scanner.file,
          line,
          `${quote(bad[0] ?? text)} is not a number. Mend that value or export the file again.`,
        );
    }
    this.titles = found.titles;
    this.line = found.line;
    this.meaning = readTitles(this.titles, (message) => errorAt(scanner.file, this.line, message));
    const { columns, frequencyColumn } = this.meaning;
    this.used = [frequencyColumn, ...columns.flatMap(({ first, second }) => (second < 0 ? [first] : [first, second]))];
    const highest = Math.max(...columns.map(({ row, column }) => Math.max(row, column))) + 1;
    checkLimit(`${scanner.file}, line ${this.line}`, "ports", highest);
    // A lone S31 belongs to a four-port.
    this.ports = highest === 3 && columns.length < 9 ? 4 : highest;
  }

  add(text: string): void {
    const { scanner, meaning, titles } = this;
    const fields = fieldsOf(text, this.delimiter);
    if (fields.length > titles.length || this.used.some((index) => index >= fields.length)) {
      throw scanner.error(
        `this row has ${fields.length} fields, and line ${this.line} has ${titles.length} titles. The file looks cut off or edited; export it again.`,
      );
    }
    const numbers = fields.map(numberIn);
    const bad = this.used.find((index) => Number.isNaN(numbers[index]));
    if (bad !== undefined)
      throw scanner.error(
        `${quote(fields[bad])} under ${quote(titles[bad])} is not a number. Mend that value or export the file again.`,
      );
    for (const index of meaning.radians) numbers[index] *= 180 / Math.PI;
    const step = meaning.swept.map((index) => `${titles[index].replace(/\s*[[(].*$/, "")}=${fields[index]}`).join(" ");
    const rows =
      this.cases.get(step) ?? new Rows(scanner.file, { ...meaning, ports: this.ports, unit: meaning.unit ?? 1 });
    this.cases.set(step, rows);
    rows.add(numbers, scanner.line);
  }

  networks(suffix: string[]): Network[] {
    return [...this.cases].map(([step, rows]) => {
      const name = sweptName(this.scanner.file, step ? [...suffix, step] : suffix);
      const raw = markUnmeasured(rows.toNetwork(name, Array(this.ports).fill(50), []));
      const network = sortAndMerge(withoutPhaseIfLacking(raw, this.meaning.columns));
      if (this.meaning.unit) return network;
      const highest = network.frequency[network.frequency.length - 1];
      if (highest >= 1e6) {
        return withWarning(
          network,
          "unit-assumed",
          `The frequency column names no unit. Taken as Hz, it ends at ${formatHz(highest)}.`,
        );
      }
      throw errorAt(
        this.scanner.file,
        this.line,
        `the frequency column names no unit, and ${highest} could be Hz, MHz or GHz. Name it like "Freq (GHz)".`,
      );
    });
  }
}

export function readCsv(scanner: Scanner): Network[] {
  const blocks: Block[] = [];
  let above: TextLine[] = [];
  let current: Block | undefined;
  let unended = false;
  while (scanner.next()) {
    // Leading tabs are empty fields.
    let from = scanner.start;
    while (scanner.bytes[from - 1] === 9) from--;
    const text = "\t".repeat(scanner.start - from) + scanner.text(scanner.start, scanner.end);
    if (/^[\s,;"]*$/.test(text) || (current && isComment(text) && !namesAnEntry(text))) continue;
    if (/^(BEGIN|END)\b/i.test(text)) unended = /^B/i.test(text);
    const endsBlock = /^(BEGIN|END)\b/i.test(text) || (current !== undefined && namesAnEntry(text));
    if (endsBlock) current = undefined;
    if (!current && !endsBlock && !isComment(text) && isRow(text)) {
      current = new Block(scanner, above, text);
      blocks.push(current);
      above = [];
    }
    if (current) current.add(text);
    else above = [...above.slice(-60), { text, line: scanner.line }];
  }
  if (unended) throw scanner.error("BEGIN has no END. The file looks cut off; export it again.");
  if (blocks.length > 0)
    return blocks.flatMap((block, index) => block.networks(blocks.length > 1 ? [`#${index + 1}`] : []));
  throw scanner.error(
    "the file ends with no row of numbers. cellfit reads S-parameters as Touchstone, CITIfile, MDIF or CSV.",
  );
}
