/** A run of built-in cells as a circuit. */
import { type Cell, cellOf } from "./cell.js";
import type { Circuit } from "./circuit.js";
import type { Form } from "./form.js";
import { ladderCircuit } from "./ladder/ladder.js";

export function cellCircuit(cell: Cell, cells: number): Circuit {
  return ladderCircuit(cell, cells);
}

export function builtInCircuit(form: Form): Circuit {
  return cellCircuit(cellOf(form), form.cells);
}
