/** Walks a file's bytes line by line, and reads numbers from them strictly, without making strings. */
import { type CellfitError, errorAt, quote } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import { COMMA, CR, DOT, endsNumbers, isBlank, LF, MINUS, PLUS } from "./ascii.js";
import { longDecimal, POWERS_OF_TEN } from "./decimal.js";
import { decodeText } from "./encoding.js";

/** Room for the longest row: S, Y and Z of the most ports, with their references. */
const MOST_NUMBERS = 6 * LIMITS.ports ** 2 + 2 * LIMITS.ports + 1;

/** Longer lines are no header or comment that we understand, and are cut so that patterns stay quick on them. */
export const LONGEST_TEXT = 2 ** 18;

export const CUT_OFF = "The file looks cut off or edited; export it again.";

export class Scanner {
  readonly bytes: Uint8Array;
  readonly file: string;
  /** The current line, counted from 1. */
  line = 0;
  /** The line's first byte that is not blank. */
  start = 0;
  /** Both are −1 until they are needed, so that a line of numbers is passed only once. */
  private knownStop = -1;
  private knownEnd = -1;
  private readonly words: DataView;
  /** With a decimal comma, a comma does not separate numbers and a point is an error. */
  decimalComma = false;
  /** What `readNumbers` found. */
  numbers = new Float64Array(64);

  constructor(bytes: Uint8Array, file: string) {
    this.bytes = bytes;
    this.file = file;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** A second scanner at the same place, to look ahead with. */
  fork(): Scanner {
    const { line, start, decimalComma } = this;
    return Object.assign(new Scanner(this.bytes, this.file), { line, start, decimalComma });
  }

  /** Where the line's `!` comment starts, or else where the line ends. */
  get stop(): number {
    if (this.knownStop >= 0) return this.knownStop;
    const { bytes } = this;
    let i = this.start;
    while (i < bytes.length && !endsNumbers(bytes[i])) i++;
    this.knownStop = i;
    return i;
  }

  get end(): number {
    if (this.knownEnd >= 0) return this.knownEnd;
    const { bytes } = this;
    let i = this.stop;
    while (i < bytes.length && bytes[i] !== LF && bytes[i] !== CR) i++;
    this.knownEnd = i;
    return i;
  }

  /** Moves to the next line that is not blank. */
  next(): boolean {
    const { bytes } = this;
    let line = Math.max(1, this.line);
    for (let i = this.line === 0 ? 0 : this.end; i < bytes.length; i++) {
      const byte = bytes[i];
      if (byte === LF || byte === CR) {
        if (byte === CR || i === 0 || bytes[i - 1] !== CR) line++;
      } else if (!isBlank(byte)) {
        this.line = line;
        this.start = i;
        this.knownStop = this.knownEnd = -1;
        return true;
      }
    }
    return false;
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

  /** Reads the line's numbers into `numbers` from `first` on, and returns how many there are. */
  readNumbers(first = 0): number {
    const { bytes, words } = this;
    const { length } = bytes;
    const mark = this.decimalComma ? COMMA : DOT;
    const separator = this.decimalComma ? 32 : COMMA;
    let count = first;
    let i = this.start;
    while (i < length) {
      let byte = bytes[i];
      if (byte < MINUS) {
        if (isBlank(byte) || byte === separator) {
          i++;
          continue;
        }
        if (endsNumbers(byte)) break;
      }
      const from = i;
      // Signs come at random, so they are counted and not branched on.
      const minus = +(byte === MINUS);
      const sign = 1 - 2 * minus;
      i += minus | +(byte === PLUS);
      const firstDigit = i;
      // As many digits as a double holds exactly, and the rest.
      let head = 0;
      let tail = 0;
      let tailDigits = 0;
      let point = -1;
      for (; i < length; i++) {
        byte = bytes[i];
        if (byte >= 48 && byte <= 57) {
          if (head < 9e14) head = head * 10 + (byte - 48);
          else {
            tail = tail * 10 + (byte - 48);
            tailDigits++;
          }
          continue;
        }
        if (byte !== mark || point >= 0) break;
        point = i;
        for (; i + 5 < length && head < 9e11; i += 4) {
          // Four digits at once: each byte is 0 to 9 once "0" is taken from it, and stays below 16 when 6 is added.
          const four = words.getInt32(i + 1, true) ^ 0x30303030;
          if (((four & 0xf0f0f0f0) | (((four & 0x0f0f0f0f) + 0x06060606) & 0x10101010)) !== 0) break;
          const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
          head = head * 10000 + ((pairs & 0xff) * 100 + (pairs >> 16));
        }
      }
      const hasDigits = i - firstDigit > (point < 0 ? 0 : 1);
      let places = point < 0 ? 0 : i - point - 1;
      if (i + 1 < length && (byte | 32) === 101) {
        const isNegative = bytes[i + 1] === MINUS;
        let j = isNegative || bytes[i + 1] === PLUS ? i + 2 : i + 1;
        let power = 0;
        for (; j < length && bytes[j] >= 48 && bytes[j] <= 57; i = ++j)
          power = Math.min(1e8, power * 10 + (bytes[j] - 48));
        places += isNegative ? power : -power;
      }
      const after = i;
      while (i < length && bytes[i] !== 32 && !isBlank(bytes[i]) && bytes[i] !== separator && !endsNumbers(bytes[i]))
        i++;
      let value: number;
      if (!hasDigits || i > after) value = this.wordAsNumber(from, i);
      else if (tailDigits === 0 && places >= -22 && places <= 22) {
        // Both factors are exact, so one operation rounds correctly (Clinger, 1990).
        value = sign * (places > 0 ? head / POWERS_OF_TEN[places] : head * POWERS_OF_TEN[0 - places]);
      } else value = sign * longDecimal(head, tail, tailDigits, places) || this.longNumber(from, i);
      if (count === this.numbers.length) this.grow();
      this.numbers[count++] = value;
    }
    this.knownStop = i;
    return count - first;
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
