/** The data as the matrix method and the Bloch phase need it for a form of cell, and what they read in it. */
import type { Values } from "../circuit/circuit.js";
import type { Form } from "../circuit/form.js";
import type { Line } from "../circuit/models/line.js";
import type { Network } from "../network/network.js";
import { endsOf, hasEnds, immittancesOfEnds } from "./asymmetric.js";
import { blochStarts } from "./bloch-start.js";
import { branchesOf, readAll } from "./branches.js";
import { type Halves, halvesOf, type Immittances, immittancesOf } from "./halves.js";

/** The mean of the mirror halves, or for an L cell its two ends. */
export function halvesIn(network: Network, { cell, reversed = false }: Pick<Form, "cell" | "reversed">): Halves {
  return cell === "l" ? endsOf(network, reversed) : halvesOf(network);
}

/** Of one cell; or of a board, if its cells are L cells. */
export function armsOf(halves: Halves, { cell, cells }: Pick<Form, "cell" | "cells">): Immittances {
  return hasEnds(halves) ? immittancesOfEnds(halves, cells) : immittancesOf(halves, cell === "pi" ? cell : "t");
}

/** Returns a function of the cell count, which gives the likeliest values first. */
export function boardStarts(
  halves: Halves,
  lines: readonly Line[],
  cell: Form["cell"],
  z0: number,
): (cells: number) => Generator<Values> {
  if (cell !== "l") return blochStarts(halves, lines, cell, z0);
  const values = readAll(branchesOf(armsOf(halves, { cell, cells: 2 }), lines, z0), 0, halves.omega.length);
  return function* () {
    yield values;
  };
}
