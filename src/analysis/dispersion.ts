/** The receptor's dispersion (thesis chapter 2), from a circuit or straight from data. */

import type { LineBand } from "../circuit/bands.js";
import { allBands, receptorForm } from "../circuit/bands.js";
import type { Values } from "../circuit/circuit.js";
import { withDistinctNames } from "../fit/case-names.js";
import { fit } from "../fit/fit.js";
import type { InputOptions } from "../fit/options.js";
import { prepare } from "../fit/problem/prepare.js";
import { buildModel } from "../io/circuit-spec.js";
import { CellfitError, usageError } from "../network/errors.js";
import { labelOf, type Network, selectPorts, type Warning } from "../network/network.js";
import { leastBy, linspace, lowerBound, unwrapNear } from "../network/numbers.js";
import { counted } from "../network/quantity.js";
import { perCell, unwrapped, type Wave, wavesOf } from "./bloch.js";
import { convert } from "./info.js";
import { bandsOfWaves, frequenciesOfBands, isBalanced } from "./pass-bands.js";
import { respond } from "./simulate.js";
import {
  type Built,
  build,
  type CircuitInput,
  frequenciesOf,
  gridFor,
  isNetwork,
  orNull,
  type SweepOptions,
  warningsFor,
} from "./subject.js";

export interface DispersionOptions extends SweepOptions, InputOptions {
  /** How many cells the data holds. Default: 1. */
  cells?: number;
  /** The cell's length in metres. Left out, every length is counted in cells. */
  length?: number;
}

/** Null where a quantity has no value, as a velocity in a stop band. */
export type Curve = (number | null)[];

export interface DispersionCase {
  name: string;
  /** Null for data. */
  model: string | null;
  frequencies: Values;
  /** Null for a line that lacks one of the two pass bands. */
  balanced: boolean | null;
  bands: LineBand[];
  frequency: number[];
  /** Radians per length, negative in a left-handed band. */
  beta: Curve;
  /** The same for the homogeneous line of a lumped model, (2.15) and (2.16). */
  homogeneousBeta?: Curve;
  /** Nepers per length. */
  attenuation: Curve;
  blochImpedance: { re: Curve; im: Curve };
  phaseVelocity: Curve;
  groupVelocity: Curve;
  warnings: Warning[];
}

export interface Dispersion {
  kind: "dispersion";
  /** The cell's length in metres, or null if lengths are counted in cells. */
  length: number | null;
  cases: DispersionCase[];
}

const STEP = 1e-6;
const LEAD_IN = 200;

function requireLine(ports: number, name: string): void {
  if (ports === 2 || ports === 4) return;
  throw new CellfitError(
    `${name}: a dispersion needs a line of 2 ports or a pair of 4, and this has ${counted(ports, "port")}.`,
  );
}

/** One cell of the receptor alone. The phase is followed up from low frequencies, so its branch does not depend on the points. */
function cellWaves(built: Built, frequency: ArrayLike<number>): Wave[] {
  const { form, netlist } = built;
  const cell = buildModel({ ...(netlist === undefined ? receptorForm(form) : { ...form, cells: 1 }), netlist });
  const isShort = netlist === undefined && form.host === "lumped";
  const all = Array.from(frequency);
  const lead = isShort ? [] : linspace(all[all.length - 1] / LEAD_IN, all[all.length - 1], LEAD_IN);
  const grid = Float64Array.from([...lead, ...all]).sort();
  const waves = unwrapped(wavesOf(respond({ ...built, ...cell }, grid)));
  return all.map((wanted) => waves[lowerBound(grid, wanted)]);
}

function slopeBetween(a: Wave, b: Wave): number {
  return (2 * Math.PI * (b.frequency - a.frequency)) / unwrapNear(b.phase - a.phase, 0);
}

function curvesOf(waves: readonly Wave[], group: readonly number[], length: number) {
  const curve = (of: (wave: Wave, k: number) => number): Curve => waves.map((wave, k) => orNull(of(wave, k)));
  const inPassBand = (of: (wave: Wave, k: number) => number): Curve =>
    curve((wave, k) => (wave.passes ? length * of(wave, k) : Number.NaN));
  return {
    beta: curve(({ phase }) => phase / length),
    attenuation: curve(({ attenuation }) => attenuation / length),
    blochImpedance: { re: curve(({ impedance }) => impedance.re), im: curve(({ impedance }) => impedance.im) },
    phaseVelocity: inPassBand(({ frequency, phase }) => (2 * Math.PI * frequency) / phase),
    groupVelocity: inPassBand((_, k) => group[k]),
  } satisfies Partial<DispersionCase>;
}

/** The bands of a circuit. A netlist has no closed form, so its bands are those within the grid. */
export function bandsOf(built: Built, grid: Float64Array): Pick<DispersionCase, "frequencies" | "bands"> {
  if (built.description) return { frequencies: frequenciesOf(built), bands: allBands(built.description, built.values) };
  const bands = bandsOfWaves(cellWaves(built, linspace(grid[0] || grid[1], grid[grid.length - 1], 1001)));
  return { frequencies: frequenciesOfBands(bands), bands };
}

function ofCircuit(built: Built, all: Float64Array, length: number): DispersionCase {
  requireLine(built.circuit.ports, built.name);
  const grid = all.filter((frequency) => frequency > 0);
  if (grid.length === 0) throw usageError("A dispersion needs a frequency above 0 Hz.");
  const [below, waves, above] = [1 - STEP, 1, 1 + STEP].map((shift) =>
    cellWaves(
      built,
      grid.map((f) => f * shift),
    ),
  );
  const { frequencies, bands } = bandsOf(built, grid);
  // For a lumped cell, Z·Y = (2·sinh(γ/2))².
  const homogeneousBeta = waves.map((wave) =>
    orNull((2 * Math.cosh(wave.attenuation / 2) * Math.sin(wave.phase / 2)) / length),
  );
  return {
    name: built.name,
    model: built.form.model,
    frequencies,
    balanced: isBalanced(bands),
    bands,
    frequency: Array.from(grid),
    ...curvesOf(
      waves,
      below.map((wave, k) => slopeBetween(wave, above[k])),
      length,
    ),
    ...(built.netlist === undefined && built.form.host === "lumped" ? { homogeneousBeta } : {}),
    warnings: warningsFor(built, grid),
  };
}

/** The receptor's waves in prepared data; none if it lacks the entries. A board's branch comes from a fit. */
export function dataWaves(network: Network, cells = 1): { waves: Wave[]; warnings: Warning[] } {
  const waves = network.magnitudeOnly ? [] : wavesOf(network);
  if (cells === 1 || waves.length === 0) return { waves: unwrapped(waves), warnings: [] };
  const line = network.ports === 4 ? selectPorts(network, [3, 4]) : network;
  const [guide] = fit(line, { cells }).cases;
  const message = `No circuit of ${cells} cells matches the data, so β may be off by a multiple of 2π/${cells} a cell.`;
  return {
    waves: perCell(
      waves,
      cellWaves(
        build(guide),
        waves.map(({ frequency }) => frequency),
      ),
      cells,
    ),
    warnings: guide.rms > 0.25 ? [{ code: "branch-uncertain", message }] : [],
  };
}

/** Data in cell order, for an analysis. Nothing here fits, so the feeds have to be given. */
export function preparedData(input: Network, options: InputOptions): Network {
  if (options.feeds === "auto") convert(input, options);
  return prepare(input, options).network;
}

function ofData(input: Network, options: DispersionOptions, length: number): DispersionCase {
  const network = preparedData(input, options);
  requireLine(network.ports, labelOf(input));
  const { waves, warnings } = dataWaves(network, options.cells);
  if (waves.length === 0) {
    throw new CellfitError(
      `${labelOf(input)}: a dispersion needs the receptor's reflection and transmission with their phases. Fit the file, and use the result.`,
    );
  }
  const bands = bandsOfWaves(waves);
  if (waves.some(({ phase, passes }) => passes && Math.abs(phase) > 2 * Math.PI)) {
    const message =
      "The phase runs past a full turn. If the data holds several cells or feed lines, add --cells or --feeds.";
    warnings.push({ code: "long-cell", message });
  }
  const group = waves.map((wave, k) =>
    slopeBetween(waves[k - 1]?.passes ? waves[k - 1] : wave, waves[k + 1]?.passes ? waves[k + 1] : wave),
  );
  const nearest = (at: number): number => waves.indexOf(leastBy(waves, ({ frequency }) => Math.abs(frequency - at)));
  const kept = options.at?.map(nearest) ?? waves.map((_, k) => k);
  return {
    name: network.name,
    model: null,
    frequencies: frequenciesOfBands(bands),
    balanced: isBalanced(bands),
    bands,
    frequency: kept.map((k) => Number(waves[k].frequency.toPrecision(14))),
    ...curvesOf(
      kept.map((k) => waves[k]),
      kept.map((k) => group[k]),
      length,
    ),
    warnings: [...network.warnings, ...warnings],
  };
}

/** Builds the circuits among the inputs on one grid, and names data apart from a circuit of the same name. */
export function subjectsOf(
  built: readonly (Built | Network)[],
  options: SweepOptions,
): { subjects: (Built | Network)[]; grid: Float64Array } {
  if (built.length === 0) throw usageError("Give at least one circuit or network.");
  const circuits = built.filter((subject): subject is Built => !("s" in subject));
  const data = built.find((subject) => "s" in subject);
  const near = (circuit: Built): Built =>
    circuit.band || !data
      ? circuit
      : { ...circuit, band: [data.frequency[0], data.frequency[data.frequency.length - 1]] };
  const subjects = built.map((subject) =>
    "s" in subject && circuits.some(({ name }) => name === subject.name)
      ? { ...subject, name: `${subject.name} (data)` }
      : subject,
  );
  return {
    subjects: withDistinctNames(subjects),
    grid: circuits.length > 0 ? gridFor(circuits.map(near), options) : new Float64Array(0),
  };
}

export function dispersion(
  inputs: CircuitInput | Network | readonly (CircuitInput | Network)[],
  options: DispersionOptions = {},
): Dispersion {
  const { length = 1 } = options;
  if (!(length > 0 && length < Infinity)) throw usageError("--length: give the cell's length, like 21.42mm.");
  const { subjects, grid } = subjectsOf(
    [inputs].flat().map((input) => (isNetwork(input) ? input : build(input))),
    options,
  );
  return {
    kind: "dispersion",
    length: options.length ?? null,
    cases: subjects.map((subject) =>
      "s" in subject ? ofData(subject, options, length) : ofCircuit(subject, grid, length),
    ),
  };
}
