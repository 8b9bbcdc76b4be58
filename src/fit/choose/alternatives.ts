/** The doubt that comes of having chosen one fixture among several that fit nearly as well. */
import type { Values } from "../../circuit/circuit.js";
import type { Found } from "../find/search.js";
import { valuesOf } from "../problem/task.js";
import { independentPoints } from "./rank.js";

/** A fit whose χ² is higher by more than this is ruled out. */
const RULED_OUT = 25;

/** Where χ² is higher by k², a value lies k standard deviations away. The curvature at one minimum cannot show that. */
export function alternativeDoubt(found: Found): Values {
  const { task, solution, alternatives = [] } = found;
  const values = valuesOf(task, solution.values[0]);
  const independent = independentPoints(found);
  const near = alternatives.flatMap((other) => {
    const excess = independent * Math.log(other.solution.cost / solution.cost);
    const values = valuesOf(other.task, other.solution.values[0]);
    return excess < RULED_OUT ? [{ values, deviations: Math.sqrt(Math.max(1, excess)) }] : [];
  });
  const doubtOf = (name: string): number =>
    Math.max(0, ...near.map((other) => Math.abs(other.values[name] - values[name]) / other.deviations || 0));
  return Object.fromEntries(Object.keys(values).map((name) => [name, doubtOf(name)]));
}
