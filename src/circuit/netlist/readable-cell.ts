/** A netlist's cell as lines that the matrix method can read, and the way back from their elements to its parameters. */
import { backSolve, cholesky, forwardSolve } from "../../network/cholesky.js";
import { range } from "../../network/numbers.js";
import type { Stage } from "../cell.js";
import type { Values } from "../circuit.js";
import { elementsIn, extentOf, isElement, type Side } from "../elements.js";
import type { Quantity } from "../engine/immittance.js";
import type { Form } from "../form.js";
import { COUPLING } from "../models/catalogue.js";
import type { Line } from "../models/line.js";
import { ownBranches, presentStage } from "../present.js";
import type { Elaborated } from "./circuit.js";
import type { Source } from "./ladder-of.js";
import { lossless } from "./line-of.js";
import { lumpedCellOf, termsOf } from "./lumped-cell.js";

export interface ReadableCell extends Pick<Form, "cell" | "reversed"> {
  /** Without their loss. */
  lines: Line[];
  /** The netlist's values that come closest to these totals of a whole cell. Those that are `held` keep theirs. */
  valuesFor(totals: Values, held: readonly string[]): Values;
}

/** An element, with the name under which its total is read, and its size for a total of 1. */
interface Reading extends Source {
  name: string;
  factor: number;
  weight: number;
}

/** A weak coupling is read least well, and should not pull at the coils that its K depends on. */
const MUTUAL_WEIGHT = 1e-3;
/** Leaves alone what the elements do not determine. */
const RIDGE = 1e-9;
/** One is enough for elements that are products of powers of the parameters. */
const ROUNDS = 3;
/** An arm of more is beyond a rational fit. */
const MOST_IN_ARM = 8;

function readingsOf(stage: Stage, share: number, sources: Record<string, Source>): Reading[] {
  const side = stage.kind as Side;
  return termsOf(stage).flatMap(({ branch, to }) => {
    const isCoupling = isElement(branch) && branch.law === COUPLING[side].law;
    if (to !== undefined && !isCoupling) return [];
    return elementsIn(branch).map((part) => ({
      ...sources[part.name],
      name: to === undefined ? part.name : COUPLING[side].name,
      factor: share ** extentOf(part, side),
      weight: to === undefined ? 1 : MUTUAL_WEIGHT,
    }));
  });
}

/** A Gauss–Newton step in the logarithms of the elements and of the parameters, of which those in `free` may move. */
function stepped(
  list: readonly number[],
  free: readonly boolean[],
  targets: readonly { quantity: Quantity; size: number; weight: number }[],
): number[] {
  const n = list.length;
  const [normal, gradient] = [new Float64Array(n * n), new Float64Array(n)];
  for (const { quantity, size, weight } of targets) {
    const { value, parameters, slopes } = quantity;
    const gap = Math.log(size / value);
    if (!Number.isFinite(gap)) continue;
    const powers = parameters.map((p, k) => (free[p] ? (slopes[k] * list[p]) / value : 0));
    parameters.forEach((p, i) => {
      gradient[p] += weight * powers[i] * gap;
      for (const [j, q] of parameters.entries()) normal[p * n + q] += weight * powers[i] * powers[j];
    });
  }
  for (const p of range(n)) normal[p * n + p] += RIDGE;
  const factor = cholesky(normal, n);
  const step = backSolve(factor, forwardSolve(factor, gradient, n), n);
  return list.map((value, p) => value * Math.exp(step[p]));
}

/** Nothing unless the netlist, at the values `start`, is one cell of L and C whose resistors are loss. */
export function readableCell(netlist: Elaborated, start: Values): ReadableCell | undefined {
  const cell = lumpedCellOf(netlist, start);
  const branches = cell?.half.flatMap(termsOf).map(({ branch }) => branch) ?? [];
  const ideal = cell && lossless(branches, cell.values);
  if (!ideal) return undefined;
  const [outer, inner] = cell.half.map((stage) => presentStage(stage, ideal));
  const isSeriesFirst = outer.kind === "series";
  const [{ series }, { shunt }] = isSeriesFirst ? [outer, inner] : [inner, outer];
  const lines = range(cell.ports / 2).map(
    (on): Line => ({ series: ownBranches(series, on), shunt: ownBranches(shunt, on), typical: {} }),
  );
  const counts = lines.flatMap((line) => [line.series, line.shunt].map((arm) => arm.flatMap(elementsIn).length));
  if (counts.some((count) => count === 0 || count > MOST_IN_ARM)) return undefined;
  const readings = [
    ...readingsOf(outer, cell.isSymmetric ? 0.5 : 1, cell.sources),
    ...readingsOf(inner, 1, cell.sources),
  ];
  const names = netlist.parameters.map(({ name }) => name);
  return {
    lines,
    cell: !cell.isSymmetric ? "l" : isSeriesFirst ? "t" : "pi",
    reversed: !cell.isSymmetric && !isSeriesFirst,
    valuesFor(totals, held) {
      const targets = readings.map((one) => ({ ...one, size: one.sign * one.factor * totals[one.name] }));
      const free = names.map((name) => !held.includes(name));
      let list = names.map((name) => start[name] ?? netlist.given[name]);
      for (let round = 0; round < ROUNDS; round++) {
        netlist.formulas.update(list);
        list = stepped(list, free, targets);
      }
      return { ...start, ...Object.fromEntries(names.map((name, p) => [name, list[p]])) };
    },
  };
}
