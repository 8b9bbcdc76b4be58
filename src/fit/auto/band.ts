/** The widest band in which a description holds. */
import { type Band, bandOf } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { recut } from "../find/recut.js";
import { type Found, follow } from "../find/search.js";
import { THRESHOLDS } from "../judge/verdict.js";
import { narrowed, type Prepared, sampled } from "../problem/prepare.js";
import { makeTask } from "../problem/task.js";
import { errorOf, isGood, judged, SAMPLE } from "./merit.js";
import { misfits } from "./outside.js";
import { keepsCellOf } from "./stage.js";

const STEPS = 24;
/** In steps. Over less, a cell is any circuit. */
const NARROWEST = 6;
const FEWEST_POINTS = 12;
const HIGHEST_FOOT = 3;

/** A fit on all the points ends a little differently, and must not fall on the other side of a threshold. */
const MARGIN = 0.93;
/** Where no band is `good`, the widest is taken whose rms error is within this factor of the least. */
const KNEE = 1.25;

function refit(input: Prepared, from: Found, band: Band): Found | undefined {
  const part = narrowed(input, band);
  if (part.network.frequency.length < FEWEST_POINTS + from.task.unknowns.length / 2) return undefined;
  const task = makeTask(sampled(part, SAMPLE), from.task.model, from.task.options);
  return follow(task, recut(from, task), { rounds: 8, tolerance: 1e-2, balanced: true });
}

interface Trial {
  band: Band;
  found: Found;
}

/** A narrow resonance adds little to the rms error. So no point may miss by more than this, and four times the noise. */
const WORST_POINT = 2 * THRESHOLDS.good.rms;

function isCloseThroughout(input: Prepared, { band, found }: Trial): boolean {
  if (!found.explained && !(errorOf(found) < MARGIN * THRESHOLDS.good.rms)) return false;
  return misfits(input, found, band).every(({ error }) => error < WORST_POINT + 4 * (input.health.noise ?? 0));
}

/** Of so many bands with good curves, the widest is taken whose values are good too. */
const MOST_JUDGED = 4;

/** Refits on one band after another, each from the last. */
function* walk(input: Prepared, from: Found, bands: readonly Band[]): Generator<Trial> {
  let last = from;
  for (const band of bands) {
    const found = refit(input, last, band);
    if (!found) return;
    yield { band, found };
    last = found;
  }
}

/** Up to and with the first that is enough. */
function until(trials: Iterable<Trial>, isEnough: (trial: Trial) => boolean): Trial[] {
  const taken: Trial[] = [];
  for (const trial of trials) if (taken.push(trial) && isEnough(trial)) break;
  return taken;
}

/**
 * `from` is a fit of some part of the input's band. The edges are round numbers, as a person would type them.
 * Nothing if no band keeps the cell's resonances.
 */
export function chooseBand(input: Prepared, from: Found): Trial | undefined {
  const whole = bandOf(input.network);
  const [low, high] = whole;
  const edge = (step: number): number =>
    step === 0 ? low : step === STEPS ? high : Number((low + ((high - low) * step) / STEPS).toPrecision(3));
  const keeps = ({ band, found }: Trial): boolean => [from, found].every((one) => keepsCellOf(one, whole, band));
  const own = Math.round((STEPS * (bandOf(from.task.input.network)[1] - low)) / (high - low));
  const tops = range(STEPS + 1).map((step): Band => [low, edge(step)]);
  const isLost = ({ found }: Trial): boolean => errorOf(found) > Math.max(THRESHOLDS.good.rms, 2 * errorOf(from));
  function* widestFirst(): Generator<Trial> {
    yield* until(walk(input, from, tops.slice(own)), isLost)
      .filter(keeps)
      .reverse();
    for (const trial of walk(input, from, tops.slice(NARROWEST, own).reverse())) {
      if (!keeps(trial)) return;
      yield trial;
    }
  }

  const [all, close]: Trial[][] = [[], []];
  let left = MOST_JUDGED;
  for (const trial of widestFirst()) {
    all.push(trial);
    if (!isCloseThroughout(input, trial)) continue;
    close.push(trial);
    if (!isGood(trial.found, MARGIN)) continue;
    if (trial.found.explained || judged(trial.found).verdict === "good") return trial;
    if (--left === 0) break;
  }
  if (close.length > 0) return close[0];
  if (all.length === 0) return undefined;
  const least = Math.min(...all.map(({ found }) => errorOf(found)));
  const knee = Math.min(KNEE * least, Math.max(least, MARGIN * THRESHOLDS.approximate.rms));
  const best = all.find(({ found }) => errorOf(found) <= knee) ?? all[0];
  // A solver's pulse has little energy at the foot of its sweep, and an analyser's bridge little directivity.
  const feet = range(HIGHEST_FOOT).map((k): Band => [edge(k + 1), best.band[1]]);
  const raised = until(walk(input, best.found, feet), (trial) => !keeps(trial)).filter(keeps);
  return raised.find(({ found }) => KNEE * errorOf(found) < errorOf(best.found)) ?? best;
}
