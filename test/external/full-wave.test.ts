import { expect, test } from "vitest";
import { deepestNotch } from "../../scripts/accuracy/checks.js";
import { fit } from "../../src/index.js";
import { codes, expectWithin, load } from "../helpers.js";

const band = [3e8, 2.5e9];
const CASES = [1, 2, 3].map((k) => load(`crlh-case${k}.s4p`));
const isPositive = ({ optimized }) => Object.values(optimized).every((value) => value > 0);

test("a lumped cell is an estimate, says why, and agrees with SciPy's fit", () => {
  const { cases } = fit(CASES, { band });
  for (const entry of cases) {
    expect(entry).toMatchObject({ model: "coupled-crlh", verdict: "approximate", residual: "model-error" });
    expect(entry.rms).toBeLessThanOrEqual(0.05);
    expect(isPositive(entry)).toBe(true);
    expect(codes(entry)).toContain("cell-too-long");
    expect(entry.uncertainty.L_L / entry.optimized.L_L).toBeGreaterThan(0.01);
  }
  expectWithin(
    cases[0].optimized,
    { L_R: 5.21e-9, C_L: 1.089e-12, L_L: 2.32e-9, C_R: 3.2e-12, L_G: 5.82e-9, C_G: 1.59e-12, L_GR: 1.05e-10 },
    0.01,
  );
});

test("a distributed host fits closely, and a longer stub moves L_L alone", () => {
  const { cases } = fit(CASES, { band, host: "distributed" });
  for (const { rms, errors } of cases) {
    expect(rms).toBeLessThanOrEqual(0.008);
    expect(errors.nearEndDb).toBeLessThanOrEqual(1.3);
  }
  const { L_R, C_L, C_R, L_L } = cases[1].optimized;
  expectWithin(cases[0].optimized, { L_R, C_L, C_R }, 0.02);
  const [board] = fit(load("crlh-case2-7cells.s4p"), { band, host: "distributed", cells: 7 }).cases;
  expect(board.model).toBe("coupled-crlh");
  expect(board.rms).toBeLessThanOrEqual(0.035);
  expectWithin(board.optimized, { L_L, C_L }, 0.05);
});

test.each([
  ["lumped", 0.04],
  ["distributed", 0.018],
])("the CSRR cell, %s", (host, most) => {
  const [entry] = fit(load("csrr.s4p"), { band: [5e8, 2e9], host }).cases;
  expect(entry.model).toBe("coupled-csrr");
  expect(entry.rms).toBeLessThanOrEqual(most);
  expect(isPositive(entry)).toBe(true);
});

test.each([
  ["dgs", 0.03, 3.7e9],
  ["csrr-gapless", 0.04, 1.454e9],
])("%s by its name alone takes a host line, and has the data's zero", (model, most, zero) => {
  const data = load(`${model}.s2p`);
  const [entry] = fit(data, { model }).cases;
  expect(entry).toMatchObject({ host: "distributed", verdict: "approximate" });
  expect(entry.rms).toBeLessThanOrEqual(most);
  expect(isPositive(entry)).toBe(true);
  expect(deepestNotch(data) / zero).toBeCloseTo(1, 2);
  expectWithin(entry.frequencies, { f_z: deepestNotch(data) }, 0.01);
});

test.each(["crlh-case1.s4p", "crlh-case2.s4p", "csrr.s4p"])(
  "without a band, %s names one in which the model does better",
  (file) => {
    const [whole] = fit(load(file)).cases;
    expect(whole.verdict).not.toBe("good");
    const [part] = fit(load(file), { band: whole.validBand }).cases;
    expect(part.verdict).toBe(whole.verdict === "poor" ? "approximate" : "good");
  },
);
