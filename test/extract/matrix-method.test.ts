import { expect, test } from "vitest";
import { measured } from "../../scripts/random-boards.js";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { extract, fit } from "../../src/index.js";
import { codes, expectWithin, load } from "../helpers.js";

test("values are read at f_0, and an exact cell does not drift", () => {
  const [{ extracted, extraction, ...rest }] = extract(load("table2-case1.s4p")).cases;
  expectWithin(extracted, TABLE_2[0], 1e-6);
  expect(extraction.at / 1e9).toBeCloseTo(2.471, 3);
  expect(extraction.drift.L_L[1] / extraction.drift.L_L[0]).toBeCloseTo(1, 4);
  expect(rest).not.toHaveProperty("optimized");
});

test("a real cell's L_L drifts with the frequency at which it is read, and turns negative", () => {
  const at = (frequency) => extract(load("crlh-case2.s4p"), { at: frequency, band: [3e8, 2.5e9] }).cases[0];
  expectWithin({ low: at(1e9).extracted.L_L, high: at(2e9).extracted.L_L }, { low: 3.6e-9, high: 8.4e-9 }, 0.03);
  expect(at(2.4e9).extracted.L_L).toBeLessThan(0);
  expect(codes(at(2.4e9))).toContain("negative-value");
});

test("with f_0 outside the band it says so, and the fit still succeeds", () => {
  const [entry] = fit(load("table2-case1.s4p"), { band: [3e8, 1.5e9] }).cases;
  expect(codes(entry)).toContain("f0-outside-band");
  expectWithin(entry.optimized, TABLE_2[0], 1e-5);
});

test.each([
  ["coupled-crlh", TABLE_2[1]],
  ["coupled-csrr", TABLE_3],
])("noise does not throw it: %s", (model, values) => {
  expectWithin(extract(measured({ model, values }, 5e-4)).cases[0].extracted, values, 0.02, 0.1);
});

test.each([2, 7, 12])("a board of %i cells gives one cell's values", (cells) => {
  expectWithin(
    extract(measured({ model: "coupled-crlh", cells, values: TABLE_2[1] }), { cells }).cases[0].extracted,
    TABLE_2[1],
    1e-3,
  );
});
