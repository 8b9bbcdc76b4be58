/** What a design started from, so that its result is enough to draw the curves before and after. */
import type { CircuitSpec } from "../io/circuit-spec.js";
import { circuitOf } from "../io/result.js";
import type { Band } from "../network/network.js";
import type { Built, CircuitInput } from "./subject.js";
import { type Terminations, terminationsOf } from "./terminated.js";
import type { WorstCaseOptions } from "./worst-case.js";

export interface Given extends Terminations {
  circuit: CircuitSpec;
  band?: Band;
  passBand?: Band;
}

export function givenOf(input: CircuitInput, { form }: Built, options: WorstCaseOptions): Given {
  const circuit = { ...("values" in input ? input : circuitOf(input)), cells: form.cells };
  return { circuit, ...terminationsOf(options), band: options.band, passBand: options.passBand };
}
