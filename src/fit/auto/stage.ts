/** The descriptions that were tried on one band, the best of them, and the best among the bands. */
import { type Form, formOf } from "../../circuit/form.js";
import { CellfitError } from "../../network/errors.js";
import { type Band, bandOf } from "../../network/network.js";
import { bestEarned } from "../choose/earned.js";
import { bestOf } from "../choose/rank.js";
import type { Found } from "../find/search.js";
import { keepsCell, ownFrequencies } from "../judge/band-advice.js";
import type { CaseOptions } from "../options.js";
import { narrowed, type Prepared, sampled } from "../problem/prepare.js";
import { fitsPlanes, valuesOf } from "../problem/task.js";
import { formsToTry } from "./candidates.js";
import { glance, glanceAtBoard, taskFor } from "./glance.js";
import { errorOf, holds, isFeatureless, isGood, isNeeded, SAMPLE } from "./merit.js";

export interface Stage {
  input: Prepared;
  fits: Found[];
  best?: Found;
  /** The whole sweep, between the given planes. */
  isFirst?: boolean;
}

export interface Trial {
  models: readonly string[];
  /** A count, or the range in which to look for one. */
  cells: number | [fewest: number, most: number];
  options: CaseOptions;
  /** `brief`: each model in its usual form alone. `thorough`: as a last resort, even what is unlikely gets its try. */
  effort: "brief" | "usual" | "thorough";
}

const FEWEST_POINTS = 12;

/** `widths` are shares of the sweep, from its foot. */
export function stagesOf(input: Prepared, widths: readonly number[]): Stage[] {
  const [low, high] = bandOf(input.network);
  return widths
    .map((width) => narrowed(input, [low, width === 1 ? high : low + width * (high - low)]))
    .filter(({ network }, k) => k === 0 || network.frequency.length >= FEWEST_POINTS)
    .map((part, k) => ({ input: sampled(part, SAMPLE), fits: [], isFirst: k === 0 }));
}

export function formIn({ task }: Found): Form {
  return task.model.form;
}

function isSameForm(one: Form, other: Form): boolean {
  return (["model", "cell", "host", "reversed"] as const).every((key) => one[key] === other[key]);
}

function fitsOf(input: Prepared, model: string, { cells, options, effort }: Trial, earlier: readonly Found[]): Found[] {
  const isBoard = typeof cells !== "number";
  options.onProgress?.(
    `trying ${model}${isBoard ? " as a board" : ""}${options.feeds === "auto" ? " behind feeds" : ""}`,
  );
  const isThorough = effort === "thorough";
  const fits: Found[] = [];
  for (const form of formsToTry(model, input, options).slice(0, effort === "brief" ? 1 : undefined)) {
    // Unlike feeds make any cell look asymmetric.
    if (form.cell === "l" && options.cell !== "l" && options.feeds === "auto" && !isThorough) continue;
    const task = taskFor(input, { ...form, cells: isBoard ? 1 : cells }, options);
    // A plain line is the same line however it is cut, and feeds are more of it.
    const isEndless = form.host === "distributed" && isFeatureless(task);
    if (isEndless && (isBoard || (fitsPlanes(task) && options.arePlanesOpen))) continue;
    const hints = earlier.filter((one) => isSameForm(formIn(one), task.model.form) && holds(one));
    const found = isBoard ? glanceAtBoard(task, cells, isThorough) : glance(task, hints, isThorough || cells === 1);
    if (found) fits.push(found);
    if (found?.explained) break;
  }
  return fits;
}

/** Fits whose rms errors differ by less than this share are one circuit. */
const SAME_ERROR = 0.02;

/** Two lines can be one circuit in some form. It then goes by the name of the line whose usual form that is. */
function usualOf(best: Found, fits: readonly Found[]): Found {
  const isTwin = (other: Found): boolean =>
    other.task.unknowns.length === best.task.unknowns.length &&
    formIn(other).model !== formIn(best).model &&
    formIn(other).cells === formIn(best).cells &&
    Math.abs(errorOf(other) - errorOf(best)) < SAME_ERROR * errorOf(best) + 1e-9;
  const isUsual = (one: Found): boolean =>
    one.task.model.netlist === undefined && isSameForm(formIn(one), formOf({ model: formIn(one).model }));
  return isUsual(best) ? best : (fits.find((other) => isTwin(other) && isUsual(other)) ?? best);
}

/** One cell, unless the data needs a board. */
export function bestAmong(fits: readonly Found[]): Found | undefined {
  const [single, board] = [true, false].map((isSingle) => {
    const alike = fits.filter((one) => (formIn(one).cells === 1) === isSingle);
    return alike.length > 0 ? usualOf(bestEarned(alike, true), alike) : undefined;
  });
  if (single?.explained && board?.explained) return bestOf([single, board]);
  return single && !(board && isNeeded(board, single)) ? single : board;
}

/** `earlier` are fits of a wider band, which serve as starts. */
export function tryOn(stage: Stage, trial: Trial, earlier: readonly Found[] = []): void {
  for (const model of trial.models) {
    try {
      stage.fits.push(...fitsOf(stage.input, model, trial, earlier));
    } catch (error) {
      // Too few points for this model, or options that do not suit it. That counts only if the simplest fails too.
      if (!(error instanceof CellfitError) || (stage.fits.length === 0 && stage.isFirst)) throw error;
    }
  }
  stage.best = bestAmong(stage.fits);
}

/** Whether `band` keeps the resonances that a fit puts within the sweep. */
export function keepsCellOf({ task, solution }: Found, sweep: Band, band: Band): boolean {
  return keepsCell(task.model, valuesOf(task, solution.values[0]), sweep, band);
}

function hasOwnResonance({ task, solution }: Found): boolean {
  const [low, high] = bandOf(task.input.network);
  return ownFrequencies(task.model, valuesOf(task, solution.values[0])).some((f) => f > low && f < high);
}

/**
 * `good` beats the rest, and a wider band a narrower one. A band must keep its cell's resonances, and those of a cell that
 * holds on a wider one, since below its resonances any cell is a plain line. Only another resonant cell that is `good`
 * shows that the wider band's resonance was no cell's.
 */
export function winnerOf(stages: readonly Stage[]): Found {
  const sweep = bandOf(stages[0].input.network);
  const bests = stages.flatMap(({ best }) => best ?? []);
  const kept = bests.filter((found, k) => {
    const overrules = (wider: Found): boolean =>
      formIn(wider).model !== formIn(found).model && isGood(found) && hasOwnResonance(found);
    const witnesses = bests.slice(0, k).filter((wider) => holds(wider) && !overrules(wider));
    return [found, ...witnesses].every((one) => keepsCellOf(one, sweep, bandOf(found.task.input.network)));
  });
  // Such a fit cannot stand as it is, but its band may be widened.
  const isPartial = (found: Found): boolean => isGood(found) && hasOwnResonance(found);
  return kept.find(isGood) ?? kept.find(holds) ?? bests.find(isPartial) ?? bests[0];
}
