/** How many numbers make a row of a version 1 file, whose extension may be missing or wrong. */
import { checkLimit, LIMITS } from "../../network/limits.js";
import { range } from "../../network/numbers.js";
import type { Scanner } from "../scanner.js";

/** A frequency, S11 and S21, as PicoVNA writes them. */
export const ONE_PATH_WIDTH = 5;

export function widthFor(ports: number): number {
  return 1 + 2 * ports * ports;
}

export function portsFor(width: number): number {
  return width === ONE_PATH_WIDTH ? 2 : Math.sqrt((width - 1) / 2);
}

export function portsByExtension(file: string): number | undefined {
  return Number(/\.[syzgh](\d{1,6})p$/i.exec(file)?.[1]) || undefined;
}

interface Line {
  count: number;
  first: number;
}

/** The lines of the first few rows. A row starts on a line with an odd count: a frequency, and pairs. */
function firstLines(at: Scanner, rows: number): Line[] {
  const scanner = at.fork();
  const lines: Line[] = [];
  let numbers = 0;
  let starts = 0;
  for (let more = true; more && starts < rows && numbers < 3 * widthFor(LIMITS.ports); more = scanner.next()) {
    if ("!#".includes(scanner.first)) continue;
    if (scanner.first === "[") break;
    const count = scanner.readNumbers();
    lines.push({ count, first: scanner.numbers[0] });
    numbers += count;
    starts += count % 2;
  }
  return lines;
}

/** Whether the lines fall into at least two rows of this width, whose first numbers behave like a sweep. */
function looksLikeSweep(lines: readonly Line[], width: number): boolean {
  const frequencies: number[] = [];
  let filled = 0;
  let rows = 0;
  for (const { count, first } of lines) {
    if (filled === 0) frequencies.push(first);
    filled += count;
    if (filled > width) break;
    if (filled < width) continue;
    filled = 0;
    rows++;
  }
  const sweep = frequencies.slice(0, rows);
  const rises = sweep.filter((frequency, i) => frequency >= sweep[i - 1]).length;
  return rows >= 2 && sweep.every((frequency) => frequency >= 0) && (rises >= 0.75 * (rows - 1) || rises === 0);
}

/** The data overrules the extension only where it plainly is a sweep of another width. */
export function rowWidth(scanner: Scanner): number {
  const opening = firstLines(scanner, 2);
  const second = opening.findIndex(({ count }, i) => i > 0 && count % 2 === 1);
  const own = opening.slice(0, second < 0 ? undefined : second).reduce((total, { count }) => total + count, 0);
  const isWidth = own > 1 && Number.isInteger(portsFor(own));
  const named = portsByExtension(scanner.file);
  const place = `${scanner.file}, line ${scanner.line}`;
  if (isWidth || own > widthFor(LIMITS.ports)) checkLimit(place, "ports", portsFor(own));
  if (named && own === widthFor(named)) return own;
  const lines = firstLines(scanner, 30);
  if (isWidth && looksLikeSweep(lines, own)) return own;
  if (named) {
    checkLimit(place, "ports", named);
    return named === 1 && own === ONE_PATH_WIDTH ? own : widthFor(named);
  }
  const widths = range(LIMITS.ports).map((port) => widthFor(port + 1));
  const width = widths.find((candidate) => looksLikeSweep(lines, candidate)) ?? (isWidth ? own : undefined);
  if (width) return width;
  throw scanner.error(
    `the first row has ${own} numbers, which fits no port count (3, 9, 19, 33, …). The file looks damaged; export it again.`,
  );
}
