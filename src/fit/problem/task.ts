/** One model against one input: what is free, within which limits, and where a search may start. */

import type { Parameter, Values } from "../../circuit/circuit.js";
import { cellEntry } from "../../circuit/ladder/ladder.js";
import { checkValue, type Model } from "../../io/circuit-spec.js";
import { CellfitError, usageError } from "../../network/errors.js";
import { bandOf, labelOf } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { counted } from "../../network/quantity.js";
import type { Unknown } from "../find/refine.js";
import type { CaseOptions } from "../options.js";
import { hasMoreNumbers, observe } from "./observations.js";
import type { Prepared } from "./prepare.js";
import type { Subject } from "./residuals.js";

export interface Task {
  input: Prepared;
  model: Model;
  subject: Subject;
  unknowns: Unknown[];
  /** What the user or the netlist gave to start from, and what is fixed. */
  start: Values;
  fixed: Values;
  onProgress?: (step: string) => void;
}

/** Without a bound, an own value may go this factor either way from its usual size. Getting there means "absent". */
const REACH = 1e7;

/** The value whose reactance is the reference at this frequency. */
export function usualValue(unit: string, frequency: number, z0: number): number {
  const omega = 2 * Math.PI * frequency;
  return { H: z0 / omega, F: 1 / (z0 * omega), Ω: z0, S: 1 / z0, s: 1 / omega }[unit] ?? 1;
}

/** The entries of a record that this model has, under its own spelling of their names. */
function forModel<T>(parameters: readonly Parameter[], record: Record<string, T> = {}): Record<string, T> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) =>
      parameters.filter(({ name }) => name.toLowerCase() === key.toLowerCase()).map(({ name }) => [name, value]),
    ),
  );
}

function unknownFor(
  parameter: Parameter,
  index: number,
  usual: number,
  start?: number,
  bound?: [number, number],
): Unknown {
  const { name, role } = parameter;
  if (bound && !(bound[0] >= 0 && bound[0] < bound[1]))
    throw usageError(`--bound: the low end of ${name} must be below the high one, and not negative.`);
  const places: Unknown["places"] = [[0, index]];
  if (role !== "own")
    return { places, scale: 0.1 * usual, logarithmic: false, lower: bound?.[0] ?? 0, upper: bound?.[1] ?? Infinity };
  const scale = bound ? Math.min(bound[1], Math.max(bound[0], Math.abs(start ?? usual))) : (start ?? usual);
  const [lower, upper] = [scale / REACH, scale * REACH].sort((a, b) => a - b);
  return {
    places,
    scale,
    logarithmic: true,
    lower: bound?.[0] || lower,
    upper: bound && bound[1] < Infinity ? bound[1] : upper,
  };
}

export function makeTask(input: Prepared, model: Model, options: CaseOptions): Task {
  const { network } = input;
  const { circuit } = model;
  const { parameters, ports } = circuit;
  if (ports !== network.ports) {
    const advice =
      ports > network.ports
        ? "If the file is part of a board, name its board ports, like near.s2p@1,3."
        : "Pick its ports with --ports.";
    throw new CellfitError(
      `${labelOf(network)}: the model ${model.form.model} has ${counted(ports, "port")}, and the data has ${network.ports}. ${advice}`,
    );
  }
  const [start, fixed, bounds] = [
    { ...model.given, ...forModel(parameters, options.start) },
    forModel(parameters, options.fix),
    forModel(parameters, options.bound),
  ];
  const feeds = options.feeds === "auto" && !network.magnitudeOnly;
  // Unequal feeds break the mirror symmetry, and leave only reciprocity.
  const data = observe(
    network,
    feeds ? (row, column) => Math.max(row, column) * ports + Math.min(row, column) : circuit.entryOf,
  );
  const [low, high] = bandOf(network);
  const usual = (unit: string): number => usualValue(unit, (low + high) / 2 || 1, data.z0);
  const unknowns = parameters.flatMap((parameter, index) => {
    const { name, unit } = parameter;
    const isFixed = Object.hasOwn(fixed, name);
    const given = isFixed ? fixed[name] : Object.hasOwn(start, name) ? start[name] : undefined;
    if (given !== undefined)
      checkValue(
        parameter,
        given,
        isFixed ? "--fix" : options.start ? "--start" : model.form.model,
        model.netlist !== undefined,
      );
    return isFixed
      ? []
      : [unknownFor(parameter, index, usual(unit), given, Object.hasOwn(bounds, name) ? bounds[name] : undefined)];
  });
  for (const port of range(feeds ? ports : 0)) {
    unknowns.push({
      places: [[0, parameters.length + port]],
      scale: usual("s"),
      logarithmic: false,
      lower: -Infinity,
      upper: Infinity,
    });
  }
  if (network.frequency.length < 3 || !hasMoreNumbers(data, unknowns.length)) {
    throw new CellfitError(
      `${labelOf(network)}: ${counted(network.frequency.length, "point")} in the band cannot determine ${counted(unknowns.length, "value")}. Widen the band, or sweep more points.`,
    );
  }
  return { input, model, subject: { circuit, data, feeds }, unknowns, start, fixed, onProgress: options.onProgress };
}

/** Whether every distinct entry of a cell was measured, with its phase. */
export function isFullyMeasured({ subject: { data, circuit } }: Task): boolean {
  const seen = new Set(data.groups.map(({ row, column }) => cellEntry(row, column)));
  return !data.magnitudeOnly && seen.size >= (circuit.ports === 4 ? 6 : Math.min(2, circuit.ports));
}

export function valuesOf({ subject }: Task, list: Float64Array): Values {
  return Object.fromEntries(subject.circuit.parameters.map(({ name }, index) => [name, list[index]]));
}

/** The list that the fit works on. A value that is missing or unusable gets its usual size, or 0 if it is a small one. */
export function listOf(task: Task, values: Values, delays: ArrayLike<number> = []): Float64Array {
  const { circuit, feeds } = task.subject;
  const list = new Float64Array(circuit.parameters.length + (feeds ? circuit.ports : 0));
  circuit.parameters.forEach(({ name }, index) => {
    list[index] = task.fixed[name];
  });
  for (const { places, scale, logarithmic, lower, upper } of task.unknowns) {
    const index = places[0][1];
    const isDelay = index >= circuit.parameters.length;
    const value = isDelay ? delays[index - circuit.parameters.length] : values[circuit.parameters[index].name];
    // Magnitudes have no slope at zero coupling, so even a small value starts above it.
    const fallback = logarithmic ? scale : isDelay || circuit.parameters[index].role === "loss" ? 0 : 0.1 * scale;
    list[index] = Math.min(
      upper,
      Math.max(lower, Number.isFinite(value) && (isDelay || value / scale > 0) ? value : fallback),
    );
  }
  return list;
}
