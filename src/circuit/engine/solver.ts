/** From a network on a tape to a circuit's response. */
import { range } from "../../network/numbers.js";
import { CHUNK } from "../chunk.js";
import { angular, newResponse, type Response } from "../circuit.js";
import type { Curve } from "../curves.js";
import { add, constant, type Matrix } from "./jets.js";
import { type Signal, type Tape, ZERO } from "./tape.js";

export interface Solver {
  /** Its steps at each point. */
  work: number;
  /** `reference` is the impedance that counts as 1 on the tape. */
  respond(frequency: Float64Array, reference: number): Response;
}

/** The engine assumes no symmetry but reciprocity. */
export function reciprocalEntry(row: number, column: number): number {
  const high = Math.max(row, column);
  return (high * (high + 1)) / 2 + Math.min(row, column);
}

/** S = 2·load·M − I, where M is the impedance matrix with a conductance of `load` at each port. */
export function solverOf(tape: Tape, loaded: Matrix, parameters: number, load = 1): Solver {
  const ports = loaded.length;
  const response = newResponse((ports * (ports + 1)) / 2, tape.withSlopes ? parameters : 0);
  const results = range(ports).flatMap((row) =>
    range(row + 1).flatMap((column): [Signal, Curve][] => {
      const { value, slopes } = add(tape, constant(-Number(row === column)), loaded[row][column], 2 * load);
      const at = 2 * CHUNK * reciprocalEntry(row, column);
      return [response.value, ...response.slopes].map((block, k) => [
        k === 0 ? value : (slopes.get(k - 1) ?? ZERO),
        block.subarray(at, at + 2 * CHUNK),
      ]);
    }),
  );
  const program = tape.compile(results);
  const omega = new Float64Array(CHUNK);
  return {
    work: tape.length,
    respond(frequency, reference) {
      program({ omega: angular(frequency, omega), reference });
      return response;
    },
  };
}

/** Plans each variant of a circuit when it is first asked for. */
export function plannedOnce(
  plan: (variant: number, withSlopes: boolean) => Solver,
): (variant: number, withSlopes: boolean) => Solver {
  const solvers: Solver[] = [];
  return (variant, withSlopes) => {
    const at = 2 * variant + Number(withSlopes);
    solvers[at] ??= plan(variant, withSlopes);
    return solvers[at];
  };
}
