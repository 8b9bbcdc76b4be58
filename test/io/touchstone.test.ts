import fc from "fast-check";
import { expect, test } from "vitest";
import { CellfitError, fit, info, read, writeTouchstone } from "../../src/index.js";
import { board7, codes, entry, largestGap } from "../helpers.js";

const one = (content, name = "a.s2p", options = {}) => read(content, { name, ...options })[0];
const ROWS = ["1 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8", "2 0.8 0.7 0.6 0.5 0.4 0.3 0.2 0.1"];
const CLEAN = `# GHz S RI R 50\n${ROWS.join("\n")}\n`;
const V2 =
  "[Version] 2.0\n# GHz S RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Number of Frequencies] 2\n[Network Data]\n";

test("a version 1 two-port lists S21 before S12", () => {
  expect(entry(one(CLEAN), 0, 2, 1)).toEqual([0.3, 0.4]);
  expect(entry(one(`${V2.replace("21_12", "12_21")}${ROWS.join("\n")}\n[End]`), 0, 2, 1)).toEqual([0.5, 0.6]);
});

test.each(
  Object.entries({
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "UTF-16, big-endian without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "a legacy code page": Buffer.from(`! 23 °C, 5 µm\n${CLEAN}`, "latin1"),
    "CR line ends": CLEAN.replaceAll("\n", "\r"),
    "lower case, with blanks before #": `  ${CLEAN.toLowerCase()}`,
    "option words in another order": CLEAN.replace("# GHz S RI R 50", "#R 50 ri GHZ"),
    "a second option line": CLEAN.replace("\n", "\n# Hz Z MA R 75\n"),
    "comments among and after rows": CLEAN.replace("0.8\n", "0.8 ! first\n! between\n"),
    "wrapped rows": CLEAN.replaceAll(" 0.5 ", "\n 0.5 "),
    "decimal commas": CLEAN.replaceAll(".", ","),
    "unsorted rows": `# GHz S RI R 50\n${ROWS[1]}\n${ROWS[0]}\n`,
    "a repeated row": `${CLEAN}${ROWS[1]}\n`,
    "a noise block": `${CLEAN}1 0.7 0.64 69 0.38\n2 2.7 0.46 -33 0.4\n`,
    "version 2": `${V2}${ROWS.join("\n")}\n[End]\n`,
  }),
)("%s reads as the clean file does", (_, content) => {
  const { frequency, s } = one(content);
  expect([...frequency]).toEqual([1e9, 2e9]);
  expect(s).toEqual(one(CLEAN).s);
});

test.each(["a", "a.txt", "a.s4p"])("the extension of %s does not decide the ports", (name) => {
  expect(one(CLEAN, name).s).toEqual(one(CLEAN).s);
});

test.each([
  ["MA", "# MHz S MA\n1 0.5 90", [0, 0.5]],
  ["the defaults", "#\n1 0.5 90", [0, 0.5]],
  ["DB", "#MHz DB\n1 -20 180", [-0.1, 0]],
  ["a normalised Z", "# Z RI R 75\n1 3 0", [0.5, 0]],
  ["a normalised Y", "# Y RI R 75\n1 3 0", [-0.5, 0]],
  [
    "Z in ohms",
    "[Version] 2.0\n# Z RI R 50\n[Number of Ports] 1\n[Number of Frequencies] 1\n[Network Data]\n1 150 0\n[End]",
    [0.5, 0],
  ],
  ["a complex port impedance from HFSS", "# GHz S RI\n1 0 0\n! Port Impedance50 100\n", [0.5, 0.5]],
])("a one-port in %s", (_, text, value) => {
  expect(largestGap(entry(one(text, "a.s1p"), 0, 1, 1), value)).toBeLessThan(1e-14);
});

test.each([
  ["H", "1 2 0 -1 0 1 0 0 0"],
  ["G", "1 0 0 1 0 -1 0 2 0"],
])("a series resistor of 100 Ω in %s parameters", (kind, row) => {
  expect(largestGap(one(`# ${kind} RI R 50\n${row}\n`).s, [0.5, 0, 0.5, 0, 0.5, 0, 0.5, 0])).toBeLessThan(1e-14);
});

test.each([
  ["Lower", "1 1 0\n2 0 3 0\n4 0 5 0 6 0"],
  ["Upper", "1 1 0 2 0 4 0\n3 0 5 0\n6 0"],
])("a %s matrix is mirrored, with a reference for each port", (shape, rows) => {
  const network = one(
    `[Version] 2.0\n# S RI\n[Number of Ports] 3\n[Number of Frequencies] 1\n[Reference] 50\n75 25\n[Matrix Format] ${shape}\n[Network Data]\n${rows}\n[End]`,
    "a.ts",
  );
  expect([...network.s].filter((_, i) => i % 2 === 0)).toEqual([1, 2, 4, 2, 3, 5, 4, 5, 6]);
  expect(network.z0).toEqual([50, 75, 25]);
});

test("declared mixed-mode data becomes single-ended, and undeclared pairs are never fitted", () => {
  const declared = one(
    `${V2.replace("[Network", "[Mixed-Mode Order] D1,2 C1,2\n[Network").replace("ies] 2", "ies] 1")}1 0.2 0 0 0 0 0 0.6 0\n[End]`,
  );
  expect(largestGap(declared.s, [0.4, 0, 0.2, 0, 0.2, 0, 0.4, 0])).toBeLessThan(1e-15);
  const commented = one(`!S2P File: Measurements: Sdd11, Sdd21, Sdd12, Sdd22:\n${CLEAN}`);
  expect(codes(info(commented))).toContain("mixed-mode");
  expect(() => fit(commented)).toThrow(/mixed-mode/);
});

test.each([
  "RI\n1 .1 .2 .3 .4 0 0 0 0\n2 .2 .1 .3 .5 0 0 0 0\n",
  "DB\n1 -3 10 -4 20 -200 0 -200 0\n2 -3 20 -4 40 -200 0 -200 0\n",
])("a one-path analyser's S12 and S22 are missing: %j", (rest) => {
  expect(info(one(`# GHz S ${rest}`)).missing).toEqual(["S12", "S22"]);
});

test.each([
  [CLEAN.replace("0.3 0.2 0.1", "0.3"), /a\.s2p, line 3: .*7 numbers/],
  [CLEAN.replace("0.4", "0.4x"), /a\.s2p, line 2: "0\.4x" is not a number/],
  [CLEAN.replace("0.4", "NaN"), /line 2: "NaN"/],
  [CLEAN.replace("0.4", "1e999"), /line 2: .*out of range/],
  [CLEAN.replace("RI", "XY"), /line 1/],
  ["", /empty/],
  [`${V2}${ROWS[0]}\n[End]`, /line \d/],
  [V2.replace("Ports] 2", "Ports] 65"), /64 ports/],
  [V2.replace("ies] 2", "ies] 2000000000"), /1,000,000 points/],
])("damage is located: %j", (text, message) => {
  expect(() => one(text)).toThrow(message);
});

const networks = fc
  .record({ ports: fc.integer({ min: 1, max: 6 }), points: fc.integer({ min: 1, max: 5 }), isUniform: fc.boolean() })
  .chain(({ ports, points, isUniform }) =>
    fc.record({
      name: fc.string(),
      ports: fc.constant(ports),
      frequency: fc
        .uniqueArray(fc.integer({ min: 0, max: 2e9 }), { minLength: points, maxLength: points })
        .map((list) => Float64Array.from(list).sort()),
      s: fc.float64Array({
        min: 1e-6,
        max: 1,
        noNaN: true,
        minLength: 2 * points * ports ** 2,
        maxLength: 2 * points * ports ** 2,
      }),
      z0: fc.constant(Array.from({ length: ports }, (_, k) => (isUniform ? 75 : 25 + k))),
      warnings: fc.constant([]),
    }),
  );

test("what we write reads back the same", () => {
  fc.assert(
    fc.property(
      networks,
      fc.constantFrom("ri", "ma", "db"),
      fc.constantFrom(undefined, 2),
      (network, numbers, version) => {
        const back = one(writeTouchstone(network, { numbers, version }), `a.s${network.ports}p`);
        expect([back.frequency, back.z0]).toEqual([network.frequency, network.z0]);
        expect(largestGap(back.s, network.s)).toBeLessThanOrEqual(numbers === "ri" ? 0 : 1e-13);
      },
    ),
    { numRuns: 200 },
  );
});

test("missing entries stay missing through a written file", () => {
  const board = board7();
  expect(largestGap(one(writeTouchstone(board), "a.s4p").s, board.s)).toBe(0);
});

test("a refusal is a CellfitError", () => {
  expect(() => one("nothing here")).toThrow(CellfitError);
});
