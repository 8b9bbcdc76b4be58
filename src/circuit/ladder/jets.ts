/** Forward-mode differentiation over blocks: a jet is a 2×2 matrix per frequency, with its derivative by each parameter. */
import type { Block } from "../../network/blocks.js";
import { scratch } from "./scratch.js";

export interface Jet {
  value: Block;
  /** A slope is left out where it is zero. */
  slopes: (Block | undefined)[];
}

/** k·I */
export function constant(k: number): Jet {
  return { value: scratch.constant(k), slopes: [] };
}

export function slopeOf(jet: Jet, parameter: number): Block {
  while (jet.slopes.length <= parameter) jet.slopes.push(undefined);
  jet.slopes[parameter] ??= scratch.constant(0);
  return jet.slopes[parameter];
}

/** out += k·a */
export function add(out: Jet, a: Jet, k: number): void {
  scratch.add(out.value, a.value, k);
  for (let p = 0; p < a.slopes.length; p++) {
    const da = a.slopes[p];
    if (da) scratch.add(slopeOf(out, p), da, k);
  }
}

/** out += k·a·b */
export function addProduct(out: Jet, a: Jet, b: Jet, k = 1): Jet {
  scratch.addProduct(out.value, a.value, b.value, k);
  for (let p = 0; p < Math.max(a.slopes.length, b.slopes.length); p++) {
    const da = a.slopes[p];
    const db = b.slopes[p];
    if (da) scratch.addProduct(slopeOf(out, p), da, b.value, k);
    if (db) scratch.addProduct(slopeOf(out, p), a.value, db, k);
  }
  return out;
}

export function product(a: Jet, b: Jet): Jet {
  return addProduct(constant(0), a, b);
}

export function transpose({ value, slopes }: Jet): Jet {
  return { value: scratch.transpose(value), slopes: slopes.map((slope) => slope && scratch.transpose(slope)) };
}
