import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { design, dispersion, report, tabulate, tune } from "../../src/index.js";
import { codes, expectWithin, factor, valuesFor } from "../helpers.js";
import { casesAt, fittedCase, grid, resonance, stubAndGap } from "../sweeps.js";

const sweep = tune(casesAt(grid()));
const CELL = { model: "crlh", values: valuesFor("crlh") };

test("the resonances of any cell in the sweep lead back to its dimensions", () => {
  fc.assert(
    fc.property(factor(2), factor(1.19), (a, b) => {
      const dimensions = { m: 5 * a, g: 0.25 * b };
      const { L_R, C_L, L_L, C_R } = stubAndGap(dimensions);
      const tuning = tune(sweep, { target: { f_se: resonance(L_R, C_L), f_sh: resonance(L_L, C_R) } });
      expectWithin(tuning.dimensions, dimensions, 1e-5);
      expect([tuning.feasible, tuning.warnings]).toEqual([true, []]);
    }),
    { numRuns: 15 },
  );
});

test("balance puts both resonances at f_0, and names the next simulation", () => {
  const { values, next } = tune(sweep, { target: { balanced: true, f_0: 2.1e9 } });
  expectWithin(
    { se: resonance(values.L_R, values.C_L), sh: resonance(values.L_L, values.C_R) },
    { se: 2.1e9, sh: 2.1e9 },
    1e-5,
  );
  expect(next).toEqual({ m: 3.79, g: expect.closeTo(0.26115, 3) });
  expect(tune(sweep, { dims: { m: 5, g: 0.25 } }).next).toBeNull();
});

test("a phase and a Bloch impedance agree with the T cell's closed forms", () => {
  const { values, feasible } = tune(sweep, { target: { "phase@1.5GHz": 40, "Z_B@1500MHz": 55 } });
  const omega = 2 * Math.PI * 1.5e9;
  const [x, b] = [omega * values.L_R - 1 / (omega * values.C_L), omega * values.C_R - 1 / (omega * values.L_L)];
  expect([feasible, x < 0]).toEqual([true, true]);
  expect((Math.acos(1 - (x * b) / 2) * 180) / Math.PI).toBeCloseTo(40, 3);
  expect(Math.sqrt((x / b) * (1 - (x * b) / 4))).toBeCloseTo(55, 3);
});

test("a phase of 0 in the gap is met, with a warning", () => {
  expect(codes(tune(sweep, { dims: { g: 0.25 }, target: { "phase@1.9GHz": 0 } }))).toEqual(["target-in-stop-band"]);
});

test("targets that conflict are named, and the closest point still meets the others", () => {
  const tuning = tune(sweep, { target: { L_L: 2e-9, f_se: 2e9, f_sh: resonance(5e-9, 2.4e-12) } });
  expect([tuning.feasible, tuning.conflict]).toEqual([false, ["L_L", "f_sh"]]);
  expect(tuning.targets.map(({ met }) => met)).toEqual([false, true, false]);
  expect(tuning.values.L_L).toBeGreaterThan(2e-9);
  expect(tuning.values.L_L).toBeLessThan(5e-9);
});

test("a search leaves the sampled range with a warning, unless it is bounded", () => {
  const target = { L_L: 7e-9 };
  expect([tune(sweep, { target }).dimensions.m, codes(tune(sweep, { target }))]).toEqual([
    expect.closeTo(13, 4),
    ["outside-sweep"],
  ]);
  const bounded = tune(sweep, { target, bound: { m: [3, 9] } });
  expect([bounded.feasible, bounded.dimensions.m]).toEqual([false, 9]);
});

test("the least crosstalk over dimensions is that of the search over values", () => {
  const law = ({ m, g }) => ({ L_L: m * 1e-9, C_L: 0.4e-12 / g });
  const like = fittedCase("coupled-crlh", TABLE_2[1]);
  const [band, common] = [[1.4e9, 1.9e9], { points: 11, limit: { f_CL: [0, 1.1e9], loss: 3 } }];
  const tuning = tune(casesAt(grid([2, 5, 8], [0.2, 0.4, 0.8]), law, like), { ...common, target: { crosstalk: band } });
  const { best } = design(like, { ...common, band, bound: { L_L: [2e-9, 8e-9], C_L: [0.5e-12, 2e-12] } });
  expect(tuning.feasible).toBe(true);
  expect(tuning.targets.at(-1).reached).toBeCloseTo(best.crosstalk, 1);
});

test("the spreads and the yield are those of a normal distribution", () => {
  const options = {
    dims: { m: 5, g: 0.25 },
    tolerance: { m: 0.1, g: "2%" },
    limit: { L_L: [2.95e-9, 3.05e-9], C_L: 1e-12 },
  };
  const { tolerance, frequencies } = tune(structuredClone(sweep), options);
  const { L_L, f_se, L_R, f_0 } = tolerance.spreads;
  expectWithin(
    { L_L: L_L.deviation, f_se: f_se.deviation / frequencies.f_se, top: L_L.range[1] - 3e-9 },
    { L_L: 5e-11, f_se: 0.01, top: 9.8e-11 },
    0.04,
  );
  expect([L_L.cause, f_se.cause, L_R.cause, f_0.cause]).toEqual(["m", "g", null, "g"]);
  // f_0 goes with the fourth root of g, which scatters by 2 %, and of L_L, which scatters by 1/60.
  expect(f_0.share).toBeCloseTo(0.02 ** 2 / (0.02 ** 2 + 60 ** -2), 2);
  expectWithin({ ...tolerance.yields, all: tolerance.yield }, { L_L: 0.6827, C_L: 0.5, all: 0.3413 }, 0.04);
  expect(tune(sweep, options).tolerance).toEqual(tolerance);
});

test("a board whose law gives no cell fails the limits", () => {
  const { tolerance } = tune(sweep, { dims: { m: 2, g: 0.25 }, tolerance: { m: 3 }, limit: { L_L: 1 } });
  expect(tolerance.yield).toBeCloseTo(0.841, 1);
});

test("design gives a single line the textbook's balanced cell", () => {
  const { values, feasible } = design(CELL, { target: { balanced: true, f_0: 2.4e9, Z_B: 50, L_L: 4e-9 } });
  const omega = 2 * Math.PI * 2.4e9;
  expect(feasible).toBe(true);
  expectWithin(values, { C_L: 4e-9 / 2500, C_R: 1 / (omega ** 2 * 4e-9), L_R: 2500 / (omega ** 2 * 4e-9) }, 1e-4);
});

test.each([
  ["csrr", { values: Object.fromEntries(["L_R", "C_L", "L_L", "C_R", "C_c"].map((name) => [name, TABLE_3[name]])) }],
  ["crlh", { host: "distributed" }],
  ["crlh", { cell: "pi" }],
])("design balances a %s line, %j", (model, form) => {
  const circuit = { ...CELL, model, ...form };
  const { values, feasible } = design(circuit, { target: { balanced: true }, bound: { L_L: [1e-10, 3e-8] } });
  const stops = (all) =>
    dispersion({ ...circuit, values: all }, { points: 3 }).cases[0].bands.filter(
      ({ kind, from, to }) => kind === "stop" && to / from > 1.001,
    );
  expect(feasible).toBe(true);
  expect({ ...values, L_L: 0 }).toEqual({ ...circuit.values, L_L: 0 });
  expect(stops(values).length).toBe(stops(circuit.values).length - 1);
});

test("of three targets that conflict, a fourth is no part", () => {
  const { conflict, targets } = design(CELL, { target: { f_se: 2e9, f_sh: 2.2e9, balanced: true, Z_B: 50 } });
  expect([conflict, targets[3].met]).toEqual([["f_se", "f_sh", "balanced"], true]);
});

test("the dual line is balanced where its two arms resonate together", () => {
  const { values } = design({ ...CELL, model: "dual-crlh" }, { target: { balanced: true } });
  expect((values.L_R * values.C_L) / (values.L_L * values.C_R)).toBeCloseTo(1, 3);
});

test.each([
  [{}, /single line, say what to design for/],
  [{ target: {} }, /name at least one/],
  [{ target: { crosstalk: true } }, /crosstalk needs a coupled pair/],
  [{ target: { f_x: 1e9 } }, /no "f_x". Choose from L_R/],
  [{ target: { phase: 45 } }, /phase needs a frequency/],
  [{ target: { "phase@1GHz": 270 } }, /from -180° to 180°/],
  [{ target: { "f_0@1GHz": 1e9 } }, /does not depend on a frequency/],
  [{ target: { f_0: -1 } }, /above 0/],
  [{ target: { f_0: 2e9, F_0: 2e9 } }, /f_0 is given twice/],
])("design refuses %j", (options, message) => {
  expect(() => design(CELL, options)).toThrow(message);
});

test("both answers have every format and a report, in which users' text stays text", () => {
  const cases = casesAt(grid()).map((entry, k) =>
    k === 3 ? { ...entry, name: "=<b>_ m=5 g=0.2", verdict: "poor" } : entry,
  );
  const tuning = tune(cases, {
    target: { balanced: true, f_0: 2.1e9 },
    tolerance: { g: 0.01 },
    limit: { imbalance: 0.02 },
  });
  for (const result of [tuning, design(CELL, { target: { f_0: 2.1e9 } })]) {
    for (const format of ["text", "markdown", "latex"])
      expect(tabulate(result, { format })).toMatch(/2\.1 GHz.+2\.1 GHz.+yes/);
    const rows = tabulate(result, { format: "csv" }).trimEnd().split("\n");
    expect(new Set(rows.map((row) => row.replace(/".*?"/g, "").split(",").length)).size).toBe(1);
    expect(JSON.parse(tabulate(result, { format: "json" })).frequencies).toEqual(result.frequencies);
    expect(report(result)).not.toMatch(/<b>|NaN|undefined/);
  }
  expect(tabulate(tuning, { format: "csv" })).toContain("set aside,'=<b>");
  expect(tabulate(tuning)).toMatch(/L_L = \(0.5 \+ 0.5·m\) nH .*does not depend on g/);
  expect(report(tuning).match(/aria-label="[LC]_[LR] against [mg]/g)).toHaveLength(8);
});
