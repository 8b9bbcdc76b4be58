/** Elements on the tape, in units of the reference. */
import { CHUNK } from "../chunk.js";
import type { Curve } from "../curves.js";
import type { Law, Side } from "../elements.js";
import { inverse, type Jet } from "./jets.js";
import type { Kernel } from "./kernels.js";
import type { Tape } from "./tape.js";

/** A real number that follows from a circuit's parameters. Its owner brings it up to date before each run. */
export interface Quantity {
  /** No other quantity of the circuit has it. */
  id: number;
  value: number;
  /** Those that it depends on, and its derivative by each. */
  parameters: readonly number[];
  slopes: number[];
}

/** An element's impedance for the side "series", and its admittance for "shunt". */
export type Immittance = (law: Law, values: readonly Quantity[], side: Side) => Jet;

/** `raw` is room for what the law writes, which all elements share. */
function record(tape: Tape, law: Law, values: readonly Quantity[], referenceFrequency: number, raw: Curve[]): Jet {
  const parameters = tape.withSlopes ? [...new Set(values.flatMap((value) => value.parameters))] : [];
  const links = values.flatMap((quantity, own) =>
    quantity.parameters.flatMap((p, k) => (tape.withSlopes ? [{ quantity, k, own, to: parameters.indexOf(p) }] : [])),
  );
  while (raw.length <= values.length) raw.push(new Float64Array(2 * CHUNK));
  const numbers = values.map(({ value }) => value);
  const kernel: Kernel = (out, _from, _p, _q, length, { omega, reference }) => {
    const unit = law.side === "series" ? 1 / reference : reference;
    for (let k = 0; k < values.length; k++) numbers[k] = values[k].value;
    // An immittance is proportional to its first value, and so are its derivatives by the others.
    numbers[0] *= unit;
    raw[0] = out[0];
    law.fill(raw, numbers, omega, 2 * Math.PI * referenceFrequency);
    for (let k = 1; k < out.length; k++) out[k].fill(0);
    for (const { quantity, k, own, to } of links) {
      const factor = quantity.slopes[k] * (own === 0 ? unit : 1);
      const slope = out[to + 1];
      const from = raw[own + 1];
      if (factor !== 0) for (let i = 0; i < length; i++) slope[i] += factor * from[i];
    }
  };
  const [value, ...slopes] = tape.record(kernel, parameters.length + 1);
  return { value, slopes: new Map(parameters.map((p, k) => [p, slopes[k]])) };
}

/** Equal elements are worked out once. `referenceFrequency` is in Hz. */
export function immittancesOn(tape: Tape, referenceFrequency: number): Immittance {
  const raw: Curve[] = [];
  const known = new Map<Law, Map<string, Jet>>();
  const immittance: Immittance = (law, values, side) => {
    const ofLaw = known.get(law) ?? new Map<string, Jet>();
    const key = `${side} ${values.map(({ id }) => id)}`;
    const jet =
      ofLaw.get(key) ??
      (side === law.side
        ? record(tape, law, values, referenceFrequency, raw)
        : inverse(tape, immittance(law, values, law.side)));
    known.set(law, ofLaw.set(key, jet));
    return jet;
  };
  return immittance;
}
