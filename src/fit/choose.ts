/** What the user left open, settled from the data: the model, the number of cells, and a doubtful port order. */
import { linesOf, modelsFor, receptorOf } from "../circuit/cell.js";
import { blochStart } from "../extract/bloch-start.js";
import { buildModel, type ModelSpec } from "../io/circuit-spec.js";
import { CellfitError } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import { labelOf } from "../network/network.js";
import { leastBy, range, sum } from "../network/numbers.js";
import { withEndsSwapped, withLinesSwapped } from "../network/ports.js";
import { counted } from "../network/quantity.js";
import { thinned } from "./observations.js";
import type { FitOptions } from "./options.js";
import type { Prepared } from "./prepare.js";
import { blockSums, rmsOf } from "./residuals.js";
import { type Found, search } from "./search.js";
import { halvesFor } from "./starts.js";
import { listOf, makeTask, type Task, valuesOf } from "./task.js";
import { inflation } from "./uncertainty.js";

/**
 * The Bayesian information criterion of each fit, from the best one's. Points of a smooth residual are not
 * independent, so it counts them as the uncertainty does; else any extra element would win on real data.
 */
export function informationCriteria(fits: readonly Found[]): number[] {
  const closest = leastBy(fits, ({ solution }) => solution.cost);
  const points = Math.min(640, closest.task.subject.data.frequency.length);
  const blocks = closest.solution.sums[0].filter(({ entries }) => entries > 0);
  const independent = Math.max(
    8,
    sum(blocks.map(({ residuals }) => residuals)) / Math.max(...blocks.map((block) => inflation(block, points))),
  );
  const criteria = fits.map(
    ({ task, solution }) =>
      independent * Math.log(solution.cost + 1e-16) + task.unknowns.length * Math.log(independent),
  );
  return criteria.map((value) => value - Math.min(...criteria));
}

/** A criterion this much lower is strong evidence (Kass and Raftery, 1995). */
const STRONG = 6;

/** The fewest values, unless there is strong evidence for more: the CSRR cell holds the CRLH one, and never fits worse. */
function bestOf(fits: readonly Found[]): Found {
  const criteria = informationCriteria(fits);
  return leastBy(
    fits.filter((_, k) => !(criteria[k] >= STRONG)),
    (found) => STRONG * found.task.unknowns.length + criteria[fits.indexOf(found)],
  );
}

/** The same board cut into another number of cells: C_L and L_L grow with that number, and the others shrink. */
function recut({ task, solution }: Found, to: Task): Float64Array {
  const ratio = task.model.netlist === undefined ? to.model.form.cells / task.model.form.cells : 1;
  const values = Object.entries(valuesOf(task, solution.values[0])).map(([name, value]) => [
    name,
    name.endsWith("_L") ? value * ratio : value / ratio,
  ]);
  return listOf(to, Object.fromEntries(values), solution.values[0].subarray(values.length));
}

/** Counts in the order worth trying: those whose Bloch start is nearest the data, and then the small ones. */
function likelyCounts(taskFor: (cells: number) => Task): number[] {
  const one = taskFor(1);
  const halves = halvesFor(one);
  const small = range(16).map((k) => k + 1);
  if (!halves) return small;
  const startFor = blochStart(halves, one.model.form.model, one.model.form.cell, one.subject.data.z0);
  const data = thinned(one.subject.data, 64);
  const misfits = range(48).map((k) => {
    const { circuit } = buildModel({ ...one.model.form, cells: k + 1 });
    return {
      cells: k + 1,
      rms: rmsOf(blockSums({ ...one.subject, circuit, data }, listOf(one, startFor(k + 1)), false)) || Infinity,
    };
  });
  const nearest = misfits.sort((a, b) => a.rms - b.rms).slice(0, 3);
  return [...new Set([...nearest.map(({ cells }) => cells), ...small])];
}

function findCells(taskFor: (cells: number) => Task): Found {
  const tried: Found[] = [];
  for (const cells of likelyCounts(taskFor)) {
    tried.push(search(taskFor(cells), "quick"));
    if (tried[tried.length - 1].explained) break;
  }
  let best = leastBy(tried, ({ solution }) => solution.cost);
  if (!best.explained) best = search(best.task, "full", best.solution.values);
  // Neighbouring counts have the same low-frequency behaviour, so each is a good start for the next.
  for (const step of [-1, 1]) {
    for (let cells = best.task.model.form.cells + step; cells >= 1 && cells <= LIMITS.cells; cells += step) {
      const task = taskFor(cells);
      const next = search(task, "quick", [recut(best, task)]);
      const [mine, theirs] = informationCriteria([best, next]);
      if (theirs > mine - 2 * step) break;
      best = next;
    }
  }
  return best;
}

export function findFor(
  input: Prepared,
  spec: Omit<ModelSpec, "cells">,
  options: FitOptions,
  depth: "quick" | "full",
  hint?: Found,
): Found {
  const taskFor = (cells?: number): Task => makeTask(input, buildModel({ ...spec, cells }), options);
  if (options.cells === "auto") return findCells(taskFor);
  const task = taskFor(options.cells);
  return search(task, depth, hint ? [recut(hint, task)] : []);
}

/** The built-in models that suit the data and the options, the simplest first. */
export function candidateModels({ network }: Prepared, options: FitOptions): string[] {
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
  const named = [options.start, options.fix, options.bound]
    .flatMap((record) => Object.keys(record ?? {}))
    .concat(options.share ?? []);
  const has = (model: string, name: string): boolean =>
    linesOf(model).some(({ elements }) => elements.some((own) => own.toLowerCase() === name.toLowerCase()));
  return all.filter((model) => named.every((name) => has(model, name) || !all.some((other) => has(other, name))));
}

function chooseModel(input: Prepared, options: FitOptions): Found {
  const specFor = (model: string): Omit<ModelSpec, "cells"> => ({ ...options, model });
  if (options.model !== undefined) return findFor(input, specFor(options.model), options, "full");
  const fits: Found[] = [];
  for (const model of candidateModels(input, options)) {
    const quick = findFor(input, specFor(model), options, "quick");
    if (quick.explained) return options.cells === "auto" ? quick : search(quick.task, "full", quick.solution.values);
    fits.push(quick);
  }
  if (options.cells === "auto") return bestOf(fits);
  const deeper: Found[] = [];
  for (const { task, solution } of fits.toSorted((a, b) => a.solution.cost - b.solution.cost)) {
    deeper.push(search(task, "full", solution.values));
    if (deeper[deeper.length - 1].explained) break;
  }
  return bestOf(deeper);
}

/** The detected order rests on the sweep's lowest frequencies. Where the fit disagrees with it, the alternatives get a try. */
export function choose(input: Prepared, options: FitOptions, reorder: (order: number[]) => Prepared): Found {
  let best = chooseModel(input, options);
  const consider = (order: number[], sameModel: boolean): void => {
    const { model, cells } = best.task.model.form;
    const other = sameModel
      ? findFor(reorder(order), { ...options, model }, { ...options, cells }, "quick", best)
      : chooseModel(reorder(order), options);
    if (other.solution.cost < 0.5 * best.solution.cost) best = other;
  };
  if (!input.detected || best.explained) return best;
  if (rmsOf([best.solution.sums[0][0]]) > 0.15) consider(withLinesSwapped(input.order), false);
  const coupling = best.solution.sums[0][2];
  if (coupling.squares > 0.05 * coupling.power) consider(withEndsSwapped(best.task.input.order), true);
  return best;
}
