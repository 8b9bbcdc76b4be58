/** How far a model is from the data, in the figures that a result reports. */
import { sweep } from "../circuit/circuit.js";
import type { Errors } from "../io/result.js";
import { indexOf } from "../network/network.js";
import { BLOCKS } from "./observations.js";
import { type BlockSums, rmsOf } from "./residuals.js";
import { type Task, valuesOf } from "./task.js";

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
  const model = sweep(task.subject.circuit, valuesOf(task, values), network.frequency, task.subject.data.z0).s;
  let [squares, count] = [0, 0];
  for (let i = indexOf(network, 0, 2, 0); i < model.length; i += 32) {
    const difference =
      10 * Math.log10((model[i] ** 2 + model[i + 1] ** 2) / (network.s[i] ** 2 + network.s[i + 1] ** 2));
    if (!Number.isFinite(difference) || (i < 32 && network.frequency[0] === 0)) continue;
    squares += difference ** 2;
    count++;
  }
  return count > 0 ? { nearEndDb: Math.sqrt(squares / count) } : {};
}
