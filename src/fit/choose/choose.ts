/** What the user left open, settled from the data: the model, the number of cells, and a doubtful port order. */

import { namesOf } from "../../circuit/cell.js";
import { hasLikeLines, isBuiltIn, linesOf, modelsFor, receptorOf } from "../../circuit/models/catalogue.js";
import { buildModel, type ModelSpec } from "../../io/circuit-spec.js";
import { CellfitError } from "../../network/errors.js";
import { labelOf } from "../../network/network.js";
import { withEndsSwapped, withLinesSwapped } from "../../network/ports.js";
import { counted } from "../../network/quantity.js";
import { recut } from "../find/recut.js";
import { type Found, isClose, search } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { rmsOf } from "../problem/residuals.js";
import { makeTask, retask, type Task } from "../problem/task.js";
import { climb, findCells } from "./count-cells.js";
import { bestEarned } from "./earned.js";
import { facingsOf, isHostOpen, orOnHost, searchEach } from "./forms.js";

export function findFor(
  input: Prepared,
  spec: Omit<ModelSpec, "cells">,
  options: CaseOptions,
  depth: "quick" | "full",
  hint?: Found,
): Found {
  const tasksFor = facingsOf(spec).map(
    (facing) =>
      (cells?: number): Task =>
        makeTask(input, buildModel({ ...facing, cells }), options),
  );
  const { cells } = options;
  if (cells === "auto") return findCells(tasksFor);
  return searchEach(
    tasksFor.map((taskFor) => taskFor(cells)),
    depth,
    hint,
  );
}

/** The built-in models that suit the data and the options, the simplest first. */
export function candidateModels({ network }: Prepared, options: CaseOptions): string[] {
  const all = modelsFor(network.ports).filter((model) => options.host !== "distributed" || receptorOf(model).host);
  if (all.length === 0) {
    const advice =
      network.ports === 1
        ? "If this is one end of a cell whose other end was terminated, add @1 to its name."
        : "Pick the cell's ports with --ports.";
    throw new CellfitError(
      `${labelOf(network)}: the data has ${counted(network.ports, "port")}, and a cell has 2 or 4. ${advice}`,
    );
  }
  return withNamedValues(all, options);
}

/** Those models that have the values which the options name. */
export function withNamedValues(all: readonly string[], options: CaseOptions): string[] {
  const named = [options.start, options.fix, options.bound]
    .flatMap((record) => Object.keys(record ?? {}))
    .concat(options.share ?? []);
  const has = (model: string, name: string): boolean =>
    linesOf(model).some((line) => namesOf(line).some((own) => own.toLowerCase() === name.toLowerCase()));
  return all.filter((model) => named.every((name) => has(model, name) || !all.some((other) => has(other, name))));
}

/** With less rms error than this, a π cell needs no rival. */
const PLAINLY_RIGHT = 0.01;

/** The π cell that displaces these T cells, if there is one. Where a T cell is close, it must leave nothing but noise. */
function piCell(fits: readonly Found[]): Found | undefined {
  const close = fits.find(isClose);
  for (const { task } of close ? [close] : fits) {
    const dual = search(retask(task, { cell: "pi" }), close ? "hints" : "quick");
    // The coupling does not count, since the ends may still be the wrong way round.
    const own = dual.solution.sums[0].slice(0, 2);
    if (close ? dual.explained : rmsOf(own) < PLAINLY_RIGHT) return dual;
  }
  return undefined;
}

/** Every model first gets its quick starts, so that clean data never pays for a long search in the wrong one. */
function chooseAmong(input: Prepared, models: readonly string[], options: CaseOptions, hint?: Found): Found {
  const fits: Found[] = [];
  for (const model of models) {
    const quick = findFor(input, { ...options, model }, options, "quick", hint);
    if (quick.explained) return search(quick.task, "full", quick.solution.values);
    fits.push(quick);
  }
  const dual = options.cell === undefined && options.host !== "distributed" ? piCell(fits) : undefined;
  if (dual) return search(dual.task, "full", dual.solution.values);
  const deeper: Found[] = [];
  for (const { task, solution } of fits.toSorted((a, b) => a.solution.cost - b.solution.cost)) {
    // Once one model is close, its values are a better start for the others than any long search finds.
    const close = deeper.find(isClose);
    deeper.push(search(task, close ? "quick" : "full", [...solution.values, ...(close ? [recut(close, task)] : [])]));
    if (deeper[deeper.length - 1].explained) break;
  }
  return bestEarned(deeper);
}

/** A larger model can reach the minimum that a smaller one missed, with an element to spare. Its values then lead the smaller one there. */
export function simplest(found: Found, models: readonly string[], options: CaseOptions): Found {
  const {
    input,
    model: { form },
  } = found.task;
  if (!isClose(found)) return found;
  const elements = namesOf(receptorOf(form.model));
  const within = models.filter(
    (model) => model !== form.model && namesOf(receptorOf(model)).every((name) => elements.includes(name)),
  );
  const tasks = within.map((model) => makeTask(input, buildModel({ ...form, model }), options));
  const best = bestEarned([found, ...tasks.map((task) => search(task, "hints", [recut(found, task)]))]);
  return best === found ? found : simplest(search(best.task, "full", best.solution.values), models, options);
}

function chooseModel(input: Prepared, options: CaseOptions): Found {
  if (options.model !== undefined) {
    const spec = { ...options, model: options.model };
    const usual = findFor(input, spec, options, "full");
    if (!isHostOpen(spec) || isClose(usual)) return usual;
    return orOnHost(usual, findFor(input, { ...spec, host: "distributed" }, options, "full"));
  }
  const models = candidateModels(input, options);
  if (options.cells !== "auto") return simplest(chooseAmong(input, models, options), models, options);
  // The CRLH cell holds both plain lines, so it or the CSRR cell can count the cells for all.
  const counters = models.filter((model) => namesOf(receptorOf(model)).length >= 4);
  const counter = findCells(
    counters
      .flatMap((model) => facingsOf({ ...options, model }))
      .map((spec) => (cells) => makeTask(input, buildModel({ ...spec, cells }), options)),
  );
  const chosen = chooseAmong(
    input,
    models,
    { ...options, cell: options.cell ?? "t", cells: counter.task.model.form.cells },
    counter,
  );
  const climbed = climb(chosen, (cells) => makeTask(input, buildModel({ ...chosen.task.model.form, cells }), options));
  return simplest(climbed, models, options);
}

/** Detection knows only the usual models, whose generator alone passes low frequencies. Like lines fit as well either way. */
function mayBeSwapped({ task, solution }: Found): boolean {
  const { model } = task.model.form;
  return isBuiltIn(model) && !modelsFor(4).includes(model) ? !hasLikeLines(model) : rmsOf([solution.sums[0][0]]) > 0.15;
}

/** The detected order rests on the sweep's lowest frequencies. Where the fit disagrees with it, the alternatives get a try. */
export function choose(input: Prepared, options: CaseOptions, reorder: (order: number[]) => Prepared): Found {
  let best = chooseModel(input, options);
  const consider = (order: number[], sameModel: boolean): void => {
    const { form } = best.task.model;
    const other = sameModel
      ? findFor(reorder(order), { ...options, ...form }, { ...options, cells: form.cells }, "quick", best)
      : chooseModel(reorder(order), options);
    if (other.solution.cost < 0.5 * best.solution.cost) best = other;
  };
  if (!input.detected || best.explained) return best;
  if (mayBeSwapped(best)) consider(withLinesSwapped(input.order), false);
  const coupling = best.solution.sums[0][2];
  // Coupling that is nearly all capacitive looks much the same from either end, so even a small misfit earns the try.
  if (coupling.squares > 1e-6 * coupling.power) consider(withEndsSwapped(best.task.input.order), true);
  return best;
}
