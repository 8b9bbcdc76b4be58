/** Where a line is left-handed, stops, and is right-handed, from its curve. A built-in model's bands are in circuit/bands.ts. */
import { type LineBand, merged } from "../circuit/bands.js";
import type { Values } from "../circuit/circuit.js";
import { kindOf, type Wave } from "./bloch.js";

export type { LineBand };

/** A line is balanced if its series and shunt resonances are this close, (2.19). */
const BALANCED = 0.01;
/** A run of fewer points is noise. */
const SHORTEST = 3;

/** A band ends where cosh γ passes ±1, which is smooth there while γ is not. */
function edgeBetween(a: Wave, b: Wave): number {
  const [first, second] = [a, b].map((wave) => Math.abs(Math.cosh(wave.attenuation) * Math.cos(wave.phase)) - 1);
  const share = first * second < 0 ? first / (first - second) : 0.5;
  return a.frequency + share * (b.frequency - a.frequency);
}

export function bandsOfWaves(waves: readonly Wave[]): LineBand[] {
  const kinds = waves.map(kindOf);
  const starts = kinds.flatMap((kind, k) =>
    kind !== kinds[k - 1] && kinds.slice(k, k + SHORTEST).filter((next) => next === kind).length === SHORTEST
      ? [k]
      : [],
  );
  const edges = starts.map((k, i) => (i === 0 ? waves[0].frequency : edgeBetween(waves[k - 1], waves[k])));
  return merged(
    starts.map((k, i) => ({ kind: kinds[k], from: edges[i], to: edges[i + 1] ?? waves[waves.length - 1].frequency })),
  );
}

/** The two edges of the gap between the left-handed band and the right-handed one that follows it. */
function gapOf(bands: readonly LineBand[]): [number, number] | undefined {
  const left = bands.findIndex(({ kind }) => kind === "left-handed");
  const right = bands.slice(left).find(({ kind }) => kind === "right-handed");
  const top = bands[left]?.to;
  return top && right ? [top, right.from] : undefined;
}

export function isBalanced(bands: readonly LineBand[]): boolean | null {
  const gap = gapOf(bands);
  return gap ? gap[1] / gap[0] - 1 < BALANCED : null;
}

/** Those band frequencies that the sweep shows. A curve does not say which edge of its gap is the series resonance. */
export function frequenciesOfBands(bands: readonly LineBand[]): Values {
  const [left, right] = ["left-handed", "right-handed"].map((wanted) => bands.findIndex(({ kind }) => kind === wanted));
  const gap = gapOf(bands);
  return {
    ...(left > 0 ? { f_CL: bands[left].from } : {}),
    ...(gap ? { f_0: Math.sqrt(gap[0] * gap[1]) } : {}),
    ...(right >= 0 && right + 1 < bands.length ? { f_CR: bands[right + 1].from } : {}),
  };
}
