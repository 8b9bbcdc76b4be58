/** Simulated cells of the catalogue with known values, and what a fit makes of them. */
import { cellOf } from "../src/circuit/cell.js";
import type { Values } from "../src/circuit/circuit.js";
import { type Form, formOf, shapesOf } from "../src/circuit/form.js";
import { linesOf } from "../src/circuit/models/catalogue.js";
import { type FitOptions, type FittedCase, fit } from "../src/index.js";
import type { CircuitSpec } from "../src/io/circuit-spec.js";
import { removeDelays } from "../src/network/deembed.js";
import { seededRandom } from "../src/network/numbers.js";
import { measured, scattered } from "./random-boards.js";

export const NOISE = 3e-4;

/** An own value further from the truth than this must be flagged as undetermined. */
export const TOLERANCE = 0.02;

const MUTUAL: Values = { L_GR: 6e-11, C_GR: 3e-14 };

export interface Trial extends Pick<Form, "model" | "cell" | "host"> {
  seed: number;
  cells?: number;
  /** Behind feed lines of about this delay, which the fit has to find. */
  feeds?: number;
  options?: FitOptions;
}

export function formsOf(model: string): Pick<Form, "model" | "cell" | "host">[] {
  return shapesOf(linesOf(model)).map((shape) => ({ model, ...shape }));
}

/** Each line's typical values, and a weak coupling. */
export function typicalValues(form: Partial<Form> & { model: string }): Values {
  const { lines, parameters } = cellOf(formOf(form));
  const all: Values = Object.assign({}, MUTUAL, ...lines.map(({ typical }) => typical));
  return Object.fromEntries(parameters.map(({ name }) => [name, all[name]]));
}

/** The fit, and the own values that it gets wrong without saying so. An L cell faces either way. */
export function tryCell(trial: Trial): { spec: CircuitSpec; entry: FittedCase; wrong: string[] } {
  const { model, cell, host, seed, cells = 1, feeds, options } = trial;
  const random = seededRandom(Math.imul(seed, 7919) + 29);
  const { parameters } = cellOf(formOf({ model, cell, host }));
  const values = scattered(typicalValues({ model, cell, host }), 2, random);
  const spec = { model, cell, host, cells, values, reversed: cell === "l" && random() < 0.5 };
  const bare = measured(spec, NOISE, seed);
  const network = feeds
    ? removeDelays(
        bare,
        bare.z0.map(() => -feeds * (0.8 + 0.4 * random())),
      )
    : bare;
  const ports = bare.z0.map((_, port) => port + 1);
  const [entry] = fit(network, {
    model,
    cell,
    host,
    cells,
    ports,
    feeds: feeds ? "auto" : undefined,
    ...options,
  }).cases;
  const wrong = parameters
    .filter(({ name, role }) => role === "own" && !entry.undetermined.includes(name))
    .filter(({ name }) => !(Math.abs(entry.optimized[name] / values[name] - 1) <= TOLERANCE));
  return { spec, entry, wrong: wrong.map(({ name }) => name) };
}
