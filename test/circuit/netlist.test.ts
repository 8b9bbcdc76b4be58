import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parametersOf } from "../../src/circuit/cell.js";
import { CHUNK } from "../../src/circuit/chunk.js";
import { valueList } from "../../src/circuit/circuit.js";
import { simulate, spice } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { inverse } from "../../src/network/dense.js";
import { range } from "../../src/network/numbers.js";
import { BAND, entry, factor, largestGap, valuesFor } from "../helpers.js";

const own = (netlist, more = {}) => ({ model: "cell.cir", netlist, values: {}, ...more });
const cell = (cards, pins = "a b") => `.subckt cell ${pins}\n${cards.replaceAll(";", "\n")}\n.ends`;
const MIXED = readFileSync("test/samples/mixed.cir", "utf8");
/** 1 nH and 1 pF resonate here. */
const RESONANCE = 1 / (2 * Math.PI * Math.sqrt(1e-21));

test.each([
  ["a series resonance", "L1 a m 1n;C1 m b 1p", RESONANCE, 0, 1],
  ["a tank at resonance", "L1 a b 1n;C1 a b 1p", RESONANCE, 1, 0],
  ["a trap at resonance", "R1 a b 0;L1 a m 1n;C1 m 0 1p", RESONANCE, -1, 0],
  ["two like traps at resonance", "R1 a b 0;L1 a m 1n;C1 m 0 1p;L2 b n 1n;C2 n 0 1p", RESONANCE, -1, 0],
  ["a loop of shorts", "R1 a b 0;L1 a b 0;R2 a a 0;C1 a 0 0", 1e9, 0, 1],
  ["capacitors at 0 Hz", "C1 a m 1p;C2 m b 1p", 0, 1, 0],
  ["inductors at 0 Hz", "L1 a b 1n;L2 a b 2n", 0, 0, 1],
  ["an island", "R1 a b 100;C1 m n 1p;L1 m n 1n", RESONANCE, 0.5, 0.5],
  ["values that cancel", "L1 a m 1n;L2 m n -1n;R1 n k -50;R2 k b 50", 1e9, 0, 1],
  ["a negative resistance", "R1 a b -50", 1e9, -1, 2],
  ["a half-wave line", "T1 a 0 b 0 Z0=20 TD=0.5n", 1e9, 0, -1],
  ["a crossed line", "T1 a 0 0 b Z0=20 TD=1n", 1e9, 0, -1],
  ["a line of no length", "T1 a 0 b 0 Z0=20 TD=0", 1e9, 0, 1],
  ["an open quarter-wave stub", "R1 a b 0;T1 a 0 m n Z0=20 TD=0.25n", 1e9, -1, 0],
  ["a perfect transformer", "L1 a 0 1n;L2 b 0 1n;K1 L1 L2 1;C1 a 0 1p", RESONANCE, 0, 1],
  ["a grounded pin", "X1 a b 0 r\n.ends\n.subckt r x y z\nR1 x y 0;R2 y z 25", 1e9, -0.5, 0.5],
])("%s", (_, cards, frequency, s11, s21) => {
  const network = simulate(own(cell(cards)), { at: [frequency] });
  expect(largestGap([...entry(network, 0, 1, 1), ...entry(network, 0, 2, 1)], [s11, 0, s21, 0])).toBeLessThan(1e-10);
});

test("any network of R, L and C agrees with nodal analysis", () => {
  const node = fc.integer({ min: 0, max: 6 });
  const part = fc.tuple(fc.constantFrom("R", "L", "C"), node, node, factor(30));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 16 }), (drawn) => {
      const omega = 2 * Math.PI * 1e9;
      const parts = [...drawn, ...range(6).map((k) => ["R", k + 1, 0, 1000])];
      const y = new Float64Array(72);
      const cards = parts.map(([kind, a, b, size], k) => {
        const [imaginary, admittance] = { R: [0, 1 / size], L: [1, -1 / size], C: [1, size] }[kind];
        for (const [i, j, sign] of [
          [a, a, 1],
          [b, b, 1],
          [a, b, -1],
          [b, a, -1],
        ])
          if (i && j) y[2 * (6 * i + j - 7) + imaginary] += sign * admittance;
        return `${kind}${k} ${a} ${b} ${size * { R: 50, L: 50 / omega, C: 1 / (50 * omega) }[kind]}`;
      });
      for (const port of range(3)) y[14 * port] += 1;
      const z = inverse(y, 6);
      const wanted = range(3).flatMap((i) => range(6).map((k) => 2 * z[12 * i + k] - Number(k === 2 * i)));
      expect(largestGap(simulate(own(cell(cards.join(";"), "1 2 3")), { at: [1e9] }).s, wanted)).toBeLessThan(1e-9);
    }),
    { numRuns: 40 },
  );
});

test("a deep stop band keeps its digits", () => {
  const netlist = cell("C1 a m 2p;L1 m 0 5n;C2 m b 2p");
  const [ours, ladder] = [own(netlist), { model: "lh", values: { C_L: 1e-12, L_L: 5e-9 } }].map((spec) =>
    Math.hypot(...entry(simulate({ ...spec, cells: 40 }, { at: [1e8] }), 0, 2, 1)),
  );
  expect(ladder).toBeLessThan(1e-100);
  expect(ours / ladder).toBeCloseTo(1, 8);
});

test.each([
  own(`.param R=-20 Z=35 T=0.5n C=1p\n${cell("R1 a m {R};T1 m 0 b n Z0={Z} TD={T};C1 n 0 {C}")}`, { cells: 3 }),
  own(MIXED, { dispersive: true, cells: 2, values: { Rs_Ls: 0.3, R0_Td: 1, tan_delta: 0.01 } }),
])("derivatives are exact, by values of 0 too: %#", (spec) => {
  const { circuit, values } = buildCircuit(spec);
  const list = valueList(circuit, values);
  const frequency = Float64Array.of(1e7, 1e9, 2.7e9);
  const used = (block) => [...block].filter((_, i) => i % (2 * CHUNK) < 6);
  const slopes = circuit.respond(list, frequency, 50, true).slopes.map(used);
  list.forEach((value, p) => {
    const step = 1e-6 * (value || 1);
    const [up, down] = [step, -step].map((h) =>
      used(circuit.respond(list.with(p, value + h), frequency, 50, false).value),
    );
    expect(
      largestGap(
        up.map((high, i) => high - down[i]),
        slopes[p].map((slope) => 2 * step * slope),
      ),
    ).toBeLessThan(1e-11);
  });
});

test.each([
  { model: "coupled-crlh", cell: "t", cells: 7 },
  { model: "crlh", cell: "pi", cells: 1 },
  { model: "csrr", cell: "t", cells: 2 },
])("an exported netlist with dispersive loss is the built-in dispersive model: %o", (form) => {
  const plain = valuesFor(form.model);
  const parameters = parametersOf({ ...form, dispersive: true });
  const values = Object.fromEntries(
    parameters.map(({ name, unit }, k) => [name, plain[name] ?? (unit ? k / 20 : 0.02)]),
  );
  const shared = { dispersive: true, referenceFrequency: 2e9, values };
  const exported = own(spice({ ...form, values: plain }), shared);
  const losses = (list) =>
    Object.fromEntries(
      list.filter(({ role }) => role === "loss").map(({ name, unit, lossOf }) => [name, [unit, lossOf]]),
    );
  expect(losses(buildCircuit(exported).circuit.parameters)).toEqual(losses(parameters));
  const [ours, builtIn] = [exported, { ...form, ...shared }].map(
    (spec) => simulate(spec, { band: BAND, points: 15 }).s,
  );
  expect(largestGap(ours, builtIn)).toBeLessThan(1e-8);
});

test("loss keeps clear of the user's names, and a constant inductor has its own", () => {
  const netlist = `.param TAN_DELTA=1p R0_a=1 L_a=1n\n${cell("L1 a m {L_a};R1 m n {R0_a};L2 n b 2n;C1 b 0 {tan_delta}")}`;
  const { parameters } = buildCircuit(own(netlist, { dispersive: true })).circuit;
  expect(parameters.slice(3).map(({ name }) => name)).toEqual(["R0_a_", "Rs_a", "R0_L2", "Rs_L2", "tan_delta_"]);
});

test("a netlist's loss is written as positive elements that read back", () => {
  const spec = own(MIXED, { dispersive: true, values: { tan_delta: 0.02, Rs_Ls: 0.5, R0_Td: 0.2, Rs_Td: 0.4 } });
  const text = spice(spec, { band: BAND });
  expect(text).not.toMatch(/^[RLC].*[ {(]-/m);
  const [back, exact] = [own(text), spec].map((each) => simulate(each, { band: BAND, points: 31 }).s);
  expect(largestGap(back, exact)).toBeLessThan(1e-3);
});

test("the work grows with a ladder's length, and with the logarithm of its cells", () => {
  const ladder = (n) =>
    cell(
      range(n)
        .map((k) => `L${k} n${k} n${k + 1} {L${k}};C${k} n${k + 1} 0 1p;.param L${k}=1n`)
        .join(";"),
      `n0 n${n}`,
    );
  const work = (n, cells = 1) => buildCircuit(own(ladder(n), { cells })).circuit.work();
  expect(work(100) / work(10)).toBeLessThan(12);
  expect(work(10, 512) / work(10, 8)).toBeLessThan(3);
});
