/** A result's error bars and correlations, against σ²·(JᵀJ)⁻¹ with J from finite differences of `simulate`. */
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { convert, fit, simulate } from "../../src/index.js";
import { range, sum } from "../../src/network/numbers.js";
import { BAND, expectWithin, valuesFor } from "../helpers.js";

const NOISE = 1e-4;
const CELL = valuesFor("crlh");

/** `measure` gives a list of networks. */
function covarianceOf(measure, truth) {
  const names = Object.keys(truth);
  const slopes = new Matrix(
    names.map((name) => {
      const [above, below] = [1e-5, -1e-5].map((by) =>
        measure({ ...truth, [name]: truth[name] * (1 + by) }).flatMap(({ s }) => [...s]),
      );
      return above.map((value, i) => (value - below[i]) / 2e-5);
    }),
  );
  const relative = inverse(slopes.mmul(slopes.transpose())).mul(NOISE ** 2);
  const entry = (a, b) => relative.get(names.indexOf(a), names.indexOf(b));
  return {
    sigma: Object.fromEntries(names.map((name) => [name, truth[name] * Math.sqrt(entry(name, name))])),
    correlation: (a, b) => entry(a, b) / Math.sqrt(entry(a, a) * entry(b, b)),
  };
}

const cell = (values, band = BAND, points = 401) => simulate({ model: "crlh", values }, { band, points });

test("`correlated` lists the pairs beyond ±0.99, with their correlations", () => {
  // A narrow band tells each branch's reactance, and hardly how an L and a C share it.
  const measure = (values) => [cell(values, [1.4e9, 1.5e9])];
  const { sigma, correlation } = covarianceOf(measure, CELL);
  const names = Object.keys(CELL);
  const pairs = names.flatMap((a, i) => names.slice(i + 1).map((b) => [a, b]));
  const strong = pairs.filter(([a, b]) => Math.abs(correlation(a, b)) > 0.99);
  const [found] = fit(withNoise(measure(CELL)[0], NOISE, 1), { model: "crlh" }).cases;
  expect(strong.length).toBe(2);
  expect(found.correlated.map(({ values }) => values)).toEqual(strong);
  for (const pair of found.correlated) expect(pair.correlation).toBeCloseTo(correlation(...pair.values), 4);
  expectWithin(found.uncertainty, sigma, 0.06);
  expect(fit(withNoise(cell(CELL), NOISE, 1), { model: "crlh" }).cases[0].correlated).toEqual([]);
});

const DELAYS = { first: 40e-12, second: 90e-12 };
const behindFeeds = ({ first, second, ...values }, points?) =>
  convert(cell(values, BAND, points), { feeds: [-first, -second] });

test("`feedUncertainty` is each delay's standard deviation", () => {
  const truth = { ...CELL, ...DELAYS };
  const { sigma } = covarianceOf((values) => [behindFeeds(values)], truth);
  const [found] = fit(withNoise(behindFeeds(truth), NOISE, 2), { model: "crlh", feeds: "auto" }).cases;
  const [first, second] = found.feedUncertainty;
  expectWithin({ ...found.uncertainty, first, second }, sigma, 0.06);
});

test("repeated measurements scatter by `feedUncertainty`", () => {
  const exact = behindFeeds({ ...CELL, ...DELAYS }, 41);
  const { cases } = fit(
    range(60).map((seed) => withNoise(exact, NOISE, seed)),
    { model: "crlh", feeds: "auto", start: CELL },
  );
  const scores = cases.flatMap(({ feeds, feedUncertainty }) =>
    Object.values(DELAYS).map((delay, port) => (feeds[port] - delay) / feedUncertainty[port]),
  );
  // The rms of 60 to 120 independent scores is 1, give or take 0.09 at most.
  expect(Math.abs(Math.sqrt(sum(scores.map((score) => score ** 2)) / scores.length) - 1)).toBeLessThan(0.2);
});

test("shared values, and each input's own, have the error bars of the whole problem", () => {
  const { L_R, C_R, L_L, C_L } = CELL;
  const truth = { L_R, C_R, L_L0: L_L, C_L0: C_L, L_L1: 2 * L_L, C_L1: C_L, L_L2: L_L, C_L2: 3 * C_L };
  const of = (all, k) => ({ L_R: all.L_R, C_R: all.C_R, L_L: all[`L_L${k}`], C_L: all[`C_L${k}`] });
  const measure = (all) => range(3).map((k) => cell(of(all, k)));
  const { sigma } = covarianceOf(measure, truth);
  const inputs = measure(truth).map((network, k) => withNoise(network, NOISE, k));
  for (const [k, found] of fit(inputs, { model: "crlh", share: ["L_R", "C_R"] }).cases.entries()) {
    expectWithin(found.uncertainty, of(sigma, k), 0.06);
    for (const [name, value] of Object.entries(of(truth, k)))
      expect(Math.abs(found.optimized[name] - value)).toBeLessThan(4 * of(sigma, k)[name]);
  }
});
