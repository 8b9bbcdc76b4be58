/** Like branches could swap their values, so they keep an order: that of their start values' resonances, and else rising as listed. */
import { elaborated } from "../../circuit/netlist/circuit.js";
import { type Twin, twinsOf } from "../../circuit/netlist/twins.js";
import { readNetlist } from "../../io/spice/read.js";
import type { Task } from "./task.js";

/** Start values whose resonances agree to so many digits state no order. */
const START_DIGITS = 9;

/** No built-in line has any. */
export function twinsIn({ model: { netlist, form } }: Task): Twin[][] {
  return netlist === undefined ? [] : twinsOf(elaborated(readNetlist(netlist, form.model), form.dispersive));
}

function rising(twins: readonly Twin[], values: ArrayLike<number>): Twin[] {
  const omegas = new Map(twins.map((twin) => [twin, Number(twin.omegaAt(values).toPrecision(START_DIGITS))]));
  return twins.toSorted((a, b) => (omegas.get(a) ?? 0) - (omegas.get(b) ?? 0) || 0);
}

/** Each of `to` gets the values of its counterpart in `from`. */
export function moved(values: Float64Array, from: readonly Twin[], to: readonly Twin[]): Float64Array {
  const out = values.slice();
  for (const [k, { parameters }] of to.entries())
    for (const [i, p] of parameters.entries()) out[p] = values[from[k].parameters[i]];
  return out;
}

/** The nearest values that the task allows: those that it holds are as in `held`, and the others within their limits. */
export function allowed({ unknowns }: Task, values: Float64Array, held: Float64Array): Float64Array {
  const out = held.slice();
  for (const { places, lower, upper } of unknowns)
    for (const [, p] of places) out[p] = Math.min(upper, Math.max(lower, values[p]));
  return out;
}

/** The twins in groups of which the user has said the same. */
function alike(task: Task, twins: readonly Twin[], said: (name: string) => unknown): Twin[][] {
  const { parameters } = task.model.circuit;
  const keys = twins.map((twin) => twin.parameters.map((p) => String(said(parameters[p].name))).join(" "));
  return [...new Set(keys)].map((key) => twins.filter((_, k) => keys[k] === key));
}

/**
 * The same circuit with its twins in order, or `values` itself if they are. A twin is left out of that as far as a fixed
 * value, a bound or a value among `shared` tells it from the others.
 */
export function inOrder(task: Task, values: Float64Array, shared: readonly string[] = []): Float64Array {
  const { fixed, options } = task;
  const sets = twinsIn(task);
  const start = task.model.circuit.parameters.map(({ name }) => fixed[name] ?? task.start[name] ?? 0);
  const sorted = (list: Float64Array, twins: readonly Twin[]): Float64Array =>
    moved(list, rising(twins, list), rising(twins, start));
  const isAllowed = (list: Float64Array): boolean => allowed(task, list, values).every((value, p) => value === list[p]);
  const heldAs = (name: string): unknown =>
    shared.includes(name) ? name : (fixed[name] ?? options.absent?.includes(name));
  const sortedWithin = (list: Float64Array, twins: readonly Twin[]): Float64Array => {
    const apart = alike(task, twins, (name) => options.bound?.[name]);
    return [sorted(list, twins), apart.reduce(sorted, list)].find(isAllowed) ?? list;
  };
  const result = sets.flatMap((twins) => alike(task, twins, heldAs)).reduce(sortedWithin, values);
  return result.every((value, p) => Object.is(value, values[p])) ? values : result;
}

/** For each set of twins, the names of each one's values, by rising resonance. */
export function likeBranchesOf(task: Task, values: Float64Array): string[][][] {
  const { parameters } = task.model.circuit;
  const namesOf = (twin: Twin): string[] =>
    parameters.filter(({ role }, p) => role === "own" && twin.parameters.includes(p)).map(({ name }) => name);
  return twinsIn(task).map((twins) => rising(twins, values).map(namesOf));
}
