/** Walks a file's bytes line by line, and reads numbers from them strictly, without making strings. */
import { type CellfitError, errorAt, quote } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import { decodeText } from "./encoding.js";

const LF = 10;
const CR = 13;
const BANG = 33;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/** Room for the longest row: S, Y and Z of the most ports, with their references. */
const MOST_NUMBERS = 6 * LIMITS.ports ** 2 + 2 * LIMITS.ports + 1;

/** Longer lines are no header or comment that we understand, and are cut so that patterns stay quick on them. */
const LONGEST_TEXT = 2 ** 18;

/** Space, tab, form feed, and the end-of-file mark of DOS. */
function isBlank(byte: number): boolean {
  return byte === 32 || byte === 9 || byte === 12 || byte === 26;
}

export class Scanner {
  readonly bytes: Uint8Array;
  readonly file: string;
  /** The current line, counted from 1. */
  line = 0;
  /** The line's first byte that is not blank, where its `!` comment starts, and where it ends. */
  start = 0;
  stop = 0;
  end = -1;
  /** With a decimal comma, a comma does not separate numbers and a point is an error. */
  decimalComma = false;
  /** What `readNumbers` found. */
  numbers = new Float64Array(64);

  constructor(bytes: Uint8Array, file: string) {
    this.bytes = bytes;
    this.file = file;
  }

  /** A second scanner at the same place, to look ahead with. */
  fork(): Scanner {
    const { line, start, stop, end, decimalComma } = this;
    return Object.assign(new Scanner(this.bytes, this.file), { line, start, stop, end, decimalComma });
  }

  /** Moves to the next line that is not blank. */
  next(): boolean {
    const { bytes } = this;
    const { length } = bytes;
    for (let line = this.line + 1, i = this.end; ; line++) {
      i += i >= 0 && i + 1 < length && bytes[i] === CR && bytes[i + 1] === LF ? 2 : 1;
      while (i < length && isBlank(bytes[i])) i++;
      if (i >= length) return false;
      const start = i;
      let stop = -1;
      for (; i < length; i++) {
        const byte = bytes[i];
        if (byte > BANG) continue;
        if (byte === LF || byte === CR) break;
        if (byte === BANG && stop < 0) stop = i;
      }
      if (i === start) continue;
      this.line = line;
      this.start = start;
      this.stop = stop < 0 ? i : stop;
      this.end = i;
      return true;
    }
  }

  get first(): string {
    return String.fromCharCode(this.bytes[this.start]);
  }

  get startsWithNumber(): boolean {
    const byte = this.bytes[this.start];
    return (byte >= 48 && byte <= 57) || byte === MINUS || byte === PLUS || byte === DOT;
  }

  /** By default, the line without its comment. */
  text(from = this.start, to = this.stop): string {
    return decodeText(this.bytes.subarray(from, Math.min(to, from + LONGEST_TEXT))).trim();
  }

  comment(): string {
    return this.text(this.stop + 1, this.end);
  }

  error(message: string, line = this.line): CellfitError {
    return errorAt(this.file, Math.max(1, line), message);
  }

  /** Reads the line's numbers into `numbers`, and returns how many there are. */
  readNumbers(): number {
    const { bytes, stop } = this;
    const mark = this.decimalComma ? COMMA : DOT;
    const separator = this.decimalComma ? 32 : COMMA;
    let count = 0;
    for (let i = this.start; i < stop; ) {
      let byte = bytes[i];
      if (isBlank(byte) || byte === separator) {
        i++;
        continue;
      }
      const from = i;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) i++;
      let mantissa = 0;
      let digits = 0;
      let point = -1;
      for (; i < stop; i++) {
        byte = bytes[i];
        if (byte >= 48 && byte <= 57) {
          mantissa = mantissa * 10 + (byte - 48);
          digits++;
        } else if (byte === mark && point < 0) point = digits;
        else break;
      }
      let exponent = point < 0 ? 0 : point - digits;
      if (i + 1 < stop && (byte | 32) === 101) {
        const sign = bytes[i + 1] === MINUS ? -1 : 1;
        let j = bytes[i + 1] === MINUS || bytes[i + 1] === PLUS ? i + 2 : i + 1;
        let power = 0;
        for (; j < stop && bytes[j] >= 48 && bytes[j] <= 57; i = ++j) power = power * 10 + (bytes[j] - 48);
        exponent += sign * power;
      }
      let value: number;
      if (digits === 0 || (i < stop && !isBlank(bytes[i]) && bytes[i] !== separator)) {
        while (i < stop && !isBlank(bytes[i]) && bytes[i] !== separator) i++;
        value = this.wordAsNumber(from, i);
      } else if (mantissa < 2 ** 53 && exponent >= -22 && exponent <= 22) {
        // Both factors are exact, so one operation rounds correctly (Clinger, 1990).
        value = exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
        if (negative) value = -value;
      } else value = this.longNumber(from, i);
      if (count === this.numbers.length) this.grow();
      this.numbers[count++] = value;
    }
    return count;
  }

  private grow(): void {
    if (this.numbers.length > MOST_NUMBERS) {
      throw this.error(`the line holds more numbers than a row of ${LIMITS.ports} ports, which is the limit.`);
    }
    const larger = new Float64Array(2 * this.numbers.length);
    larger.set(this.numbers);
    this.numbers = larger;
  }

  private longNumber(from: number, to: number): number {
    const text = to - from > 400 ? "NaN" : String.fromCharCode.apply(null, this.bytes.subarray(from, to) as never);
    const value = Number(this.decimalComma ? text.replace(",", ".") : text);
    if (Number.isFinite(value)) return value;
    throw this.error(
      `the number ${quote(this.text(from, to))} is out of range. The file looks damaged; export it again.`,
    );
  }

  /** Some programs write a magnitude of zero as -inf dB. No other word is a number. */
  private wordAsNumber(from: number, to: number): number {
    const word = this.text(from, to);
    if (/^-inf(inity)?$/i.test(word)) return -Infinity;
    throw this.error(`${quote(word)} is not a number. The file looks damaged; mend that value or export it again.`);
  }
}

/** Looks at the first rows of numbers from the scanner's line on: `0,5` is a half only if no row has a point. */
export function usesDecimalComma(at: Scanner): boolean {
  const scanner = at.fork();
  let commas = false;
  for (let rows = 0, more = true; more && rows < 20; more = scanner.next()) {
    if (!scanner.startsWithNumber) continue;
    rows++;
    const text = scanner.text(scanner.start, Math.min(scanner.stop, scanner.start + 500));
    if (/\.|,\D|,$|,[^\s,]*,/.test(text)) return false;
    commas ||= text.includes(",");
  }
  return commas;
}
