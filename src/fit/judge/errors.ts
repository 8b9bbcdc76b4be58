/** How far a model is from the data, in the figures that a result reports. */
import type { Errors } from "../../io/result.js";
import { BLOCKS } from "../problem/observations.js";
import { type BlockSums, rmsOf } from "../problem/residuals.js";
import type { Task } from "../problem/task.js";

export function errorsOf({ subject }: Task, blocks: readonly BlockSums[]): Errors {
  const errors: Errors = { all: rmsOf(blocks) };
  BLOCKS.forEach((name, index) => {
    if (subject.circuit.ports === 4 && blocks[index].entries > 0) errors[name] = rmsOf([blocks[index]]);
  });
  return errors;
}

export function nearEndError([, , { decibels, decibelPoints }]: readonly BlockSums[]): Pick<Errors, "nearEndDb"> {
  return decibelPoints > 0 ? { nearEndDb: Math.sqrt(decibels / decibelPoints) } : {};
}
