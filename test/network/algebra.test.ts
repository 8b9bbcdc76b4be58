import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { convert, info, joinParts, simulate } from "../../src/index.js";
import { renormalise } from "../../src/network/convert.js";
import { removeDelays } from "../../src/network/deembed.js";
import { selectPorts } from "../../src/network/network.js";
import { BAND, codes, entry, factor, largestGap, load, near, valuesFor } from "../helpers.js";

const cell = (values = valuesFor("coupled-crlh"), options = {}) =>
  simulate({ model: "coupled-crlh", values }, { band: BAND, points: 101, ...options });

test("renormalising gives what the circuit gives at that reference", () => {
  fc.assert(
    fc.property(near(valuesFor("coupled-crlh")), factor(5), (values, k) => {
      expect(largestGap(renormalise(cell(values), 50 * k).s, cell(values, { z0: 50 * k }).s)).toBeLessThan(1e-11);
    }),
  );
});

test("a feed of a quarter period turns a reflection by 180° and a transmission by 90°", () => {
  const one = {
    name: "",
    ports: 2,
    frequency: Float64Array.of(1e9),
    s: Float64Array.of(0.6, 0, 0.8, 0, 0.8, 0, -0.6, 0),
    z0: [50, 50],
    warnings: [],
  };
  expect(largestGap(convert(one, { feeds: [250e-12, 0] }).s, [-0.6, 0, 0, 0.8, 0, 0.8, -0.6, 0])).toBeLessThan(1e-15);
});

test("a 2x-thru with mismatched launches comes off a device", () => {
  const half = "C1 a 0 0.15p\nT1 a 0 m 0 Z0=50 TD=400p";
  const around = (middle) => ({
    model: "n",
    values: {},
    netlist: `*\n.subckt h a m\n${half}\n.ends\n.subckt cellfit a b params: x=1\nX1 a m h\nX2 b n h\n${middle}\n.ends`,
  });
  const sweep = { band: [1e7, 1e10], points: 1000 };
  const device = "L1 m n {x*1n}\nC2 n 0 0.3p";
  const bare = convert(simulate(around(device), sweep), {
    thru: simulate(around("R1 m n {x*1e-6}"), sweep),
    band: [1e7, 8e9],
  });
  const truth = simulate(
    { model: "n", values: {}, netlist: `*\n.subckt d m n params: x=1\n${device}\n.ends` },
    { at: [...bare.frequency] },
  );
  expect(largestGap(bare.s, truth.s)).toBeLessThan(0.005);
});

test("parts on different grids join without interpolation, and the rest stays missing", () => {
  const [a, b] = [cell(undefined, { at: [1e9, 2e9] }), cell(undefined, { at: [1.5e9, 2e9] })];
  const board = joinParts([
    { network: selectPorts(a, [1, 3]), ports: [1, 3] },
    { network: selectPorts(b, [1, 4]), ports: [1, 4] },
  ]);
  expect([...board.frequency]).toEqual([1e9, 1.5e9, 2e9]);
  expect(entry(board, 0, 3, 1)).toEqual(entry(a, 0, 3, 1));
  expect(entry(board, 1, 4, 1)).toEqual(entry(b, 0, 4, 1));
  expect(entry(board, 1, 3, 1)[0]).toBeNaN();
  expect(info(board).missing).toContain("S21");
});

test("health: a lossless cell is passive, reciprocal and symmetric, and its noise is measured", () => {
  const clean = info(cell());
  expect(clean.health.passivity).toBeCloseTo(1, 6);
  expect(codes(clean)).toEqual([]);
  expect(info(withNoise(cell(undefined, { points: 801 }), 1e-3, 5)).health.noise / 1e-3).toBeCloseTo(1, 1);
});

test("health names gain, unequal feeds and a one-way device", () => {
  expect(codes(info(load("csrr.s4p")))).toContain("not-passive");
  expect(codes(info(removeDelays(cell(), [0, -5e-11, 0, -8e-11])))).toContain("not-symmetric");
  expect(
    codes(info({ ...cell(), s: cell().s.map((value, i) => (i % 32 === 2 || i % 32 === 3 ? 0.2 * value : value)) })),
  ).toContain("not-reciprocal");
});
