import { expect, test } from "vitest";
import { cellCircuit } from "../../src/circuit/built-in.js";
import { cellOf } from "../../src/circuit/cell.js";
import { CHUNK } from "../../src/circuit/chunk.js";
import { sweep, valueList } from "../../src/circuit/circuit.js";
import { C, inParallel, inSeries, L } from "../../src/circuit/elements.js";
import { generalCircuit } from "../../src/circuit/engine/general.js";
import { formOf } from "../../src/circuit/form.js";
import { ladderCircuit } from "../../src/circuit/ladder/ladder.js";
import { simulate } from "../../src/index.js";
import { largestGap, valuesFor } from "../helpers.js";

const FREQUENCY = Float64Array.of(0, 1e8, 1.1e9, 2.7e9, 2e10);

/** S, and its change for a relative change of each value, entry by entry. */
function everything(circuit, values) {
  const list = valueList(circuit, values);
  const { value, slopes } = circuit.respond(list, FREQUENCY, 50, true);
  const entries = [...Array(circuit.ports ** 2).keys()].map((k) =>
    circuit.entryOf(k % circuit.ports, Math.floor(k / circuit.ports)),
  );
  return [value, ...slopes].flatMap((block, k) =>
    entries.flatMap((e) =>
      [...block.subarray(2 * CHUNK * e, 2 * (CHUNK * e + FREQUENCY.length))].map((x) => x * (list[k - 1] ?? 1)),
    ),
  );
}

test.each([
  { model: "crlh", host: "distributed", dispersive: true, cells: 3 },
  { model: "coupled-crlh", cell: "pi", loss: true, cells: 7 },
  { model: "coupled-csrr", dispersive: true },
  { model: "coupled-crlh", host: "distributed", dispersive: true, cells: 2 },
])("the engine gives the ladder's S and derivatives: %o", (spec) => {
  const cell = cellOf(formOf(spec));
  const plain = valuesFor(spec.model, true);
  const values = Object.fromEntries(
    cell.parameters.map(({ name, unit }) => [name, plain[name] ?? (unit ? 0.3 : 0.002)]),
  );
  const [general, ladder] = [generalCircuit, ladderCircuit].map((build) => build(cell, spec.cells ?? 1));
  expect(largestGap(everything(general, values), everything(ladder, values))).toBeLessThan(1e-9);
});

test("three lines of L cells are their netlist", () => {
  const series = [
    ...["L1", "L2"].map((name, on) => ({ branch: L(name), on })),
    { branch: inParallel(L("L3"), C("C3")), on: 2 },
    { branch: L("M"), on: 0, to: 1 },
  ];
  const shunt = [
    { branch: inSeries(L("L1"), C("C1")), on: 0 },
    { branch: C("C3"), on: 1, to: 2 },
  ];
  const values = { L1: 2e-9, L2: 8e-9, L3: 3e-9, M: 1e-9, C1: 1e-12, C3: 2e-12 };
  const cell = {
    lines: [{}, {}, {}],
    parameters: Object.keys(values).map((name) => ({ name })),
    stages: [
      { kind: "series", share: 1, series, shunt: [] },
      { kind: "shunt", share: 1, series: [], shunt },
    ],
    isSymmetric: false,
    referenceFrequency: 1e9,
  };
  const cards = "L1 a b 2n;L2 c d 8n;K1 L1 L2 0.25;L3 e f 3n;C3 e f 2p;L4 b m 2n;C1 m 0 1p;C4 d f 2p".split(";");
  const netlist = [".subckt cell a b c d e f", ...cards, ".ends"].join("\n");
  const wanted = simulate({ model: "three.cir", netlist, cells: 3, values: {} }, { at: [...FREQUENCY] });
  expect(largestGap(sweep(cellCircuit(cell, 3), values, FREQUENCY).s, wanted.s)).toBeLessThan(1e-10);
});
