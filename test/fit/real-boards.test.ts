import { expect, test } from "vitest";
import { benchOf, measureBench } from "../../scripts/bench-boards.js";
import { measured, withNoise } from "../../scripts/random-boards.js";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { convert, fit, simulate, spice } from "../../src/index.js";
import { BAND, codes, expectWithin, load, valuesFor } from "../helpers.js";

const REAL = { fixture: true, dispersive: true };
const one = (network, options) => fit(network, options).cases[0];
const messages = ({ warnings }) => warnings.map(({ message }) => message).join(" ");

test("a netlist is fitted behind a fixture, with loss", () => {
  const bench = benchOf(2, 3, 0);
  const netlist = spice({ model: "crlh", values: { ...valuesFor("crlh"), L_L: 4.5e-9 } });
  const entry = one(convert(measureBench(bench, 3e-4, 1, 101), { ports: [3, 4] }), { netlist, cells: 3, ...REAL });
  const { L_R, C_L, L_L, C_R, C_GR } = TABLE_2[1];
  expectWithin(entry.optimized, { L_R, C_L, L_L, C_R: C_R + C_GR }, 0.01);
  expect(entry.fixture.ports[0].feedImpedance / bench.feedImpedance).toBeCloseTo(1, 1);
});

test("a fixture keeps only the parts that the data shows", () => {
  const cells = measured({ model: "crlh", values: valuesFor("crlh"), cells: 3 }, 3e-4, 1, 101);
  expect(one(cells, { cells: 3, fixture: true }).fixture.parts).toEqual({});
  const { fixture } = one(convert(cells, { feeds: -6e-11 }), { cells: 3, fixture: true });
  expect(fixture.parts).toEqual({ delay: "all" });
  expect(fixture.ports[1].delay * 1e12).toBeCloseTo(60, 1);
});

test("a thru and a board of one cell settle the planes together", () => {
  const bench = benchOf(4, 1, 0);
  const inputs = [[], bench.cells].map((cells, k) =>
    convert(measureBench({ ...bench, cells }, 3e-4, k, 101), { ports: [1, 2] }),
  );
  const { cases } = fit(inputs, { model: "rh", joint: true, cells: [0, 1], ...REAL });
  expect(cases.map(({ cells, verdict }) => [cells, verdict])).toEqual([
    [0, "good"],
    [1, "good"],
  ]);
  expect(cases[0].optimized).toEqual(cases[1].optimized);
  expectWithin(cases[0].optimized, { L_R: 2.4e-9, C_R: 0.9384e-12 }, 0.01);
});

test.each([
  [{ cells: [1, 2] }, /needs --joint/],
  [{ joint: true, cells: [1, 2, 3] }, /3 counts for 2 inputs/],
  [{ joint: true, cells: [0, 0] }, /at least one board/],
  [{ joint: true, share: ["L_R"] }, /Leave --share out/],
  [{ fixture: true, magnitude: true }, /needs the phases/],
  [{ cells: 0 }, /from 1 to 1,000/],
])("%j is refused", (options, message) => {
  const cell = load("table2-case1.s4p");
  expect(() => fit([cell, cell], options)).toThrow(message);
});

test("far from 1 GHz, dispersive values are those at a frequency in the band", () => {
  const values = { L_R: 23e-12, C_L: 14.9e-15, L_L: 55e-12, C_R: 16e-15, Rs_R: 0.2, Rs_L: 0.5, tan_delta: 0.01 };
  const data = simulate(
    { model: "crlh", dispersive: true, referenceFrequency: 1e11, values },
    { band: [1e10, 3e11], points: 61 },
  );
  const entry = one(data, { dispersive: true });
  expect(entry.referenceFrequency).toBe(1e11);
  expectWithin(entry.optimized, values, 1e-4);
});

test.each([{}, { band: [8e8, 4.7e9] }, { band: [1.5e9, 3.5e9] }])(
  "one full-wave cell behind unknown feeds is not good over %j",
  (options) => {
    const entry = one(load("crlh-via-feeds.s2p"), { feeds: "auto", ...options });
    expect(entry.verdict).not.toBe("good");
    expect(messages(entry)).toMatch(/thru or a board of another length/);
  },
);

test("loss that is left out does not condemn right values", () => {
  const values = { ...valuesFor("crlh"), Rs_R: 0.8, Rs_L: 0.8, tan_delta: 0.004 };
  const data = simulate({ model: "crlh", dispersive: true, cells: 9, values }, { band: BAND, points: 101 });
  const entry = one(withNoise(data, 3e-4, 1), { model: "crlh", cells: 9 });
  expect(entry.rms).toBeGreaterThan(0.05);
  expect(entry).toMatchObject({ verdict: "approximate", reason: expect.stringMatching(/leaves out loss/) });
  expect(codes(entry)).toContain("lossy");
  for (const [name, value] of Object.entries(entry.optimized))
    expect(Math.abs(value - values[name]), name).toBeLessThan(Math.min(0.05 * value, 2 * entry.uncertainty[name]));
  expect(messages(one(data, { model: "crlh", cells: 9, loss: true }))).not.toMatch(/--loss/);
});

test("a network whose numbers have changed is fitted anew", () => {
  const [network, other] = TABLE_2.map((values) => measured({ model: "coupled-crlh", values }));
  one(network, {});
  network.s.set(other.s);
  expectWithin(one(network, {}).extracted, TABLE_2[1], 1e-4);
});
