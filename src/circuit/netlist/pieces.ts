/** A netlist's subcircuits as networks of the engine's pieces. */
import type { Side } from "../elements.js";
import { immittancesOn } from "../engine/immittance.js";
import { add, constant, type Jet, type Matrix, matrixOf } from "../engine/jets.js";
import { singleLine } from "../engine/line.js";
import { blockAt, connect, type Piece } from "../engine/network.js";
import { GROUND } from "../engine/plan.js";
import type { Tape } from "../engine/tape.js";
import type { Instance, Item, Part } from "./elaborate.js";

type Total = (items: readonly Item[], side: Side) => Jet;

/** The places of the parts with two ends, in groups that mutual inductances join. */
function coupledGroups(parts: readonly Part[]): number[][] {
  const groups = new Map(parts.flatMap(({ element }, at) => ("RLC".includes(element.kind) ? [[at, [at]]] : [])));
  for (const { nodes } of parts.filter(({ element }) => element.kind === "K")) {
    const both = [...new Set(nodes.flatMap((at) => groups.get(at) ?? []))];
    for (const at of both) groups.set(at, both);
  }
  return [...new Set(groups.values())];
}

function lumpedPieces(parts: readonly Part[], total: Total): Piece[] {
  const mutual = new Map<string, Item[]>();
  for (const { nodes, items } of parts.filter(({ element }) => element.kind === "K")) {
    const key = `${Math.max(...nodes)} ${Math.min(...nodes)}`;
    mutual.set(key, [...(mutual.get(key) ?? []), ...items]);
  }
  const between = (a: number, b: number): Item[] =>
    a === b ? parts[a].items : (mutual.get(`${Math.max(a, b)} ${Math.min(a, b)}`) ?? []);
  return coupledGroups(parts).map((group) => ({
    impedance: matrixOf(group.length, (i, j) => total(between(group[i], group[j]), "series")),
    ports: group.map((at) => parts[at].nodes),
    isLoaded: false,
  }));
}

function linePiece(tape: Tape, { items, nodes }: Part, total: Total): Piece {
  const onSide = (side: Side): Jet =>
    total(
      items.filter(({ law }) => law.side === side),
      side,
    );
  const impedance = singleLine(tape, onSide("series"), onSide("shunt"));
  return { impedance, ports: [nodes.slice(0, 2), nodes.slice(2)], isLoaded: true };
}

/** The loaded impedance matrix of the last instance, without its grounded pins. */
export function solveInstances(tape: Tape, instances: readonly Instance[], referenceFrequency: number): Matrix {
  const immittance = immittancesOn(tape, referenceFrequency);
  const total: Total = (items, side) =>
    items.reduce((sum, { law, values }) => add(tape, sum, immittance(law, values, side)), constant(0));
  const solved = new Map<Instance, Matrix>();
  const solve = ({ parts }: Instance, pins: readonly number[]): Matrix => {
    const blocks = parts.flatMap((part) => {
      if (part.child) return [blockAt(solved.get(part.child) as Matrix, part.nodes)];
      return part.element.kind === "T" ? [linePiece(tape, part, total)] : [];
    });
    return connect(tape, [...lumpedPieces(parts, total), ...blocks], pins);
  };
  for (const instance of instances.slice(0, -1)) solved.set(instance, solve(instance, instance.pins));
  const top = instances[instances.length - 1];
  return solve(top, portsOf(top));
}

export function portsOf({ pins }: Instance): number[] {
  return pins.filter((node) => node !== GROUND);
}
