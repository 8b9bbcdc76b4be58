import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { fit } from "../../src/index.js";
import { Complex } from "../../src/network/complex.js";
import { removeFixtures } from "../../src/network/deembed.js";
import { largest, mix } from "../../src/network/dense.js";
import { selectPorts } from "../../src/network/network.js";
import { removeThru } from "../../src/network/thru.js";
import { codes, expectWithin, open } from "../helpers.js";
import { cascade, lines, section, series, shunt } from "./fixtures.js";

const GATED = [[2e7, 4e9], 200];
const UNGATED = [[4e8, 4e9], 91];
const ONE_LINE = [series(3e-9), shunt(1e-12)];
const TWO_LINES = [
  section(
    [
      [3e-9, 2e-10],
      [2e-10, 2e-9],
    ],
    [
      [0, 0],
      [0, 0],
    ],
  ),
  shunt(5e-13, 1e-12),
];

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const gap = (a, b) => largest(mix(1, a.s, -1, b.s));
const figureIn = ({ message }) => Number(/up to about ([\d.e-]+\d)/.exec(message)[1]);

/** A device between a half and its mirror image, less the thru, and how far that is from the device. */
function removed(half, device, sweep, { noise = 0, thruSweep = sweep, other = half } = {}) {
  const right = [...other].reverse();
  const board = cascade([...half, ...device, ...right], ...sweep);
  const thru = withNoise(cascade([...half, ...right], ...thruSweep), noise, 1);
  const cell = removeThru(board, thru, [1, 2, 3, 4].slice(0, board.ports));
  return { ...cell, error: gap(cell, cascade(device, ...sweep)) };
}

const fitted = (name, ports) =>
  fit(open(`test/samples/${name}-board.s${ports}p`), { thru: open(`test/samples/${name}-thru.s${ports}p`) }).cases[0];

test("a four-port thru takes its own coupling with it", () => {
  expectWithin(fitted("coupled", 4).optimized, { L_R: 2.3e-9, L_GR: 0.2e-9, C_GR: 0.04e-12 }, 1e-3);
});

test("a thru that cannot be gated is split through its half waves", () => {
  const result = fitted("ungated", 2);
  expectWithin(result.optimized, { L_R: 2.3e-9, C_L: 1.5e-12, L_L: 3.1e-9, C_R: 1.6e-12 }, 1e-3);
  expect(codes(result)).toContain("thru-not-gated");
});

test("a uniform line of any impedance and length comes off without a gate", () => {
  fc.assert(
    fc.property(between(30, 80), between(1e-11, 1e-9), (z, delay) => {
      expect(removed([lines([[z, delay]])], ONE_LINE, UNGATED).error).toBeLessThan(1e-3);
    }),
    { numRuns: 10 },
  );
});

const connector = fc.record({ c: between(0, 2.5e-13), l: between(0, 5e-10), body: between(0, 6e-11) });
const launch = ({ c, l, body }, shares = [1]) => [
  lines(shares.map(() => [50, body + 1e-15])),
  shunt(...shares.map((share) => share * c)),
  series(...shares.map(() => l)),
];

test("without a gate, connectors on a lossy line come off within the doubt that the warning gives", () => {
  fc.assert(
    fc.property(connector, between(44, 57), between(2e-11, 1e-9), between(0, 2e-3), (end, z, delay, noise) => {
      const { error, warnings } = removed([...launch(end), lines([[z, delay]], 0.01)], ONE_LINE, UNGATED, { noise });
      expect(error).toBeLessThan(figureIn(warnings[0]));
      // On a shorter line the connector is near the thru's middle, and only the warning holds.
      if (delay > 1.5e-10) expect(error).toBeLessThan(0.02);
    }),
    { numRuns: 15 },
  );
});

test.each([
  ["gated", GATED],
  ["ungated", UNGATED],
])("unlike coupled lines behind unlike launches come off, %s", (kind, sweep) => {
  fc.assert(
    fc.property(connector, between(45, 55), between(3e-10, 6e-10), between(0.04, 0.1), (end, z, delay, k) => {
      const pair = lines(
        [
          [z, delay],
          [1.1 * z, 1.04 * delay],
        ],
        0.01,
        [k, 0.6 * k],
      );
      const cell = removed([...launch(end, [1, 0.7]), pair], TWO_LINES, sweep, { noise: 3e-4 });
      expect(cell.error).toBeLessThan(0.015);
      expect(codes(cell).includes("thru-not-gated")).toBe(kind === "ungated");
    }),
    { numRuns: 4 },
  );
});

test("unlike ends, and a thru on another grid", () => {
  const [half, other] = [2e-13, 1.8e-13].map((c) => [shunt(c), lines([[53, 4e-10]])]);
  expect(removed(half, ONE_LINE, UNGATED, { other, thruSweep: [[3e8, 4.1e9], 40] }).error).toBeLessThan(0.01);
});

test("the gate finds a reflection that lies too deep for a connector", () => {
  const half = [lines([[50, 7e-10]]), shunt(1e-13), lines([[50, 5e-10]])];
  expect(removed(half, ONE_LINE, [[2e7, 3e9], 60], { thruSweep: [[1e7, 6e9], 600] }).error).toBeLessThan(0.005);
});

test("a four-port thru follows the board's port order", () => {
  const half = [
    lines(
      [
        [48, 3e-10],
        [55, 3.1e-10],
      ],
      0,
      [0.1, 0.05],
    ),
  ];
  const [board, thru, device] = [[...half, ...TWO_LINES, ...half], [...half, ...half], TWO_LINES].map((parts) =>
    selectPorts(cascade(parts, ...UNGATED), [1, 3, 2, 4]),
  );
  for (const order of [
    [1, 3, 2, 4],
    [4, 2, 3, 1],
    [1, 3],
  ])
    expect(gap(removeThru(board, thru, order), device)).toBeLessThan(1e-3);
});

test("coupling that cannot be removed is named, with its size", () => {
  const unlike = removed(
    [
      shunt(3e-13, 0),
      lines(
        [
          [50, 5e-10],
          [50, 5e-10],
        ],
        0,
        [0.1, 0.05],
      ),
    ],
    TWO_LINES,
    GATED,
  );
  expect(codes(unlike)).toEqual(["thru-coupling-left"]);
  expect(unlike.error).toBeLessThan(figureIn(unlike.warnings[0]));
  const drifting = (k) =>
    removed(
      [
        lines(
          [
            [50, 3e-10],
            [50, 5e-10],
          ],
          0,
          [k, k],
        ),
      ],
      TWO_LINES,
      GATED,
    );
  expect(codes(drifting(0))).toEqual([]);
  expect(drifting(0).error).toBeLessThan(1e-3);
  expect(codes(drifting(0.01))).toEqual(["thru-coupling-left"]);
  expect(() => drifting(0.2)).toThrow(/thru: its coupling cannot be split.* by 2\.\d+ GHz\. Give a --band/);
});

test("a known two-port comes off each port", () => {
  const half = [shunt(3e-13), lines([[60, 1e-10]], 0.01)];
  const { s } = cascade(half, ...UNGATED);
  const board = cascade([...half, ...ONE_LINE, half[1], half[0]], ...UNGATED);
  const cell = removeFixtures(board, (point) => {
    const [outer, through, inner] = [0, 2, 6].map((i) => Complex.at(s, 8 * point + i));
    return { outer, through, inner };
  });
  expect(gap(cell, cascade(ONE_LINE, ...UNGATED))).toBeLessThan(1e-9);
});
