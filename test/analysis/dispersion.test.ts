import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2, TABLE_3, TABLE_4 } from "../../scripts/thesis/tables.js";
import { dispersion, simulate } from "../../src/index.js";
import { BAND, expectWithin, largestGap, load, near, valuesFor } from "../helpers.js";

const of = (model, values, options = {}, form = {}) => dispersion({ model, values, ...form }, options).cases[0];
const ghz = (frequency) => Number((frequency / 1e9).toFixed(3));

test.each([
  [0, 0.977, 1.163, 2.471],
  [1, 0.756, 0.879, 2.148],
  [2, 0.881, 1.062, 2.36],
])("Table 4's f_CL is the left-handed estimate and not (5.1), case %i", (k, f_CL, estimate, f_0) => {
  const { frequencies } = of("coupled-crlh", TABLE_2[k]);
  expect([frequencies.f_CL, frequencies.f_CL_LH, frequencies.f_0].map(ghz)).toEqual([f_CL, estimate, f_0]);
  expectWithin({ f_CL: frequencies.f_CL_LH, f_0: frequencies.f_0 }, TABLE_4[k], 0.012);
});

test("the CSRR line's edges, and the corrected (2.29)", () => {
  const {
    frequencies: { f_L, f_L_LH, f_H, f_z },
    bands,
  } = of("coupled-csrr", TABLE_3);
  expect([f_L, f_L_LH, f_H, f_z].map(ghz)).toEqual([0.94, 0.989, 1.401, 0.577]);
  expect(bands.map(({ kind }) => kind)).toEqual(["stop", "left-handed", "stop", "right-handed", "stop"]);
});

test("a balanced line has no gap", () => {
  const values = { L_R: 2.5e-9, C_L: 1e-12, L_L: 2.5e-9, C_R: 1e-12 };
  expect(of("crlh", values)).toMatchObject({
    balanced: true,
    bands: ["stop", "left-handed", "right-handed", "stop"].map((kind) => ({ kind })),
  });
  expect(of("crlh", valuesFor("crlh")).balanced).toBe(false);
});

test("β and the Bloch impedance follow (2.25) and (2.26), and the velocities are opposed in the left-handed band", () => {
  fc.assert(
    fc.property(near(valuesFor("crlh")), (values) => {
      const { L_R, C_L, L_L, C_R } = values;
      const { from, to } = of("crlh", values).bands[1];
      const omega = Math.PI * (from + to);
      const [x, b] = [omega * L_R - 1 / (omega * C_L), omega * C_R - 1 / (omega * L_L)];
      const wave = of("crlh", values, { at: [(from + to) / 2] });
      expect(wave.beta[0]).toBeCloseTo(-Math.acos(1 - (x * b) / 2), 8);
      expect(wave.homogeneousBeta[0]).toBeCloseTo(-Math.sqrt(x * b), 8);
      expect(wave.blochImpedance.re[0]).toBeCloseTo(Math.sqrt((x / b) * (1 - (x * b) / 4)), 6);
      expect([wave.phaseVelocity[0] < 0, wave.groupVelocity[0] > 0]).toEqual([true, true]);
    }),
  );
});

test("a plain line's two velocities are its length over √(LC)", () => {
  const line = of("rh", { L_R: 5e-9, C_R: 2e-12 }, { at: [1e9, 7e9], length: 0.02 }, { host: "distributed" });
  expect(largestGap([...line.phaseVelocity, ...line.groupVelocity], Array(4).fill(2e8))).toBeLessThan(10);
  expect(of("lh", valuesFor("lh")).bands.map(({ kind }) => kind)).toEqual(["stop", "left-handed"]);
});

test.each([1, 7])("data of %i cells gives the model's curve", (cells) => {
  const circuit = { model: "crlh", values: valuesFor("crlh"), cells };
  const [model, data] = dispersion([circuit, simulate(circuit, { band: BAND })], { band: BAND, cells }).cases;
  expect(largestGap(data.beta, model.beta)).toBeLessThan(1e-6);
  expectWithin(data.frequencies, { f_CL: model.frequencies.f_CL, f_0: model.frequencies.f_0 }, 3e-3);
});

test.each(["crlh", "csrr"])("a distributed %s cell's edges are where its own curve has them", (model) => {
  const circuit = { model, host: "distributed", values: valuesFor(model) };
  const [exact, curve] = dispersion([circuit, simulate(circuit, { band: BAND, points: 3001 })]).cases.map(
    ({ bands }) => bands[1],
  );
  expectWithin(curve, { from: exact.from, to: exact.to }, 1e-3);
});

test("full-wave data shows its left-handed band", () => {
  expect(dispersion(load("crlh-case2.s4p")).cases[0].bands[1]).toMatchObject({
    kind: "left-handed",
    from: expect.closeTo(8.65e8, -7),
  });
});
