/**
 * Complex arithmetic that is written down once and then run over each chunk of frequencies. Zeros, ones and constant
 * factors cost nothing, what no result needs is left out, and a curve's memory is used again after its last use.
 */
import { CHUNK } from "../chunk.js";
import type { Curve } from "../curves.js";

/** A real multiple of a curve on the tape. */
export interface Signal {
  curve: number;
  scale: number;
}

/** What changes from run to run. `reference` is the impedance that counts as 1. */
export interface Run {
  omega: Float64Array;
  reference: number;
}

/** Reads `from` and writes `to`, up to `length` numbers. `p` and `q` are its constants. */
export type Kernel = (to: Curve[], from: Curve[], p: number, q: number, length: number, run: Run) => void;

interface Step<T> {
  kernel: Kernel;
  to: T[];
  from: T[];
  p: number;
  q: number;
}

export const ZERO: Signal = { curve: 0, scale: 0 };
export const ONE: Signal = { curve: 0, scale: 1 };

/** Stands in for an exact 0 that is divided by: an open circuit is then 1e30 references. */
const ALL_BUT_ZERO = 1e-30;

export function scaled({ curve, scale }: Signal, k: number): Signal {
  return { curve, scale: k * scale };
}

const mix: Kernel = (to, from, p, q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  for (let i = 0; i < length; i += 2) {
    out[i] = p * a[i] + q * b[i];
    out[i + 1] = p * a[i + 1] + q * b[i + 1];
  }
};

const multiply: Kernel = (to, from, _p, _q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  for (let i = 0; i < length; i += 2) {
    out[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
};

/** c + p·a·b */
const multiplyAdd: Kernel = (to, from, p, _q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  const c = from[2];
  for (let i = 0; i < length; i += 2) {
    const re = p * a[i];
    const im = p * a[i + 1];
    const x = b[i];
    const y = b[i + 1];
    out[i] = c[i] + re * x - im * y;
    out[i + 1] = c[i + 1] + re * y + im * x;
  }
};

/** 1/(p·a + q) */
const invert: Kernel = (to, from, p, q, length) => {
  const out = to[0];
  const a = from[0];
  for (let i = 0; i < length; i += 2) {
    const im = p * a[i + 1];
    const sum = p * a[i] + q;
    const re = sum === 0 && im === 0 ? ALL_BUT_ZERO : sum;
    const norm = 1 / (re * re + im * im);
    out[i] = re * norm;
    out[i + 1] = -im * norm;
  }
};

export interface Program {
  /** How many steps it takes, most of them one complex multiplication and addition for each point. */
  work: number;
  run(run: Run): void;
}

export class Tape {
  private readonly steps: Step<number>[] = [];
  private curves = 1;

  /** `check` is told the number of steps as it grows, and may throw. */
  constructor(
    readonly withSlopes: boolean,
    private readonly check?: (steps: number) => void,
  ) {}

  /** Any kernel, with `count` results. It gets the curves of `from` without their scales. */
  record(kernel: Kernel, count: number, from: readonly Signal[] = [], p = 0, q = 0): Signal[] {
    const to: number[] = [];
    while (to.length < count) to.push(this.curves++);
    this.steps.push({ kernel, to, from: from.map(({ curve }) => curve), p, q });
    this.check?.(this.steps.length);
    return to.map((curve) => ({ curve, scale: 1 }));
  }

  sum(a: Signal, b: Signal): Signal {
    if (a.scale === 0 || b.scale === 0) return a.scale === 0 ? b : a;
    if (a.curve === b.curve) return { curve: a.curve, scale: a.scale + b.scale };
    return this.record(mix, 1, [a, b], a.scale, b.scale)[0];
  }

  product(a: Signal, b: Signal): Signal {
    const scale = a.scale * b.scale;
    if (scale === 0) return ZERO;
    if (a.curve === ONE.curve || b.curve === ONE.curve) return { curve: a.curve + b.curve, scale };
    return scaled(this.record(multiply, 1, [a, b])[0], scale);
  }

  /** c + a·b */
  addProduct(c: Signal, a: Signal, b: Signal): Signal {
    const scale = a.scale * b.scale;
    if (c.scale === 0 || scale === 0 || a.curve === ONE.curve || b.curve === ONE.curve)
      return this.sum(c, this.product(a, b));
    return scaled(this.record(multiplyAdd, 1, [a, b, c], scale / c.scale)[0], c.scale);
  }

  /** 1/(a + offset) */
  inverse(a: Signal, offset = 0): Signal {
    return this.record(invert, 1, [a], a.scale, offset)[0];
  }

  /** A program that writes each result into its curve. */
  compile(results: readonly [Signal, Curve][]): Program {
    const copies = results.map(([{ curve, scale }]) => ({ kernel: mix, to: [], from: [curve, curve], p: scale, q: 0 }));
    const { needed, lastUse } = neededSteps([...this.steps, ...copies], this.curves);
    const memory: Curve[] = Array(this.curves);
    memory[ONE.curve] = Float64Array.from({ length: 2 * CHUNK }, (_, i) => 1 - (i % 2));
    const free: Curve[] = [];
    const firstCopy = needed.length - copies.length;
    const steps = needed.map((step, at): Step<Curve> => {
      for (const curve of step.to) memory[curve] = free.pop() ?? new Float64Array(2 * CHUNK);
      for (const curve of step.to) if (!lastUse[curve]) free.push(memory[curve]);
      step.from.forEach((curve, k) => {
        if (lastUse[curve] === step && curve !== ONE.curve && step.from.indexOf(curve) === k) free.push(memory[curve]);
      });
      const to = at < firstCopy ? step.to.map((curve) => memory[curve]) : [results[at - firstCopy][1]];
      return { kernel: step.kernel, to, from: step.from.map((curve) => memory[curve]), p: step.p, q: step.q };
    });
    return programOf(steps);
  }
}

function programOf(steps: readonly Step<Curve>[]): Program {
  return {
    work: steps.length,
    run(run) {
      const length = 2 * run.omega.length;
      for (const { kernel, to, from, p, q } of steps) kernel(to, from, p, q, length, run);
    },
  };
}

/** The steps that lead to a result, which is a step without a curve of its own, and the last step to read each curve. */
function neededSteps(steps: Step<number>[], curves: number): { needed: Step<number>[]; lastUse: Step<number>[] } {
  const lastUse: Step<number>[] = Array(curves);
  const needed = steps.reverse().filter((step) => {
    if (step.to.length > 0 && !step.to.some((curve) => lastUse[curve])) return false;
    for (const curve of step.from) lastUse[curve] ??= step;
    return true;
  });
  return { needed: needed.reverse(), lastUse };
}
