/** How many sections the ladders and the host line need: as few as keep S within its bound, found by trying them. */
import { cellCircuit } from "../../circuit/built-in.js";
import type { Cell, Stage, Term } from "../../circuit/cell.js";
import { sweep, type Values } from "../../circuit/circuit.js";
import { DIELECTRIC, type Element, elementsIn, mapElements } from "../../circuit/elements.js";
import { partnerOn, presentStage } from "../../circuit/present.js";
import type { Band } from "../../network/network.js";
import { linspace, range, sum } from "../../network/numbers.js";
import { ladderValueOf, withLossTimes, withSections, withTank } from "./imitations.js";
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
/** How many sections of the host may share one set of loss ladders, and what that may cost in S. */
const SPANS = [63, 31, 15, 7, 3];
const SPAN_ALLOWANCE = TOLERANCE / 10;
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

function stageWith(stage: Stage, change: (part: Element, term: Term) => Element): Stage {
  const changed = (term: Term): Term => ({ ...term, branch: mapElements(term.branch, (part) => change(part, term)) });
  return { ...stage, series: stage.series.map(changed), shunt: stage.shunt.map(changed) };
}

/** The largest error in S of the cell with each stage replaced. */
type Trial = (replace: (stage: Stage) => Stage | Stage[]) => number;

/** A piece of line is `spans` runs of `span` sections. That is odd, and the middle section has the whole run's loss ladders. */
export interface Cut {
  spans: number;
  span: number;
}

/** The number of sections in each piece of line, and their error. */
function hostSections(trial: Trial, tried: (piece: Stage) => number): { countOf: typeof tried; error: number } {
  const error = trial((stage) =>
    stage.kind === "line" ? range(tried(stage)).flatMap(() => sectionOf(stage, tried(stage))) : stage,
  );
  const finer = Math.sqrt(error / ALLOWANCE) || 0;
  return { countOf: (piece) => Math.max(1, Math.ceil(finer * tried(piece))), error: error > 0 ? ALLOWANCE : 0 };
}

function cutOf(count: number, longest: number): Cut {
  const spans = Math.ceil(count / longest);
  return { spans, span: Math.ceil(count / spans) | 1 };
}

/** The piece with its loss gathered as the cut has it, but still as lines. */
function gathered(piece: Stage, { spans, span }: Cut): Stage[] {
  const part = (sections: number, times: number): Stage => ({
    ...stageWith(piece, (each) => withLossTimes(each, times)),
    share: (piece.share * sections) / span / spans,
  });
  const [flank, middle] = [part((span - 1) / 2, 0), part(1, span)];
  return span === 1 ? [piece] : range(spans).flatMap(() => [flank, middle, flank]);
}

/**
 * The host needs many more sections for its phase than for its loss, and ladders in each would cost a simulator
 * minutes. So the loss is gathered over the longest run that the error allows, and that leaves every capacitor positive.
 */
function longestSpan(trial: Trial, countOf: (piece: Stage) => number, most: number): { span: number; error: number } {
  for (const span of SPANS.filter((each) => each < most)) {
    const error = trial((stage) => (stage.kind === "line" ? gathered(stage, cutOf(countOf(stage), span)) : stage));
    if (error <= SPAN_ALLOWANCE) return { span, error };
  }
  return { span: 1, error: 0 };
}

/** What the number of sections in a run must stay below. */
function spanLimit({ stages }: Cell, values: Values, { dielectric }: Ladders): number {
  const terms = stages.flatMap(({ kind, series, shunt }) => (kind === "line" ? [...series, ...shunt] : []));
  const lossOf = (part: Element): number => values[ladderValueOf(part) ?? ""] ?? 0;
  const lossy = terms.flatMap(({ branch }) => elementsIn(branch)).filter(lossOf);
  const falls = lossy.map((part) => (part.law === DIELECTRIC ? lossOf(part) * dielectric.fall : 0));
  return lossy.length > 0 ? 1 / Math.max(0, ...falls) : 0;
}

export interface Fineness {
  ladders: Ladders;
  cutOf(piece: Stage): Cut;
  /** The largest error in S that is to be expected. */
  error: number;
}

export function finenessFor(cell: Cell, values: Values, cells: number, band: Band): Fineness {
  const grid = trialFrequencies(band);
  const responseOf = (stages: Stage[]): Float64Array =>
    sweep(cellCircuit({ ...cell, stages }, cells), values, grid, Z0).s;
  const exact = responseOf(cell.stages);
  const trial: Trial = (replace) => largestDifference(responseOf(merged(cell.stages.flatMap(replace))), exact);

  const ladders = shortestLadders(band, cell.referenceFrequency, (tried) =>
    trial((stage) => stageWith(stage, (part) => withSections(part, tried))),
  );
  const lawError = trial((stage) => {
    const { series } = presentStage(stage, values);
    return stageWith(stage, (part, { on }) => {
      const coupled = partnerOn(series, on, values)?.name === part.name ? coupledShare(series, on, values) : 0;
      return withTank(withSections(part, ladders), ladders, coupled);
    });
  });
  const host = hostSections(trial, (piece) => trialSections(presentStage(piece, values), values, cells, band[1]));
  const run = longestSpan(trial, host.countOf, spanLimit(cell, values, ladders));
  return {
    ladders,
    cutOf: (piece) => cutOf(host.countOf(piece), run.span),
    error: lawError + host.error + run.error,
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
