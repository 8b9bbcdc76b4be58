import { resolve } from "node:path";
import { expect, test } from "vitest";
import { convert, fit } from "../../src/index.js";
import { entry, expectWithin, open } from "../helpers.js";

const load = (name) => open(resolve("../shared/data/public", name));
const one = (name, options = {}) => fit(load(name), options).cases[0];

test("a π band-pass filter gives its designer's values", () => {
  const { extracted, optimized } = one("lc-bandpass-pi-crlh-topology-designer.s2p", { model: "crlh", cell: "pi" });
  for (const values of [extracted, optimized])
    expectWithin(values, { L_R: 43.636e-9, C_L: 2.419e-12, L_L: 2.077e-9, C_R: 50.812e-12 }, 1e-3);
});

test("a transistor is poor, with the reason", () => {
  expect(one("nxp-bfu520-noise.s2p")).toMatchObject({
    verdict: "poor",
    reason: expect.stringContaining("no passive cell"),
  });
});

test("a coupled microstrip gives Cadence PowerSI's values", () => {
  const { optimized } = one("coupled-microstrip-500mil-polar.s4p", {
    model: "coupled-rh",
    host: "distributed",
    loss: true,
    band: [7.5e8, 1.25e9],
  });
  expectWithin(optimized, { L_G: 5.30985e-9, L_GR: 1.96723e-9, C_G: 0.76169e-12, C_GR: 0.256309e-12 }, 0.005);
});

test.each([
  [3, 3],
  [3, 1 / 3],
  [1 / 3, 3],
  [1 / 3, 1 / 3],
])("a series LC is found from a netlist that is off by %f and %f", (a, b) => {
  const netlist = `* series\n.param L=${24 * a}n C=${70 * b}p\n.subckt lc in out\nL1 in m {L}\nC1 m out {C}\n.ends\n`;
  expectWithin(one("lc-series-24nh-70pf-designer.s2p", { netlist }).optimized, { L: 24e-9, C: 70e-12 }, 1e-3);
});

test("a 200 mm line less a 100 mm thru is 100 mm of matched FR4 microstrip", () => {
  const line = convert(load("microstrip-fr4-200mm-anritsu.s2p"), { thru: load("microstrip-fr4-100mm-anritsu.s2p") });
  const point = line.frequency.findIndex((frequency) => frequency >= 1e9 - 1);
  const [re, im] = entry(line, point, 2, 1);
  const phase = 2 * Math.PI - Math.atan2(im, re);
  expect(Math.abs(((phase * 299792458) / (2 * Math.PI * line.frequency[point] * 0.1)) ** 2 - 3.33)).toBeLessThan(0.03);
  expect(Math.hypot(...entry(line, point, 1, 1))).toBeLessThan(0.03);
});

test("two measured FR-4 lines, fitted jointly, give the substrate's permittivity", () => {
  const lines = [100, 200].map((length) => open(`../shared/data/public/microstrip-fr4-${length}mm-anritsu.s2p`));
  const form = { model: "rh", host: "distributed", fixture: true, dispersive: true };
  const { cases } = fit(lines, { ...form, joint: true, cells: [1, 2], band: [5e7, 3e9], length: 0.1 });
  for (const { rms } of cases) expect(rms).toBeLessThanOrEqual(0.01);
  const { L_R, C_R } = cases[0].optimized;
  expect(Math.abs(L_R * C_R * (299_792_458 / 0.1) ** 2 - 3.33)).toBeLessThanOrEqual(0.06);
  expectWithin(cases[0].lines[0], { effectivePermittivity: 3.32, impedance: 48.7 }, 0.005);
});
