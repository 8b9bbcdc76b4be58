/** How many whole turns a wave's phase has made before a sweep begins. */
import { leastBy, range, spread, sum } from "../network/numbers.js";
import { meanImpedance, type Wave } from "./bloch.js";

/** A stretch of a pass band: its phase, and the phase of a plain line that has its group delay. */
interface Stretch {
  phase: number;
  byDelay: number;
}

const TURN = 2 * Math.PI;
/** With fewer nepers, a stop band is a ripple that the phase runs straight through. */
const OPAQUE = 0.3;
/** Loss and noise let a phase pass the bound of its group delay by this factor, and then by these radians. */
const SLACK = { factor: 1.15, radians: 0.5 };
/** A plain line's phase, drawn on to 0 Hz, ends within this share of a turn from 0. */
const STRAIGHT = 0.15;
/** The start of a band spans this ratio of frequencies, and enough phase to stand above noise. */
const START = { ratio: 2, radians: 1 };
/** Over a smaller ratio of frequencies, a dispersive cell may look like a plain line. */
const WIDE = 1.4;
/** A branch is ruled out by this many times the least gain of any branch, and these radians more. */
const GAIN = { factor: 5, radians: 0.05 };
/** Enough to judge a gain by. */
const MOST_POINTS = 200;
/** No sweep resolves more turns than this. */
const MOST_TURNS = 10_000;

export function isOpaque({ passes, attenuation }: Wave): boolean {
  return !passes && attenuation > OPAQUE;
}

function stretchesOf(band: readonly Wave[], count: number): Stretch[] {
  const ends = spread(band.length, count + 1).map((k) => band[k]);
  return ends.slice(1).map((high, k) => {
    const low = ends[k];
    const slope = (high.phase - low.phase) / (high.frequency - low.frequency);
    return { phase: (low.phase + high.phase) / 2, byDelay: (slope * (low.frequency + high.frequency)) / 2 };
  });
}

/** By Foster's theorem, a medium of low loss has no more phase delay than group delay. Loss may spoil one stretch. */
function causalTurns(band: readonly Wave[]): number[] {
  const stretches = stretchesOf(band, 4);
  const bounds = stretches.map(({ byDelay }) => SLACK.factor * byDelay + SLACK.radians);
  const most = Math.min(MOST_TURNS, Math.ceil(Math.max(0, ...bounds) / TURN) + 1);
  const misses = (turns: number): number =>
    stretches.filter(({ phase }, k) => Math.abs(phase + TURN * turns) > bounds[k]).length;
  return range(2 * most + 1)
    .map((k) => k - most)
    .filter((turns) => turns === 0 || misses(turns) <= stretches.length / 4);
}

/** A passive medium has R ≥ 0 and G ≥ 0, which is α·Re Z ≥ |β·Im Z|. A stop band shows best which branches break that. */
function passiveAmong(candidates: readonly number[], waves: readonly Wave[]): number[] {
  const opaque = waves.filter(isOpaque);
  const sample = spread(opaque.length, MOST_POINTS).map((k) => opaque[k]);
  const gainAt = (wave: Wave, turns: number): number => {
    const angle = meanImpedance(wave).arg();
    return (
      Math.max(0, Math.abs((wave.phase + TURN * turns) * Math.sin(angle)) - wave.attenuation * Math.cos(angle)) || 0
    );
  };
  const gains = candidates.map((turns) => sum(sample.map((wave) => gainAt(wave, turns))) / (sample.length || 1));
  const limit = GAIN.factor * leastBy(gains, (gain) => gain) + GAIN.radians;
  return candidates.filter((_, k) => gains[k] <= limit);
}

/** `waves` lie on one branch, and `band` is their first pass band, which starts within ±π. */
export function firstTurns(waves: readonly Wave[], band: readonly Wave[]): { turns: number; isInDoubt: boolean } {
  if (band.length < 2) return { turns: 0, isInDoubt: band[0] === waves[0] };
  const [first, last] = [band[0], band[band.length - 1]];
  const candidates = passiveAmong(causalTurns(band), waves);
  const least = leastBy(candidates, Math.abs);
  // A band that rises out of a stop band is no plain line's.
  if (first !== waves[0]) return { turns: least, isInDoubt: least !== 0 && candidates.length > 1 };
  // Only a sweep that is too coarse makes the phase fall across a pass band.
  if (last.phase < first.phase - Math.PI) return { turns: least, isInDoubt: true };
  if (candidates.length === 1) return { turns: least, isInDoubt: false };
  // A real line's dispersion bends its phase, so only the start of the band is drawn on.
  const reach = band.findIndex(
    ({ frequency, phase }, k) =>
      k > 1 && frequency > START.ratio * first.frequency && phase > first.phase + START.radians,
  );
  const missing = stretchesOf(reach < 0 ? band : band.slice(0, reach + 1), 2).map(
    ({ phase, byDelay }) => (byDelay - phase) / TURN,
  );
  const plain = leastBy(candidates, (turns) => Math.abs(turns - missing[0]));
  if (missing.every((turns) => Math.abs(turns - plain) < STRAIGHT))
    return { turns: plain, isInDoubt: last.frequency < WIDE * first.frequency };
  // No lumped cell's phase rises by more than a turn.
  return { turns: last.phase - first.phase > TURN ? plain : least, isInDoubt: true };
}
