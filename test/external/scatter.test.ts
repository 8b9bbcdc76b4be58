import { expect, test } from "vitest";
import { benchBoard } from "../../scripts/bench-boards.js";
import { fit } from "../../src/index.js";
import { codes, expectWithin } from "../helpers.js";

// The boards come from ABCD matrices, and not from cellfit's engine. Least squares on like cells is 4 % off on the first.
test.each([7, 8])("a short board of unequal cells gives their means (seed %i)", (seed) => {
  const { network, cells, values } = benchBoard(seed, 0.005);
  const [entry] = fit(network, { model: "coupled-crlh", cells, fixture: true, dispersive: true }).cases;
  expect(codes(entry)).toContain("cells-differ");
  expectWithin(entry.optimized, values, 0.015, 0.1);
});
