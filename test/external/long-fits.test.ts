/** Whole jobs that take seconds each. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { benchBoard, benchOf, measureBench } from "../../scripts/bench-boards.js";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { linesOf } from "../../src/circuit/models/catalogue.js";
import { convert, dispersion, fit, joinParts, readResult, simulate, tabulate } from "../../src/index.js";
import { BOARD, cellfit, example, expectWithin, largestGap, load, scratch } from "../helpers.js";
import { unseen } from "../sweeps.js";

const REAL = { fixture: true, dispersive: true };
const folder = scratch();
const here = (name) => join(folder, name);
const run = (line) => cellfit(line.split(" "), folder);

test("seven cells behind launches give their values, their loss and their fixture", () => {
  const result = fit(load("bench-board7.s4p"), { cells: 7, ...REAL });
  const [entry] = result.cases;
  expect(result.format).toBe("cellfit/2");
  expect(entry).toMatchObject({ model: "coupled-crlh", verdict: "good", residual: "noise", referenceFrequency: 1e9 });
  expectWithin(entry.optimized, TABLE_2[1], 0.005, 0.03);
  expectWithin(entry.extracted, TABLE_2[1], 0.02, 0.1);
  expect(entry.fixture.parts).toMatchObject({ feedImpedance: "all", feedDelay: "port" });
  expect(entry.fixture.ports[0].feedImpedance).toBeCloseTo(55, 1);
  expect(entry.absent).toContain("R0_L");
  expect(entry.quality.L_L).toBeCloseTo((2e9 * Math.PI * entry.optimized.L_L) / entry.optimized.Rs_L, 9);
});

test("a board in two-port parts gives a launch that sits behind a connector, in its order", () => {
  const bench = { ...benchOf(6, 3, 0), launch: "series-first" };
  for (const port of bench.ports) port.delay = 56e-12;
  const whole = measureBench(bench, 1e-4, 1, 101);
  const board = joinParts(Object.values(BOARD).map((ports) => ({ network: convert(whole, { ports }), ports })));
  const { optimized, fixture, verdict } = fit(board, { model: "coupled-crlh", cells: 3, ...REAL }).cases[0];
  expect([verdict, fixture.launch]).toEqual(["good", "series-first"]);
  expectWithin(optimized, TABLE_2[1], 0.005, 0.03);
  expectWithin(optimized, bench.loss, 0.2);
  expectWithin(fixture.ports[2], bench.ports[2], 0.1);
});

test("several inputs get one band", () => {
  const { cases } = fit(["sweep/crlh-m2-g0.2.s2p", "sweep/crlh-m11-g0.3.s2p"].map(load), { auto: true });
  expect(cases[0].flags).toEqual(cases[1].flags);
  expect(cases[0].band).toEqual(cases[1].band);
});

test.each([0, 4])("behind delays alone, board %i is not good, says why, and covers its error", (seed) => {
  const { network, cells, values } = benchBoard(seed, 0.01);
  const [entry] = fit(network, { model: "coupled-crlh", cells, feeds: "auto" }).cases;
  const advice = entry.warnings.map(({ message }) => message).join(" ");
  expect(entry.verdict).not.toBe("good");
  expect(advice).toMatch(/feed line that is not matched could move.*--fixture/);
  expect(advice).not.toMatch(/--feeds auto/);
  expect(entry.validBand).toBeUndefined();
  expect(Math.abs(entry.optimized.L_R - values.L_R)).toBeLessThan(2 * entry.uncertainty.L_R);
});

describe("the search on simulated layouts", () => {
  test("the band stops short of the fingers' resonance, and says so", () => {
    const result = fit(load("crlh-case1.s4p"), { auto: true });
    const [entry] = result.cases;
    expect(entry).toMatchObject({ model: "coupled-crlh", host: "distributed", cells: 1, verdict: "good" });
    expect(entry.fixture).toBeUndefined();
    expect(entry.band[0]).toBeLessThan(9e8);
    expect(entry.band[1]).toBeGreaterThan(2.3e9);
    // SciPy's fit of this file.
    expectWithin(entry.optimized, { L_R: 5.97e-9, C_L: 0.889e-12, L_L: 3.32e-9, C_R: 2.38e-12 }, 0.01);
    expect(entry.warnings[0].message).toMatch(/resonance near 2\.6\d GHz/);
    expect(entry.tried).toContainEqual(expect.objectContaining({ model: "coupled-crlh", host: "lumped" }));
    expect(readResult(tabulate(result, { format: "json" })).cases[0].tried).toEqual(entry.tried);
  });

  test("the band keeps a resonance, below which a lumped line would fit more closely", () => {
    const [entry] = fit(load("csrr-gapless.s2p"), { auto: true }).cases;
    expect(entry).toMatchObject({ model: "csrr-gapless", verdict: "approximate" });
    expect(entry.band[1]).toBeGreaterThan(1.1 * 1.454e9);
  });
});

test.each([
  // A CSRR cell matches this board but for one narrow band.
  { model: "csrr-stub" },
  { model: "srr", cell: "t" },
  { model: "dgs", cell: "t", host: "lumped" },
])("the data of three cells of %j gives one cell's β", (form) => {
  const circuit = { ...form, cells: 3, values: linesOf(form.model)[0].typical };
  const sweep = { band: [5e7, 8e9], points: 201 };
  const [model] = dispersion(circuit, sweep).cases;
  const [data] = dispersion(simulate(circuit, sweep), { cells: 3 }).cases;
  const passing = ({ beta }) => beta.filter((_, k) => model.phaseVelocity[k] !== null);
  expect(largestGap(passing(data), passing(model))).toBeLessThan(1e-6);
  expect(data.warnings).toEqual([]);
});

test("full-wave boards of one and two cells predict seven", () => {
  const band = [3e8, 2.5e9];
  const boards = [load("crlh-case2.s4p"), load("crlh-case2-2cells.s4p")];
  const [cell] = fit(boards, {
    model: "coupled-crlh",
    joint: true,
    cells: [1, 2],
    fixture: true,
    host: "distributed",
    band,
  }).cases;
  const { s, frequency } = convert(load("crlh-case2-7cells.s4p"), { band });
  const predicted = simulate({ ...cell, cells: 7 }, { at: [...frequency], withFixture: true });
  expect(Math.hypot(...s.map((value, i) => value - predicted.s[i])) / Math.sqrt(s.length / 2)).toBeLessThan(0.03);
});

test("with no flag for the fit, tune names dimensions whose own simulation is balanced at 2.1 GHz", () => {
  const { status } = run(
    `tune ${example("sweep")} --target balanced,f_0=2.1GHz --report tune.html --plots plots -o tune.json`,
  );
  const { dimensions, sweep: found } = JSON.parse(readFileSync(here("tune.json"), "utf8"));
  expect([status, found.samples.length, found.circuit.verdict]).toEqual([0, 8, "good"]);
  expectWithin(dimensions, { m: 2.81, g: 0.2361 }, 0.015);
  const { f_0, f_se, f_sh } = unseen("crlh-m2.81-g0.2361").frequencies;
  expectWithin({ f_0, f_se }, { f_0: 2.1e9, f_se: f_sh }, 0.015);
  expect(readFileSync(here("tune.html"), "utf8")).toContain("Simulate next");
  expect(readdirSync(here("plots"))).toEqual(expect.arrayContaining(["L_L-m.svg", "C_L-g.svg"]));
  expect(JSON.parse(run("dispersion tune.json --points 3 --format json").stdout).cases[0].balanced).toBe(true);
});
