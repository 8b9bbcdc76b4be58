/** The walk from a ladder to its better neighbours, until it has none. The effort is counted, so it repeats exactly. */
import type { Side } from "../../circuit/elements.js";
import { bandOf } from "../../network/network.js";
import { equivalentForms } from "./forms.js";
import { bestBy, byPromise, type Ranking, rmsIn, worthOf } from "./merit.js";
import { insertions, type Losses, removals, withDispersion, withResistors, withResonator } from "./moves.js";
import type { Reading } from "./readings.js";
import { MOST_IN_ARM } from "./seeds.js";
import { type Ladder, lossless, reactiveIn, shapeOf, sizeOf } from "./tree.js";
import { type Feeds, type Setting, type Trial, tried } from "./trial.js";

export interface Walk extends Setting {
  losses: Losses;
  /** The arms that the data has. */
  sides: readonly Side[];
  /** Every fit so far. */
  trials: Trial[];
}

/** Loss starts from a Q of 100. */
const FIRST_LOSS = 0.01;
/** How many removals and insertions are tried at each step. */
const MOST_TRIED = 3;
/** Slopes foretell a gain or a cost to within about this factor. */
const SLACK = 3;
/** With more rms error than this a ladder is no description yet, and gets few fits to become one. */
const HOPELESS = 0.1;
const MOST_FITS = { hopeless: 12, hopeful: 250 };

export const isHopeless = (trial: Trial): boolean => !(rmsIn(trial) < HOPELESS);

/** At most one value for each point. */
export function isAffordable({ input }: Setting, ladder: Ladder): boolean {
  const most = Math.max(reactiveIn(ladder.series), reactiveIn(ladder.shunt));
  return most <= MOST_IN_ARM && sizeOf(ladder) < input.network.frequency.length;
}

export function attempt(walk: Walk, ladder: Ladder, feeds: Feeds): Trial {
  const trial = tried(walk, ladder, feeds);
  walk.trials.push(trial);
  return trial;
}

/** The ladder with loss wherever it could be: once for each kind of loss that is allowed, or as it is. */
function lossyForms(walk: Walk, ladder: Ladder): Ladder[] {
  const { input, options, losses, sides } = walk;
  const [low, high] = bandOf(input.network);
  const all = [
    losses.constant && withResistors(ladder, FIRST_LOSS, Math.PI * (low + high), input.network.z0[0], sides),
    losses.dispersive && withDispersion(ladder, FIRST_LOSS, 2 * Math.PI * (options.referenceFrequency ?? high)),
  ].filter((one): one is Ladder => one !== false && isAffordable(walk, one));
  return all.length > 0 ? all : [ladder];
}

/** Takes out the loss that matters least, for as long as that is the better ladder. */
function shed(walk: Walk, from: Trial): Trial {
  if (isHopeless(from)) return from;
  const weakest = removals(from).find(({ isLoss }) => isLoss);
  if (!weakest || weakest.cost > SLACK * worthOf(from)) return from;
  const next = attempt(walk, weakest.ladder, from.feeds);
  return byPromise(next, from) < 0 ? shed(walk, next) : from;
}

/** The best that a ladder without loss becomes with the loss that it needs. */
export function withNeededLoss(walk: Walk, ladder: Ladder, feeds: Feeds): Trial {
  return bestBy(
    byPromise,
    lossyForms(walk, ladder).map((form) => shed(walk, attempt(walk, form, feeds))),
  );
}

const MOST_FORMS = 6;

/** Loss tells equivalent forms apart: in the right one, it takes the fewest resistors. `seen` holds those that were tried. */
function* reformed(walk: Walk, { ladder, feeds }: Trial, seen: Set<string>): Generator<Trial> {
  const plain = lossless(ladder);
  for (const side of walk.sides) {
    for (const arm of equivalentForms(plain[side], side).slice(0, MOST_FORMS)) {
      const form = { ...plain, [side]: arm };
      const key = shapeOf(form.series) + shapeOf(form.shunt);
      if (seen.has(key) || sizeOf(form) === 0) continue;
      seen.add(key);
      yield withNeededLoss(walk, form, feeds);
    }
  }
}

function* smaller(walk: Walk, from: Trial, most: number, count = 2 * MOST_TRIED): Generator<Trial> {
  const cheap = removals(from).filter(({ cost }) => cost < most);
  for (const { ladder } of cheap.slice(0, count)) yield attempt(walk, ladder, from.feeds);
}

function* larger(walk: Walk, from: Trial, reading: () => Reading): Generator<Trial> {
  const { losses, sides, options } = walk;
  function* affordable(ladders: (Ladder | undefined)[]): Generator<Trial> {
    for (const ladder of ladders) if (ladder && isAffordable(walk, ladder)) yield attempt(walk, ladder, from.feeds);
  }
  const likely = insertions(walk, from, losses).filter(({ gain }) => SLACK * gain > worthOf(from));
  yield* affordable(likely.slice(0, MOST_TRIED).map(({ ladder }) => ladder));
  if (from.explained) return;
  if (losses.dispersive) {
    const dispersive = withDispersion(from.ladder, FIRST_LOSS ** 2, 2 * Math.PI * (options.referenceFrequency ?? 0));
    for (const trial of affordable([dispersive])) yield shed(walk, trial);
  }
  const arms = reading();
  yield* affordable(sides.map((side) => withResonator(from.ladder, arms, side, losses.constant)));
}

function firstBetter(ranking: Ranking, than: Trial, ...sources: Iterable<Trial>[]): Trial | undefined {
  for (const source of sources) for (const trial of source) if (ranking(trial, than) < 0) return trial;
  return undefined;
}

/** `readingFor` gives the data's arms, as far as a trial helps to read them. */
export function improved(walk: Walk, start: Trial, readingFor: (trial: Trial) => Reading): Trial {
  const [first, seen] = [walk.trials.length, new Set<string>()];
  let best = start;
  while (walk.trials.length - first < MOST_FITS[isHopeless(best) ? "hopeless" : "hopeful"]) {
    const from = best;
    const better = firstBetter(
      byPromise,
      from,
      smaller(walk, from, SLACK * worthOf(from)),
      larger(walk, from, () => readingFor(from)),
      walk.losses.constant && !isHopeless(from) ? reformed(walk, from, seen) : [],
    );
    if (!better) break;
    best = better;
  }
  return best;
}

/** Takes out whatever has not earned its place. */
export function pruned(walk: Walk, from: Trial, ranking: Ranking): Trial {
  const others = from.explained ? smaller(walk, from, SLACK * worthOf(from), Infinity) : smaller(walk, from, Infinity);
  const better = firstBetter(ranking, from, others);
  return better ? pruned(walk, better, ranking) : from;
}
