/**
 * A board with a fixture, with dispersive loss, or both. The search runs on a plain circuit behind plain delays, which
 * has few values and few false minima. The rest is added from there.
 */
import { findLaunches } from "../find/launches.js";
import { recut } from "../find/recut.js";
import { FINAL } from "../find/refine.js";
import { type Found, follow, search } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { retask, type Task } from "../problem/task.js";
import { candidateModels, choose } from "./choose.js";
import { climb } from "./count-cells.js";
import { chooseParts, isNamed, minorLosses } from "./parts.js";
import { bestOf } from "./rank.js";

/** The same task in another form, without the minor losses. */
function inForm(task: Task, form: Parameters<typeof retask>[1], options?: CaseOptions): Task {
  const all = retask(task, form, options);
  return retask(all, {}, { absent: minorLosses(all) });
}

function followInto(from: Found, task: Task): Found {
  return follow(task, recut(from, task));
}

/** While loss and launches were missing, they could pass for another element or another number of cells. */
function reconsidered(found: Found, { model, cells }: CaseOptions): Found {
  const { task } = found;
  const counted = cells === "auto" ? climb(found, (count) => retask(task, { cells: count })) : found;
  if (model !== undefined) return counted;
  const others = candidateModels(task.input, task.options).filter((name) => name !== task.model.form.model);
  return bestOf([counted, ...others.map((name) => followInto(counted, inForm(counted.task, { model: name })))]);
}

/** Freeing the planes can lead a single cell astray, where leaving them alone fits as well. */
function withoutFixture(found: Found): Found {
  const { layout } = found.task;
  const task = retask(found.task, {}, { fixtureLayout: layout && { ...layout, parts: {} } });
  return search(task, "quick", [recut(found, task)]);
}

/** A loss that has come to rest at 0 is absent, and no value at a bound. */
function withoutVanished(found: Found): Found {
  const { model, options } = found.task;
  const gone = model.circuit.parameters.filter(
    ({ name, role }, index) => role === "loss" && found.solution.values[0][index] === 0 && !isNamed(options, name),
  );
  return model.form.dispersive
    ? { ...found, task: retask(found.task, {}, { absent: gone.map(({ name }) => name) }) }
    : found;
}

export function chooseBoard(input: Prepared, options: CaseOptions, reorder: (order: number[]) => Prepared): Found {
  const { fixture, dispersive } = options;
  if (!fixture && !dispersive) return choose(input, options, reorder);
  const plain = choose(input, { ...options, dispersive: false, ...(fixture ? { feeds: "auto" } : {}) }, reorder);
  const task = inForm(plain.task, { dispersive }, options);
  const first = fixture ? findLaunches(plain, task) : followInto(plain, task);
  const pruned = chooseParts(reconsidered(first, options));
  const best = fixture ? bestOf([pruned, withoutFixture(pruned)]) : pruned;
  return withoutVanished(follow(best.task, best.solution.values[0], FINAL));
}
