/**
 * A board with a fixture, with dispersive loss, or both. The search runs on a plain circuit behind plain delays, which
 * has few values and few false minima. The rest is added from there.
 */

import { namesOf } from "../../circuit/cell.js";
import { receptorOf } from "../../circuit/models/catalogue.js";
import { findLaunches } from "../find/launches.js";
import { recut } from "../find/recut.js";
import { FINAL } from "../find/refine.js";
import { type Found, follow, NEARBY, search } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { retask, type Task } from "../problem/task.js";
import { alternativeDoubt } from "./alternatives.js";
import { candidateModels, choose } from "./choose.js";
import { climb } from "./count-cells.js";
import { bestEarned } from "./earned.js";
import { against, chooseParts, isNamed, minorLosses } from "./parts.js";
import { bestOf } from "./rank.js";
import { withMeanValues } from "./scatter.js";

/** The same task in another form, without the minor losses. */
function inForm(task: Task, form: Parameters<typeof retask>[1], options?: CaseOptions): Task {
  const all = retask(task, form, options);
  return retask(all, {}, { absent: minorLosses(all) });
}

function followInto(from: Found, task: Task): Found {
  return follow(task, recut(from, task));
}

/** Delays can stand in for a cell's own host line. Whether it has one is decided once the fixture is known. */
function withHostLine(found: Found): Found {
  const { input, options, model } = found.task;
  if (options.model !== undefined) return found;
  const own = namesOf(receptorOf(model.form.model));
  const larger = candidateModels(input, options).find((name) => {
    const line = receptorOf(name);
    const added = namesOf(line).filter((element) => !own.includes(element));
    return (
      added.length === namesOf(line).length - own.length &&
      added.length > 0 &&
      added.every((element) => line.host?.spread.includes(element))
    );
  });
  const task = larger === undefined ? undefined : retask(found.task, { model: larger });
  return task ? search(task, "full", [recut(found, task)]) : found;
}

/** While loss and launches were missing, they could pass for another element. */
function remodelled(found: Found): Found {
  const { input, options, model } = found.task;
  if (options.model !== undefined) return found;
  const others = candidateModels(input, options).filter((name) => name !== model.form.model);
  const tasks = others.map((name) => retask(found.task, { model: name }));
  const hopeful = tasks.map((task) => follow(task, recut(found, task), { ...NEARBY, rounds: 3 }));
  const near = hopeful.filter(({ solution }) => solution.cost < 10 * found.solution.cost);
  const best = bestEarned([found, ...near.map((one) => followInto(one, one.task))]);
  return best === found ? found : chooseParts(against(best, [found]));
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
  const simple = choose(input, { ...options, dispersive: false, ...(fixture ? { feeds: "auto" } : {}) }, reorder);
  const plain = fixture ? withHostLine(simple) : simple;
  const task = inForm(plain.task, { dispersive }, options);
  const fits = fixture ? findLaunches(plain, task) : [followInto(plain, task)];
  const first = against(followInto(bestOf(fits), bestOf(fits).task), fits);
  const counted = options.cells === "auto" ? climb(first, (cells) => retask(first.task, { cells })) : first;
  const pruned = remodelled(chooseParts(counted));
  const rivals = fixture && pruned.task.model.form.cells === 1 ? [pruned, withoutFixture(pruned)] : [pruned];
  const { alternatives, ...best } = against(bestOf(rivals), rivals);
  const last = withoutVanished(follow(best.task, best.solution.values[0], { ...FINAL, rounds: 60 }));
  return withMeanValues({ ...last, doubt: alternativeDoubt({ ...last, alternatives }) });
}
