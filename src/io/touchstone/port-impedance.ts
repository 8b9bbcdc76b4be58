/** HFSS states each row's references in a comment after it: `! Port Impedance50 0 50 0`, perhaps over several lines. */
import type { Scanner } from "../scanner.js";
import { strictNumber } from "../units.js";

export class PortImpedances {
  private readonly lists: number[][] = [];
  private readonly lines: number[] = [];
  private open = false;

  /** Looks at a comment line that follows `rows` whole rows. */
  take(scanner: Scanner, rows: number): void {
    const comment = scanner.comment();
    const heading = /^port\s*impedances?\s*!?/i.exec(comment);
    const wasOpen = this.open;
    this.open = false;
    if (!heading && !wasOpen) return;
    const words = comment
      .slice(heading?.[0].length ?? 0)
      .split(/\s+/)
      .filter(Boolean);
    const numbers = words.map((word) => strictNumber(scanner.decimalComma ? word.replace(",", ".") : word));
    if (numbers.some(Number.isNaN)) {
      if (!heading || !/^[\d.+-]/.test(words[0]) || words.some((word) => /^(ohms?|Ω)/i.test(word))) return;
      throw scanner.error("this Port Impedance comment holds something that is not a number. Export the file again.");
    }
    this.open = true;
    if (heading) {
      if (this.lists.length !== rows - 1) throw this.gap(scanner, scanner.line);
      this.lists.push([]);
      this.lines.push(scanner.line);
    }
    for (const number of numbers) this.lists[this.lists.length - 1].push(number);
  }

  /** A row of data ends a comment that was being continued. */
  close(): void {
    this.open = false;
  }

  private gap(scanner: Scanner, line: number): Error {
    const message = "some rows have one Port Impedance comment and some do not, so their references are unknown.";
    return scanner.error(`${message} The file looks cut off or edited; export it again.`, line);
  }

  /** One list or matrix for each row, or nothing if the file has no such comments. */
  result(scanner: Scanner, rows: number, ports: number): number[][] | undefined {
    if (this.lists.length === 0) return undefined;
    if (this.lists.length !== rows) throw this.gap(scanner, scanner.line);
    const size = this.lists[0].length === 2 * ports * ports ? 2 * ports * ports : 2 * ports;
    const bad = this.lists.findIndex((list) => list.length !== size);
    if (bad < 0) return this.lists;
    throw scanner.error(
      `this Port Impedance comment has ${this.lists[bad].length} numbers, and it needs ${size}. Export the file again.`,
      this.lines[bad],
    );
  }
}
