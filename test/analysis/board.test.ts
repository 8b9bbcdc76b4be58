import fc from "fast-check";
import { expect, test } from "vitest";
import { withoutFittedFixture } from "../../src/analysis/board.js";
import { convert, crosstalk, design, simulate, spice } from "../../src/index.js";
import { byChainMatrices, caseFor, fixtureFor } from "../fitted-boards.js";
import { BAND, codes, entry, largestGap, valuesFor } from "../helpers.js";

const line = caseFor("crlh");
const pair = caseFor("coupled-crlh");
const SWEEP = { band: BAND, points: 21 };

test("a board is its feeds, fixture and cells as chain matrices give them, at any reference", () => {
  const boards = fc.record({
    cells: fc.integer({ min: 0, max: 5 }),
    launch: fc.constantFrom("shunt-first", "series-first"),
    own: fc.constantFrom(50, 75),
    z0: fc.constantFrom(25, 50, 75),
    feeds: fc.constantFrom(undefined, [40e-12, 90e-12]),
    frequency: fc.integer({ min: 1e9, max: 3e9 }),
  });
  fc.assert(
    fc.property(boards, ({ cells, launch, own, z0, feeds, frequency }) => {
      const board = { ...line, cells, feeds, fixture: fixtureFor(2, { launch, z0: own }) };
      const network = simulate(board, { at: [frequency], z0, withFixture: true });
      const found = [...entry(network, 0, 1, 1), ...entry(network, 0, 2, 1)];
      expect(largestGap(found, byChainMatrices(board, frequency, z0))).toBeLessThan(1e-9);
    }),
  );
});

test("each feed goes back to the port of the file that it came from", () => {
  const feeds = [10e-12, 20e-12, 30e-12, 40e-12];
  const board = simulate({ ...pair, fixture: undefined, ports: [1, 3, 2, 4], feeds }, { ...SWEEP, withFixture: true });
  const bare = convert(board, { feeds: [10e-12, 30e-12, 20e-12, 40e-12] });
  expect(largestGap(bare.s, simulate(pair, SWEEP).s)).toBeLessThan(1e-12);
});

test("data loses the fixture that a simulation puts back, also at another reference", () => {
  const bare = withoutFittedFixture(pair, simulate(pair, { ...SWEEP, z0: 75, withFixture: true }));
  expect(largestGap(bare.s, simulate(pair, SWEEP).s)).toBeLessThan(1e-9);
});

test("what has no fixture, no cells or a fixture of other ports is refused", () => {
  const withFixture = { ...SWEEP, withFixture: true };
  expect(() => simulate({ ...line, fixture: undefined }, withFixture)).toThrow(/no fixture and no feeds/);
  expect(() => simulate({ model: "crlh", values: line.optimized }, withFixture)).toThrow(/no fixture and no feeds/);
  expect(() => simulate({ ...line, fixture: pair.fixture }, withFixture)).toThrow(/fixture has 4 ports/);
  expect(() => simulate({ ...line, cells: 0 })).toThrow(/--cells 0: give a whole number from 1/);
});

test("one cell stands in for a thru's case, except with its fixture", () => {
  const thru = { ...line, cells: 0, joint: [1, 0] };
  expect(simulate(thru, SWEEP).s).toEqual(simulate(line, SWEEP).s);
  expect(codes(simulate(thru, { ...SWEEP, withFixture: true }))).toEqual([]);
});

test("every cascade of a cell that was fitted alone with model error is warned of", () => {
  const alone = { ...pair, residual: "model-error", fittedCells: 1, cells: 7 };
  const CODE = "port-effects-repeat";
  expect(codes(simulate(alone, { withFixture: true }))).toContain(CODE);
  expect(codes(crosstalk(alone, SWEEP).cases[0])).toContain(CODE);
  expect(codes(design(alone, { points: 3, bound: { L_L: [2e-9, 4e-9] } }))).toContain(CODE);
  expect(spice(alone)).toContain("--joint --fixture");
  expect(codes(simulate({ ...alone, joint: [1, 1] }))).toContain(CODE);
  for (const change of [{ cells: 1 }, { fittedCells: 3 }, { joint: [1, 0] }, { residual: "noise" }])
    expect(codes(simulate({ ...alone, ...change }))).not.toContain(CODE);
});

test("a dispersive value turns dispersive loss on, and one that needs more names the flags", () => {
  const values = { ...valuesFor("crlh"), TAN_DELTA: 0.02 };
  const { s } = simulate({ model: "crlh", values }, SWEEP);
  expect(s).toEqual(simulate({ model: "crlh", dispersive: true, values }, SWEEP).s);
  expect(largestGap(s, simulate(line, SWEEP).s)).toBeGreaterThan(0.01);
  expect(() => simulate({ model: "crlh", values: { ...values, d_R: 0.01 } })).toThrow(/--host distributed/);
});
