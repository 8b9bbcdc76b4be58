/**
 * The smallest passive ladder that the data supports, step by step: read the two arms in each layout, start from their
 * Foster forms, walk to better neighbours, keep what has earned its place, and give it names.
 */
import { DISCOVER } from "../../io/circuit-spec.js";
import { CellfitError } from "../../network/errors.js";
import { entryAt, isComplete, labelOf, type Network, thinnedNetwork } from "../../network/network.js";
import { leastBy, range, sum } from "../../network/numbers.js";
import { type Found, WORKING_POINTS } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { inUsualForm } from "./catalogue-match.js";
import { type Guide, guidesFor, needsGuide } from "./guides.js";
import { improved, isAffordable, isHopeless, pruned, type Walk, withNeededLoss } from "./improve.js";
import { bestBy, byMerit, byPromise, misfitOf, rmsIn } from "./merit.js";
import { named } from "./naming.js";
import { type Reading, readingOf } from "./readings.js";
import { checkData, checkDiscovery } from "./refusals.js";
import { type Seed, seedsFrom } from "./seeds.js";
import { type Layout, SIDES, sizeOf } from "./tree.js";
import type { Trial } from "./trial.js";

/** A difference counts from this many standard deviations of the noise. */
const SIGNIFICANT = 4;
/** Less than this share of the power is the rounding of a file's digits. */
const LEAST_LOSS = 1e-5;
/** A layout whose start leaves this many times the best one's rms error is given up. */
const FAR_BEHIND = 4;
/** An L cell that leaves more than noise has to lower a symmetric one's rms error by this factor. */
const PLAINLY_ASYMMETRIC = 1.5;
/** A seed's further element has to lower its rms misfit by this factor, to make it the first that is tried. */
const LIKELY = 1.2;
/** After so many further seeds without a description, the less likely ones bring none either. */
const MOST_HOPELESS_SEEDS = 2;
const MOST_GUIDES = 3;
const MOST_READINGS = 4;
/** A sweep that hides a resonance from the working points is searched again on this many. */
const MOST_POINTS = 4000;

/** Whether less power comes out than goes in at the first port, on average. */
function losesPower({ network, health }: Prepared): boolean {
  const lost = range(network.frequency.length)
    .map((point) => 1 - sum(range(network.ports).map((row) => entryAt(network, point, row, 0).abs() ** 2)))
    .filter(Number.isFinite);
  return sum(lost) / lost.length > LEAST_LOSS + (2 * SIGNIFICANT * (health.noise ?? 0)) / Math.sqrt(lost.length);
}

function layoutsFor({ network, health }: Prepared, { cell, reversed }: CaseOptions): Layout[] {
  const facings = (reversed === undefined ? [false, true] : [reversed]).map(
    (way): Layout => ({ cell: "l", reversed: way }),
  );
  if (cell !== undefined) return cell === "l" ? facings : [{ cell }];
  if (network.ports === 1) return [{ cell: "t" }];
  const isAsymmetric =
    isComplete(network) && (health.symmetry ?? 0) > SIGNIFICANT * Math.min(health.noise ?? 0, 0.01) + LEAST_LOSS;
  return [{ cell: "t" }, { cell: "pi" }, ...(isAsymmetric ? facings : [])];
}

/** One layout's part of the search. */
interface Lane {
  layout: Layout;
  reading: Reading;
  /** Those that have not been tried. */
  seeds: Seed[];
  best?: Trial;
}

const noiseIn = ({ input }: Walk): number => input.health.noise ?? 0;

function seedsIn(walk: Walk, reading: Reading): Seed[] {
  return seedsFrom(reading, noiseIn(walk)).filter(({ ladder }) => isAffordable(walk, ladder));
}

function keep(lane: Lane, trials: readonly Trial[]): void {
  const all = [...(lane.best ? [lane.best] : []), ...trials];
  if (all.length > 0) lane.best = bestBy(byPromise, all);
}

/** A seed gets every loss that it could have, since a fit without would bend its L and C to imitate that. */
function sown(walk: Walk, { ladder, feeds }: Guide): Trial {
  return withNeededLoss(walk, ladder, feeds);
}

function sowLikeliest(walk: Walk, lane: Lane): void {
  if (lane.seeds.length === 0) return;
  const seed = leastBy(lane.seeds, ({ misfit, size }) => (misfit + noiseIn(walk) ** 2 + 1e-12) * LIKELY ** (2 * size));
  lane.seeds = lane.seeds.filter((other) => other !== seed);
  keep(lane, [sown(walk, seed)]);
}

function sowRest(walk: Walk, lane: Lane): void {
  for (let count = 0; lane.seeds.length > 0 && !lane.best?.explained; count++) {
    if (count >= MOST_HOPELESS_SEEDS && lane.best && isHopeless(lane.best)) break;
    sowLikeliest(walk, lane);
  }
}

/** Each fit is a better guide to the arms than the last, for as long as it improves. */
function followGuide(walk: Walk, layout: Layout, first: Trial): Lane {
  const lane: Lane = { layout, reading: readingOf(walk, layout, first.feeds, first.ladder), seeds: [], best: first };
  for (let round = 0, guide = first; round < MOST_READINGS; round++) {
    lane.seeds = seedsIn(walk, lane.reading);
    sowLikeliest(walk, lane);
    sowRest(walk, lane);
    if (!lane.best || misfitOf(lane.best) > misfitOf(guide) / LIKELY) break;
    guide = lane.best;
    lane.reading = readingOf(walk, layout, guide.feeds, guide.ladder);
    if (guide.explained) break;
  }
  return lane;
}

function laneFor(walk: Walk, layout: Layout): Lane {
  walk.options.onProgress?.(`discovering a ${layout.cell} cell`);
  const lanes: Lane[] = [];
  for (const guide of needsGuide(walk, layout) ? guidesFor(walk, layout).slice(0, MOST_GUIDES) : []) {
    if (!lanes.some(({ best }) => best?.explained)) lanes.push(followGuide(walk, layout, sown(walk, guide)));
  }
  if (lanes.length > 0) return leastBy(lanes, ({ best }) => misfitOf(best as Trial));
  const reading = readingOf(walk, layout);
  const lane = { layout, reading, seeds: seedsIn(walk, reading) };
  sowLikeliest(walk, lane);
  return lane;
}

function explore(walk: Walk, layouts: readonly Layout[]): Lane[] {
  const lanes = layouts.map((layout) => laneFor(walk, layout));
  if (!lanes.some(({ best }) => best?.explained)) for (const lane of lanes) sowRest(walk, lane);
  const rmsOfLane = ({ best }: Lane): number => (best && rmsIn(best)) ?? Infinity;
  for (const lane of lanes.toSorted((a, b) => rmsOfLane(a) - rmsOfLane(b))) {
    const { layout, best } = lane;
    if (!best || !(rmsIn(best) < FAR_BEHIND * Math.min(...lanes.map(rmsOfLane)) || best.explained)) continue;
    const readingFor = ({ feeds, ladder }: Trial): Reading =>
      needsGuide(walk, layout) ? readingOf(walk, layout, feeds, ladder) : lane.reading;
    lane.best = improved(walk, best, readingFor);
    lane.reading = readingFor(lane.best);
  }
  return lanes;
}

/** The two kinds of layout see different residuals, so only their whole errors compare. */
function symmetricOrNot(symmetric: Trial | undefined, asymmetric: Trial | undefined): Trial | undefined {
  if (!symmetric || !asymmetric) return symmetric ?? asymmetric;
  const further = Math.max(0, sizeOf(asymmetric.ladder) - sizeOf(symmetric.ladder));
  const needed = asymmetric.explained ? LIKELY : PLAINLY_ASYMMETRIC * LIKELY ** further;
  return rmsIn(symmetric) > needed * rmsIn(asymmetric) ? asymmetric : symmetric;
}

function chosen(walk: Walk, lanes: readonly Lane[]): Trial | undefined {
  const merit = byMerit(({ ladder }) => (lanes.find(({ layout }) => layout === ladder.layout) as Lane).reading);
  const [symmetric, asymmetric] = [false, true].map((isL) => {
    const trials = walk.trials.filter(
      (trial) => (trial.ladder.layout.cell === "l") === isL && misfitOf(trial) < Infinity && sizeOf(trial.ladder) > 0,
    );
    return trials.length > 0 ? pruned(walk, bestBy(merit, trials), merit) : undefined;
  });
  const best = symmetricOrNot(symmetric, asymmetric);
  return best && inUsualForm(walk, best, merit);
}

function discoverOn(
  input: Prepared,
  options: Walk["options"],
  network: Network,
): { found: Found; wasExplained: boolean } {
  const isLossy = Boolean(options.loss || options.dispersive) || losesPower(input);
  const walk: Walk = {
    input: { network, order: input.order, detected: false, health: input.health },
    options,
    losses: { constant: isLossy, dispersive: Boolean(options.dispersive) },
    sides: network.ports === 1 ? ["series"] : SIDES,
    trials: [],
  };
  const best = chosen(walk, explore(walk, layoutsFor(input, options)));
  if (best) return { found: named({ input, options }, best), wasExplained: best.explained };
  throw new CellfitError(
    `${labelOf(input.network)}: the data shows no inductor, capacitor or resistor, so there is no circuit to discover. Check the file and --band.`,
  );
}

/** The result's model has the circuit as its `netlist`. What cannot be discovered is refused with a CellfitError. */
export function discover(input: Prepared, given: CaseOptions): Found {
  checkDiscovery(given);
  checkData(input, given);
  const options = { ...given, model: DISCOVER, cells: Number(given.cells ?? 1) };
  const { network } = input;
  const { found, wasExplained } = discoverOn(input, options, thinnedNetwork(network, WORKING_POINTS));
  const hidesSomething = wasExplained && !found.explained && network.frequency.length > WORKING_POINTS;
  return hidesSomething ? discoverOn(input, options, thinnedNetwork(network, MOST_POINTS)).found : found;
}
