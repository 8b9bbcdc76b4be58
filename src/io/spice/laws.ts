/**
 * One element of any law as cards of positive R, L and C. The ladders' numbers depend on the band alone, so an
 * element's values may be any expressions, and stay parameters of the netlist.
 */
import {
  CAPACITOR,
  CONDUCTANCE,
  DIELECTRIC,
  DISPERSIVE_INDUCTOR,
  INDUCTOR,
  type Law,
  RESISTOR,
  SKIN,
} from "../../circuit/elements.js";
import type { Band } from "../../network/network.js";
import { range, sum } from "../../network/numbers.js";
import { type Card, numberText } from "./deck.js";
import { relaxations } from "./relaxations.js";

export interface Ladders {
  /** R ∥ L pairs in series, for an R_s of 1 Ω. */
  skin: { r: number; l: number }[];
  /** R + C pairs in parallel, for a C·tan δ of 1 F, beside a capacitor of C·(1 − fall·tan δ). */
  dielectric: { fall: number; pairs: { r: number; c: number }[] };
  /** The top of the band, in Hz. */
  top: number;
  referenceFrequency: number;
}

/**
 * A band that starts at 0 has no end in ln f. Loss fades there, so n sections reach DEPTH·√n below the top, which
 * balances the error under the last section against the ripple between them.
 */
const DEPTH = 3.2;
/** The error grows towards the band's ends, so the sections crowd there: mostly at the top, where the loss is largest. */
const crowded = (t: number): number => t * t * (2.2 - 1.3 * t) + 0.1 * t;
const DIGITS = 8;

/** Ladders of so many sections that hold over `band`. */
export function laddersFor([low, top]: Band, referenceFrequency: number, sections: number): Ladders {
  const depth = Math.min(Math.log(top / low), DEPTH * Math.sqrt(sections));
  const centre = top * Math.exp(-depth / 2);
  const exactAt = range(sections).map((k) => Math.exp(depth * (0.5 - crowded((k + 0.5) / sections))));
  const omega = 2 * Math.PI * centre;
  // (1 + j)·√x = √(2s), and √s = (s/π)·∫ dp / (√p·(s + p)).
  const skin = relaxations(-0.5, exactAt).map(({ pole, residue }) => {
    const r = (residue * Math.sqrt((2 * centre) / referenceFrequency)) / Math.PI;
    return { r, l: r / (pole * omega) };
  });
  // −ln s = ∫ dp / (s + p), but for a constant that the value at s = 1 gives.
  const poles = relaxations(0, exactAt);
  const atCentre = sum(poles.map(({ pole, residue }) => residue / (1 + pole)));
  const pairs = poles.map(({ pole, residue }) => {
    const c = ((2 / Math.PI) * residue) / pole;
    return { r: 1 / (pole * omega * c), c };
  });
  const fall = (2 / Math.PI) * (atCentre + Math.log(centre / referenceFrequency));
  return { skin, dielectric: { fall, pairs }, top, referenceFrequency };
}

/** `values` are safe to multiply. */
type Writer = (label: string, nodes: string[], values: string[], ladders: () => Ladders) => Card[];

const short = (value: number): string => numberText(Number(value.toPrecision(DIGITS)));
const card = (label: string, nodes: string[], value: string): Card => ({ label, nodes, rest: `{${value}}` });
const innerNode = (label: string, k: number): string => `${label.toLowerCase()}_n${k + 1}`;

const plain: Writer = (label, nodes, [size]) => [card(label, nodes, size)];

const conductance: Writer = (label, nodes, [size]) => [card(label, nodes, `1/${bracketed(size)}`)];

const skin: Writer = (label, [from, to], [size], ladders) =>
  ladders().skin.flatMap(({ r, l }, k, all) => {
    const nodes = [k === 0 ? from : innerNode(label, k - 1), k === all.length - 1 ? to : innerNode(label, k)];
    return [
      card(`${label}_s${k + 1}`, nodes, `${short(r)}*${size}`),
      card(`L${label}_s${k + 1}`, nodes, `${short(l)}*${size}`),
    ];
  });

const dielectric: Writer = (label, [from, to], [size, tanDelta], ladders) => {
  const { fall, pairs } = ladders().dielectric;
  return [
    card(label, [from, to], `${size}*(1${fall < 0 ? "+" : "-"}${short(Math.abs(fall))}*${tanDelta})`),
    ...pairs.flatMap(({ r, c }, k) => [
      card(`R${label}_d${k + 1}`, [from, innerNode(label, k)], `${short(r)}/(${size}*${tanDelta})`),
      card(`${label}_d${k + 1}`, [innerNode(label, k), to], `${short(c)}*${size}*${tanDelta}`),
    ]),
  ];
};

/** x² at the two positive zeros of the Chebyshev polynomial T₅ over the band. */
export function tankPoints({ top, referenceFrequency }: Ladders): number[] {
  return [1, 3].map((k) => (Math.cos((k * Math.PI) / 10) * (top / referenceFrequency)) ** 2);
}

/**
 * L ∥ C, exact at those points. Its reactance is then off by (d·x²)²/16 of that at the top of the band. More sections
 * cannot help: by Foster's theorem each one bends the same way.
 */
const dispersiveInductor: Writer = (label, nodes, [size, d], ladders) => {
  const { referenceFrequency } = ladders();
  const [first, second] = tankPoints(ladders());
  const product = `${size}*(1+${short(first)}*${d})*(1+${short(second)}*${d})`;
  return [
    card(label, nodes, `${product}/(1+${short(first + second)}*${d})`),
    card(`C${label}_d`, nodes, `${short((2 * Math.PI * referenceFrequency) ** -2)}*${d}/(${product})`),
  ];
};

const EXACT = new Map<Law, Writer>([
  [INDUCTOR, plain],
  [CAPACITOR, plain],
  [RESISTOR, plain],
  [CONDUCTANCE, conductance],
]);

const IMITATED = new Map<Law, Writer>([
  [SKIN, skin],
  [DIELECTRIC, dielectric],
  [DISPERSIVE_INDUCTOR, dispersiveInductor],
]);

function bracketed(expression: string): string {
  return /^[\w.]+$/.test(expression) ? expression : `(${expression})`;
}

/**
 * The cards of one element between two nodes. `label` starts with the law's symbol, and the further cards and inner
 * nodes are named after it. `values` are expressions without braces, in the law's order. None may be 0: write the
 * simpler element then. Only the laws that SPICE lacks need `ladders`.
 */
export function lawCards(law: Law, label: string, nodes: string[], values: string[], ladders?: Ladders): Card[] {
  const write = EXACT.get(law) ?? IMITATED.get(law);
  const needed = (): Ladders => {
    if (ladders) return ladders;
    throw new Error(`${label} needs ladders.`);
  };
  if (!write) throw new Error(`The law of ${label} has no cards.`);
  return write(label, nodes, EXACT.has(law) ? values : values.map(bracketed), needed);
}
