/** Cells from the literature and odd ones, which the netlist and the schematic must follow from their description alone. */
import { cellCircuit } from "../src/circuit/built-in.js";
import { cellOfLines, parametersOf } from "../src/circuit/cell.js";
import { sweep } from "../src/circuit/circuit.js";
import { C, inParallel, inSeries, L } from "../src/circuit/elements.js";
import { withDefaults } from "../src/circuit/form.js";
import { crlh } from "../src/circuit/models/crlh.js";
import { generator } from "../src/circuit/models/rh.js";
import { needsBand, writeNetlist } from "../src/io/spice/write.js";
import { linspace } from "../src/network/numbers.js";
import { BAND, valuesFor } from "./helpers.js";

/** 100 mm of microstrip. */
export const FR4 = {
  model: "rh",
  host: "distributed",
  dispersive: true,
  values: { L_R: 29.6e-9, C_R: 12.5e-12, tan_delta: 0.02, Rs_R: 0.4, d_R: 0.002 },
};

const LOSS = { Rs_G: 0.08, Rs_R: 0.22, Rs_L: 0.41, R0_G: 0, R0_R: 0.05, R0_L: 0.02, d_G: 0.001, d_R: 0.002 };

export function dispersiveValues(form, tanDelta) {
  const all = { ...LOSS, tan_delta: tanDelta, ...valuesFor(form.model) };
  return Object.fromEntries(parametersOf({ ...form, dispersive: true }).map(({ name }) => [name, all[name]]));
}

const tank = (stem) => inParallel(L(`L_${stem}`), C(`C_${stem}`));
const trap = (stem) => inSeries(L(`L_${stem}`), C(`C_${stem}`));
const host = (...half) => ({ spread: ["L", "C"], half });

const LINES = {
  "dual-crlh": { series: [tank("R")], shunt: [trap("L")] },
  "extended-crlh": { series: [L("L_1"), C("C_1"), tank("2")], shunt: [L("L_3"), C("C_3"), trap("4")] },
  "csrr-gapless": { series: [L("L")], shunt: [inSeries(C("C"), tank("c"))] },
  "csrr-stub": { series: [L("L"), C("C_g")], shunt: [L("L_p"), inSeries(C("C"), tank("c"))] },
  srr: { series: [L("L"), tank("s")], shunt: [C("C")], host: host("line", "series") },
  "srr-lh": { series: [L("L"), tank("s")], shunt: [L("L_p"), C("C")] },
  osrr: { series: [trap("s")], shunt: [C("C")] },
  ocsrr: { series: [L("L")], shunt: [tank("p")] },
  dgs: { series: [L("L"), tank("d")], shunt: [C("C")], host: host("line", "series") },
  choke: { series: [tank("d")], shunt: [] },
  notch: { series: [], shunt: [trap("n")] },
  // Its names mislead, and two differ only in case.
  nested: {
    series: [inParallel(inSeries(L("Coil"), tank("r")), C("gap"), L("L_R"))],
    shunt: [inSeries(L("via"), inParallel(trap("a"), L("L_b"), C("Lid")))],
  },
};

const second = { series: [C("C_L2"), L("L_R2")], shunt: [L("L_L2"), C("C_R2")], loss: ["R_2", "G_2"] };
const PLAIN = { cell: "t", host: "lumped", loss: false, dispersive: false, referenceFrequency: 1e9 };
const SIZES = { H: 4e-9, F: 1.5e-12, Ω: 0.2, S: 1e-4, "": 0.002 };

function example(name, lines, shape = {}, changes = {}, restage = (cell) => cell) {
  const cell = restage(cellOfLines(lines, { ...PLAIN, ...shape }));
  const sizes = cell.parameters.map(({ name, unit, role }, k) => [
    name,
    SIZES[unit] * (role === "mutual" ? 0.1 : 0.6 + ((k * 0.37) % 1)),
  ]);
  return { name, cell, values: { ...Object.fromEntries(sizes), ...changes } };
}

/** Stages as [kind, share], which need not read the same from both ends. */
const staged =
  (...list) =>
  (cell) => ({
    ...cell,
    isSymmetric: false,
    stages: list.map(([kind, share]) => ({ kind, share, series: [], shunt: [], [kind]: cell[kind] })),
  });

const pair = [{ ...second, host: { ...crlh.host, spread: ["L_R2", "C_R2"] } }, crlh];

export const CELLS = [
  ...Object.entries(LINES).flatMap(([name, line]) => [
    example(`${name} T`, [line]),
    example(`${name} π, dispersive`, [line], { cell: "pi", dispersive: true }),
    example(`${name} π`, [line], { cell: "pi" }),
    example(`${name} L`, [line], {}, {}, staged(["series", 1], ["shunt", 1])),
    ...(line.host ? [example(`${name} on a host`, [line], { host: "distributed", loss: true })] : []),
    example(`generator beside ${name}`, [generator, line]),
  ]),
  example("uneven crlh", [crlh], { loss: true }, {}, staged(["shunt", 0.3], ["series", 1], ["shunt", 0.7])),
  example("a mutual inductance to a line without its own", [generator, crlh], {}, { L_R: 0 }),
  example("two crlh lines", pair, { cell: "pi" }),
  example("two crlh lines, L", pair, {}, {}, staged(["shunt", 1], ["series", 1])),
  example("two crlh lines on a host", pair, { host: "distributed", dispersive: true }),
  example(
    "zeros",
    [generator, crlh],
    { host: "distributed", dispersive: true },
    { d_G: 0, R0_R: 0, R0_L: 0, Rs_L: 0, tan_delta: 0, C_GR: 0 },
  ),
  example(
    "a negative mutual inductance",
    [generator, crlh],
    { host: "distributed", dispersive: true },
    { L_GR: -4e-10 },
  ),
];

/** The cell's netlist, its own S-parameters, and how far apart the two may be. */
export function written(cell, values, cells, points) {
  const isDispersive = cell.parameters.some(({ name }) => name === "tan_delta");
  const form = withDefaults({ model: "example", cells, dispersive: isDispersive });
  const model = { form, description: cell, circuit: cellCircuit(cell, cells), given: {}, values };
  return {
    netlist: writeNetlist(model, needsBand(model) ? BAND : undefined, []),
    network: sweep(model.circuit, values, linspace(BAND[0], BAND[1], points)),
    bound: needsBand(model) ? 1e-3 : 1e-6,
  };
}
