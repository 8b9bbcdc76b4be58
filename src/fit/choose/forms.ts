/** What a named model leaves open: which way an L cell faces, and for some lines the host. */
import { isBuiltIn, receptorOf } from "../../circuit/models/catalogue.js";
import type { ModelSpec } from "../../io/circuit-spec.js";
import { leastBy } from "../../network/numbers.js";
import { recut } from "../find/recut.js";
import { type Found, isClose, search } from "../find/search.js";
import type { FitOptions } from "../options.js";
import type { Task } from "../problem/task.js";

/** The form itself, or an L cell each way round. */
export function facingsOf<Spec extends Pick<ModelSpec, "cell" | "reversed">>(spec: Spec): Spec[] {
  return spec.cell === "l" && spec.reversed === undefined
    ? [false, true].map((reversed) => ({ ...spec, reversed }))
    : [spec];
}

/** The best of several tasks. Each gets its quick starts first, so that clean data pays for no long search in the wrong one. */
export function searchEach(tasks: readonly Task[], depth: "quick" | "full", hint?: Found): Found {
  const hintsFor = (task: Task): Float64Array[] => (hint ? [recut(hint, task)] : []);
  if (tasks.length === 1) return search(tasks[0], depth, hintsFor(tasks[0]));
  const costOf = ({ solution }: Found): number => solution.cost;
  const quick = tasks.map((task) => search(task, "quick", hintsFor(task)));
  const best = leastBy(quick, costOf);
  if (depth === "quick") return best;
  const deeper = (best.explained ? [best] : quick).map(({ task, solution }) => search(task, "full", solution.values));
  return leastBy(deeper, costOf);
}

/**
 * A line whose distributed form has other branches is two circuits under one name. The data may pick the second, unless
 * the user has named a form or a value.
 */
export function isHostOpen({ model, netlist, cell, host, start, fix, bound, share }: FitOptions): boolean {
  const namesValue = [start, fix, bound, share].some((given) => Object.keys(given ?? {}).length > 0);
  if (model === undefined || netlist !== undefined || cell !== undefined || host !== undefined || namesValue)
    return false;
  return isBuiltIn(model) && receptorOf(model).hosted !== undefined;
}

/** To displace the usual form, the distributed one must leave less than this share of its squared error. */
const FAR_BETTER = 0.25;

export function orOnHost(usual: Found, hosted: Found): Found {
  return isClose(hosted) && hosted.solution.cost < FAR_BETTER * usual.solution.cost ? hosted : usual;
}
