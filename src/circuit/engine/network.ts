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
interface Shares {
  terminals: number[];
  shares: Signal[];
}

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
  const [terminals, voltages] = [[...u.keys()], [...u.values()]];
  const shares = voltages.map((voltage) => tape.product(voltage, admittance));
  terminals.forEach((terminal, i) => {
    for (let j = 0; j <= i; j++) {
      const entry = tape.addProduct(front[terminal].get(terminals[j]) ?? ZERO, shares[i], voltages[j]);
      front[terminal].set(terminals[j], entry);
      front[terminals[j]].set(terminal, entry);
    }
  });
  return { terminals, shares };
}

/** The current into each terminal when one enters at `pin`, from the last loop back to the first. */
function currentsFrom(
  tape: Tape,
  pin: number,
  loops: readonly Loop[],
  shares: readonly Shares[],
  count: number,
): Signal[] {
  const currents = range(count).map((terminal) => (terminal === pin ? ONE : ZERO));
  for (let k = loops.length - 1; k >= 0; k--) {
    const current = tape.dot(
      shares[k].shares,
      shares[k].terminals.map((terminal) => currents[terminal]),
    );
    for (const { terminal, sign } of loops[k].path)
      currents[terminal] = tape.sum(currents[terminal], scaled(current, sign));
  }
  return currents;
}

/** A row of a piece's dZ, as far as it is not 0. */
interface Change {
  terminal: number;
  others: number[];
  slopes: Signal[];
}

function changesByParameter(pieces: readonly Piece[], { terminals }: Plan): Map<number, Change[]> {
  const changes = new Map<number, Change[]>();
  terminals.forEach((own, k) => {
    own.forEach((terminal, i) => {
      own.forEach((other, j) => {
        lower(pieces[k].impedance, i, j).slopes.forEach((slope, p) => {
          const rows = changes.get(p) ?? [];
          if (rows.at(-1)?.terminal !== terminal) rows.push({ terminal, others: [], slopes: [] });
          rows[rows.length - 1].others.push(other);
          rows[rows.length - 1].slopes.push(slope);
          changes.set(p, rows);
        });
      });
    });
  });
  return changes;
}

/** The lower half of Jᵀ·dZ·J, for the currents that each pin drives. */
function sandwich(tape: Tape, rows: readonly Change[], driven: readonly Signal[][]): Signal[][] {
  const voltages = driven.map((currents) =>
    rows.map(({ others, slopes }) =>
      tape.dot(
        slopes,
        others.map((other) => currents[other]),
      ),
    ),
  );
  return driven.map((currents, pin) => {
    const through = rows.map(({ terminal }) => currents[terminal]);
    return voltages.slice(0, pin + 1).map((column) => tape.dot(through, column));
  });
}

/** The impedance matrix at the pins, each with a conductance of `load` to ground. */
export function connect(tape: Tape, pieces: readonly Piece[], pins: readonly number[], load = 1): Matrix {
  const plan = planOf(pieces, pins, load);
  const front = frontOf(pieces, plan);
  const shares = plan.loops.map((loop) => close(tape, front, loop));
  const changes = [...changesByParameter(pieces, plan)];
  const driven =
    changes.length > 0 ? plan.pins.map((pin) => currentsFrom(tape, pin, plan.loops, shares, front.length)) : [];
  const slopes = changes.map(([, rows]) => sandwich(tape, rows, driven));
  return matrixOf(pins.length, (row, column) => ({
    value: front[plan.pins[row]]?.get(plan.pins[column]) ?? ZERO,
    slopes: new Map(changes.map(([p], k) => [p, lower(slopes[k], row, column)])),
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
