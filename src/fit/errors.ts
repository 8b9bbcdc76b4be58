/** How far a model is from the data, in the figures that a result reports. */
import { CHUNK } from "../circuit/chunk.js";
import type { Errors } from "../io/result.js";
import { indexOf } from "../network/network.js";
import { BLOCKS } from "./observations.js";
import { type BlockSums, rmsOf } from "./residuals.js";
import type { Task } from "./task.js";

export function errorsOf({ subject }: Task, blocks: readonly BlockSums[]): Errors {
  const errors: Errors = { all: rmsOf(blocks) };
  BLOCKS.forEach((name, index) => {
    if (subject.circuit.ports === 4 && blocks[index].entries > 0) errors[name] = rmsOf([blocks[index]]);
  });
  return errors;
}

/** Crosstalk is read in dB, where a small absolute error can be a large one. */
export function nearEndError(task: Task, values: Float64Array): Pick<Errors, "nearEndDb"> {
  const { network } = task.input;
  if (network.ports !== 4) return {};
  const { circuit, data } = task.subject;
  const { frequency, s } = network;
  const first = 2 * CHUNK * circuit.entryOf(2, 0);
  let [squares, count] = [0, 0];
  for (let from = frequency[0] === 0 ? 1 : 0; from < frequency.length; from += CHUNK) {
    const chunk = frequency.subarray(from, from + CHUNK);
    const { value } = circuit.respond(values, chunk, data.z0, false);
    for (let at = first, i = indexOf(network, from, 2, 0); at < first + 2 * chunk.length; at += 2, i += 32) {
      const difference =
        10 * Math.log10((value[at] * value[at] + value[at + 1] * value[at + 1]) / (s[i] * s[i] + s[i + 1] * s[i + 1]));
      if (!Number.isFinite(difference)) continue;
      squares += difference * difference;
      count++;
    }
  }
  return count > 0 ? { nearEndDb: Math.sqrt(squares / count) } : {};
}
