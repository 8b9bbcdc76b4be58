/** The search for data without phases. Such data gives no start values, so each description needs starts of its own. */
import { referenceFor } from "../../circuit/form.js";
import type { ModelSpec } from "../../io/circuit-spec.js";
import { CellfitError } from "../../network/errors.js";
import { bandOf } from "../../network/network.js";
import { findFor } from "../choose/choose.js";
import { recut } from "../find/recut.js";
import { type Found, search } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { formsToTry, modelsToTry } from "./candidates.js";
import { taskFor } from "./glance.js";
import { errorOf, isFeatureless, isGood } from "./merit.js";
import { type Scouted, WIDTHS } from "./scout.js";
import { bestAmong, formIn, type Stage, stagesOf, winnerOf } from "./stage.js";

/** So many of the closest descriptions get a long search, and a try on the narrower bands. */
const CONTENDERS = 3;

/** Unless the stage is settled already. A description that the points or the options do not suit is passed over. */
function enter(stage: Stage, fit: () => Found): void {
  if (stage.best?.explained) return;
  try {
    stage.fits.push(fit());
    stage.best = bestAmong(stage.fits);
  } catch (error) {
    if (!(error instanceof CellfitError)) throw error;
  }
}

function closestOn({ fits }: Stage): Found[] {
  return fits.toSorted((a, b) => errorOf(a) - errorOf(b)).slice(0, CONTENDERS);
}

/** Nothing if no description can be fitted. */
export function scoutMagnitudes(input: Prepared, given: CaseOptions): Scouted | undefined {
  const options = { ...given, referenceFrequency: referenceFor(bandOf(input.network)) };
  const { usual, rare } = modelsToTry(input, options);
  const cells = typeof given.cells === "number" ? given.cells : 1;
  // A cell's dual has its magnitudes, so a second lumped form adds nothing.
  const formsOf = (model: string): ModelSpec[] =>
    formsToTry(model, input, options).filter(({ host }, k) => k === 0 || host === "distributed");
  const stages = stagesOf(input, given.band ? [1] : WIDTHS);
  const [whole] = stages;
  const tryModels = (stage: Stage, models: readonly string[]): void => {
    for (const form of models.flatMap(formsOf)) {
      options.onProgress?.(`trying ${form.model}`);
      enter(stage, () => {
        const task = taskFor(stage.input, { ...form, cells }, options);
        const hints = whole.fits.filter((one) => formIn(one).model === form.model && formIn(one).cells === cells);
        return search(
          task,
          "quick",
          hints.map((hint) => recut(hint, task)),
        );
      });
    }
  };
  tryModels(whole, [...usual, ...rare]);
  if (!whole.best) return undefined;
  const closest = closestOn(whole);
  for (const stage of stages.slice(1))
    if (!isGood(winnerOf(stages)))
      tryModels(stage, [...new Set([...usual, ...closest.map((one) => formIn(one).model)])]);
  // Below its resonances any cell is a plain line.
  const isOpen = (): boolean => !isGood(winnerOf(stages)) || isFeatureless(winnerOf(stages).task);
  for (const model of given.cells === undefined ? usual : [])
    if (isOpen())
      enter(whole, () =>
        findFor(whole.input, { ...options, ...formsOf(model)[0] }, { ...options, cells: "auto" }, "quick"),
      );
  for (const { task, solution } of closest) if (isOpen()) enter(whole, () => search(task, "full", solution.values));
  return { best: winnerOf(stages), fits: stages.flatMap(({ fits }) => fits) };
}
