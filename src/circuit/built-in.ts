/** A run of built-in cells as a circuit. */
import { type Cell, cellOf, plainCell } from "./cell.js";
import type { Circuit } from "./circuit.js";
import { generalCircuit } from "./engine/general.js";
import type { Form } from "./form.js";
import { isLadder, ladderCircuit } from "./ladder/ladder.js";
import { withStandIns } from "./removal.js";

export function cellCircuit(cell: Cell, cells: number): Circuit {
  const circuit = isLadder(cell) ? ladderCircuit(cell, cells) : generalCircuit(cell, cells);
  return { ...circuit, respond: (values, ...rest) => circuit.respond(withStandIns(cell.parameters, values), ...rest) };
}

export function builtInCircuit(form: Form): Circuit {
  return cellCircuit(cellOf(form), form.cells);
}

/** The form's own branches as a lumped cell without loss, which is what the matrix method reads. */
export function lumpedCircuit(form: Form): Circuit {
  if (form.host === "lumped") return builtInCircuit({ ...form, loss: false, dispersive: false });
  return cellCircuit(plainCell(cellOf(form).lines, { ...form, host: "lumped" }), form.cells);
}
