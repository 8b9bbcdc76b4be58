import fc from "fast-check";
import { expect, test } from "vitest";
import { measured } from "../../scripts/random-boards.js";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { modelsFor } from "../../src/circuit/models/catalogue.js";
import { fit, simulate } from "../../src/index.js";
import { magnitudesOf, selectPorts } from "../../src/network/network.js";
import { codes, expectWithin, load, near, runsTimes, valuesFor } from "../helpers.js";

const USUAL = [2, 4].flatMap(modelsFor);
const one = (network, options = {}) => fit(network, options).cases[0];

function expectRoundTrip(entry, model, values) {
  expect(entry).toMatchObject({ model, verdict: "good" });
  expectWithin(entry.extracted, values, 1e-3);
  expectWithin(entry.optimized, values, 1e-5);
}

test.each([
  ...TABLE_2.map((values, k) => [`table2-case${k + 1}.s4p`, "coupled-crlh", values]),
  ["table3-csrr.s4p", "coupled-csrr", TABLE_3],
])("round trip through ngspice's %s, with no option", (file, model, values) =>
  expectRoundTrip(one(load(file)), model, values),
);

test.each(USUAL)("round trip of any %s cell within a factor of 2", (model) => {
  fc.assert(
    fc.property(near(valuesFor(model)), fc.constantFrom(undefined, "pi"), (values, cell) =>
      expectRoundTrip(one(measured({ model, cell, values }), { cell }), model, values),
    ),
    runsTimes(0.5),
  );
});

test.each(USUAL.filter((model) => model !== "lh"))("round trip of a distributed, lossy %s cell", (model) => {
  const form = { model, host: "distributed", loss: true };
  fc.assert(
    fc.property(near(valuesFor(model, true)), (values) =>
      expectWithin(one(measured({ ...form, values }, 0, 1, 101), form).optimized, values, 1e-5),
    ),
    { numRuns: 4 },
  );
});

test("a sweep from 0 Hz at 75 Ω gives the same values", () => {
  const network = simulate({ model: "coupled-crlh", values: TABLE_2[0] }, { band: [0, 3e9], z0: 75 });
  expectRoundTrip(one(network), "coupled-crlh", TABLE_2[0]);
});

const ORDERS = [
  [1, 2, 3, 4],
  [1, 3, 2, 4],
  [1, 3, 4, 2],
  [1, 4, 2, 3],
  [3, 4, 1, 2],
  [3, 1, 4, 2],
  [1, 2, 4, 3],
];

test.each(ORDERS.map((order) => [order]))("a cell saved with its ports as %j gives the same values", (order) => {
  expectRoundTrip(one(selectPorts(load("table2-case1.s4p"), order)), "coupled-crlh", TABLE_2[0]);
  expectRoundTrip(one(selectPorts(load("table3-csrr.s4p"), order)), "coupled-csrr", TABLE_3);
  const [real, band] = [load("crlh-case1.s4p"), [3e8, 2.5e9]];
  expectWithin(one(selectPorts(real, order), { band }).optimized, one(real, { band }).optimized, 1e-3);
});

test.each(modelsFor(4))("a π cell of %s with the model left out keeps its form and its ends", (model) => {
  const ends = fc.constantFrom([1, 2, 3, 4], [1, 2, 4, 3]);
  const property = fc.property(near(valuesFor(model)), ends, (values, ports) => {
    const entry = one({
      ...selectPorts(measured({ model, cell: "pi", values }, 0, 1, 61), ports),
      assigned: undefined,
    });
    expect(entry).toMatchObject({ cell: "pi", ports });
    expectRoundTrip(entry, model, values);
  });
  // Its coupling is so strong that no cell fits it closely with the ends swapped.
  const strong = { ...valuesFor(model), L_GR: 4e-10, C_GR: 3e-13 };
  fc.assert(property, {
    numRuns: 8,
    examples: [
      [strong, [1, 2, 3, 4]],
      [strong, [1, 2, 4, 3]],
    ],
  });
});

test("a fixed value stays, and a bound holds and is named", () => {
  const data = load("table2-case1.s4p");
  expect(one(data, { fix: { L_G: 2.5e-9 } })).toMatchObject({ optimized: { L_G: 2.5e-9 }, fixed: ["L_G"] });
  const bounded = one(data, { model: "coupled-crlh", bound: { L_L: [3.2e-9, 8e-9] } });
  expect(bounded.optimized.L_L / 3.2e-9).toBeCloseTo(1, 9);
  expect(bounded.atBound).toEqual(["L_L"]);
  expect(bounded.verdict).not.toBe("good");
});

test("shared values are one value, and better known than from one file", () => {
  const inputs = TABLE_2.map((values, k) => measured({ model: "coupled-crlh", values }, 1e-3, k + 1));
  const { cases } = fit(inputs, { share: ["L_R", "C_R", "L_G"] });
  expect(new Set(cases.map(({ optimized }) => optimized.L_R)).size).toBe(1);
  expect(cases[0].uncertainty.L_G).toBeLessThan(0.7 * one(inputs[0]).uncertainty.L_G);
  for (const [k, { optimized }] of cases.entries()) expectWithin(optimized, TABLE_2[k], 0.005, 0.05);
});

test("magnitudes of all entries determine the receptor", () => {
  const entry = one(measured({ model: "coupled-crlh", values: TABLE_2[1] }, 1e-4), { magnitude: true });
  expect(entry).toMatchObject({ model: "coupled-crlh", extracted: null, magnitudeOnly: true });
  expectWithin(entry.optimized, { L_R: 2.3e-9, C_L: 1.49e-12, L_L: 5.5e-9, C_R: 1.6e-12 }, 0.01);
});

test.each([1, 2, 3])("|S31| of one noisy cell alone is flagged as undetermined (seed %i)", (seed) => {
  const all = magnitudesOf(measured({ model: "coupled-crlh", values: TABLE_2[1] }, 3e-4, seed));
  const trace = { ...all, assigned: true, s: all.s.map((value, i) => ((i % 32) >> 1 === 8 ? value : Number.NaN)) };
  const entry = one(trace, { model: "coupled-crlh", start: TABLE_2[1] });
  expect(entry.undetermined.length).toBeGreaterThanOrEqual(4);
  expect(codes(entry)).toContain("undetermined");
  expect(entry.verdict).not.toBe("good");
});

test("the ranking puts the true model and form first", () => {
  const { comparison } = one(measured({ model: "csrr", cell: "pi", values: valuesFor("csrr") }, 1e-3), {
    compare: true,
  });
  expect(comparison[0]).toMatchObject({ model: "csrr", cell: "pi", loss: false, criterion: 0 });
  expect(comparison.at(-1).rms).toBeGreaterThan(0.05);
});
