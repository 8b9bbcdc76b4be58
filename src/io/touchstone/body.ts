/** The rows of a Touchstone file, however they are wrapped, up to its noise block or its end. */
import { quote } from "../../network/errors.js";
import { formatHz } from "../../network/quantity.js";
import type { Layout, Rows } from "../rows.js";
import type { Scanner } from "../scanner.js";
import { type Header, keywordOf, takeOptionLine } from "./header.js";
import type { PortImpedances } from "./port-impedance.js";

export const NOISE_WIDTH = 5;

export interface Body {
  header: Header;
  layout: Layout;
  width: number;
  rows: Rows;
  impedances: PortImpedances;
}

/** Version 1 has no keyword for noise data. Its rows have five numbers, which a wrapped or cut row can have too. */
function startsNoise(at: Scanner, highest: number): boolean {
  const scanner = at.fork();
  while (scanner.next()) if (!"!#".includes(scanner.first)) return scanner.readNumbers() === NOISE_WIDTH;
  return at.numbers[0] <= highest;
}

/** Checks the noise rows from the scanner's line on, so that no S-parameter row among them is lost. */
function setNoiseAside(scanner: Scanner, header: Header): void {
  const { line } = scanner;
  do {
    if (scanner.first === "[" && keywordOf(scanner).keyword === "end") break;
    if ("!#".includes(scanner.first) || (scanner.first === "[" && scanner.line === line)) continue;
    const count = scanner.readNumbers();
    if (count === NOISE_WIDTH) continue;
    throw scanner.error(
      `this row has ${count} numbers, and the noise rows from line ${line} on need 5. The file looks damaged; export it again.`,
    );
  } while (scanner.next());
  header.warnings.push({ code: "noise-data", message: `The noise data from line ${line} on is set aside.` });
}

/** A file that stops in the middle of its last number still parses, so look for the signs. */
function warnIfCut(scanner: Scanner, previousEnd: number, header: Header): void {
  const lastWord = (end: number): string => /[^\s+-]\S*$/.exec(scanner.text(Math.max(0, end - 60), end))?.[0] ?? "";
  const last = lastWord(scanner.stop);
  const decimals = (word: string): number => word.replace(/^\d*/, "").length;
  if (decimals(last) >= decimals(lastWord(previousEnd))) return;
  const message = `The file stops at ${quote(last)} in line ${scanner.line}, with no line end. If it was cut off there, that value is wrong.`;
  header.warnings.push({ code: "maybe-cut-off", message });
}

export function readBody(scanner: Scanner, { header, layout, width, rows, impedances }: Body): void {
  const firstByte = scanner.start;
  const mayHaveNoise = header.version === 1 && layout.ports === 2 && width > NOISE_WIDTH;
  let filled = 0;
  let rowLine = 0;
  let highest = 0;
  let previousEnd = -1;
  const wrongLength = (count: number, advice: string): Error =>
    scanner.error(
      `the row at ${formatHz(scanner.numbers[0] * layout.unit)} has ${count} numbers, and a ${layout.ports}-port row needs ${width}. The file looks ${advice}; export it again.`,
      rowLine,
    );
  do {
    if (!scanner.startsWithNumber && "!#[".includes(scanner.first)) {
      if (scanner.first === "!") impedances.take(scanner, rows.count);
      else if (scanner.first === "#") takeOptionLine(scanner, header);
      else {
        const { keyword } = keywordOf(scanner);
        if (keyword === "noise data") setNoiseAside(scanner, header);
        else if (keyword !== "end")
          throw scanner.error(`the keyword ${quote(`[${keyword}]`)} cannot stand among the rows.`);
        break;
      }
      continue;
    }
    impedances.close();
    const count = scanner.readNumbers(filled);
    if (filled === 0) {
      if (mayHaveNoise && count === NOISE_WIDTH && rows.count > 0 && startsNoise(scanner, highest)) {
        setNoiseAside(scanner, header);
        break;
      }
      rowLine = scanner.line;
    }
    if (filled + count > width) throw wrongLength(filled > 0 && count % 2 === 1 ? filled : filled + count, "damaged");
    filled += count;
    if (filled < width) continue;
    if (rows.count === 8)
      rows.expected = Math.ceil((9.5 * (scanner.bytes.length - firstByte)) / (scanner.end - firstByte));
    rows.add(scanner.numbers, rowLine);
    if (scanner.stop === scanner.bytes.length && previousEnd >= 0) warnIfCut(scanner, previousEnd, header);
    highest = Math.max(highest, scanner.numbers[0]);
    previousEnd = scanner.stop;
    filled = 0;
  } while (scanner.next());
  if (filled > 0) throw wrongLength(filled, "cut off");
}
