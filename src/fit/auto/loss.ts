/** Whether the data needs loss, and of which kind. */
import { isComplete } from "../../network/network.js";
import { minorLosses } from "../choose/parts.js";
import { bestOf } from "../choose/rank.js";
import { recut } from "../find/recut.js";
import { type Found, follow } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { retask } from "../problem/task.js";
import { errorOf } from "./merit.js";

/** Below this share of the power, loss cannot mislead the choice of a model. */
const LEAST_LOST = 0.002;

/** Against model error, a kind of loss has to bring the rms error below this share. */
const NEEDED = 0.85;

/** The share of the power that the data loses. */
export function lostIn({ network }: Prepared): number {
  if (!isComplete(network)) return 0;
  const kept = network.s.reduce((total, value) => total + value * value, 0);
  return 1 - kept / (network.ports * network.frequency.length);
}

export function isLossOpen({ loss, dispersive }: CaseOptions): boolean {
  return loss === undefined && dispersive === undefined;
}

export function seemsLossy(input: Prepared): boolean {
  return lostIn(input) > LEAST_LOST;
}

/** The winner first. */
export function chooseLoss(from: Found): Found[] {
  const kinds = [
    { loss: false, dispersive: false },
    ...(from.task.model.netlist === undefined ? [{ loss: true, dispersive: false }] : []),
    { loss: false, dispersive: true },
  ];
  const fits: Found[] = [];
  for (const kind of kinds) {
    const all = retask(from.task, kind, kind);
    const task = retask(all, {}, { absent: minorLosses(all) });
    fits.push(follow(task, recut(from, task)));
    // A few points can hide a slight loss in their noise, but not a wrong kind of it.
    if (fits[0].explained && !from.task.model.form.loss) break;
  }
  const best = fits.some(({ explained }) => explained)
    ? bestOf(fits)
    : fits.reduce((simpler, richer) => (errorOf(richer) < NEEDED * errorOf(simpler) ? richer : simpler));
  return [best, ...fits.filter((found) => found !== best)];
}
