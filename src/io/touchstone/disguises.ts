/** Touchstone that a spreadsheet has saved again, and bare numbers that may or may not be Touchstone. */
import { CR, LF } from "../ascii.js";
import { Scanner, usesDecimalComma } from "../scanner.js";
import { NOISE_WIDTH } from "./body.js";
import { ONE_PATH_WIDTH } from "./width.js";

const QUOTE = 34;
const SPACE = 32;
export const OPTION_WORDS = /^ ?#(?: ?(?:[kmgt]?hz|[syzgh]|ri|ma|db|r|[\d.]+)(?= |$)){2,} ?$/i;

/** The mark between the cells, if the file has an option line and the marks of a spreadsheet up to its first row. */
function cellMarkOf(at: Scanner): string | undefined {
  const scanner = at.fork();
  let [hasOptions, isMarked] = [false, false];
  while (scanner.next()) {
    if (scanner.first === "!") continue;
    const text = scanner.text(scanner.start, Math.min(scanner.stop, scanner.start + 400));
    const isRow = !/^("?[#[]|"$|[,;]+$)/.test(text);
    hasOptions ||= OPTION_WORDS.test(text.replace(/[",;\s]+/g, " "));
    isMarked ||= (isRow ? /[";]/ : /[";]|,(?!\d)|[a-z\]],/i).test(text);
    if (isRow) return hasOptions && isMarked ? ([";", "\t"].find((mark) => text.includes(mark)) ?? ",") : undefined;
  }
  return undefined;
}

/** The same lines with blanks for quotes and cell marks. Nothing if no spreadsheet has saved the file. */
export function withoutCells(scanner: Scanner): Scanner | undefined {
  const mark = cellMarkOf(scanner)?.charCodeAt(0);
  if (mark === undefined) return undefined;
  let quoted = false;
  const bytes = scanner.bytes.map((byte) => {
    if (byte === QUOTE) quoted = !quoted;
    else if (byte === LF || byte === CR) quoted = false;
    return byte === QUOTE || (byte === mark && !quoted) ? SPACE : byte;
  });
  return new Scanner(bytes, scanner.file);
}

const LINES_SAMPLED = 2000;
/** Bounds on what is believed to be GHz and a magnitude: wide where the name says Touchstone, and else narrow. */
const BELIEVED = { named: { frequency: 1e5, size: Infinity }, unnamed: { frequency: 300, size: 10 } };

/** Whether rows without an option line can be what Touchstone's defaults make them: GHz, magnitudes and degrees. */
export function fitsDefaults(at: Scanner, isNamed: boolean): boolean {
  const scanner = at.fork();
  const most = isNamed ? BELIEVED.named : BELIEVED.unnamed;
  scanner.decimalComma = usesDecimalComma(scanner);
  let [lines, first, hasDegrees] = [0, 0, false];
  while (lines < LINES_SAMPLED && scanner.next()) {
    if (!scanner.startsWithNumber) continue;
    if (!/^[\d\s.,eE+-]+$/.test(scanner.text())) return isNamed;
    const numbers = scanner
      .text()
      .split(scanner.decimalComma ? /\s+/ : /[\s,]+/)
      .filter(Boolean)
      .map((word) => Number(word.replace(",", ".")));
    // Noise rows follow a two-port's.
    if (lines > 0 && numbers.length === NOISE_WIDTH && first !== NOISE_WIDTH) break;
    first ||= numbers.length;
    if (lines++ === 0 && !isNamed && (numbers.length % 2 === 0 || numbers.length === ONE_PATH_WIDTH)) return false;
    if (numbers.length % 2 === 1 && (numbers.shift() ?? 0) > most.frequency) return false;
    if (numbers.some((value, i) => i % 2 === 0 && (value < 0 || value > most.size))) return false;
    hasDegrees ||= numbers.some((value, i) => i % 2 === 1 && Math.abs(value) > 2 * Math.PI);
  }
  return isNamed || hasDegrees;
}
