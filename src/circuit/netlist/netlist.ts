/** A user's subcircuit as it was parsed. Names are in lower case, as SPICE ignores it. */
import type { Expression } from "./expression.js";

export interface Definition {
  /** As the user spelt it. */
  label: string;
  value: Expression;
  line: number;
}

export type Definitions = Map<string, Definition>;

export interface Element {
  kind: "R" | "L" | "C" | "K" | "T" | "X";
  label: string;
  line: number;
  /** For K, the names of its two inductors. */
  nodes: string[];
  /** The value; for T its impedance and its delay. */
  values: Expression[];
  /** For X: the subcircuit, and the parameters that it is given. */
  target?: string;
  settings?: Definitions;
}

export interface Subcircuit {
  label: string;
  line: number;
  pins: string[];
  /** The parameters on its .subckt line, which an instance may set. */
  defaults: Definitions;
  locals: Definitions;
  elements: Element[];
}

export interface Netlist {
  file: string;
  globals: Definitions;
  subcircuits: Map<string, Subcircuit>;
  top: Subcircuit;
}
