/** The usual models and the chosen one, in every form, ranked on one input. */

import { shapesOf } from "../../circuit/form.js";
import { linesOf, modelsFor } from "../../circuit/models/catalogue.js";
import type { Candidate } from "../../io/result.js";
import { isAsymmetric } from "../../network/health.js";
import type { Found } from "../find/search.js";
import { rmsOf } from "../problem/residuals.js";
import { findFor } from "./choose.js";
import { informationCriteria } from "./rank.js";

/** The plain fit's candidates, and the model that was asked for. */
function modelsBeside({ task: { input, model } }: Found): string[] {
  return [...new Set([...modelsFor(input.network.ports), ...(model.description ? [model.form.model] : [])])];
}

function couldBeAsymmetric({ task: { input, model, layout } }: Found): boolean {
  // Feeds of different lengths make any cell's data asymmetric.
  return model.form.cell === "l" || (!layout && isAsymmetric(input.health));
}

export function compareModels(chosen: Found): Candidate[] {
  const { input, model: own, options } = chosen.task;
  const { dispersive, referenceFrequency } = own.form;
  const isOwnCircuit = own.netlist !== undefined;
  const settled = {
    ...(isOwnCircuit
      ? { feeds: options.feeds, fixtureLayout: options.fixtureLayout, onProgress: options.onProgress }
      : options),
    cells: own.form.cells,
  };
  const fits = isOwnCircuit ? [chosen] : [];
  for (const model of modelsBeside(chosen)) {
    let hint = isOwnCircuit ? undefined : chosen;
    const forms = shapesOf(linesOf(model)).filter(({ cell }) => cell !== "l" || couldBeAsymmetric(chosen));
    for (const form of forms) {
      // One cell is quick to search in full. On a board, each form starts from its neighbour's values.
      hint = findFor(
        input,
        { model, ...form, dispersive, referenceFrequency },
        settled,
        own.form.cells === 1 || form === forms[0] || form.cell === "l" ? "full" : "quick",
        hint,
      );
      fits.push(hint);
      if (!dispersive) fits.push(findFor(input, { ...hint.task.model.form, loss: true }, settled, "quick", hint));
    }
  }
  const criteria = informationCriteria(fits);
  return fits
    .map(({ task, solution }, k): Candidate => {
      const { model, cell, reversed, host, loss } = task.model.form;
      return {
        model,
        cell,
        ...(reversed ? { reversed } : {}),
        host,
        loss,
        values: task.unknowns.length,
        rms: rmsOf(solution.sums[0]),
        criterion: criteria[k],
      };
    })
    .filter(({ rms }) => Number.isFinite(rms))
    .sort((a, b) => a.criterion - b.criterion);
}
