/**
 * Which of several models the data supports. Where the residual is model error, any further element lowers it, so a
 * lower residual does not earn an element its place. A resonance that the data shows does.
 */
import { transmissionZeros } from "../../circuit/bands.js";
import { sweep } from "../../circuit/circuit.js";
import { entryAt } from "../../network/network.js";
import type { Found } from "../find/search.js";
import type { Observations } from "../problem/observations.js";
import { rmsOf } from "../problem/residuals.js";
import { valuesOf } from "../problem/task.js";
import { bestOf } from "./rank.js";

/** A model's zero may miss the data's by this factor, and the data must rise again within the next. */
const REACH = { dip: 1.15, flank: 1.6 };
/** A dip is this many times lower than both its flanks. */
const DEPTH = 2;
/** Below this many times the noise, a dip could not be seen. */
const DROWNED = 10;
/** No smooth misfit accounts for an rms error this many times that of the model with the element. */
const OVERWHELMING = 4;
const HOLDS = 0.05;
/** A model with the data's resonance displaces one without it, if its rms error is below this share. */
const CLEARLY_LOWER = 0.8;

/** The receptor's |S21| where it was measured. */
function transmissionOf({ groups, frequency }: Observations): { frequency: number; size: number }[] {
  const through = groups.find(({ block, row, column }) => block === 1 && row !== column);
  return Array.from(frequency).flatMap((at, k) =>
    through && through.count[k] > 0
      ? [{ frequency: at, size: Math.hypot(through.mean[2 * k], through.mean[2 * k + 1]) }]
      : [],
  );
}

type Trace = ReturnType<typeof transmissionOf>;

function showsZero(trace: Trace, zero: number, noise: number): "shown" | "hidden" | "absent" {
  const within = (low: number, high: number): Trace =>
    trace.filter(({ frequency }) => frequency >= low && frequency <= high);
  const near = within(zero / REACH.dip, zero * REACH.dip);
  if (near.length === 0) return "absent";
  const dip = near.reduce((least, point) => (point.size < least.size ? point : least));
  const flanks = [
    within(dip.frequency / REACH.flank, dip.frequency),
    within(dip.frequency, dip.frequency * REACH.flank),
  ];
  const floor = Math.max(DEPTH * dip.size, DROWNED * noise);
  if (flanks.every((flank) => flank.some(({ size }) => size > floor))) return "shown";
  return dip.size < DROWNED * noise ? "hidden" : "absent";
}

/** Whether the model blocks the lowest frequency, where the data passes. */
function blocksWrongly({ task, solution }: Found, [lowest]: Trace): boolean {
  if (!(lowest?.size > 0.8)) return false;
  const { circuit } = task.model;
  const model = sweep(
    circuit,
    valuesOf(task, solution.values[0]),
    Float64Array.of(lowest.frequency),
    task.subject.data.z0,
  );
  return entryAt(model, 0, circuit.ports - 1, circuit.ports - 2).abs() < 0.5;
}

interface Claims {
  found: Found;
  /** The receptor's rms error. */
  rms: number;
  shown: number;
  isInvented: boolean;
}

function claimsOf(found: Found): Claims {
  const { task, solution } = found;
  const { description } = task.model;
  const trace = transmissionOf(task.subject.data);
  const zeros =
    description && trace.length > 0 ? transmissionZeros(description, valuesOf(task, solution.values[0])) : [];
  const seen = zeros.map((zero) => showsZero(trace, zero, task.input.health.noise ?? 0));
  return {
    found,
    rms: rmsOf(solution.sums.map((blocks) => blocks[1])),
    shown: seen.filter((one) => one === "shown").length,
    isInvented: !found.explained && (seen.includes("absent") || blocksWrongly(found, trace)),
  };
}

/**
 * The best of the fits whose elements have earned their place. Among many models one is bound to follow a smooth
 * misfit closely, so with `areMany` that counts only where no modest model holds.
 */
export function bestEarned(fits: readonly Found[], areMany = false): Found {
  if (fits.length === 1 || fits.every(({ explained }) => explained)) return bestOf(fits);
  const all = fits.map(claimsOf);
  const modest = all.filter(({ isInvented }) => !isInvented);
  const earned = all.filter(
    (one) => !one.isInvented || modest.every(({ rms }) => rms > Math.max(OVERWHELMING * one.rms, areMany ? HOLDS : 0)),
  );
  const complete = earned.filter(
    (one) => !earned.some(({ shown, rms }) => shown > one.shown && rms < CLEARLY_LOWER * one.rms),
  );
  return bestOf(complete.map(({ found }) => found));
}
