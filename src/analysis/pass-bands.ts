/** Where a line is left-handed, stops, and is right-handed: exactly for a built-in model, and from the curve for data. */
import { receptorForm } from "../circuit/bands.js";
import { builtInCircuit } from "../circuit/built-in.js";
import { sweep, type Values } from "../circuit/circuit.js";
import { type BandKind, kindOf, type Wave, wavesOf } from "./bloch.js";
import type { Built } from "./subject.js";

export interface LineBand {
  kind: BandKind;
  from: number;
  /** Null where it has no end. */
  to: number | null;
}

const EDGES = ["f_CL", "f_L", "f_se", "f_sh", "f_H", "f_c", "f_CR"];
/** A line is balanced if its series and shunt resonances are this close, (2.19). */
const BALANCED = 0.01;
/** A run of fewer points is noise. */
const SHORTEST = 3;

function joined(bands: readonly LineBand[]): LineBand[] {
  const out: LineBand[] = [];
  for (const band of bands) {
    if (out.at(-1)?.kind === band.kind) out[out.length - 1].to = band.to;
    else out.push({ ...band });
  }
  return out;
}

/** A distributed host has further pass bands above f_CR, so its list ends there. */
export function bandsOfModel({ form, values }: Built, frequencies: Values): LineBand[] {
  const edges = [0, ...EDGES.flatMap((name) => frequencies[name] ?? []).sort((a, b) => a - b)].filter(
    (edge, k, all) => k === 0 || edge > all[k - 1] * (1 + 1e-9),
  );
  if (edges.length === 1) return [{ kind: "right-handed", from: 0, to: null }];
  const inside = Float64Array.from(edges, (edge, k) => (edge + (edges[k + 1] ?? 3 * edge)) / 2);
  const waves = wavesOf(
    sweep(builtInCircuit({ ...receptorForm(form), loss: false, dispersive: false }), values, inside),
  );
  const bands = edges.map((from, k) => ({ kind: kindOf(waves[k]), from, to: edges[k + 1] ?? null }));
  return joined(form.host === "lumped" ? bands : bands.slice(0, -1));
}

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
  return joined(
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
