/** Any built-in cell on the general engine. */
import { range } from "../../network/numbers.js";
import type { Cell, Stage, Term } from "../cell.js";
import { CHUNK } from "../chunk.js";
import { angular, type Circuit } from "../circuit.js";
import { type Branch, isElement, type Side } from "../elements.js";
import { immittancesOn, type Quantity } from "./immittance.js";
import { add, constant, inverse, type Jet, type Matrix, matrixOf, matrixProduct, matrixTimes, times } from "./jets.js";
import { coupledLines, halvingsFor, singleLine } from "./line.js";
import { blockAt, connect, type Piece, repeated } from "./network.js";
import { GROUND } from "./plan.js";
import { plannedOnce, reciprocalEntry, solverOf } from "./solver.js";
import { Tape } from "./tape.js";

interface Builder {
  tape: Tape;
  lines: number;
  immittanceOf(branch: Branch, side: Side): Jet;
}

function builderOf(cell: Cell, quantities: readonly Quantity[], withSlopes: boolean): Builder {
  const tape = new Tape(withSlopes);
  const immittance = immittancesOn(tape, cell.referenceFrequency);
  const named = (wanted: string): Quantity => quantities[cell.parameters.findIndex(({ name }) => name === wanted)];
  const immittanceOf = (branch: Branch, side: Side): Jet => {
    if (isElement(branch)) return immittance(branch.law, [branch.name, ...branch.further].map(named), side);
    const own = branch.join === "series" ? "series" : "shunt";
    const total = branch.parts.reduce((sum, part) => add(tape, sum, immittanceOf(part, own)), constant(0));
    return own === side ? total : inverse(tape, total);
  };
  return { tape, lines: cell.lines.length, immittanceOf };
}

/** The impedance matrix of a stage's series terms, or the admittance matrix of its shunt terms. */
function matrixIn({ tape, lines, immittanceOf }: Builder, stage: Stage, side: Side): Matrix {
  const matrix = matrixOf(lines, () => constant(0));
  for (const { branch, on, to } of stage[side]) {
    const jet = immittanceOf(branch, side);
    const stamp = (i: number, j: number, sign: number): void => {
      matrix[i][j] = add(tape, matrix[i][j], jet, sign);
    };
    if (to === undefined || side === "shunt") for (const line of [on, to ?? []].flat()) stamp(line, line, 1);
    if (to === undefined) continue;
    stamp(on, to, side === "series" ? 1 : -1);
    matrix[to][on] = matrix[on][to];
  }
  return matrixTimes(stage.share, matrix);
}

function lineOf(builder: Builder, stage: Stage, halvings: number): Matrix {
  const [z, y] = [matrixIn(builder, stage, "series"), matrixIn(builder, stage, "shunt")];
  return builder.lines === 1 ? singleLine(builder.tape, z[0][0], y[0][0]) : coupledLines(builder.tape, z, y, halvings);
}

function cellMatrix(builder: Builder, stages: readonly Stage[], halvings: number): Matrix {
  const { tape, lines, immittanceOf } = builder;
  const solvedLines = new Map<string, Matrix>();
  let plane = 0;
  const node = (line: number, at = plane): number => at * lines + line;
  const pinsBetween = (left: number): number[] => range(lines).flatMap((line) => [node(line, left), node(line)]);
  const shuntPiece = ({ branch, on, to }: Term, share: number): Piece => ({
    impedance: [[times(1 / share, immittanceOf(branch, "series"))]],
    ports: [[node(on), to === undefined ? GROUND : node(to)]],
    isLoaded: false,
  });
  const pieces = stages.flatMap((stage): Piece[] => {
    if (stage.kind === "shunt") return stage.shunt.map((term) => shuntPiece(term, stage.share));
    const left = plane++;
    if (stage.kind === "series") {
      const ports = range(lines).map((line) => [node(line, left), node(line)]);
      return [{ impedance: matrixIn(builder, stage, "series"), ports, isLoaded: false }];
    }
    const key = JSON.stringify(stage);
    const line = solvedLines.get(key) ?? lineOf(builder, stage, halvings);
    solvedLines.set(key, line);
    return [blockAt(line, pinsBetween(left))];
  });
  return connect(tape, pieces, pinsBetween(0));
}

/** A function that finds how often the cell's coupled lines have to be halved, for the values in hand. */
function halvingsOf(builder: Builder, stages: readonly Stage[]): (frequency: Float64Array) => number {
  const coupled = stages.filter(({ kind }) => kind === "line" && builder.lines > 1);
  const rows = coupled
    .flatMap((stage) =>
      matrixProduct(builder.tape, matrixIn(builder, stage, "series"), matrixIn(builder, stage, "shunt")),
    )
    .map((row) => row.map(({ value }) => ({ value, curve: new Float64Array(2 * CHUNK) })));
  const program = builder.tape.compile(rows.flat().map(({ value, curve }) => [value, curve]));
  const omega = new Float64Array(CHUNK);
  return (frequency) => {
    program({ omega: angular(frequency, omega), reference: 1 });
    let norm = 0;
    for (const row of rows) {
      for (let i = 0; i < 2 * frequency.length; i += 2) {
        const size = row.reduce((sum, { curve }) => sum + Math.abs(curve[i]) + Math.abs(curve[i + 1]), 0);
        if (size > norm) norm = size;
      }
    }
    return halvingsFor(norm);
  };
}

export function generalCircuit(cell: Cell, cells: number): Circuit {
  const { parameters, stages } = cell;
  const quantities = parameters.map((_, id): Quantity => ({ id, value: 0, parameters: [id], slopes: [1] }));
  const halvingsAt = halvingsOf(builderOf(cell, quantities, false), stages);
  const solver = plannedOnce((halvings, withSlopes) => {
    const builder = builderOf(cell, quantities, withSlopes);
    const board = repeated(builder.tape, cellMatrix(builder, stages, halvings), cells);
    return solverOf(builder.tape, board, parameters.length);
  });
  return {
    ports: 2 * cell.lines.length,
    parameters,
    entryOf: reciprocalEntry,
    respond(values, frequency, z0, withSlopes) {
      for (const quantity of quantities) quantity.value = values[quantity.id];
      return solver(halvingsAt(frequency), withSlopes).respond(frequency, z0);
    },
  };
}
