/** Simulated cells of the catalogue with known values, and what a fit makes of them. */
import { cellOf } from "../src/circuit/cell.js";
import { type Circuit, sweep, type Values } from "../src/circuit/circuit.js";
import { behind } from "../src/circuit/fixture/board.js";
import { bareFixturePort } from "../src/circuit/fixture/fixture.js";
import { type Form, formOf, shapesOf, USUAL_REFERENCE } from "../src/circuit/form.js";
import { linesOf } from "../src/circuit/models/catalogue.js";
import { type FittedCase, fit, type Network } from "../src/index.js";
import { buildCircuit } from "../src/io/circuit-spec.js";
import { linspace, range, seededRandom } from "../src/network/numbers.js";
import { scattered, withNoise } from "./random-boards.js";

const NOISE = 3e-4;

/** An own value further from the truth than this must be flagged as undetermined. */
const TOLERANCE = 0.02;

const MUTUAL: Values = { L_GR: 6e-11, C_GR: 3e-14 };

export interface Trial extends Pick<Form, "model" | "cell" | "host"> {
  seed: number;
  cells?: number;
  /** Behind launches and feed lines, which the fit has to find. */
  fixture?: boolean;
}

export interface Outcome {
  entry: FittedCase;
  /** The own values that the fit gets wrong without saying so. */
  wrong: string[];
  /** Nothing but the noise is left. */
  isFound: boolean;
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

/** Launches of 0.1–0.3 pF and 0.2–0.6 nH, and feeds of 50–100 ps and 44–56 Ω. */
function onBench(circuit: Circuit, random: () => number): Circuit {
  const between = (low: number, high: number): number => low + (high - low) * random();
  const alike = { launchC: between(1e-13, 3e-13), launchL: between(2e-10, 6e-10), feedImpedance: between(44, 56) };
  return behind(circuit, {
    launch: "shunt-first",
    parts: { launchC: "all", launchL: "all", feedDelay: "port", feedImpedance: "all" },
    referenceFrequency: USUAL_REFERENCE,
    z0: 50,
    ports: range(circuit.ports).map(() => ({ ...bareFixturePort(50), ...alike, feedDelay: between(5e-11, 1e-10) })),
  });
}

/** Each value is within a factor of 2 of the typical one, and an L cell faces either way. */
export function noisyCell({ seed, fixture, ...form }: Trial): { network: Network; circuit: Circuit; values: Values } {
  const random = seededRandom(Math.imul(seed, 7919) + 29);
  const values = scattered(typicalValues(form), 2, random);
  const { circuit } = buildCircuit({ ...form, values, reversed: form.cell === "l" && random() < 0.5 });
  const exact = sweep(fixture ? onBench(circuit, random) : circuit, values, linspace(1e8, 3e9, 401));
  return { network: withNoise(exact, NOISE, seed), circuit, values };
}

/** The fit gets the model's name, and no start values. */
export function tryCell(trial: Trial): Outcome {
  const { seed: _, ...options } = trial;
  const { network, circuit, values } = noisyCell(trial);
  const ports = range(circuit.ports).map((port) => port + 1);
  const [entry] = fit(network, { ...options, ports }).cases;
  const wrong = circuit.parameters
    .filter(({ name, role }) => role === "own" && !entry.undetermined.includes(name))
    .filter(({ name }) => !(Math.abs(entry.optimized[name] / values[name] - 1) <= TOLERANCE));
  // The noise alone leaves √2 σ.
  return { entry, wrong: wrong.map(({ name }) => name), isFound: entry.rms < 2 * NOISE };
}
