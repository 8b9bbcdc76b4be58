/** Against a search of every point of a grid, which takes seconds. */
import { expect, test } from "vitest";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { design, dispersion, simulate } from "../../src/index.js";
import { entry } from "../helpers.js";

const circuit = (values, more) => ({ model: "coupled-crlh", values, ...more });
const bound = { L_L: [2e-9, 9e-9], C_L: [3e-13, 3e-12] };

test.each([
  [1, { f_CL: [0, 1.2e9] }],
  [1, { f_CL: [0, 1.1e9], f_0: [2e9, 2.6e9], loss: 1 }],
  [7, { f_0: [0, 2.4e9], loss: 2 }],
])("a design of %i cells is at least as good as a fine grid: %j", (cells, limit) => {
  const sweep = { band: [1.4e9, 1.9e9], points: 31 };
  const result = design(circuit(TABLE_2[1], { cells }), { ...sweep, bound, limit });
  const judged = (L_L, C_L) => {
    const trial = circuit({ ...TABLE_2[1], L_L, C_L }, { cells });
    const { frequencies } = dispersion(trial, { at: [1e9] }).cases[0];
    const network = simulate(trial, sweep);
    const levels = (row, column) =>
      Array.from(network.frequency, (_, k) => 20 * Math.log10(Math.hypot(...entry(network, k, row, column))));
    const isMet = ["f_CL", "f_0"].every(
      (name) => !limit[name] || (frequencies[name] >= limit[name][0] && frequencies[name] <= limit[name][1]),
    );
    return isMet && -Math.min(...levels(4, 3)) <= (limit.loss ?? Infinity) + 1e-9
      ? Math.max(...levels(3, 1), ...levels(4, 1)) - 20 * Math.log10(2)
      : Infinity;
  };
  const steps = ([low, high]) => Array.from({ length: 61 }, (_, k) => low + ((high - low) * k) / 60);
  const grid = Math.min(...steps(bound.L_L).flatMap((L_L) => steps(bound.C_L).map((C_L) => judged(L_L, C_L))));
  expect(result.feasible).toBe(true);
  expect(judged(result.best.L_L, result.best.C_L)).toBeCloseTo(result.best.crosstalk, 8);
  expect(grid).toBeLessThan(0);
  expect(result.best.crosstalk).toBeLessThanOrEqual(grid + 1e-9);
});
