import fc from "fast-check";
import { expect, test } from "vitest";
import { formsOf, tryCell } from "../../scripts/random-cells.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { fit, simulate } from "../../src/index.js";
import { BAND, expectWithin, largestGap, near } from "../helpers.js";

const NAMES = Object.keys(LINES);

function expectFound(trial) {
  const { wrong, isFound } = tryCell(trial);
  expect({ wrong, isFound }).toEqual({ wrong: [], isFound: true });
}

test.each(NAMES.flatMap(formsOf))("a noisy cell within a factor of 2 comes back: %j", (form) => {
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => expectFound({ ...form, seed })),
    { numRuns: 2 },
  );
});

test.each(NAMES)("%s comes back from a board, and from beside a microstrip", (name) => {
  const boards = fc.tuple(fc.constantFrom(...formsOf(name)), fc.integer({ min: 2, max: 7 }));
  const property = fc.property(boards, fc.nat(1e6), ([form, cells], seed) => {
    expectFound({ ...form, cells, seed });
    expectFound({ ...form, model: `coupled-${name}`, seed });
  });
  fc.assert(property, { numRuns: 1 });
});

test.each([
  ["the data's starts share a false minimum", { model: "csrr", cell: "t", seed: 12 }],
  ["an L cell's impedance can pass for unlike feeds", { model: "lh", cell: "l", seed: 7 }],
  ["the cell has a host line", { model: "dgs", host: "distributed", seed: 1 }],
])("a board comes back from behind a fixture where %s", (_, trial) =>
  expectFound({ ...trial, cells: 4, fixture: true }),
);

test.each([false, true])("an L cell has its values and its direction in the result (reversed: %s)", (reversed) => {
  const values = LINES.crlh.typical;
  const data = simulate({ model: "crlh", cell: "l", reversed, values }, { band: BAND, points: 41 });
  const [entry] = fit(data, { model: "crlh", cell: "l" }).cases;
  expect(Boolean(entry.reversed)).toBe(reversed);
  for (const found of [entry.extracted, entry.optimized]) expectWithin(found, values, 1e-6);
  expect(largestGap(simulate(entry, { points: 41 }).s, data.s)).toBeLessThan(1e-6);
});

test("the gapless ring's two branches are one, by the formulas of the manual", () => {
  const netlist = ".param Ch=1p Lz=1n Cz=1p\n.subckt cell a\nC1 a 0 {Ch}\nL1 a b {Lz}\nC2 b 0 {Cz}\n.ends";
  const ring = ".param C=1p Lc=1n Cc=1p\n.subckt cell a\nC1 a b {C}\nL1 b 0 {Lc}\nC2 b 0 {Cc}\n.ends";
  const s = (text, values) => simulate({ model: "branch.cir", netlist: text, values }, { band: BAND, points: 9 }).s;
  const property = fc.property(near(LINES["csrr-gapless"].typical), ({ C, L_c, C_c }) => {
    const k = C / (C + C_c);
    const other = s(netlist, { Ch: k * C_c, Cz: k * C, Lz: L_c / k ** 2 });
    expect(largestGap(s(ring, { C, Lc: L_c, Cc: C_c }), other)).toBeLessThan(1e-9);
  });
  fc.assert(property, { numRuns: 5 });
});
