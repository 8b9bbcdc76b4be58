/** How many sections the ladders and the host line need: as few as keep S within its bound, found by trying them. */
import { cellCircuit } from "../../circuit/built-in.js";
import type { Cell, Stage, Term } from "../../circuit/cell.js";
import { sweep, type Values } from "../../circuit/circuit.js";
import { type Element, elementsIn, mapElements } from "../../circuit/elements.js";
import { partnerOn, presentStage } from "../../circuit/present.js";
import type { Band } from "../../network/network.js";
import { linspace, range, sum } from "../../network/numbers.js";
import { withSections, withTank } from "./imitations.js";
import { type Ladders, laddersFor } from "./laws.js";
import { coupledShare } from "./stages.js";

/** What a netlist may differ by, in any entry of S. */
export const TOLERANCE = 1e-3;
/** The ladders and the host get this much each. The rest is for the tanks, and for peaks between the frequencies tried. */
const ALLOWANCE = TOLERANCE / 4;
const MOST_SECTIONS = 20;
/** The host is tried with this phase error, in radians: small enough for S's error to fall as the sections' square. */
const TRIAL_PHASE_ERROR = 0.01;
const MOST_TRIAL_SECTIONS = 200;
const Z0 = 50;

/** Evenly spaced, and then ever closer to the low end. */
export function trialFrequencies([low, top]: Band): Float64Array {
  const falling = range(60).map((k) => top * 10 ** (-1 - k / 10));
  return Float64Array.from([...linspace(low, top, 801), ...falling.filter((f) => f > low)]);
}

export function largestDifference(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < a.length; k += 2) largest = Math.max(largest, (a[k] - b[k]) ** 2 + (a[k + 1] - b[k + 1]) ** 2);
  return Math.sqrt(largest);
}

/** The shortest ladders whose `errorOf`, in S, is within their allowance, or else the longest. */
export function shortestLadders(band: Band, reference: number, errorOf: (ladders: Ladders) => number): Ladders {
  for (let sections = 1; ; sections++) {
    const ladders = laddersFor(band, reference, sections);
    if (sections === MOST_SECTIONS || errorOf(ladders) <= ALLOWANCE) return ladders;
  }
}

/** One of `count` π sections of a piece of line. */
export function sectionOf(piece: Stage, count: number): Stage[] {
  const half: Stage = { kind: "shunt", share: piece.share / count / 2, series: [], shunt: piece.shunt };
  return [half, { kind: "series", share: piece.share / count, series: piece.series, shunt: [] }, half];
}

/** A ladder's phase is off by δ²/24 of itself, where δ is one section's. */
function trialSections({ share, series, shunt }: Stage, values: Values, cells: number, top: number): number {
  const total = (terms: readonly Term[]): number =>
    sum(
      terms
        .flatMap(({ branch }) => elementsIn(branch))
        .map(({ law, name }) => Math.abs(values[name]) * (law.symbol === "R" ? 1 : 2 * Math.PI * top)),
    );
  const [z, y] = [total(series), total(shunt)];
  // Between the ports, a line of another impedance is off by more than its own phase suggests.
  const reach = Math.max(z / Z0, y * Z0);
  const count = Math.ceil(share * Math.sqrt((z * y * cells * reach) / 24 / TRIAL_PHASE_ERROR));
  return Math.min(Math.max(1, count), MOST_TRIAL_SECTIONS);
}

function withElements(cell: Cell, change: (part: Element, term: Term, stage: Stage) => Element): Cell {
  const stages = cell.stages.map((stage) => {
    const changed = (term: Term): Term => ({
      ...term,
      branch: mapElements(term.branch, (part) => change(part, term, stage)),
    });
    return { ...stage, series: stage.series.map(changed), shunt: stage.shunt.map(changed) };
  });
  return { ...cell, stages };
}

export interface Fineness {
  ladders: Ladders;
  sectionsIn(piece: Stage): number;
  /** The largest error in S that is to be expected. */
  error: number;
}

export function finenessFor(cell: Cell, values: Values, cells: number, band: Band): Fineness {
  const grid = trialFrequencies(band);
  const responseOf = (trial: Cell): Float64Array => sweep(cellCircuit(trial, cells), values, grid, Z0).s;
  const exact = responseOf(cell);
  const errorOf = (trial: Cell): number => largestDifference(responseOf(trial), exact);

  const ladders = shortestLadders(band, cell.referenceFrequency, (tried) =>
    errorOf(withElements(cell, (part) => withSections(part, tried))),
  );
  const imitated = withElements(cell, (part, { on }, stage) => {
    const { series } = presentStage(stage, values);
    const coupled = partnerOn(series, on, values)?.name === part.name ? coupledShare(series, on, values) : 0;
    return withTank(withSections(part, ladders), ladders, coupled);
  });

  const tried = (piece: Stage): number => trialSections(presentStage(piece, values), values, cells, band[1]);
  const stages = cell.stages.flatMap((stage) =>
    stage.kind === "line" ? range(tried(stage)).flatMap(() => sectionOf(stage, tried(stage))) : [stage],
  );
  const hostError = errorOf({ ...cell, stages: merged(stages) });
  const finer = Math.sqrt(hostError / ALLOWANCE) || 0;
  return {
    ladders,
    sectionsIn: (piece) => Math.max(1, Math.ceil(finer * tried(piece))),
    error: errorOf(imitated) + (hostError > 0 ? ALLOWANCE : 0),
  };
}

/** Where two π sections meet, their halves are one stage. A symmetric cell then has a stage at its centre. */
function merged(stages: readonly Stage[]): Stage[] {
  const joins = (a?: Stage, b?: Stage): boolean => a?.kind === "shunt" && b?.kind === "shunt" && a.shunt === b.shunt;
  return stages.flatMap((stage, k) => {
    if (joins(stages[k - 1], stage)) return [];
    return [joins(stage, stages[k + 1]) ? { ...stage, share: stage.share + stages[k + 1].share } : stage];
  });
}
