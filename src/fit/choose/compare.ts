/** Every built-in model and form on one input, ranked. */
import { modelsFor, receptorOf } from "../../circuit/models/catalogue.js";
import type { Candidate } from "../../io/result.js";
import type { Found } from "../find/search.js";
import { rmsOf } from "../problem/residuals.js";
import { findFor } from "./choose.js";
import { informationCriteria } from "./rank.js";

const FORMS = [
  { cell: "t", host: "lumped" },
  { cell: "pi", host: "lumped" },
  { cell: "t", host: "distributed" },
] as const;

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
  for (const model of modelsFor(input.network.ports)) {
    let hint = isOwnCircuit ? undefined : chosen;
    for (const form of FORMS.filter(({ host }) => host === "lumped" || receptorOf(model).host)) {
      // One cell is quick to search in full. On a board, each form starts from its neighbour's values.
      hint = findFor(
        input,
        { model, ...form, dispersive, referenceFrequency },
        settled,
        own.form.cells === 1 || form === FORMS[0] ? "full" : "quick",
        hint,
      );
      fits.push(hint);
      if (!dispersive) fits.push(findFor(input, { model, ...form, loss: true }, settled, "quick", hint));
    }
  }
  const criteria = informationCriteria(fits);
  return fits
    .map(({ task, solution }, k): Candidate => {
      const { model, cell, host, loss } = task.model.form;
      return {
        model,
        cell,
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
