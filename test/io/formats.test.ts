import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CellfitError, info, read, readResult, simulate, writeTouchstone } from "../../src/index.js";
import { parseBand, parseQuantity } from "../../src/io/units.js";
import { BAND, entry, largestGap, runsTimes, valuesFor } from "../helpers.js";

const sample = (name) => readFileSync(`test/samples/${name}`);

test.each(["sweep.cti", "sweep.mdf"])("%s gives a case for each swept value", (name) => {
  const cases = read(sample(name), { name });
  expect(cases.map((one) => one.name)).toEqual(["sweep gap=1", "sweep gap=2"]);
  expect([...cases[1].frequency]).toEqual([1e9, 2e9]);
  expect(largestGap(cases[1].s, [0.5, 0.6, 0.7, 0.1])).toBeLessThan(1e-15);
});

const TABLES = {
  Keysight:
    "!CSV A.01.01\n!Keysight Technologies\n\nBEGIN CH1_DATA\nFreq(Hz),S21(REAL),S21(IMAG)\n1000000000,0,0.1\n2000000000,-0.01,0\nEND\n",
  "Rohde & Schwarz": "# Version 1.00\n#\nfreq[Hz];re:Trc1_S21;im:Trc1_S21;\n1.0E+009;0.0;0.1;\n2.0E+009;-0.01;0.0;\n",
  "a spreadsheet with a title and decimal commas":
    "Board 7\n\nFrequency (GHz);S21 (dB);S21 (deg)\n1,0;-20,0;90\n2,0;-40,0;180\n",
  "tabs and quotes": '"Freq [MHz]"\t"mag(S(2,1))"\t"ang_deg(S(2,1))"\n1000\t0.1\t90\n2000\t0.01\t180\n',
};

test.each(Object.entries(TABLES))("CSV from %s", (_, text) => {
  const [network] = read(text, { name: "a.csv" });
  expect([...network.frequency]).toEqual([1e9, 2e9]);
  expect(largestGap([...entry(network, 0, 2, 1), ...entry(network, 1, 2, 1)], [0, 0.1, -0.01, 0])).toBeLessThan(1e-15);
  expect(info(network).missing).toContain("S11");
});

test("a trace in dB alone is a magnitude", () => {
  const [network] = read("Freq (GHz),S31 (dB)\n1,-20\n2,-40\n", { name: "a.csv" });
  expect(network).toMatchObject({ ports: 4, magnitudeOnly: true });
  expect(entry(network, 1, 3, 1)[0]).toBeCloseTo(0.01, 15);
});

const cell = simulate({ model: "coupled-crlh", values: valuesFor("coupled-crlh") }, { band: BAND, points: 3 });
const FILES = {
  "a.s4p": writeTouchstone(cell),
  "a.ts": writeTouchstone(cell, { version: 2 }),
  "a.cti": sample("sweep.cti"),
  "a.mdf": sample("sweep.mdf"),
  "a.csv": TABLES.Keysight,
  "b.csv": TABLES["a spreadsheet with a title and decimal commas"],
  "a.txt": sample("exports/stacked-curves-a.txt"),
  "c.csv": sample("exports/sonnet-sweep-a.csv"),
  "a.dat": sample("exports/qucs-dataset-a.dat"),
  "a.cir": sample("mixed.cir"),
  "a.json": sample("result-v1.json"),
};

function opened(bytes, name) {
  if (name.endsWith(".json")) return readResult(bytes, { name }).cases;
  if (name.endsWith(".cir")) return [simulate({ model: name, netlist: bytes.toString(), values: {} }, { at: [1e9] })];
  return read(bytes, { name }).map((network) => info(network));
}

test.each(Object.entries(FILES))(
  "%s, cut or corrupted anywhere, gives a result or an error that names it",
  (name, content) => {
    const whole = Buffer.from(content);
    const place = fc.nat(whole.length - 1);
    const junk = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom("\n", " ", "-", "e", "9e99", "[", "#", "!", ",", "0", "99999999999")
        .map((text) => Buffer.from(text)),
    );
    fc.assert(
      fc.property(place, fc.oneof(fc.nat(12), fc.constant(whole.length)), junk, (at, lost, added) => {
        try {
          expect(
            opened(Buffer.concat([whole.subarray(0, at), added, whole.subarray(at + lost)]), name).length,
          ).toBeGreaterThan(0);
        } catch (error) {
          if (!(error instanceof CellfitError)) throw error;
          expect(error.message).toContain(name);
        }
      }),
      runsTimes(10),
    );
  },
);

test("quantities are read with their units, and a wrong unit is refused", () => {
  expect(["2.3nH", "2.3n", "2.3e-9", "2300 pH"].map((text) => parseQuantity(text, "H", "x"))).toEqual(
    Array(4).fill(2.3e-9),
  );
  expect(parseQuantity("21.42mm", "m", "x")).toBe(0.02142);
  expect(parseBand("300mhz:2.5GHz")).toEqual([3e8, 2.5e9]);
  expect(() => parseQuantity("2.3pF", "H", "--set")).toThrow(/--set: cannot read "2.3pF"/);
  expect(() => parseBand("0.3:2.5GHz")).toThrow(/both ends/);
});

test.each([
  ["#N/A,-3,10", "2,-4,20", 2],
  ["about 1,-3,10", "2,-4,20", 2],
  ["1,n/a,n/a", "2,-4,20", 2],
  ["1,-3,10", "#VALUE!,-4,20", 3],
])("a damaged row of a table is not dropped: %s, then %s", (first, second, line) => {
  const text = `Freq (GHz),S21 (dB),S21 (deg)\n${first}\n${second}\n3,-5,30\n`;
  expect(() => read(text, { name: "a.csv" })).toThrow(new RegExp(`line ${line}: .* is not a number`));
});
