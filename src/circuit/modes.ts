/**
 * Where one lossless line's Bloch mode changes its nature. A lumped cell has cos βp = 1 − X·B/2, so those frequencies
 * are roots of polynomials. A distributed cell's are the resonances of its half, with the centre open and shorted.
 */
import { bisect } from "../network/numbers.js";
import { plus, product } from "../network/polynomial.js";
import { plainCell, type Stage } from "./cell.js";
import type { Values } from "./circuit.js";
import type { Landmarks, Line } from "./models/line.js";
import { armOf, joined, omegasOf, reactanceAt, reactanceOf } from "./reactance.js";

export type BandKind = "left-handed" | "stop" | "right-handed";

export interface Mode extends Landmarks {
  kindAt(frequency: number): BandKind;
  /** The landmarks are complete up to here. A distributed host has further bands without end. */
  top: number;
}

const TURN = 2 * Math.PI;
const QUARTER = Math.PI / 2;
/** A distributed cell's resonances are sought this far to either side of the lumped cell's. */
const REACH = 1000;
/** A resonance far above the host line's own would take millions of its bands to reach. */
const MOST_CUTOFFS = 40;
/** Bisects an octave to 1e-12. */
const STEPS = 40;
/** The unit of a reactance that is taken as an angle. Any would do, but for rounding. */
const OHMS = 50;

const inHz = (omegas: number[]): number[] => omegas.map((omega) => omega / TURN);

function kindOf(passes: boolean, seriesReactance: number): BandKind {
  return !passes ? "stop" : seriesReactance < 0 ? "left-handed" : "right-handed";
}

/** The lumped cell's band edges with no phase across it, which cost far less than its cut-offs. */
export function armResonances(line: Line, values: Values): Pick<Landmarks, "series" | "shunt"> {
  const zerosOf = (side: "series" | "shunt"): number[] => inHz(omegasOf(armOf(line, side, values).n));
  return { series: zerosOf("series"), shunt: zerosOf("shunt") };
}

export function lumpedMode(line: Line, values: Values): Mode {
  const [x, b] = [armOf(line, "series", values), armOf(line, "shunt", values)];
  return {
    series: inHz(omegasOf(x.n)),
    shunt: inHz(omegasOf(b.n)),
    cutoffs: inHz(omegasOf(plus([0, ...product(x.n, b.n)], product(x.d, b.d), -4))),
    zeros: inHz([...omegasOf(x.d), ...omegasOf(b.d)]).sort((p, q) => p - q),
    top: Infinity,
    kindAt(frequency) {
      const series = reactanceAt(x, TURN * frequency);
      const both = series * reactanceAt(b, TURN * frequency);
      return kindOf(both > 0 && both < 4, series);
    },
  };
}

/**
 * A reactance is followed as the angle whose tangent it is (Prüfer's angle). By Foster's theorem that only rises with
 * the frequency, by a quarter turn from each resonance to the next, so none is missed however sharp it is.
 */
type Step = (angle: number, omega: number) => number;

/** The angle of factor·tan(angle) + term, within the same half turn. */
function changed(angle: number, factor: number, term: number): number {
  const whole = Math.PI * Math.round(angle / Math.PI);
  return whole + Math.atan(factor * Math.tan(Math.max(-QUARTER, Math.min(QUARTER, angle - whole))) + term);
}

function stepOf(stage: Stage, share: number, values: Values): Step {
  const [x, b] = (["series", "shunt"] as const).map((side) => {
    const parts = stage[side].map(({ branch }) => branch);
    return reactanceOf(joined(parts, side), side, values);
  });
  if (stage.series.length > 0 && stage.shunt.length > 0) {
    return (angle, omega) => {
      const [series, shunt] = [reactanceAt(x, omega), reactanceAt(b, omega)];
      const impedance = Math.sqrt(series / shunt) / OHMS;
      return changed(changed(angle, 1 / impedance, 0) + share * Math.sqrt(series * shunt), impedance, 0);
    };
  }
  // A quarter turn back, the tangent is the susceptance.
  const [arm, shift, scale] = stage.series.length > 0 ? [x, 0, share / OHMS] : [b, QUARTER, share * OHMS];
  const poles = omegasOf(arm.d);
  return (angle, omega) =>
    changed(angle - shift, 1, scale * reactanceAt(arm, omega)) +
    shift +
    Math.PI * poles.filter((pole) => pole < omega).length;
}

/** The angle at a port of the half cell, with its centre shorted and with it open. */
function halfCell(line: Line, values: Values): ((frequency: number) => number)[] {
  const { stages } = plainCell([line], { host: "distributed" });
  const half = stages.slice(stages.length >> 1);
  const steps = half.map((stage, k) => stepOf(stage, k === 0 ? stage.share / 2 : stage.share, values));
  return (["shunt", "series"] as const).map((hidden, quarters) => {
    // A short hides a shunt branch at the centre, poles and all, and an open hides a series arm.
    const seen = half[0].kind === hidden ? steps.slice(1) : steps;
    return (frequency) => seen.reduce((angle, step) => step(angle, TURN * frequency), quarters * QUARTER);
  });
}

/** Each frequency between `low` and `high` at which a rising angle is a short or an open, and then Infinity. */
function* crossings(
  angleAt: (frequency: number) => number,
  low: number,
  high: number,
): Generator<{ frequency: number; isShort: boolean }, never> {
  for (let quarters = Math.floor(angleAt(low) / QUARTER) + 1, from = low; ; quarters++) {
    const isPast = (frequency: number): boolean => angleAt(frequency) > quarters * QUARTER;
    while (from < high && !isPast(2 * from)) from *= 2;
    from = from < high ? bisect(isPast, from, 2 * from, STEPS) : Infinity;
    yield { frequency: from, isShort: quarters % 2 === 0 };
  }
}

/** It ends with the first cut-off above the resonances that the lumped cell has too. */
export function distributedMode(line: Line, values: Values): Mode {
  const lumped = lumpedMode(line, values);
  const found: Landmarks = { series: [], shunt: [], cutoffs: [], zeros: lumped.zeros };
  // A line without a load has no edges.
  if (line.host?.half.every((kind) => kind === "line"))
    return { ...found, top: Infinity, kindAt: () => "right-handed" };
  const angles = halfCell(line, values);
  const known = [lumped.series, lumped.shunt, lumped.cutoffs, lumped.zeros].flat();
  const [low, high] = [Math.min(...known) / REACH, Math.max(...known) * REACH];
  const [odd, even] = angles.map((angleAt) => crossings(angleAt, low, high));
  const kindAt = (frequency: number): BandKind => {
    const [shorted, open] = angles.map((angleAt) => Math.tan(angleAt(frequency)));
    return kindOf(shorted * open < 0, shorted);
  };
  const isComplete = (frequency: number): boolean =>
    found.series.length >= lumped.series.length &&
    found.shunt.length >= lumped.shunt.length &&
    found.zeros.every((zero) => zero < frequency);
  for (let [nextOdd, nextEven] = [odd.next().value, even.next().value]; ; ) {
    const isOdd = nextOdd.frequency < nextEven.frequency;
    const { frequency, isShort } = isOdd ? nextOdd : nextEven;
    if (frequency === Infinity) return { ...found, top: Infinity, kindAt };
    const isCutoff = isOdd !== isShort;
    found[isCutoff ? "cutoffs" : isOdd ? "series" : "shunt"].push(frequency);
    if (isCutoff && (isComplete(frequency) || found.cutoffs.length >= MOST_CUTOFFS))
      return { ...found, top: frequency, kindAt };
    if (isOdd) nextOdd = odd.next().value;
    else nextEven = even.next().value;
  }
}
