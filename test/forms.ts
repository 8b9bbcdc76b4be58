/** Every model of the catalogue in every form. */
import { expect } from "vitest";
import { cellCircuit } from "../src/circuit/built-in.js";
import { sweep } from "../src/circuit/circuit.js";
import { isOriginal, shapesOf } from "../src/circuit/form.js";
import { linesOf, MODEL_NAMES } from "../src/circuit/models/catalogue.js";
import { simulate } from "../src/index.js";
import { writeNetlist } from "../src/io/spice/write.js";
import { linspace } from "../src/network/numbers.js";
import { BAND, largestGap } from "./helpers.js";

const LOSSES = [{}, { loss: true }, { dispersive: true }];

/** The lines in each of their shapes. */
export const shapedAs = (model, linesOn) =>
  shapesOf(linesOn()).map((shape) => ({ model, shape, lines: linesOn(shape.host) }));
export const CELLS = MODEL_NAMES.flatMap((model) => shapedAs(model, (host) => linesOf(model, host)));

/** The thesis's cells have each kind of loss, and the others take the kinds by turns. */
export const FORMS = CELLS.flatMap((each, k) =>
  (isOriginal({ ...each, ...each.shape }) ? LOSSES : [LOSSES[k % LOSSES.length]]).map((loss) => ({ ...each, loss })),
);

/** A mutual or a loss value, by its unit. Over a board, a passive netlist follows only a slight dispersion to 1e-3. */
const SMALL = { H: 6e-11, F: 3e-14, Ω: 0.4, S: 2e-4, "": 0.001 };

/** No two values are alike, so that a mix-up shows. */
export function valuesOf({ lines, parameters }) {
  const own = Object.assign({}, ...lines.map(({ typical }) => typical));
  return Object.fromEntries(
    parameters.map(({ name, unit, role }, k) => [name, role === "own" ? own[name] : SMALL[unit] * (1 + k / 20)]),
  );
}

export const grid = (points) => linspace(...BAND, points);

export const isExact = ({ host, dispersive }) => host === "lumped" && !dispersive;

export function expectNetlistReadsBack(form, cell, cells) {
  const [circuit, values] = [cellCircuit(cell, cells), valuesOf(cell)];
  const netlist = writeNetlist({ form: { ...form, cells }, description: cell, circuit, values }, BAND, []);
  const back = simulate({ model: "cell.cir", netlist, values: {} }, { at: [...grid(15)] });
  expect(largestGap(back.s, sweep(circuit, values, grid(15)).s)).toBeLessThan(isExact(form) ? 1e-6 : 1e-3);
}
