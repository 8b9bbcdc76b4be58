import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { TABLE_2, TABLE_3, TABLE_4 } from "../../scripts/thesis/tables.js";
import { namesIn } from "../../src/circuit/elements.js";
import { shapesOf } from "../../src/circuit/form.js";
import { linesOf, MODEL_NAMES } from "../../src/circuit/models/catalogue.js";
import { onHost } from "../../src/circuit/models/line.js";
import { dispersion, simulate, spice } from "../../src/index.js";
import { Complex, ONE } from "../../src/network/complex.js";
import { BAND, expectWithin, factor, largestGap, load, near, valuesFor } from "../helpers.js";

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

const SINGLE = MODEL_NAMES.filter((model) => linesOf(model).length === 1);
const FORMS = SINGLE.flatMap((model) => shapesOf(linesOf(model)).map((shape) => ({ model, ...shape })));
const WIDE = { band: [5e7, 8e9], points: 400 };
const kinds = ({ bands }) => bands.map(({ kind }) => kind);
const typical = ({ model, host = "lumped" }) => onHost(linesOf(model)[0], host).typical;
const passing = ({ beta, phaseVelocity }, like = phaseVelocity) => beta.filter((_, k) => like[k] !== null);

test("a lossy L cell has cosh γ = 1 + Z·Y/2, and an impedance for each direction", () => {
  fc.assert(
    fc.property(near(valuesFor("crlh")), fc.boolean(), fc.integer({ min: 2, max: 80 }), (own, reversed, step) => {
      const [values, omega] = [{ ...own, R_R: 0.8, G_R: 2e-4 }, 2e8 * Math.PI * step];
      const z = new Complex(values.R_R, omega * own.L_R - 1 / (omega * own.C_L));
      const y = new Complex(values.G_R, omega * own.C_R - 1 / (omega * own.L_L));
      const circuit = { model: "crlh", cell: "l", reversed, values };
      const at = [1e8 * step];
      for (const wave of dispersion([circuit, simulate(circuit, { at })], { at }).cases) {
        const growth = new Complex(wave.attenuation[0], wave.beta[0]).exp();
        const cosh = growth.plus(ONE.over(growth)).scaled(0.5);
        expect(cosh.minus(ONE).over(z.times(y)).minus(new Complex(0.5)).abs()).toBeLessThan(1e-7);
        expect(wave.attenuation[0]).toBeGreaterThan(0);
        const ends = [wave.blochImpedance, wave.reverseBlochImpedance].map(({ re, im }) => new Complex(re[0], im[0]));
        const [atArm, atShunt] = reversed ? ends.reverse() : ends;
        // An endless ladder looks the same with one more cell.
        expect(
          z
            .plus(ONE.over(y.plus(ONE.over(atArm))))
            .minus(atArm)
            .abs(),
        ).toBeLessThan(1e-5);
        expect(atArm.minus(atShunt).minus(z).abs()).toBeLessThan(1e-5);
      }
    }),
    { numRuns: 30 },
  );
});

test.each(FORMS)("$model, $cell, $host: the curve is left-handed where the bands are, and its data agrees", (form) => {
  const circuit = { ...form, values: typical(form) };
  const [model, data] = dispersion([circuit, simulate(circuit, WIDE)], WIDE).cases;
  const kindAt = (f) => model.bands.find(({ from, to }) => f > from && f < (to ?? Infinity))?.kind;
  const drawn = model.beta.map((beta, k) =>
    model.phaseVelocity[k] === null ? "stop" : beta < 0 ? "left-handed" : "right-handed",
  );
  expect(model.frequency.filter((f, k) => (kindAt(f) ?? drawn[k]) !== drawn[k])).toEqual([]);
  expect(largestGap(passing(data, model.phaseVelocity), passing(model))).toBeLessThan(1e-6);
  expect("reverseBlochImpedance" in data).toBe(form.cell === "l");
});

/** Its two transmission zeros are `apart` times apart. At 1 they leave no trace in the phase. */
function dualCell(apart) {
  const [series, shunt] = ["series", "shunt"].map((side) => linesOf("dual-crlh")[0][side].flatMap(namesIn));
  const entryOf = (name, share) => [name, name.startsWith("L") ? 3e-9 : 1.2e-12 * share];
  const values = [...series.map((name) => entryOf(name, 1)), ...shunt.map((name) => entryOf(name, apart ** 2))];
  return { model: "dual-crlh", values: Object.fromEntries(values) };
}

test("a dual CRLH is right-handed below its gap and left-handed above, as a model, a netlist and noisy data", () => {
  fc.assert(
    fc.property(fc.oneof(fc.constant(1), factor(1.5)), fc.constantFrom(0, 0.3, 2), fc.nat(), (apart, R_R, seed) => {
      const lossless = dualCell(apart);
      const circuit = { ...lossless, values: { ...lossless.values, R_R } };
      const netlist = { model: "dual.cir", netlist: spice(circuit), values: {} };
      const sweep = { band: [2e8, 12e9], points: 201 };
      const data = withNoise(simulate(circuit, sweep), 3e-4, seed);
      const [model, ...others] = dispersion([circuit, netlist, data], sweep).cases;
      for (const found of [model, ...others]) {
        expect(kinds(found)).toEqual(["right-handed", "stop", "left-handed"]);
        expect(largestGap(passing(found, model.phaseVelocity), passing(model))).toBeLessThan(0.1);
      }
    }),
    { numRuns: 15 },
  );
});

test("a lossy transmission zero lies in a stop band, though the impedance is real there", () => {
  const netlist = ".subckt dual a b\nL1 a b 3n\nC1 a b 1.2p\nR1 a b 900\nL2 b m 3n\nC2 m n 1.5p\nR2 n 0 2\n.ends\n";
  const circuit = { model: "dual.cir", netlist, values: {} };
  for (const found of dispersion([circuit, simulate(circuit, WIDE)], WIDE).cases)
    expect(kinds(found)).toEqual(["right-handed", "stop", "left-handed"]);
});

test.each([
  [{ model: "dual-crlh" }, 2],
  [{ model: "crlh", cell: "l" }, 4],
])("a board of %j gives one cell's curve", (form, cells) => {
  const [circuit, sweep] = [
    { ...form, cells, values: typical(form) },
    { ...WIDE, points: 101 },
  ];
  // Each alone, so that the data has to find its own circuit.
  const [model, data] = [circuit, simulate(circuit, sweep)].map((one) => dispersion(one, { ...sweep, cells }).cases[0]);
  expect(largestGap(passing(data, model.phaseVelocity), passing(model))).toBeLessThan(1e-6);
  expect(data.warnings).toEqual([]);
});

test("a board takes its branch from the circuit beside it only if that matches", () => {
  const circuit = { model: "crlh", values: valuesFor("crlh"), cells: 5 };
  const sweep = { band: BAND, points: 61, cells: 5 };
  const stranger = { model: "lh", values: valuesFor("lh") };
  const [, data] = dispersion([stranger, simulate(circuit, { band: BAND, points: 61 })], sweep).cases;
  expect(largestGap(data.beta, dispersion(circuit, sweep).cases[0].beta)).toBeLessThan(1e-6);
});

test("a board of a cell that is in no catalogue takes its branch from its own netlist", () => {
  const lines = "L1 a m 3n\nC1 m b 1p\nL2 a b 9n\nL3 b 0 4n\nC2 b 0 1p\nL4 b n 2n\nC3 n 0 1.5p\nL5 b k 5n\nC4 k 0 3p";
  const circuit = { model: "odd.cir", netlist: `.subckt odd a b\n${lines}\n.ends\n`, values: {}, cells: 4 };
  const [model, data] = dispersion([circuit, simulate(circuit, WIDE)], { ...WIDE, cells: 4 }).cases;
  expect(largestGap(passing(data, model.phaseVelocity), passing(model))).toBeLessThan(1e-6);
  expect(data.warnings).toEqual([]);
});

test.each([
  ["shunt branch", "L1 a m 10n\nR1 m b 0.03\nC1 a b 0.1p", "", "C2 b 0 1f"],
  ["series arm", "L1 a m 1n\nC1 m 0 5p", "R2 a b 0", "L2 a b 5p"],
])("a two-port with no %s has no bands, as a circuit and as data", (arm, lines, none, small) => {
  const circuitOf = (body) => ({ model: "part.cir", netlist: `.subckt part a b\n${body}\n.ends\n`, values: {} });
  const part = circuitOf(`${lines}\n${none}`);
  const data = simulate(part, WIDE);
  for (const input of [part, data, withNoise(data, 1e-3, 1)])
    expect(() => dispersion(input, WIDE)).toThrow(`shows no ${arm}, so it has no bands`);
  const whole = circuitOf(`${lines}\n${small}`);
  for (const found of dispersion([whole, simulate(whole, WIDE)], WIDE).cases)
    expect(kinds(found)[0]).toBe("right-handed");
});
