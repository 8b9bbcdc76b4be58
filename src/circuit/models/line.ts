/** An element by its name, whose first letter says what it is (L, C, R or G), or a group of them. */
export type Branch = string | { join: "series" | "parallel"; parts: Branch[] };

/** One kind of line. Its S-parameters, table rows, netlist and schematic all follow from this. */
export interface Line {
  /** Its elements, in the order of a table's rows. */
  elements: string[];
  /** What a whole cell has in series. */
  series: string[];
  /** What it has to ground, in parallel. */
  shunt: Branch[];
  /** Its distributed form: the elements that are spread along the host line, and the pieces from a port to the centre. */
  host?: { spread: string[]; half: ("line" | "series" | "shunt")[] };
}

export function namesIn(branch: Branch): string[] {
  return typeof branch === "string" ? [branch] : branch.parts.flatMap(namesIn);
}
