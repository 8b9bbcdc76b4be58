/**
 * One cell from its half, with the centre open (even) and shorted (odd), so that all the algebra is 2×2. By Tellegen's
 * theorem, a change dZ in series changes a half's reflection by 2·Iᵀ·dZ·I, and a change dY in shunt by −2·Vᵀ·dY·V,
 * where V and I are what an incident wave sets up there. So the derivatives need no second solution.
 */
import type { Block } from "../../network/blocks.js";
import type { Stage } from "../cell.js";
import type { Side } from "../elements.js";
import { type Chain, lineChain } from "./coupled-line.js";
import { type Evaluation, immittance } from "./immittance.js";
import type { Jet } from "./jets.js";
import { scratch } from "./scratch.js";
import { addSandwich } from "./slopes.js";

/** Reflection at either end, and transmission either way. */
export interface TwoSided {
  r: Block;
  t: Block;
}

/** A stage's chain matrix: v′ = a·v + b·i and i′ = c·v + d·i. Left out, a and d are I, and b and c zero. */
type Step = Partial<Chain>;

/** Voltages and currents, a column for each line that is driven at the centre. `null` is zero. */
interface State {
  v: Block | null;
  i: Block | null;
}

function isSame(a: Stage, b: Stage): boolean {
  const same = (side: Side): boolean =>
    a[side].length === b[side].length && a[side].every((term, k) => term === b[side][k]);
  return a.share === b.share && same("series") && same("shunt");
}

function stepsOf(work: Evaluation, stages: readonly Stage[], z0: number): Step[] {
  // A cell's pieces of line are mostly alike.
  const lines: { stage: Stage; chain: Chain }[] = [];
  return stages.map((stage): Step => {
    const { kind, share, series, shunt } = stage;
    const known = kind === "line" && lines.find((line) => isSame(line.stage, stage));
    if (known) return known.chain;
    const b = kind === "shunt" ? undefined : immittance(work, series, "series", share / z0);
    const c = kind === "series" ? undefined : immittance(work, shunt, "shunt", share * z0);
    if (!b || !c) return { a: undefined, b, c, d: undefined };
    const chain = lineChain(b, c);
    lines.push({ stage, chain });
    return chain;
  });
}

/** sum + a·b, where `one` is the identity. */
function plusProduct(sum: Block | null, a: Block | undefined, b: Block | null, one: Block): Block | null {
  if (!a || !b) return sum;
  if (b === one && !sum) return a;
  const out = sum ? scratch.copy(sum) : scratch.constant(0);
  return b === one ? scratch.add(out, a) : scratch.addProduct(out, a, b);
}

/** The state at the centre, and after each step. */
function walk(steps: readonly Step[], centre: State, one: Block): State[] {
  const states = [centre];
  for (const { a, b, c, d } of steps) {
    const { v, i } = states[states.length - 1];
    states.push({
      v: plusProduct(a ? plusProduct(null, a.value, v, one) : v, b?.value, i, one),
      i: plusProduct(d ? plusProduct(null, d.value, i, one) : i, c?.value, v, one),
    });
  }
  return states;
}

function addChange(
  slopes: Float64Array[],
  outer: Block | null,
  jet: Jet | undefined,
  inner: Block | null,
  k: number,
  parity: number,
): void {
  if (!outer || !jet || !inner) return;
  for (let p = 0; p < jet.slopes.length; p++) {
    const change = jet.slopes[p];
    if (change) addSandwich(slopes[p], outer, change, inner, k, parity, scratch.length);
  }
}

/** `drive` takes the states to those of a unit wave at each port. */
function addSlopes(
  slopes: Float64Array[],
  steps: readonly Step[],
  states: readonly State[],
  drive: Block,
  parity: number,
  one: Block,
): void {
  const driven = (x: Block | null): Block | null => x && (x === one ? drive : scratch.product(x, drive));
  steps.forEach(({ a, b, c, d }, n) => {
    const v = c ? driven(states[n].v) : null;
    const i = b ? driven(states[n].i) : null;
    const outerV = a ? driven(states[n + 1].v) : v;
    const outerI = a ? driven(states[n + 1].i) : i;
    addChange(slopes, outerI, a, v, 1, parity);
    addChange(slopes, outerI, b, i, 1, parity);
    addChange(slopes, outerV, c, v, -1, parity);
    addChange(slopes, outerV, d, i, -1, parity);
  });
}

function solveHalf(
  steps: readonly Step[],
  parity: number,
  one: Block,
  slopes: Float64Array[],
): { drive: Block; current: Block } {
  const states = walk(steps, { v: parity > 0 ? one : null, i: parity > 0 ? null : one }, one);
  const { v, i } = states[steps.length];
  const drive = scratch.inverse(plusProduct(v, i ?? undefined, one, one) ?? one);
  if (slopes.length > 0) addSlopes(slopes, steps, states, drive, parity, one);
  return { drive, current: i ?? one };
}

/** `stages` run from the centre outwards. The derivatives are added to `slopes`, which is empty if none is wanted. */
export function cellResponse(work: Evaluation, stages: readonly Stage[], z0: number, slopes: Float64Array[]): TwoSided {
  const one = scratch.constant(1);
  const steps = stepsOf(work, stages, z0);
  const even = solveHalf(steps, 1, one, slopes);
  const odd = solveHalf(steps, -1, one, slopes);
  // By reciprocity (Γe − Γo)/2 is this product, which keeps its digits where the two reflections are nearly equal.
  const t = scratch.product(scratch.transpose(even.drive), odd.drive);
  return { r: scratch.add(scratch.addProduct(scratch.constant(1), odd.current, odd.drive, -2), t), t };
}
