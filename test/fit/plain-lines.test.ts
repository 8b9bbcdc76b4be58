import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { fit, readResult, simulate, tabulate } from "../../src/index.js";
import { BAND, expectWithin, valuesFor } from "../helpers.js";

const FORM = { model: "rh", host: "distributed" };
const line = (cells = 1) =>
  simulate({ ...FORM, cells, values: { L_R: 7.5e-9, C_R: 4e-12 / 3 } }, { band: BAND, points: 41 });
const linesOf = (model, options = {}) =>
  fit(simulate({ model, values: valuesFor(model) }, { band: BAND, points: 41 }), { model, ...options }).cases[0].lines;

test("a line gives its impedance, one cell's delay and its permittivity, in every format", () => {
  const result = fit(line(3), { ...FORM, cells: 3, length: 0.015 });
  expectWithin(result.cases[0].lines[0], { impedance: 75, delay: 1e-10, effectivePermittivity: 3.994467 }, 1e-6);
  expect(readResult(tabulate(result, { format: "json" })).cases[0]).toMatchObject({
    length: 0.015,
    lines: result.cases[0].lines,
  });
  expect(tabulate(result)).toMatch(/^Z_0 \(Ω\) +75\.0.*\ndelay \(ps\) +100\.0.*\nε_eff +3\.994/m);
  expect(tabulate(result, { layout: "rows" })).toMatch(/Z_0 \(Ω\) +delay \(ps\) +ε_eff/);
  expect(tabulate(result, { format: "latex" })).toContain("$\\varepsilon_{eff}$");
  for (const layout of ["rows", "columns"])
    expect(tabulate(result, { format: "csv", layout })).toMatch(/line_effectivePermittivity.*,3\.99446/s);
  expect(() => fit(line(), { length: 0 })).toThrow("--length");
});

test("only plain lines have figures, and a neighbour's capacitance counts", () => {
  expect(linesOf("crlh", { length: 0.01 })).toBeUndefined();
  expect(linesOf("coupled-rh").map((one) => one.line)).toEqual(["generator", "receptor"]);
  const { L_G, C_G, C_GR } = valuesFor("coupled-crlh");
  expect(linesOf("coupled-crlh")).toMatchObject([
    { line: "generator", impedance: expect.closeTo(Math.sqrt(L_G / (C_G + C_GR)), 4) },
  ]);
});

test("the ± figures are the scatter of repeated fits, though L and C are correlated", () => {
  const board = line(10);
  const found = Array.from(
    { length: 40 },
    (_, seed) => fit(withNoise(board, 1e-3, seed), { ...FORM, cells: 10, length: 0.015 }).cases[0].lines[0],
  );
  for (const [key, truth] of Object.entries({
    impedance: 75,
    delay: 1e-10,
    effectivePermittivity: (0.0299792458 / 0.015) ** 2,
  })) {
    const pulls =
      Math.hypot(...found.map((one) => (one[key] - truth) / one.uncertainty[key])) / Math.sqrt(found.length);
    expect(Math.abs(Math.log(pulls)), key).toBeLessThan(0.4);
  }
});
