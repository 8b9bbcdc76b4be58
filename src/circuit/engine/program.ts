/** A tape's steps, and how they run. A mesh has hundreds of thousands, so they are rows of flat lists and no objects. */
import { range } from "../../network/numbers.js";
import { CHUNK } from "../chunk.js";
import type { Curve } from "../curves.js";
import type { Kernel, Run } from "./kernels.js";

export type Program = (run: Run) => void;

const SLAB = 32;

export class Steps {
  readonly kernels: Kernel[] = [];
  /** Each step's p and q. */
  readonly constants: number[] = [];
  /** The curves that step k writes start at bounds[2k], and those that it reads at bounds[2k + 1]. */
  readonly curves: number[] = [];
  readonly bounds = [0];

  add(
    kernel: Kernel,
    to: readonly { curve: number }[],
    from: readonly { curve: number }[],
    p: number,
    q: number,
  ): void {
    this.kernels.push(kernel);
    this.constants.push(p, q);
    for (const { curve } of to) this.curves.push(curve);
    this.bounds.push(this.curves.length);
    for (const { curve } of from) this.curves.push(curve);
    this.bounds.push(this.curves.length);
  }
}

/** The steps that lead to a curve of `held`, and the place in `steps.curves` at which each curve is needed last. */
function neededSteps(
  { kernels, curves, bounds }: Steps,
  count: number,
  held: ReadonlyMap<number, Curve>,
): { needed: Int32Array; lastUse: Int32Array } {
  const lastUse = new Int32Array(count).fill(-1);
  for (const curve of held.keys()) lastUse[curve] = curves.length;
  const needed = new Int32Array(kernels.length);
  let first = needed.length;
  for (let k = kernels.length - 1; k >= 0; k--) {
    let isNeeded = false;
    for (let at = bounds[2 * k]; at < bounds[2 * k + 1]; at++) isNeeded ||= lastUse[curves[at]] >= 0;
    if (!isNeeded) continue;
    needed[--first] = k;
    for (let at = bounds[2 * k]; at < bounds[2 * k + 2]; at++) if (lastUse[curves[at]] < 0) lastUse[curves[at]] = at;
  }
  return { needed: needed.subarray(first), lastUse };
}

/** Curves are allocated a slab at a time, because each allocation costs as much as several steps. */
function take(free: Curve[]): Curve {
  if (free.length === 0) {
    const slab = new Float64Array(2 * CHUNK * SLAB);
    for (let at = 0; at < slab.length; at += 2 * CHUNK) free.push(slab.subarray(at, at + 2 * CHUNK));
  }
  return free.pop() as Curve;
}

/** Of the `count` curves, those in `held` have memory of their own. The others' is used again after their last use. */
export function programOf(steps: Steps, count: number, held: ReadonlyMap<number, Curve>): Program {
  const { kernels, constants, curves, bounds } = steps;
  const { needed, lastUse } = neededSteps(steps, count, held);
  const memory: Curve[] = Array(count);
  for (const [curve, own] of held) memory[curve] = own;
  const free: Curve[] = [];
  let most = 0;
  for (const k of needed) {
    for (let at = bounds[2 * k]; at < bounds[2 * k + 1]; at++) memory[curves[at]] ??= take(free);
    for (let at = bounds[2 * k]; at < bounds[2 * k + 2]; at++)
      if (lastUse[curves[at]] === at) free.push(memory[curves[at]]);
    most = Math.max(most, bounds[2 * k + 2] - bounds[2 * k]);
  }
  // A kernel's arguments, by how many there are.
  const [written, read] = range(2).map(() => range(most + 1).map((length): Curve[] => Array(length)));
  const filled = (lists: Curve[][], from: number, to: number): Curve[] => {
    const list = lists[to - from];
    for (let at = from; at < to; at++) list[at - from] = memory[curves[at]];
    return list;
  };
  return (run) => {
    const length = 2 * run.omega.length;
    for (let n = 0; n < needed.length; n++) {
      const at = 2 * needed[n];
      const to = filled(written, bounds[at], bounds[at + 1]);
      const from = filled(read, bounds[at + 1], bounds[at + 2]);
      kernels[needed[n]](to, from, constants[at], constants[at + 1], length, run);
    }
  };
}
