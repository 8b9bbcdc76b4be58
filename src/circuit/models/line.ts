import type { Branch } from "../elements.js";

/** One kind of line. Its S-parameters, matrix method, bands, table rows, netlist and schematic all follow from this. */
export interface Line {
  /** What a whole cell has in series. */
  series: Branch[];
  /** What it has to ground, in parallel. */
  shunt: Branch[];
  /** Its distributed form: the elements that are spread along the host line, and the pieces from a port to the centre. */
  host?: { spread: string[]; half: ("line" | "series" | "shunt")[] };
  /** The names of its constant series resistance and shunt conductance. Left out: R_R and G_R. */
  loss?: [series: string, shunt: string];
  /** Values that a fit of another line does not give, from those that it does. */
  guess?(known: Record<string, number>): Record<string, number>;
}
