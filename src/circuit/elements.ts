/**
 * What a circuit is made of. A law gives an element's immittance and its derivatives at any ω, so loss and dispersion
 * are elements like any other. Below, x is the frequency over the reference frequency.
 */

/** An impedance adds up in series, and an admittance in shunt. */
export type Side = "series" | "shunt";

export interface Law {
  /** What it is drawn as. */
  symbol: "L" | "C" | "R";
  /** Whether it gives an impedance or an admittance. Either is proportional to its first value, its size. */
  side: Side;
  /** Its immittance is jω times its size. */
  isReactive?: true;
  /** Of each of its values. */
  units: string[];
  /**
   * Writes (re, im) for each ω: the immittance to `out[0]`, and its derivative by value i to `out[i + 1]`.
   * `reference` is an angular frequency too.
   */
  fill(out: readonly Float64Array[], values: readonly number[], omega: Float64Array, reference: number): void;
}

export interface Element {
  law: Law;
  /** The parameter that is its size, and those that are its further values. */
  name: string;
  further: string[];
}

export type Branch = Element | { join: "series" | "parallel"; parts: Branch[] };

function put(out: Float64Array, point: number, re: number, im: number): void {
  out[2 * point] = re;
  out[2 * point + 1] = im;
}

const rising: Law["fill"] = ([value, slope], [size], omega) => {
  for (let k = 0; k < omega.length; k++) {
    value[2 * k] = slope[2 * k] = 0;
    value[2 * k + 1] = omega[k] * size;
    slope[2 * k + 1] = omega[k];
  }
};

const constant: Law["fill"] = (out, [size], omega) => {
  for (let k = 0; k < omega.length; k++) {
    put(out[0], k, size, 0);
    put(out[1], k, 1, 0);
  }
};

/** Z = jωL */
export const INDUCTOR: Law = { symbol: "L", side: "series", units: ["H"], isReactive: true, fill: rising };

/** Y = jωC */
export const CAPACITOR: Law = { symbol: "C", side: "shunt", units: ["F"], isReactive: true, fill: rising };

/** Z = R */
export const RESISTOR: Law = { symbol: "R", side: "series", units: ["Ω"], fill: constant };

/** Y = G */
export const CONDUCTANCE: Law = { symbol: "R", side: "shunt", units: ["S"], fill: constant };

/** A conductor's skin: Z = (1 + j)·R_s·√x */
export const SKIN: Law = {
  symbol: "R",
  side: "series",
  units: ["Ω"],
  fill(out, [resistance], omega, reference) {
    for (let k = 0; k < omega.length; k++) {
      const root = Math.sqrt(omega[k] / reference);
      put(out[0], k, resistance * root, resistance * root);
      put(out[1], k, root, root);
    }
  },
};

/** A capacitor in a causal dielectric: Y = jωC·(1 − (2/π)·tan δ·ln(jx)) */
export const DIELECTRIC: Law = {
  symbol: "C",
  side: "shunt",
  units: ["F", ""],
  fill(out, [capacitance, tanDelta], omega, reference) {
    for (let k = 0; k < omega.length; k++) {
      const w = omega[k];
      const fall = (2 / Math.PI) * Math.log(w / reference);
      put(out[0], k, w * capacitance * tanDelta, w * capacitance * (1 - tanDelta * fall));
      put(out[1], k, w * tanDelta, w * (1 - tanDelta * fall));
      put(out[2], k, w * capacitance, -w * capacitance * fall);
    }
  },
};

/** The inductance of a microstrip, whose field moves into the substrate as the frequency rises: Z = jωL·(1 + d·x²) */
export const DISPERSIVE_INDUCTOR: Law = {
  symbol: "L",
  side: "series",
  units: ["H", ""],
  fill(out, [inductance, d], omega, reference) {
    for (let k = 0; k < omega.length; k++) {
      const w = omega[k];
      const square = (w / reference) ** 2;
      put(out[0], k, 0, w * inductance * (1 + d * square));
      put(out[1], k, 0, w * (1 + d * square));
      put(out[2], k, 0, w * inductance * square);
    }
  },
};

export function element(law: Law, name: string, ...further: string[]): Element {
  return { law, name, further };
}

export const L = (name: string): Element => element(INDUCTOR, name);
export const C = (name: string): Element => element(CAPACITOR, name);
export const inSeries = (...parts: Branch[]): Branch => ({ join: "series", parts });
export const inParallel = (...parts: Branch[]): Branch => ({ join: "parallel", parts });

export function isElement(branch: Branch): branch is Element {
  return "law" in branch;
}

export function elementsIn(branch: Branch): Element[] {
  return isElement(branch) ? [branch] : branch.parts.flatMap(elementsIn);
}

export function namesIn(branch: Branch): string[] {
  return elementsIn(branch).map(({ name }) => name);
}

/** The same tree, with each element replaced. */
export function mapElements(branch: Branch, change: (element: Element) => Branch): Branch {
  return isElement(branch)
    ? change(branch)
    : { ...branch, parts: branch.parts.map((part) => mapElements(part, change)) };
}

/** On its own side an element's size goes with its share of the cell, and on the other side against it. */
export function extentOf({ law }: Element, side: Side): 1 | -1 {
  return law.side === side ? 1 : -1;
}
