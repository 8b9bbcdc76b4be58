import { expect, test } from "vitest";
import { measured, randomBoard } from "../../scripts/random-boards.js";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { fit } from "../../src/index.js";
import { board7, codes, expectWithin } from "../helpers.js";

test.each([1, 2, 3, 4, 5, 6, 275, 327, 589, 805])(
  "random board %i is recovered with no start values and no model",
  (seed) => {
    const { spec, network } = randomBoard(seed);
    const [entry] = fit(network, { cells: spec.cells }).cases;
    expect(entry.model).toBe(spec.model);
    expectWithin(entry.optimized, spec.values, 0.005, 0.03);
  },
);

test.each([
  ["coupled-crlh", TABLE_2[0], 1],
  ["coupled-crlh", TABLE_2[2], 9],
  ["coupled-csrr", TABLE_3, 4],
])("the cells of a %s board are counted", (model, values, cells) => {
  expect(fit(measured({ model, values, cells }, 5e-4), { cells: "auto" }).cases[0]).toMatchObject({
    model,
    cells,
    verdict: "good",
  });
});

test("a board measured two ports at a time behind feeds gives its cell and its delays", () => {
  const [entry] = fit(board7(), { cells: 7, feeds: "auto" }).cases;
  expect(entry).toMatchObject({ model: "coupled-crlh", verdict: "good" });
  expectWithin(entry.optimized, TABLE_2[1], 0.005, 0.03);
  for (const [port, delay] of [60, 70, 50, 80].entries())
    expect(Math.abs(entry.feeds[port] * 1e12 - delay)).toBeLessThan(1);
});

test("an extracted value that noise has spoilt comes with a warning", () => {
  const { spec, network } = randomBoard(1431);
  const [entry] = fit(network, { cells: spec.cells }).cases;
  expectWithin(entry.optimized, spec.values, 0.005, 0.03);
  expect(codes(entry)).toContain("noisy-extraction");
});

test("the same input gives the same answer", () => {
  const { spec, network } = randomBoard(11);
  expect(fit(network, { cells: spec.cells })).toEqual(fit(network, { cells: spec.cells }));
});

test("the wrong number of cells is not called good", () => {
  const network = measured({ model: "coupled-crlh", values: TABLE_2[1], cells: 7 }, 5e-4);
  expect(fit(network, { model: "coupled-crlh", cells: 4 }).cases[0].verdict).toBe("poor");
});

test("the standard deviations are those of repeated measurements", () => {
  const form = { model: "coupled-crlh", cells: 3 };
  const spec = { ...form, values: TABLE_2[1] };
  const scores = Array.from({ length: 60 }, (_, seed) => fit(measured(spec, 1e-3, seed, 101), form).cases[0]).flatMap(
    ({ optimized, uncertainty }) =>
      Object.entries(spec.values).map(([name, value]) => (optimized[name] - value) / uncertainty[name]),
  );
  expect(Math.abs(Math.hypot(...scores) / Math.sqrt(scores.length) - 1)).toBeLessThan(0.12);
});
