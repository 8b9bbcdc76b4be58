import fc from "fast-check";
import { expect, test } from "vitest";
import { SECTION_3_2_4, TABLE_2 } from "../../scripts/thesis/tables.js";
import { crosstalk, design, simulate, spice, tabulate } from "../../src/index.js";
import { BAND, entry, factor, largestGap, load, near, pairValues, runsTimes, valuesFor } from "../helpers.js";

const circuit = (values, more = {}) => ({ model: "coupled-crlh", values, ...more });
const of = (values, options) => crosstalk(circuit(values), options).cases[0];
const volts = (decibels) => 10 ** (decibels / 20);

test("the far end's inductive voltage has the sign that (3.29) lacks", () => {
  const { nearEnd, farEnd } = of(TABLE_2[0], { at: [2e9] });
  expect([farEnd.exact, farEnd.total, nearEnd.exact, nearEnd.total].map(([value]) => value.toFixed(2))).toEqual([
    "-56.69",
    "-60.45",
    "-41.23",
    "-41.42",
  ]);
  // |a + b|² + |a − b|² = 2|a|² + 2|b|² gives the sum with the printed sign.
  const printed =
    2 * volts(farEnd.capacitive[0]) ** 2 + 2 * volts(farEnd.inductive[0]) ** 2 - volts(farEnd.total[0]) ** 2;
  expect((10 * Math.log10(printed)).toFixed(2)).toBe("-41.42");
});

test("with unequal ends, swapping I_1 and I_2 as the appendices do would be far off", () => {
  const weak = { ...TABLE_2[0], L_G: 1e-12, C_G: 1e-16, L_GR: 1e-14, C_GR: 1e-22 };
  const { nearEnd, farEnd } = of(weak, { at: [1e9], rne: 20, rfe: 500 });
  expect(nearEnd.inductive[0]).toBeCloseTo(nearEnd.exact[0], 2);
  expect(farEnd.inductive[0]).toBeCloseTo(farEnd.exact[0], 2);
  expect(Math.abs(farEnd.inductive[0] + 20 * Math.log10(20 / 500) - nearEnd.exact[0])).toBeGreaterThan(6);
});

test.each(["coupled-rh", "coupled-crlh", "coupled-csrr"])(
  "the closed forms approach the exact %s circuit as the coupling and the generator shrink",
  (model) => {
    const resistor = factor(10).map((k) => 50 * k);
    fc.assert(
      fc.property(
        near(valuesFor(model)),
        fc.record({ rs: resistor, rl: resistor, rne: resistor, rfe: resistor }),
        (values, terminations) => {
          const errorAt = (k) => {
            const shrunk = Object.fromEntries(
              Object.entries(values).map(([name, value]) => [name, name.includes("_G") ? k * value : value]),
            );
            const [{ nearEnd, farEnd }] = crosstalk(
              { model, values: shrunk },
              { ...terminations, band: BAND, points: 11 },
            ).cases;
            return Math.max(
              ...[nearEnd, farEnd].map(
                ({ exact, total }) => largestGap(exact.map(volts), total.map(volts)) / volts(Math.max(...exact)),
              ),
            );
          };
          expect(errorAt(1e-5)).toBeLessThan(Math.min(1e-3, 0.05 * errorAt(1e-3)));
        },
      ),
      runsTimes(0.5),
    );
  },
);

test.each([
  { model: "crlh+crlh" },
  { model: "csrr+dual-crlh" },
  { model: "dgs+crlh", host: "distributed" },
  { model: "coupled-crlh", cell: "pi" },
  { model: "coupled-crlh", cell: "l" },
])("beyond the thesis's cell, each mechanism is the exact voltage of a weak coupling of its kind: %j", (form) => {
  const options = { band: BAND, points: 9, rs: 10, rl: 200, rne: 34, rfe: 500 };
  const { L_GR, C_GR, ...own } = pairValues(form.model);
  const at = (l, c) =>
    crosstalk({ ...form, values: { ...own, ...(L_GR && { L_GR: l * L_GR }), C_GR: c * C_GR } }, options).cases[0];
  const [both, inductive, capacitive] = [at(1e-3, 1e-3), at(1e-3, 0), at(0, 1e-3)];
  expect(both).toMatchObject({ approximation: "first-order", approximateCrossovers: [] });
  for (const end of ["nearEnd", "farEnd"]) {
    expect(both[end].deviation.worst).toBeLessThan(0.01);
    expect(largestGap(both[end].capacitive, capacitive[end].exact)).toBeLessThan(0.01);
    expect(largestGap(both[end].inductive, inductive[end].exact)).toBeLessThan(0.01);
  }
});

test("between 50 Ω loads the near end is half of S31", () => {
  const board = circuit(TABLE_2[1], { cells: 7, cell: "pi" });
  const [{ nearEnd }] = crosstalk(board, { at: [1.3e9], vs: 3 }).cases;
  expect(volts(nearEnd.exact[0])).toBeCloseTo(
    1.5 * Math.hypot(...entry(simulate(board, { at: [1.3e9] }), 0, 3, 1)),
    12,
  );
  expect(nearEnd.total).toBeUndefined();
});

test("data gives the circuit's voltages for any terminations", () => {
  const data = load("table2-case1.s4p");
  const [fromData, fromCircuit] = crosstalk([data, circuit(TABLE_2[0])], {
    at: [...data.frequency],
    rl: 2000,
    rne: 20,
    rs: 0,
  }).cases;
  expect(largestGap(fromData.farEnd.exact, fromCircuit.farEnd.exact)).toBeLessThan(1e-4);
});

test("the mechanisms are equal at a crossover", () => {
  const options = { band: BAND, rl: 20, rne: 200, rfe: 200 };
  const { crossovers } = of(SECTION_3_2_4, options);
  expect(crossovers.length).toBeGreaterThan(0);
  const { nearEnd } = of(SECTION_3_2_4, { ...options, at: crossovers });
  expect(largestGap(nearEnd.capacitive, nearEnd.inductive)).toBeLessThan(1e-6);
});

test("a sweep gives a case for each value, compared over the band that they share", () => {
  const { cases, comparison } = crosstalk(circuit(TABLE_2[0]), { band: BAND, sweep: { L_L: [3e-9, 5e-9] } });
  expect(cases[1].nearEnd).toEqual(of({ ...TABLE_2[0], L_L: 5e-9 }, { band: BAND }).nearEnd);
  expect(comparison.band).toEqual([cases[0].leftHandedBand[0], cases[1].leftHandedBand[1]]);
  expect(crosstalk(circuit(TABLE_2[0]), { sweep: { vs: [1, 10] } }).comparison.differences[0].nearEnd.mean).toBeCloseTo(
    20,
    9,
  );
});

const bound = { L_L: [2e-9, 9e-9], C_L: [3e-13, 3e-12] };

test("a limit that cannot be met is named", () => {
  const result = design(circuit(TABLE_2[1]), { band: [1.4e9, 1.9e9], bound, limit: { f_CL: [0, 2e8], loss: 20 } });
  expect(result).toMatchObject({ feasible: false, binding: ["f_CL"] });
});

test("a design varies any two values of a pair, within a limit on either line's frequencies", () => {
  const [model, sweep] = ["crlh+srr", { band: [1.2e9, 1.5e9], points: 11 }];
  const values = pairValues(model);
  const bound = { C: [1e-12, 3e-12], gen_C_L: [5e-13, 3e-12] };
  const result = design({ model, cells: 2, values }, { ...sweep, bound, limit: { gen_f_se: [0, 3e9] } });
  const worstAt = (C, gen_C_L) => {
    const [{ nearEnd, farEnd }] = crosstalk({ model, cells: 2, values: { ...values, C, gen_C_L } }, sweep).cases;
    return Math.max(...nearEnd.exact, ...farEnd.exact);
  };
  const least = 1 / ((2 * Math.PI * 3e9) ** 2 * values.gen_L_R);
  const steps = (low, high) => Array.from({ length: 9 }, (_, k) => low + ((high - low) * k) / 8);
  const grid = steps(...bound.C).flatMap((C) => steps(1.001 * least, 3e-12).map((other) => worstAt(C, other)));
  expect(result).toMatchObject({ feasible: true, varied: ["C", "gen_C_L"], against: "gen_f_se" });
  expect(result.best.gen_C_L).toBeGreaterThanOrEqual(least);
  expect(worstAt(result.values.C, result.values.gen_C_L)).toBeCloseTo(result.best.crosstalk, 8);
  expect(result.best.crosstalk).toBeLessThanOrEqual(Math.min(...grid) + 1e-9);
  expect(tabulate(result, { format: "csv" })).toMatch(/^point,C,gen_C_L,gen_f_se,crosstalk,loss/);
});

test("a netlist gets the design of the model that it was written from", () => {
  const options = { band: [1.4e9, 1.9e9], points: 11, bound: { C_R: [5e-13, 4e-12] }, limit: { loss: 0.5 } };
  const built = circuit(TABLE_2[1]);
  const own = design({ model: "own.cir", netlist: spice(built), values: {} }, options);
  expect(own.best.C_R / design(built, options).best.C_R).toBeCloseTo(1, 3);
});

test("a design refuses three values, and names that the circuit lacks", () => {
  const tried = (options) => () => design(circuit(TABLE_2[1]), { band: BAND, bound, ...options });
  expect(tried({ bound: { ...bound, C_R: [1e-12, 2e-12] } })).toThrow(/one or two of L_R, C_L/);
  expect(tried({ bound: { C_c: [1e-12, 2e-12] } })).toThrow(/no value "C_c"/);
  expect(tried({ limit: { f_z: [0, 1e9] } })).toThrow(/no "f_z". Choose from f_CL/);
});
