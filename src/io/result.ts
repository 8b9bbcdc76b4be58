/** The result file, format cellfit/1. Values are SI. docs/result-file.md describes each key. */
import type { Values } from "../circuit/circuit.js";
import type { Band, Warning } from "../network/network.js";
import type { CircuitSpec } from "./circuit-spec.js";

export const RESULT_FORMAT = "cellfit/1";

export type Verdict = "good" | "approximate" | "poor";

/** The rms of model − data, over all measured entries and, for a four-port, over each block. */
export interface Errors {
  all: number;
  generator?: number;
  receptor?: number;
  coupling?: number;
  /** The rms difference of |S31| in dB. */
  nearEndDb?: number;
}

export interface Candidate {
  model: string;
  cell: "t" | "pi";
  host: "lumped" | "distributed";
  loss: boolean;
  /** How many values it fits. */
  values: number;
  rms: number;
  /** Its Bayesian information criterion, less the best candidate's. */
  criterion: number;
}

export interface ExtractedCase {
  name: string;
  model: string;
  /** The text of the user's own circuit. */
  netlist?: string;
  cell: "t" | "pi";
  host: "lumped" | "distributed";
  loss: boolean;
  cells: number;
  /** The file's ports, in the cell's order. */
  ports: number[];
  band: Band;
  points: number;
  /** Which of `model`, `cell`, `cells` and `ports` were chosen from the data. */
  chosen: string[];
  /** The unit of each value, in the order of a table's rows. */
  units: Record<string, string>;
  /** The delay of each of the file's ports. */
  feeds?: number[];
  extracted: Values | null;
  extraction: {
    at: number;
    drift: Record<string, [number, number]>;
    /** The rms difference between the cell's two mirror halves, in S. */
    asymmetry: number | null;
    errors: Errors | null;
  } | null;
  /** The receptor's band frequencies. */
  frequencies: Values;
  warnings: Warning[];
}

export interface FittedCase extends ExtractedCase {
  optimized: Values;
  /** One standard deviation. Where the residual is model error, it includes that. */
  uncertainty: Values;
  feedUncertainty?: number[];
  undetermined: string[];
  atBound: string[];
  fixed: string[];
  shared: string[];
  correlated: { values: [string, string]; correlation: number }[];
  magnitudeOnly: boolean;
  rms: number;
  errors: Errors;
  residual: "noise" | "model-error";
  verdict: Verdict;
  /** The verdict's reason, in plain words. */
  reason: string;
  /** The widest band in which the model earns a better verdict. */
  validBand?: Band;
  comparison?: Candidate[];
}

export interface Failure {
  file: string;
  error: string;
}

export interface Result<Case extends ExtractedCase = FittedCase> {
  format: typeof RESULT_FORMAT;
  cases: Case[];
  /** The inputs of a command that could not be read or fitted. */
  failures?: Failure[];
}

export function isFitted(entry: ExtractedCase): entry is FittedCase {
  return "optimized" in entry;
}

/** The optimized values, or the extracted ones of a case that was not fitted. */
export function bestValues(entry: ExtractedCase): Values {
  return isFitted(entry) ? entry.optimized : (entry.extracted ?? {});
}

/** A case as a circuit. */
export function circuitOf(entry: ExtractedCase): CircuitSpec {
  const { name, model, netlist, cell, host, loss, cells, band } = entry;
  return {
    name,
    model,
    netlist,
    cell,
    host,
    loss,
    cells,
    band,
    values: bestValues(entry),
  };
}
