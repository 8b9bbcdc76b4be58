/** The element values that give a cell its targets: band frequencies, balance, a Bloch impedance or a phase. */
import type { Values } from "../circuit/circuit.js";
import { usageError } from "../network/errors.js";
import type { Warning } from "../network/network.js";
import type { Given } from "./design-given.js";
import { boundsOf, ownValues, partedLines, type Range } from "./design-space.js";
import { type Built, frequenciesOf } from "./subject.js";
import { gaugeFor, warningsAt } from "./targets/gauge.js";
import { aimsOf, hasTarget, type Limits, type Outcome, outcomesOf, type Targets } from "./targets/goals.js";
import { type Box, seek } from "./targets/seek.js";
import type { WorstCaseOptions } from "./worst-case.js";

export interface TargetDesignOptions extends WorstCaseOptions {
  target: Targets;
  /** The values to vary, and where they may lie. Left out: every element, as little as will do. */
  bound?: Record<string, Range | undefined>;
  limit?: Limits;
}

export interface TargetDesign {
  kind: "design";
  name: string;
  /** The values that were free to vary. */
  varied: string[];
  /** The unit of each number of `start` and `best`. */
  units: Record<string, string>;
  feasible: boolean;
  /** The fewest targets and limits that cannot be met together. */
  conflict: string[];
  reason: string;
  targets: Outcome[];
  /** The varied values and the band frequencies: as given, and at the answer or else the closest point. */
  start: Values;
  best: Values;
  /** All of the circuit's values at that point, and its band frequencies. */
  values: Values;
  frequencies: Values;
  /** The circuit and the terminations that it started from. */
  given?: Given;
  warnings: Warning[];
}

/** Without bounds, a value is sought within the first of these factors, and if need be within the second. */
const FACTORS = [3, 100];

/** In the logarithms of the values, so that each moves by a like share. */
function boxesOf({ values }: Built, varied: readonly string[], bounds: Record<string, Range>): Box[] {
  const around = (name: string, factor: number): Range =>
    bounds[name] ?? [values[name] / factor, values[name] * factor];
  return (varied[0] in bounds ? [1] : FACTORS).map((factor) =>
    varied.map((name) => around(name, factor).map(Math.log) as Range),
  );
}

export function designFor(built: Built, options: TargetDesignOptions): TargetDesign {
  const aims = aimsOf(built, options.target, options.limit);
  if (!hasTarget(aims)) throw usageError("--target: name at least one, like balanced,f_0=2.1GHz.");
  const bounds = options.bound || aims.least ? boundsOf(built, options.bound, Infinity) : {};
  const free = ownValues(built.circuit.parameters).filter(
    (name) => built.values[name] > 0 && built.values[name] < Infinity,
  );
  const varied = options.bound ? Object.keys(bounds) : free;
  if (varied.length === 0)
    throw usageError(`${built.name} has no element to vary. In its netlist, make those that may change parameters.`);
  const valuesAt = (point: readonly number[]): Values => ({
    ...built.values,
    ...Object.fromEntries(varied.map((name, d) => [name, Number(Math.exp(point[d]).toPrecision(13))])),
  });
  const gauge = gaugeFor(built, { ...options, band: aims.band ?? options.band });
  const { point, ...verdict } = seek({
    aims,
    read: (at, names) => gauge(valuesAt(at), names),
    start: varied.map((name) => Math.log(Math.abs(built.values[name]))),
    boxes: boxesOf(built, varied, bounds),
    wayOut: options.bound ? "Relax a target, or widen --bound." : "Relax a target.",
  });
  const answer = { ...built, values: valuesAt(point) };
  const frequencies = frequenciesOf(answer);
  const shown = [...varied, ...Object.keys(frequencies)];
  const unitOf = (name: string): string => built.circuit.parameters.find((one) => one.name === name)?.unit ?? "Hz";
  return {
    kind: "design",
    name: built.name,
    varied,
    units: Object.fromEntries(shown.map((name) => [name, unitOf(name)])),
    ...verdict,
    targets: outcomesOf(aims, gauge(answer.values, Object.keys(aims.units))),
    start: gauge(built.values, shown),
    best: gauge(answer.values, shown),
    values: answer.values,
    frequencies,
    warnings: [...warningsAt(answer, aims), ...partedLines(built, bounds)],
  };
}
