import fc from "fast-check";
import { expect, test } from "vitest";
import { Scanner } from "../../src/io/scanner.js";

function scanned(text) {
  const scanner = new Scanner(new TextEncoder().encode(text), "numbers.txt");
  scanner.next();
  const count = scanner.readNumbers();
  return [...scanner.numbers.subarray(0, count)];
}

const digits = (most) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength: most, size: "max" });
const decimal = fc
  .tuple(fc.constantFrom("", "-", "+"), digits(20), digits(34), fc.option(fc.integer({ min: -70, max: 30 })))
  .map(([sign, whole, part, power]) => `${sign}${whole || "0"}.${part}${power === null ? "" : `e${power}`}`);
const printed = fc.double({ min: -2, max: 2, noNaN: true }).map(String);

test("every decimal is the double that the language itself reads", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(decimal, printed), { minLength: 1, maxLength: 40 }), (words) => {
      expect(scanned(words.join(" "))).toEqual(words.map(Number));
    }),
    { numRuns: 1000 },
  );
});

test("any line gives the language's own numbers, or an error", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."0112233 \t..+-eE,!\nx") }), (rest) => {
      const text = `1${rest}`;
      const words = text.split(/[!\n]/)[0].match(/[^ \t,]+/g);
      const areNumbers = words.every((word) => !word.includes("x") && Number.isFinite(Number(word)));
      if (areNumbers) expect(scanned(text)).toEqual(words.map(Number));
      else expect(() => scanned(text)).toThrow(/line 1: .* is (not a number|out of range)/);
    }),
    { numRuns: 1000 },
  );
});

test("a decimal halfway between two doubles goes to the even one", () => {
  expect(scanned("9007199254740993 9007199254740995 4503599627370496.5 4503599627370497.5")).toEqual([
    2 ** 53,
    2 ** 53 + 4,
    2 ** 52,
    2 ** 52 + 2,
  ]);
});

test.each(["1.2.3", "1.234:5678", "0.123/45678", "1e", "1e+", ".", "-", "0.12é34567", "0x10", "1-2"])(
  "%s is no number",
  (word) => {
    expect(() => scanned(`1 ${word} 2`)).toThrow(/line 1: .* is not a number/);
  },
);

test("lines are counted alike for every line ending", () => {
  for (const end of ["\n", "\r\n", "\r"]) {
    const scanner = new Scanner(new TextEncoder().encode(["", "1 ! a", " ", "", "2", "!"].join(end)), "");
    const lines = [];
    while (scanner.next()) lines.push([scanner.line, scanner.readNumbers()]);
    expect(lines).toEqual([
      [2, 1],
      [5, 1],
      [6, 0],
    ]);
  }
});
