/** Near- and far-end voltages on the receptor, from circuits or from four-port data. */

import type { LineBand } from "../circuit/bands.js";
import type { InputOptions } from "../fit/options.js";
import { parameterNamed } from "../io/circuit-spec.js";
import type { Complex } from "../network/complex.js";
import { CellfitError, usageError } from "../network/errors.js";
import { type Band, labelOf, type Network, type Warning } from "../network/network.js";
import { leastBy, linspace, lowerBound, sum } from "../network/numbers.js";
import { counted, decibels, formatQuantity } from "../network/quantity.js";
import { crossings, type Mechanisms } from "./closed-forms.js";
import { bandsOf, type Curve, dataWaves, preparedData, subjectsOf } from "./dispersion.js";
import { approximationFor, mechanismsOf } from "./mechanisms.js";
import { bandsOfWaves } from "./pass-bands.js";
import { respond } from "./simulate.js";
import { type Built, build, type CircuitInput, isNetwork, orNull, type SweepOptions, warningsFor } from "./subject.js";
import { TERMINATIONS, type Terminations, terminationsOf, voltages } from "./terminated.js";

export interface CrosstalkOptions extends SweepOptions, InputOptions, Partial<Terminations> {
  /** Repeats each input for these values of one element or termination, such as `{ L_L: [3e-9, 5e-9] }`. */
  sweep?: Record<string, number[]>;
  /** How many cells the data holds, for its left-handed band. Default: 1. */
  cells?: number;
}

/** Magnitudes in dB re 1 V. The two mechanisms are there for one cell of a built-in model. */
export interface End {
  exact: Curve;
  capacitive?: Curve;
  inductive?: Curve;
  total?: Curve;
  /** How far the total is from the exact voltage, in dB. */
  deviation?: { rms: number; worst: number };
}

export interface CrosstalkCase {
  name: string;
  /** Null for data. */
  model: string | null;
  terminations: Terminations;
  leftHandedBand: Band | null;
  frequency: number[];
  nearEnd: End;
  farEnd: End;
  /** Where the mechanisms come from: the thesis's closed forms, or the circuit to first order in its coupling. */
  approximation?: "thesis" | "first-order";
  /** Where the two mechanisms are equal at the near end, (3.38). */
  crossovers: number[];
  /** The same by the approximation (3.40), where the thesis's forms hold, and at the far end. */
  approximateCrossovers: number[];
  farEndCrossovers: number[];
  warnings: Warning[];
}

/** In dB above the first case. */
export interface Difference {
  mean: number;
  least: number;
  greatest: number;
}

export interface Crosstalk {
  kind: "crosstalk";
  cases: CrosstalkCase[];
  /** Over the left-handed band that the cases share. Null for one case, or if they share none. */
  comparison: {
    band: Band;
    reference: string;
    differences: { name: string; nearEnd: Difference | null; farEnd: Difference | null }[];
  } | null;
}

const ENDS = ["nearEnd", "farEnd"] as const;
const NO_CROSSOVERS = { crossovers: [], approximateCrossovers: [], farEndCrossovers: [] };

export function requirePair(ports: number, name: string): void {
  if (ports === 4) return;
  throw new CellfitError(
    `${name}: crosstalk needs two lines, and this has ${counted(ports, "port")}. Use a coupled model, four-port data, or name a part's board ports, like near.s2p@1,3.`,
  );
}

function inDecibels(values: readonly Complex[]): Curve {
  return values.map((value) => orNull(decibels(value.abs())));
}

function leftHanded(bands: readonly LineBand[], top: number): Band | null {
  const band = bands.find(({ kind }) => kind === "left-handed");
  return band ? [band.from, band.to ?? top] : null;
}

function withClosedForms(exact: Curve, parts: readonly Mechanisms[], grid: Float64Array): End {
  const total = inDecibels(parts.map(({ capacitive, inductive }) => capacitive.plus(inductive)));
  const gaps = total.flatMap((value, k) =>
    value === null || grid[k] === 0 ? [] : [Math.abs(value - (exact[k] ?? value))],
  );
  return {
    exact,
    capacitive: inDecibels(parts.map(({ capacitive }) => capacitive)),
    inductive: inDecibels(parts.map(({ inductive }) => inductive)),
    total,
    deviation: {
      rms: Math.sqrt(sum(gaps.map((gap) => gap ** 2)) / (gaps.length || 1)),
      worst: gaps.reduce((a, b) => Math.max(a, b), 0),
    },
  };
}

function ofCircuit(built: Built, grid: Float64Array, terminations: Terminations): CrosstalkCase {
  requirePair(built.circuit.ports, built.name);
  const [near, far] = voltages(respond(built, grid), terminations, 0, [2, 3]).map(inDecibels);
  const [low, high] = [grid[0], grid[grid.length - 1]];
  const entry: CrosstalkCase = {
    name: built.name,
    model: built.form.model,
    terminations,
    leftHandedBand: leftHanded(bandsOf(built, grid).bands, high),
    frequency: Array.from(grid),
    nearEnd: { exact: near },
    farEnd: { exact: far },
    ...NO_CROSSOVERS,
    warnings: warningsFor(built, grid),
  };
  if (built.form.cells > 1 || built.netlist !== undefined) return entry;
  const at = mechanismsOf(built, terminations);
  const approximation = approximationFor(built);
  const forms = Array.from(grid, at);
  const ratio = ({ inductive, capacitive }: Mechanisms): number => inductive.abs() / capacitive.abs();
  return {
    ...entry,
    approximation,
    nearEnd: withClosedForms(
      near,
      forms.map(({ nearEnd }) => nearEnd),
      grid,
    ),
    farEnd: withClosedForms(
      far,
      forms.map(({ farEnd }) => farEnd),
      grid,
    ),
    crossovers: crossings((frequency) => ratio(at(frequency).nearEnd), low, high),
    approximateCrossovers:
      approximation === "thesis" ? crossings((frequency) => at(frequency).roughRatio ?? 0, low, high) : [],
    farEndCrossovers: crossings((frequency) => ratio(at(frequency).farEnd), low, high),
  };
}

function ofData(input: Network, options: CrosstalkOptions, terminations: Terminations): CrosstalkCase {
  const network = preparedData(input, options);
  requirePair(network.ports, labelOf(input));
  const { rs, rl, rne, rfe } = terminations;
  const isMatched = [rs, rl, rne, rfe].every((r) => r === network.z0[0]);
  const [near, far] = voltages(network, terminations, 0, [2, 3]).map(inDecibels);
  const measured = near.flatMap((value, k) => (value !== null || far[k] !== null ? [k] : []));
  if (measured.length === 0 || (network.magnitudeOnly && !isMatched)) {
    throw new CellfitError(
      isMatched
        ? `${labelOf(input)}: the data has neither S31 nor S41, so it shows no crosstalk.`
        : `${labelOf(input)}: terminations other than the data's own ${network.z0[0]} Ω need entries or phases that it lacks. Fit it, and use the result.`,
    );
  }
  const kept = options.at?.map((at) => leastBy(measured, (k) => Math.abs(network.frequency[k] - at))) ?? measured;
  const { waves, warnings } = dataWaves(network, options.cells);
  return {
    name: network.name,
    model: null,
    terminations,
    leftHandedBand: leftHanded(bandsOfWaves(waves), Infinity),
    frequency: kept.map((k) => network.frequency[k]),
    nearEnd: { exact: kept.map((k) => near[k]) },
    farEnd: { exact: kept.map((k) => far[k]) },
    ...NO_CROSSOVERS,
    warnings: [...network.warnings, ...warnings],
  };
}

/** A curve between its points, over the gaps that parts on different grids leave. NaN outside it. */
export function sampler(frequency: readonly number[], curve: Curve): (at: number) => number {
  const x = frequency.filter((_, k) => curve[k] !== null);
  const y = curve.filter((value) => value !== null);
  return (at) => {
    const k = lowerBound(x, at * (1 - 1e-12));
    if (Math.abs(x[k] - at) <= 1e-12 * at) return y[k];
    return y[k - 1] + ((y[k] - y[k - 1]) * (at - x[k - 1])) / (x[k] - x[k - 1]);
  };
}

/** A plain line has no left-handed band, and is compared over that of the others. */
function compare(cases: readonly CrosstalkCase[]): Crosstalk["comparison"] {
  const own = cases.flatMap(({ leftHandedBand }) => (leftHandedBand ? [leftHandedBand] : []));
  const limits = [...own, ...cases.map(({ frequency }) => [frequency[0], frequency[frequency.length - 1]])];
  const band: Band = [Math.max(...limits.map(([low]) => low)), Math.min(...limits.map(([, high]) => high))];
  if (cases.length < 2 || own.length === 0 || !(band[0] <= band[1])) return null;
  const grid = linspace(band[0], band[1], 401);
  const difference = (entry: CrosstalkCase, end: (typeof ENDS)[number]): Difference | null => {
    const [mine, theirs] = [entry, cases[0]].map((one) => sampler(one.frequency, one[end].exact));
    const gaps = grid.map((at) => mine(at) - theirs(at)).filter(Number.isFinite);
    return gaps.length > 0
      ? { mean: sum(gaps) / gaps.length, least: Math.min(...gaps), greatest: Math.max(...gaps) }
      : null;
  };
  return {
    band,
    reference: cases[0].name,
    differences: cases.slice(1).map((entry) => ({
      name: entry.name,
      nearEnd: difference(entry, "nearEnd"),
      farEnd: difference(entry, "farEnd"),
    })),
  };
}

/** The termination that a name in `--sweep` means: `rl`, or the thesis's `R_L`. */
export function terminationNamed(name: string): keyof Terminations | undefined {
  const key = name.toLowerCase().replace("_", "");
  return Object.hasOwn(TERMINATIONS, key) ? (key as keyof Terminations) : undefined;
}

interface Variant {
  subject: Built | Network;
  terminations: Terminations;
}

function variantsOf(input: CircuitInput | Network, options: CrosstalkOptions, isAlone: boolean): Variant[] {
  const subject = isNetwork(input) ? input : build(input);
  const swept = Object.entries(options.sweep ?? {});
  if (swept.length === 0) return [{ subject, terminations: terminationsOf(options) }];
  const [[name, values]] = swept;
  if (swept.length > 1 || values.length === 0)
    throw usageError("--sweep: give one name and its values, like L_L=3nH,5nH.");
  const label = (symbol: string, value: number, unit: string): string =>
    `${isAlone ? "" : `${subject.name} `}${symbol}=${formatQuantity(value, unit, 6)}`;
  const key = terminationNamed(name);
  const isOwn =
    !("s" in subject) && subject.circuit.parameters.some((own) => own.name.toLowerCase() === name.toLowerCase());
  return values.map((value) => {
    if (key && !isOwn) {
      const named = { ...subject, name: label(name, value, key === "vs" ? "V" : "Ω") };
      return { subject: named, terminations: terminationsOf({ ...options, [key]: value }) };
    }
    if (isNetwork(input) || "s" in subject) {
      throw usageError(
        `--sweep: ${subject.name} is data, so only rs, rl, rne, rfe and vs can vary. Fit it to vary ${name}.`,
      );
    }
    const parameter = parameterNamed(subject.circuit.parameters, name, "--sweep");
    const changes = { name: label(parameter.name, value, parameter.unit), values: { [parameter.name]: value } };
    return { subject: build(input, changes), terminations: terminationsOf(options) };
  });
}

export function crosstalk(
  inputs: CircuitInput | Network | readonly (CircuitInput | Network)[],
  options: CrosstalkOptions = {},
): Crosstalk {
  const all = [inputs].flat();
  const variants = all.flatMap((input) => variantsOf(input, options, all.length === 1));
  const { subjects, grid } = subjectsOf(
    variants.map(({ subject }) => subject),
    options,
  );
  const cases = subjects.map((subject, k) =>
    "s" in subject
      ? ofData(subject, options, variants[k].terminations)
      : ofCircuit(subject, grid, variants[k].terminations),
  );
  return { kind: "crosstalk", cases, comparison: compare(cases) };
}
