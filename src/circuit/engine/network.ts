/**
 * Any network of reciprocal pieces, by building up its impedance matrix one loop at a time (G. Kron, Diakoptics, 1963;
 * Grainger and Stevenson, Power System Analysis, ch. 8). Every node carries a load of one reference until all that it
 * has is connected. The matrix in hand is therefore M = (I + S)/2 of a passive network: it is bounded at resonances,
 * shorts, opens and half waves, where Y or Z are not, and so the order can be fixed without pivoting.
 *
 * By Tellegen's theorem the network is its own adjoint: with the currents J that each pin drives into a piece,
 * dM = Σ Jᵀ·dZ·J.
 */
import { range } from "../../network/numbers.js";
import { type Matrix, matrixOf } from "./jets.js";
import { GROUND, type Loop, type Plan, planOf, type Wiring } from "./plan.js";
import { ONE, type Signal, scaled, type Tape, ZERO } from "./tape.js";

export interface Piece extends Wiring {
  /** Symmetric; only its lower half is read. */
  impedance: Matrix;
}

/** A sparse symmetric matrix, by terminal. */
type Front = Map<number, Signal>[];

/** What a current into each terminal takes from a loop's. */
type Shares = [terminal: number, share: Signal][];

/** A network that has been solved, as a piece of a larger one. */
export function blockAt(impedance: Matrix, nodes: readonly number[]): Piece {
  return { impedance, ports: nodes.map((node) => [node, GROUND]), isLoaded: true };
}

function frontOf(pieces: readonly Piece[], { terminals, bare }: Plan): Front {
  const front: Front = [];
  terminals.forEach((own, k) => {
    own.forEach((terminal, i) => {
      const row = own.map((other, j): [number, Signal] => [other, lower(pieces[k].impedance, i, j).value]);
      front[terminal] = new Map(row.filter(([, entry]) => entry.scale !== 0));
    });
  });
  for (const terminal of bare) front[terminal] = new Map([[terminal, ONE]]);
  return front;
}

function lower<T>(matrix: readonly T[][], i: number, j: number): T {
  return i < j ? matrix[j][i] : matrix[i][j];
}

/** With the loop's path a and u = M·a, M loses u·uᵀ/(aᵀ·u + resistance). */
function close(tape: Tape, front: Front, { path, resistance, finished }: Loop): Shares {
  const u = new Map<number, Signal>();
  for (const { terminal, sign } of path) {
    for (const [other, entry] of front[terminal]) u.set(other, tape.sum(u.get(other) ?? ZERO, scaled(entry, sign)));
  }
  const around = path.reduce((sum, { terminal, sign }) => tape.sum(sum, scaled(u.get(terminal) ?? ZERO, sign)), ZERO);
  const admittance = scaled(tape.inverse(around, resistance), -1);
  for (const terminal of finished) {
    for (const other of front[terminal].keys()) front[other].delete(terminal);
    u.delete(terminal);
  }
  const voltages = [...u];
  return voltages.map(([terminal, voltage], k) => {
    const share = tape.product(voltage, admittance);
    for (const [other, there] of voltages.slice(0, k + 1)) {
      const entry = tape.addProduct(front[terminal].get(other) ?? ZERO, share, there);
      front[terminal].set(other, entry);
      front[other].set(terminal, entry);
    }
    return [terminal, share];
  });
}

/** The current into each terminal when one enters at `pin`, from the last loop back to the first. */
function currentsFrom(tape: Tape, pin: number, loops: readonly Loop[], shares: readonly Shares[]): Map<number, Signal> {
  const currents = new Map([[pin, ONE]]);
  for (let k = loops.length - 1; k >= 0; k--) {
    const current = shares[k].reduce((sum, [at, share]) => tape.addProduct(sum, share, currents.get(at) ?? ZERO), ZERO);
    for (const { terminal, sign } of loops[k].path)
      currents.set(terminal, tape.sum(currents.get(terminal) ?? ZERO, scaled(current, sign)));
  }
  return currents;
}

/** Adds Jᵀ·dZ·J to the lower half of `slopes`. `currents` has a row for each pin. */
function addSlopes(tape: Tape, slopes: Map<number, Signal>[][], { impedance }: Piece, currents: Signal[][]): void {
  impedance.forEach((_, i) => {
    const row = impedance.map((__, j) => lower(impedance, i, j).slopes);
    for (const p of new Set(row.flatMap((entry) => [...entry.keys()]))) {
      currents.forEach((driven, column) => {
        const voltage = row.reduce((sum, entry, j) => tape.addProduct(sum, entry.get(p) ?? ZERO, driven[j]), ZERO);
        for (let pin = column; pin < currents.length; pin++) {
          const entry = slopes[pin][column];
          entry.set(p, tape.addProduct(entry.get(p) ?? ZERO, currents[pin][i], voltage));
        }
      });
    }
  });
}

/** The impedance matrix at the pins, each with a conductance of `load` to ground. */
export function connect(tape: Tape, pieces: readonly Piece[], pins: readonly number[], load = 1): Matrix {
  const plan = planOf(pieces, pins, load);
  const front = frontOf(pieces, plan);
  const shares = plan.loops.map((loop) => close(tape, front, loop));
  const slopes = pins.map((_, row) => range(row + 1).map(() => new Map<number, Signal>()));
  if (tape.withSlopes) {
    const driven = plan.pins.map((pin) => currentsFrom(tape, pin, plan.loops, shares));
    pieces.forEach((piece, k) => {
      const currents = driven.map((all) => plan.terminals[k].map((terminal) => all.get(terminal) ?? ZERO));
      addSlopes(tape, slopes, piece, currents);
    });
  }
  return matrixOf(pins.length, (row, column) => ({
    value: front[plan.pins[row]]?.get(plan.pins[column]) ?? ZERO,
    slopes: lower(slopes, row, column),
  }));
}

/** Two solved networks in cascade. Their pins alternate in and out, line by line. */
function joined(tape: Tape, left: Matrix, right: Matrix): Matrix {
  const pins = range(left.length);
  const nodesOf = (side: number): number[] => pins.map((pin) => (pin % 2 === side ? pin : pins.length + (pin >> 1)));
  return connect(tape, [blockAt(left, nodesOf(0)), blockAt(right, nodesOf(1))], pins);
}

/** `count` of a solved network in cascade, by doubling. */
export function repeated(tape: Tape, cell: Matrix, count: number): Matrix {
  if (count <= 1) return cell;
  const half = repeated(tape, cell, Math.floor(count / 2));
  const even = joined(tape, half, half);
  return count % 2 === 1 ? joined(tape, even, cell) : even;
}
