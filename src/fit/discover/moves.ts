/** Ladders that differ from a fitted one by little, the likeliest first. The fit's own slopes say which those are. */
import type { Side } from "../../circuit/elements.js";
import { lossNamesOf, TAN_DELTA } from "../../circuit/loss.js";
import { cholesky, forwardSolve } from "../../network/cholesky.js";
import { Complex, ONE, ZERO } from "../../network/complex.js";
import { bandOf } from "../../network/network.js";
import { leastBy, range, sum } from "../../network/numbers.js";
import { type BlockSums, blockSums } from "../problem/residuals.js";
import type { Task } from "../problem/task.js";
import { usualValue } from "../problem/unknowns.js";
import type { Reading } from "./readings.js";
import {
  edited,
  type Group,
  groupsIn,
  isLeaf,
  type Join,
  type Ladder,
  type Leaf,
  leavesOf,
  opposite,
  type Part,
  SIDES,
  withLeaves,
  without,
} from "./tree.js";
import { posed, type Setting, type Trial } from "./trial.js";

/** Which kinds of loss may be added. */
export interface Losses {
  constant: boolean;
  dispersive: boolean;
}

const indexIn = ({ model }: Task, wanted: string): number =>
  model.circuit.parameters.findIndex(({ name }) => name === wanted);

/** With the values `free` let go, the step that one more would take, and the squares that it would gain. */
function scorer(
  { normal, gradient }: BlockSums,
  free: readonly number[],
): (index: number) => { step: number; gain: number; curvature: number } {
  const [n, size] = [free.length, gradient.length];
  const at = (i: number, j: number): number => normal[Math.max(i, j) * size + Math.min(i, j)];
  const factor = cholesky(
    Float64Array.from(range(n * n), (e) => at(free[Math.floor(e / n)], free[e % n])),
    n,
  );
  const pull = forwardSolve(
    factor,
    free.map((i) => gradient[i]),
    n,
  );
  return (index) => {
    const shared = forwardSolve(
      factor,
      free.map((i) => at(i, index)),
      n,
    );
    const curvature = Math.max(at(index, index) - sum(shared.map((x) => x * x)), LEAST_NEW * at(index, index));
    const slope = gradient[index] - sum(shared.map((x, i) => x * pull[i]));
    return { step: -slope / curvature, gain: slope ** 2 / curvature, curvature };
  };
}

/** Below this share, what a value adds to the others is rounding. */
const LEAST_NEW = 1e-10;

const freeIn = ({ unknowns }: Task): number[] => unknowns.map(({ places }) => places[0][1]);
const blockIn = (sums: readonly BlockSums[]): BlockSums => leastBy(sums, ({ entries }) => -entries);

interface Removal {
  ladder: Ladder;
  isLoss: boolean;
  /** The squares that it would cost, if the fit were linear. */
  cost: number;
}

/** An element that matters little may be on its way to 0 or to infinity. One of the two takes its whole group along. */
export function removals({ task, solution, ladder, names }: Trial): Removal[] {
  const [list] = solution.values;
  const free = freeIn(task).filter((index) => list[index] !== 0);
  const costOf = (name: string): number => {
    const index = indexIn(task, name);
    const others = free.filter((other) => other !== index);
    return list[index] ** 2 * scorer(blockIn(solution.sums[0]), others)(index).curvature || 0;
  };
  const groups = SIDES.flatMap((side) => ladder[side].parts.flatMap(groupsIn));
  const all = leavesOf(ladder).flatMap((leaf): Removal[] => {
    const name = names.get(leaf) as string;
    const [cost, isLoss] = [costOf(name), leaf.kind === "R"];
    const gone = [leaf, ...(isLoss ? [] : groups.filter(({ parts }) => parts.includes(leaf)))];
    const own = gone.map((part) => ({ ladder: without(ladder, part), isLoss, cost }));
    if (leaf.skin === undefined) return own;
    const bare = withLeaves(ladder, (one) => (one === leaf ? { kind: one.kind, value: one.value } : one));
    return [...own, { ladder: bare, isLoss: true, cost: costOf(lossNamesOf(name).skin) }];
  });
  if (ladder.tanDelta !== undefined)
    all.push({ ladder: { ...ladder, tanDelta: undefined }, isLoss: true, cost: costOf(TAN_DELTA) });
  return all.filter((one) => leavesOf(one.ladder).length > 0).sort((a, b) => a.cost - b.cost);
}

/** A capacitor in a chain, or an inductor across other parts, does nothing at this many times its usual size. */
const HUGE = 1e9;

/** The ladder with an element of each kind at every place that has none, too small or too large to be felt. */
function probed(
  { input }: Setting,
  ladder: Ladder,
  kinds: readonly Leaf["kind"][],
): { ladder: Ladder; probes: Map<Leaf, Join> } {
  const [{ network }, probes] = [input, new Map<Leaf, Join>()];
  const huge = (unit: string): number => HUGE * usualValue(unit, bandOf(network)[1], network.z0[0]);
  const unfelt = { series: { L: 0, C: huge("F"), R: 0 }, parallel: { L: huge("H"), C: 0, R: Infinity } };
  const beside = (parts: Part[], join: Join, known = parts): Group => {
    const missing = kinds.filter((kind) => !known.some((part) => isLeaf(part) && part.kind === kind));
    const added = missing.map((kind): Leaf => ({ kind, value: unfelt[join][kind] }));
    for (const leaf of added) probes.set(leaf, join);
    return { join, parts: [...parts, ...added] };
  };
  const all = edited(ladder, (part, inner, around) => {
    if (isLeaf(part) || isLeaf(inner)) return beside([part], opposite(around));
    if (part === ladder.shunt && network.ports === 1) return part;
    const own = beside(inner.parts, part.join, part.parts);
    const isArm = part === ladder.series || part === ladder.shunt;
    return isArm && part.parts.length > 1 ? beside([own], around) : own;
  });
  return { ladder: all, probes };
}

/** Every dispersive loss that the ladder lacks, at this size: a loss tangent, and a skin resistance for each inductor. */
export function withDispersion(ladder: Ladder, share: number, omega: number): Ladder {
  const lossy = withLeaves(ladder, (leaf) =>
    leaf.kind === "L" && leaf.value > 0 ? { skin: share * omega * leaf.value, ...leaf } : leaf,
  );
  const hasCapacitor = leavesOf(ladder).some(({ kind }) => kind === "C");
  return { ...lossy, tanDelta: ladder.tanDelta ?? (hasCapacitor ? share : undefined) };
}

/** One element more, by a score test of every place at once (Rao, 1948). Each has its value from the test's step. */
export function insertions(setting: Setting, trial: Trial, losses: Losses): { ladder: Ladder; gain: number }[] {
  const { ladder, probes } = probed(setting, trial.ladder, losses.constant ? ["L", "C", "R"] : ["L", "C"]);
  const { task, list, names } = posed(setting, ladder, trial.feeds, [...probes.keys()]);
  const indices = new Map([...probes.keys()].map((probe) => [probe, indexIn(task, names.get(probe) as string)]));
  const score = scorer(blockIn(blockSums(task.subject, list, true)), freeIn(task));
  const all = [...indices].flatMap(([probe, index]) => {
    const { step, gain } = score(index);
    const size = list[index] === 0 ? step : -(list[index] ** 2) / step;
    const value = probe.value === Infinity ? 1 / size : size;
    if (!(value > 0 && value < Infinity)) return [];
    const kept = (leaf: Leaf): Leaf | undefined => (probes.has(leaf) ? undefined : leaf);
    return [{ gain, ladder: withLeaves(ladder, (leaf) => (leaf === probe ? { ...probe, value } : kept(leaf))) }];
  });
  return all.sort((a, b) => b.gain - a.gain);
}

/** Of a tree of plain elements, in ohms. */
function impedanceOf(part: Part, omega: number): Complex {
  if (isLeaf(part)) {
    const { kind, value } = part;
    return kind === "R" ? new Complex(value) : new Complex(0, kind === "L" ? omega * value : -1 / (omega * value));
  }
  const side = part.join === "series" ? "series" : "shunt";
  const total = immittanceOf(part, side, omega);
  return side === "series" ? total : ONE.over(total);
}

function immittanceOf({ parts }: Group, side: Side, omega: number): Complex {
  const each = parts.map((part) => impedanceOf(part, omega));
  return each.reduce((total, z) => total.plus(side === "series" ? z : ONE.over(z)), ZERO);
}

/**
 * One resonator more, where an arm misses its reading most. Slopes cannot find that: a resonance that is weak or lossy
 * shows at its own frequency alone. The miss gives its strength, and the points that miss by half as much its width.
 */
export function withResonator(ladder: Ladder, reading: Reading, side: Side, isLossy: boolean): Ladder | undefined {
  const unit = side === "series" ? reading.z0 : 1 / reading.z0;
  const misses = reading[side].map(({ omega, value, error }) => {
    const miss = value.minus(immittanceOf(ladder[side], side, omega).scaled(1 / unit));
    return { omega, miss, size: miss.abs() / Math.hypot(error, miss.abs()) || 0 };
  });
  if (misses.length < 3) return undefined;
  const peak = leastBy(range(misses.length - 2), (k) => -misses[k + 1].size) + 1;
  const { omega, miss, size } = misses[peak];
  let [low, high] = [peak - 1, peak + 1];
  while (low > 0 && misses[low].size > size / 2) low--;
  while (high < misses.length - 1 && misses[high].size > size / 2) high++;
  const width = (misses[high].omega - misses[low].omega) / 2;
  // A reactance is positive below its pole, so without loss the sign says on which side of the point that lies.
  const offset = isLossy ? 0 : (Math.sign(miss.im) * (misses[peak + 1].omega - misses[peak - 1].omega)) / 6;
  const residue = miss.abs() * unit * (isLossy ? width : 2 * Math.abs(offset));
  const [own, dual] = side === "series" ? (["L", "C"] as const) : (["C", "L"] as const);
  const parts: Part[] = [
    { kind: own, value: residue / (omega + offset) ** 2 },
    { kind: dual, value: 1 / residue },
  ];
  if (isLossy) parts.push({ kind: "R", value: (miss.abs() * unit) ** (side === "series" ? 1 : -1) });
  const { join, parts: known } = ladder[side];
  return residue > 0 ? { ...ladder, [side]: { join, parts: [...known, { join: opposite(join), parts }] } } : undefined;
}

/** A resistor with each inductor and across each capacitor, for a Q of 1/`share`, and one for each arm as a whole. */
export function withResistors(
  ladder: Ladder,
  share: number,
  omega: number,
  z0: number,
  sides: readonly Side[],
): Ladder {
  const lossy = withLeaves(ladder, (leaf): Part => {
    const resistance = leaf.kind === "L" ? share * omega * leaf.value : 1 / (share * omega * leaf.value);
    return { join: leaf.kind === "L" ? "series" : "parallel", parts: [leaf, { kind: "R", value: resistance }] };
  });
  // An arm that is one group has two wholes: the group's own, and that of the arm around it.
  const withWhole = ({ join, parts }: Group): Group => {
    const [first] = parts;
    const inner = parts.length === 1 && !isLeaf(first) ? [withWhole(first)] : parts;
    const whole: Leaf = { kind: "R", value: join === "series" ? share * z0 : z0 / share };
    return { join, parts: parts.some((part) => isLeaf(part) && part.kind === "R") ? inner : [...inner, whole] };
  };
  for (const side of sides) lossy[side] = withWhole(lossy[side]);
  return lossy;
}
