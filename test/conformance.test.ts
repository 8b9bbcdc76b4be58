/** What every model must do in every form. A model is covered by being listed in the catalogue. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { allBands, resonances } from "../src/circuit/bands.js";
import { cellCircuit } from "../src/circuit/built-in.js";
import { cellOfLines, plainCell } from "../src/circuit/cell.js";
import { CHUNK } from "../src/circuit/chunk.js";
import { sweep, valueList } from "../src/circuit/circuit.js";
import { generalCircuit } from "../src/circuit/engine/general.js";
import { withDefaults } from "../src/circuit/form.js";
import { blochStarts } from "../src/extract/bloch-start.js";
import { cellOfBoard } from "../src/extract/board.js";
import { branchesOf } from "../src/extract/branches.js";
import { halvesOf, immittancesOf } from "../src/extract/halves.js";
import { MatrixMethod } from "../src/extract/matrix-method.js";
import { armsOf, halvesIn } from "../src/extract/reading.js";
import { info } from "../src/index.js";
import { Complex, ONE } from "../src/network/complex.js";
import { leastBy, linspace } from "../src/network/numbers.js";
import { CELLS, expectNetlistReadsBack, FORMS, grid, shapedAs, valuesOf } from "./forms.js";
import { BAND, entry, expectExactSlopes, expectWithin, largestGap, near } from "./helpers.js";
import { LINES } from "./lines.js";

/** No line of the catalogue has like resonators, which only the matrix method and the bands have to tell apart. */
const TREES = [...CELLS, ...shapedAs("twin traps", () => [LINES["twin traps"]])];

/** The value and every derivative, each times its parameter, for each entry of S. */
function responseOf(circuit, values) {
  const list = valueList(circuit, values);
  const { value, slopes } = circuit.respond(list, grid(7), 50, true);
  const entries = Array.from({ length: circuit.ports ** 2 }, (_, k) =>
    circuit.entryOf(Math.floor(k / circuit.ports), k % circuit.ports),
  );
  return [value, ...slopes].flatMap((block, p) =>
    entries.flatMap((e) => [...block.subarray(2 * CHUNK * e, 2 * CHUNK * e + 14)].map((x) => x * (list[p - 1] ?? 1))),
  );
}

/** From a lossless two-port's S alone: cos βp = (A + D)/2, and sin βp has the sign of B's reactance. */
function blochOf(network, point) {
  const [r, t] = [1, 2].map((row) => new Complex(...entry(network, point, row, 1)));
  const back = new Complex(...entry(network, point, 2, 2));
  const cosine = ONE.minus(r.times(back)).plus(t.times(t)).over(t.scaled(2)).re;
  const reactance = ONE.plus(r).times(ONE.plus(back)).minus(t.times(t)).over(t.scaled(2)).im;
  return {
    cosine,
    through: t.abs(),
    kind: Math.abs(cosine) > 1 ? "stop" : reactance < 0 ? "left-handed" : "right-handed",
  };
}

function expectBlochBands(cell, values) {
  const modesAt = (frequencies) => {
    const network = sweep(cellCircuit(cell, 1), values, Float64Array.from(frequencies));
    return frequencies.map((_, point) => blochOf(network, point));
  };
  const bands = allBands(cell, values);
  const marks = resonances(cell, values);
  expect(bands.map(({ from }) => from)).toEqual([0, ...bands.slice(0, -1).map(({ to }) => to)]);
  // A line without a load is right-handed for ever, but S shows its phase only up to half a turn.
  const end = bands.at(-1).to ?? (marks.length > 0 ? 3 * marks.at(-1) : BAND[1]);
  for (const { kind, from, to } of bands) {
    const inside = Array.from(linspace(1e-4, 1 - 1e-4, 24), (share) => from + share * ((to ?? end) - from));
    expect(new Set(modesAt(inside).map((mode) => mode.kind))).toEqual(new Set([kind]));
    if (from > 0) expect(marks).toContain(from);
  }
  for (const { cosine, through } of modesAt(marks.map((f) => f * (1 + 1e-13))))
    expect(Math.min(Math.abs(Math.abs(cosine) - 1), through)).toBeLessThan(1e-6);
}

describe.each(FORMS)("$model, $shape, $loss", ({ model, shape, loss, lines }) => {
  const form = withDefaults({ model, ...shape, ...loss });
  const cell = cellOfLines(lines, form);
  const values = valuesOf(cell);

  test("derivatives are those of finite differences", () => {
    for (const cells of [1, 2, 11]) expectExactSlopes(cellCircuit(cell, cells), values);
  });

  test("the ladder is the general engine", () => {
    for (const cells of [1, 5]) {
      const [fast, general] = [cellCircuit, generalCircuit].map((build) => responseOf(build(cell, cells), values));
      expect(largestGap(fast, general)).toBeLessThan(1e-8);
    }
  });

  test("its netlist reads back as the same circuit", () => expectNetlistReadsBack(form, cell, 1));
});

describe.each(TREES)("$model, $shape without loss", ({ shape, lines }) => {
  const cell = plainCell(lines, shape);
  const values = valuesOf(cell);
  const halvesFor = (cells, points) => halvesOf(sweep(cellCircuit(cell, cells), values, grid(points)));

  test("a board keeps all power, at 0 Hz too", () => {
    const property = fc.property(near(values), fc.constantFrom(1, 2, 7, 1000), (drawn, cells) => {
      const network = sweep(cellCircuit(cell, cells), drawn, linspace(0, BAND[1], 21));
      const powers = Array.from({ length: 21 * network.ports }, (_, row) =>
        Math.hypot(...network.s.subarray(2 * network.ports * row, 2 * network.ports * (row + 1))),
      );
      expect(largestGap(powers, Array(powers.length).fill(1))).toBeLessThan(5e-8);
      expect(info(network).health.reciprocity).toBe(0);
    });
    fc.assert(property, { numRuns: 6 });
  });

  test("each line's bands are its Bloch mode's", () => {
    for (const line of lines) {
      const property = fc.property(near(line.typical), (drawn) => expectBlochBands(plainCell([line], shape), drawn));
      fc.assert(property, { numRuns: 4, examples: [[line.typical]] });
    }
  });

  // The matrix method reads a lumped cell.
  if (shape.host === "distributed") return;

  if (shape.cell === "l") {
    test("the matrix method gives the values back, whichever way the cell faces", () => {
      for (const reversed of [false, true]) {
        const form = { cell: "l", reversed, cells: 1 };
        const ends = halvesIn(sweep(cellCircuit(plainCell(lines, form), 1), values, grid(61)), form);
        const method = new MatrixMethod(branchesOf(armsOf(ends, form), lines, 50), ends.omega, 1e-9);
        expectWithin(method.extract().values, values, 1e-6);
      }
    });
    return;
  }

  test("the matrix method gives the values back, from one cell and from five", () => {
    const one = halvesFor(1, 61);
    const root = cellOfBoard(halvesFor(5, 61), one, shape.cell, 5, 1e-9, lines.length);
    for (const [data, share] of [
      [immittancesOf(one, shape.cell), 1e-6],
      [root, 1e-3],
    ])
      expectWithin(new MatrixMethod(branchesOf(data, lines, 50), one.omega, 1e-9).extract().values, values, share);
  });

  test("a board's Bloch phase gives a start near the receptor's values", () => {
    const { typical } = lines.at(-1);
    const distance = (start) =>
      Math.max(...Object.keys(typical).map((name) => Math.abs(start[name] / typical[name] - 1)));
    const starts = [...blochStarts(halvesFor(5, 401), lines, shape.cell, 50)(5)];
    // The start takes each line alone, so it leaves out the coupling.
    expectWithin(leastBy(starts, distance), typical, lines.length > 1 ? 0.2 : 1e-3);
  });
});
