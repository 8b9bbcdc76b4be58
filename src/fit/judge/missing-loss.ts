/** Whether loss that the model leaves out is the cause of its misfit, and how far the values move once it is there. */
import type { Values } from "../../circuit/circuit.js";
import type { Verdict } from "../../io/result.js";
import { CellfitError } from "../../network/errors.js";
import { isComplete, type Warning } from "../../network/network.js";
import { sum } from "../../network/numbers.js";
import { formatNumber, formatPercent } from "../../network/quantity.js";
import { minorLosses } from "../choose/parts.js";
import { recut } from "../find/recut.js";
import { type Found, follow } from "../find/search.js";
import { type BlockSums, rmsOf } from "../problem/residuals.js";
import { retask, type Task, valuesOf } from "../problem/task.js";
import { judgeCurves } from "./verdict.js";

export interface MissingLoss {
  moved: Values;
  /** Of the curves, with the loss. */
  verdict: Verdict;
  warning: Warning;
}

/** Loss is a cause of the misfit if it takes the rms below this share. */
const CAUSE = 0.9;
/** A model that has constant loss is sent to --dispersive only for a clear gain. */
const CLEAR_CAUSE = 0.6;

/** The share of the power that the data loses, or nothing where entries are missing. */
export function lostPower({ task: { input } }: Pick<Found, "task">, blocks: readonly BlockSums[]): number | undefined {
  const { network } = input;
  const kept = sum(blocks.map(({ power, scatter }) => power + scatter));
  return isComplete(network) ? 1 - kept / (network.ports * network.frequency.length) : undefined;
}

/** Nothing if that makes more values than the points or a netlist's limit allow. */
function withLoss(task: Task): Task | undefined {
  try {
    const all = retask(task, { dispersive: true, loss: task.model.netlist === undefined });
    return retask(all, {}, { absent: minorLosses(all) });
  } catch (error) {
    if (error instanceof CellfitError) return undefined;
    throw error;
  }
}

export function missingLoss(found: Pick<Found, "task" | "solution">): MissingLoss | undefined {
  const { task, solution } = found;
  const { form, netlist, circuit } = task.model;
  const [lost, rms] = [lostPower(found, solution.sums[0]), rmsOf(solution.sums.flat())];
  // Losing a share x of the power shortens S by x/2.
  const couldMatter = lost === undefined || (lost > 0.002 && lost / 2 / Math.sqrt(circuit.ports) > 0.4 * rms);
  if (form.dispersive || !couldMatter) return undefined;
  const lossy = withLoss(task);
  if (!lossy) return undefined;
  const trial = follow(lossy, recut(found, lossy)).solution;
  const left = rmsOf(trial.sums.flat());
  if (!(left < (form.loss ? CLEAR_CAUSE : CAUSE) * rms)) return undefined;
  const [before, after] = [valuesOf(task, solution.values[0]), valuesOf(lossy, trial.values[0])];
  const kept = circuit.parameters.filter(({ role }) => role !== "loss");
  const loses = lost === undefined ? "The data loses power" : `The data loses ${formatPercent(lost)} of the power`;
  const model = form.loss ? "more at some frequencies than constant loss can" : "and the model none";
  const flags = form.loss || netlist !== undefined ? "--dispersive" : "--dispersive, or --loss if it is constant";
  return {
    moved: Object.fromEntries(kept.map(({ name }) => [name, Math.abs(after[name] - before[name])])),
    verdict: judgeCurves(trial.sums[0], task.input.health.noise).verdict,
    warning: {
      code: "lossy",
      message: `${loses}, ${model}. With loss the rms error falls to ${formatNumber(left, 2)}. Try ${flags}.`,
    },
  };
}
