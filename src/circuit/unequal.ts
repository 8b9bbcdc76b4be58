/** A board whose cells differ: each has its own copy of the lines' L and C. */
import { range } from "../network/numbers.js";
import type { Cell, Term } from "./cell.js";
import type { Circuit } from "./circuit.js";
import { mapElements } from "./elements.js";
import { generalCircuit } from "./engine/general.js";

/** What a value is called in one cell. */
export function inCell(name: string, cell: number): string {
  return `${name} ${cell + 1}`;
}

/** Coupling and loss are too weak for their scatter to show, and stay common to all cells. */
export function unequalCells(cell: Cell, cells: number): Circuit {
  const own = cell.parameters.filter(({ role }) => role === "own");
  const termsIn = (terms: readonly Term[], k: number): Term[] =>
    terms.map((term) => ({
      ...term,
      branch: mapElements(term.branch, (part) =>
        own.some(({ name }) => name === part.name) ? { ...part, name: inCell(part.name, k) } : part,
      ),
    }));
  const stages = range(cells).flatMap((k) =>
    cell.stages.map((stage) => ({ ...stage, series: termsIn(stage.series, k), shunt: termsIn(stage.shunt, k) })),
  );
  const parameters = cell.parameters.flatMap((one) =>
    own.includes(one) ? range(cells).map((k) => ({ ...one, name: inCell(one.name, k) })) : [one],
  );
  return generalCircuit({ ...cell, stages, parameters }, 1);
}
