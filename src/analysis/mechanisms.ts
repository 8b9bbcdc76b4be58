/** The capacitive and the inductive part of one cell's crosstalk, for any two lines in any form. */
import { NEARLY_DC } from "../circuit/circuit.js";
import { COUPLING, isPair } from "../circuit/models/catalogue.js";
import { type Complex, ZERO } from "../network/complex.js";
import { type ClosedForms, closedForms } from "./closed-forms.js";
import { respond } from "./simulate.js";
import type { Built } from "./subject.js";
import { type Terminations, voltages } from "./terminated.js";

/** With this share of its coupling, a cell's crosstalk is proportional to it, and still far above rounding. */
const FAINT = 1e-6;

/** The voltages to first order in each mutual value: each line as it is alone, and no action back on the generator. */
function firstOrder(built: Built, terminations: Terminations): (frequency: number) => ClosedForms {
  const uncoupled = { ...built.values, [COUPLING.series.name]: 0, [COUPLING.shunt.name]: 0 };
  const through = (name: string, frequency: number): Complex[] => {
    if (!built.values[name]) return [ZERO, ZERO];
    const faint = { ...built, values: { ...uncoupled, [name]: FAINT * built.values[name] } };
    const network = respond(faint, Float64Array.of(Math.max(frequency, NEARLY_DC)));
    return voltages(network, terminations, 0, [2, 3]).map(([voltage]) => voltage.scaled(1 / FAINT));
  };
  return (frequency) => {
    const [capacitive, inductive] = [COUPLING.shunt, COUPLING.series].map(({ name }) => through(name, frequency));
    const [nearEnd, farEnd] = [0, 1].map((end) => ({ capacitive: capacitive[end], inductive: inductive[end] }));
    return { nearEnd, farEnd };
  };
}

/** The thesis's closed forms are those of a lumped T cell beside a microstrip. */
export function approximationFor({ form }: Built): "thesis" | "first-order" {
  return !isPair(form.model) && form.cell === "t" && form.host === "lumped" ? "thesis" : "first-order";
}

export function mechanismsOf(built: Built, terminations: Terminations): (frequency: number) => ClosedForms {
  return (approximationFor(built) === "thesis" ? closedForms : firstOrder)(built, terminations);
}
