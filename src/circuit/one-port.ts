/** A cell's series arm alone, from one port to ground. */
import type { Cell } from "./cell.js";
import { CHUNK } from "./chunk.js";
import type { Circuit } from "./circuit.js";
import { cellEntry, ladderCircuit } from "./ladder/ladder.js";

/** `cell` is a T without a shunt branch. Driven oddly, each port sees half the arm, so at half the reference it reflects S11 − S21. */
export function onePortCircuit(cell: Cell): Circuit {
  const both = ladderCircuit(cell, 1);
  const through = 2 * CHUNK * cellEntry(1, 0);
  return {
    ports: 1,
    parameters: cell.parameters,
    entryOf: () => 0,
    respond(values, frequency, z0, withSlopes) {
      const response = both.respond(values, frequency, z0 / 2, withSlopes);
      for (const block of [response.value, ...response.slopes])
        for (let i = 0; i < 2 * frequency.length; i++) block[i] -= block[through + i];
      return response;
    },
  };
}
