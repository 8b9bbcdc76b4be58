/** From a candidate of the search to the options of an ordinary fit, and that fit. So the flags that are shown repeat it. */
import type { Band, Network } from "../../network/network.js";
import { find } from "../choose/find.js";
import type { Found } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import { valuesOf } from "../problem/task.js";
import { errorOf, holds } from "./merit.js";

export interface Outcome {
  /** The user's options, with all that was open filled in. */
  options: CaseOptions;
  /** The ordinary fit with those options. */
  found: Found;
  /** The descriptions that lost, and where that is not plain from their error, why. */
  losers: { found: Found; reason?: string }[];
}

/** An ordinary fit with this much more rms error than the search had reached has missed its minimum. */
const MISSED = 1.5;

export function optionsOf(given: CaseOptions, { task }: Found, band: Band, sweep: Band): CaseOptions {
  const { model, cell, host, loss, dispersive, cells } = task.model.form;
  const isWhole = band[0] <= sweep[0] && band[1] >= sweep[1];
  const form = given.netlist === undefined ? { model, cell, host, loss } : {};
  return { ...given, ...form, dispersive, cells, band: isWhole ? given.band : band };
}

/** With the search's port order or its values as a start, if the ordinary fit does not get there alone. */
export function confirmed(network: Network, options: CaseOptions, scouted: Found): Omit<Outcome, "losers"> {
  const found = find(network, options, options.cells);
  if (!holds(scouted) || errorOf(found) <= MISSED * errorOf(scouted) + 1e-6) return { options, found };
  const { task, solution } = scouted;
  const free = task.model.circuit.parameters.filter(
    ({ name, role }) => role === "own" && !Object.hasOwn(task.fixed, name),
  );
  const values = valuesOf(task, solution.values[0]);
  const start = Object.fromEntries(free.map(({ name }) => [name, Number(values[name].toPrecision(4))]));
  const ports = task.input.detected ? task.input.order : options.ports;
  const helped = { ...options, ports, start: { ...start, ...options.start } };
  const again = find(network, helped, options.cells);
  return errorOf(again) < errorOf(found) ? { options: helped, found: again } : { options, found };
}
