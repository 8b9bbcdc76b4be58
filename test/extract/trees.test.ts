import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { cellCircuit } from "../../src/circuit/built-in.js";
import { plainCell } from "../../src/circuit/cell.js";
import { sweep } from "../../src/circuit/circuit.js";
import { C, inParallel, inSeries, L } from "../../src/circuit/elements.js";
import { reactanceOf } from "../../src/circuit/reactance.js";
import { branchesOf } from "../../src/extract/branches.js";
import { fosterTerms, synthesize } from "../../src/extract/foster.js";
import { halvesOf, immittancesOf } from "../../src/extract/halves.js";
import { MatrixMethod } from "../../src/extract/matrix-method.js";
import { fitReactance } from "../../src/extract/rational.js";
import { linspace } from "../../src/network/numbers.js";
import { BAND, expectWithin, near } from "../helpers.js";
import { LINES } from "../lines.js";

function extracted(line, cell, values, sigma, seed = 1) {
  const exact = sweep(cellCircuit(plainCell([line], { cell }), 1), values, linspace(...BAND, 401));
  const halves = halvesOf(withNoise(exact, sigma, seed));
  return new MatrixMethod(branchesOf(immittancesOf(halves, cell), [line], 50), halves.omega, sigma).extract();
}

test.each(Object.entries(LINES))("noise does not throw the matrix method: %s", (_, line) => {
  const property = fc.property(fc.constantFrom("t", "pi"), fc.nat(), (cell, seed) =>
    expectWithin(extracted(line, cell, line.typical, 5e-4, seed).values, line.typical, 0.02),
  );
  fc.assert(property, { numRuns: 4 });
});

test("a line with no f_0 is read at the centre of the band, without a warning", () => {
  const line = LINES["dual-crlh"];
  expect(extracted(line, "t", line.typical, 0)).toMatchObject({ at: expect.closeTo(1.55e9, -1), warnings: [] });
});

test("of like resonators, the one listed first gets the lower frequency", () => {
  const line = LINES["twin traps"];
  const { L_1, C_1, L_2, C_2 } = line.typical;
  const swapped = { ...line.typical, L_1: L_2, C_1: C_2, L_2: L_1, C_2: C_1 };
  expectWithin(extracted(line, "t", swapped, 0).values, line.typical, 1e-6);
});

test("a ladder six deep gets its values back from its reactance", () => {
  const tree = inSeries(C("a"), inParallel(L("b"), inSeries(C("c"), inParallel(L("d"), inSeries(L("e"), C("f"))))));
  const canonical = inSeries(
    L("a"),
    inParallel(C("b"), inSeries(L("c"), inParallel(C("d"), inSeries(L("e"), C("f"))))),
  );
  fc.assert(
    fc.property(near({ a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 }), (values) => {
      expectWithin(synthesize(canonical, "series", reactanceOf(canonical, "series", values)), values, 1e-8);
      expectWithin(synthesize(tree, "shunt", reactanceOf(tree, "shunt", values)), values, 1e-8);
    }),
  );
});

test("elements that no data can tell apart get no values", () => {
  const line = { series: [L("a"), L("b")], shunt: [C("c")], typical: { a: 1e-9, b: 2e-9, c: 1e-12 } };
  expect(extracted(line, "t", line.typical, 0)).toBeNull();
});

test("the rational fit finds Foster's terms, and one order less leaves a misfit", () => {
  const omega = linspace(0.2, 4, 150);
  const x = omega.map((w) => 2 * w - 3 / w + (0.5 * w) / (1 - w * w) + (4 * w) / (9 - w * w));
  const samples = { omega, x, weight: x.map((value) => (1 + value * value) ** -2) };
  const [less, right] = [1, 2].map((poles) => fitReactance(samples, { zeros: poles + 1, poles, hasPoleAtZero: true }));
  const { rising, falling, resonators } = fosterTerms(right.reactance);
  const { unit } = right;
  expectWithin({ rising: rising / unit, falling: falling * unit }, { rising: 2, falling: 3 }, 1e-9);
  expect(resonators.map(({ square, residue }) => [square * unit ** 2, residue * unit])).toEqual(
    [
      [1, 0.5],
      [9, 4],
    ].map((pair) => pair.map((value) => expect.closeTo(value, 8))),
  );
  expect([Math.abs(right.misfit) < 1e-18, less.misfit > 1e-3]).toEqual([true, true]);
});
