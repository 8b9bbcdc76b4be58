import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { simulate } from "../../src/index.js";
import { selectPorts } from "../../src/network/network.js";
import { boardsAmong } from "../../src/web/work/board-parts.js";
import { BAND, BOARD, load } from "../helpers.js";

const PORTS = Object.values(BOARD);
const parts = Object.keys(BOARD).map((part) => load(`board7-${part}.s2p`));
const named = (networks, names) => networks.map((network, k) => ({ ...network, name: names[k] }));
const portsOf = (networks) => boardsAmong(networks).map((board) => board.map(({ ports }) => ports));
const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });

test("the data alone places the parts of a board, in whatever order they come", () => {
  fc.assert(
    fc.property(orders, (order) => {
      expect(
        portsOf(
          named(
            order.map((k) => parts[k]),
            "abcd",
          ),
        ),
      ).toEqual([order.map((k) => PORTS[k])]);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test("a part that was measured the other way round gets its ports the other way round", () => {
  expect(
    portsOf(
      [parts[0], selectPorts(parts[1], [2, 1]), parts[2], parts[3]].map((one, k) => ({ ...one, name: parts[k].name })),
    ),
  ).toEqual([
    [
      [1, 3],
      [4, 1],
      [1, 2],
      [3, 4],
    ],
  ]);
});

test.each([
  ["b_NEXT b_FEXT b_aggressor b_victim"],
  ["b_S31 b_S41 b_S21 b_S43"],
  ["NearEnd FarEnd Generator Receptor"],
  ["b-near b-far b-thru b-p3p4"],
])("names settle a symmetric board, whose two ends reflect alike: %s", (names) => {
  const board = simulate({ model: "coupled-crlh", values: TABLE_2[1] }, { band: BAND, points: 60 });
  expect(
    portsOf(
      named(
        PORTS.map((ports) => selectPorts(board, ports)),
        names.split(" "),
      ),
    ),
  ).toEqual([PORTS]);
});

test("two boards that come together stay two", () => {
  const second = named(
    parts,
    Object.keys(BOARD).map((part) => `other-${part}`),
  );
  expect(boardsAmong([...parts, ...second]).map((board) => board.map(({ index }) => index))).toEqual([
    [0, 1, 2, 3],
    [4, 5, 6, 7],
  ]);
});

test("files that are cells of their own get no offer, and are left out of one", () => {
  const cells = ["crlh-via.s2p", "dgs.s2p", "sweep/crlh-m2-g0.2.s2p", "sweep/crlh-m2-g0.3.s2p"].map(load);
  expect(boardsAmong(cells)).toEqual([]);
  expect(boardsAmong(named([parts[0], cells[1]], "ab"))).toEqual([]);
  expect(boardsAmong(named(cells.slice(2), ["gap-near", "gap-far"]))).toEqual([]);
  expect(portsOf([...parts, cells[0]])).toEqual([PORTS]);
});
