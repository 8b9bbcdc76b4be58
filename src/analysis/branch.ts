/** S-parameters give a wave's phase but for whole turns. This follows it over a sweep, and says where it may have slipped. */
import { leastBy, median, range, sum, unwrapNear } from "../network/numbers.js";
import { stoppedIfDamped, type Wave } from "./bloch.js";
import { firstTurns, isOpaque } from "./first-branch.js";

/** The first point of a run, and the first beyond it. */
type Run = [from: number, to: number];

/** Between two opaque points, one with this many nepers is no pass band, whatever its impedance. */
const DEEP = 1.5;
/** A larger step of γ from one point to the next could have gone either way round. */
const LARGEST_STEP = 0.75 * Math.PI;
/** In a stop band, a larger step is a transmission zero or the noise floor. */
const JUMP = Math.PI / 2;
/** A peak of this many nepers, and this many times its stop band's median, is a transmission zero. */
const PEAK = { height: 2.5, ratio: 1.35 };
/** A passive medium has |β| ≤ α in a stop band, so one that ends with no more nepers than this ends within ±π. */
const SHALLOW = 2;
/** Fewer points do not show what a stop band holds. */
const FEWEST_POINTS = 3;
/** A lumped cell's phase stays within ±π. */
const SHORT_CELL = 1.1 * Math.PI;
/** A transmission zero takes half a turn off the phase, and never adds it. This lean settles the tie. */
const LEAN = 0.4 * Math.PI;
/** A short cell's pass band starts at −π or at 0, and so nearer to this than to the same phase a turn away. */
const BAND_START = -0.1 * Math.PI;

function stopBandsOf(waves: readonly Wave[]): Run[] {
  const runs: Run[] = [];
  let isOpen = false;
  waves.forEach((wave, k) => {
    if (!isOpaque(wave)) isOpen &&= wave.attenuation > DEEP;
    else if (isOpen) runs[runs.length - 1][1] = k + 1;
    else {
      runs.push([k, k + 1]);
      isOpen = true;
    }
  });
  // Towards its edges a stop band grows shallow.
  runs.forEach((run, k) => {
    while (run[0] > (runs[k - 1]?.[1] ?? -1) + 1 && !waves[run[0] - 1].passes) run[0]--;
    while (run[1] < (runs[k + 1]?.[0] ?? waves.length + 1) - 1 && !waves[run[1]].passes) run[1]++;
  });
  return runs;
}

function peakOf(waves: readonly Wave[], [from, to]: Run): number {
  return from + leastBy(range(to - from), (k) => -waves[from + k].attenuation);
}

/** Whether the phase cannot be followed through a stop band. Two zeros at one frequency show only in the attenuation. */
function isBroken(waves: readonly Wave[], [from, to]: Run): boolean {
  const steps = range(to - from - 1).map((k) => unwrapNear(waves[from + k + 1].phase - waves[from + k].phase, 0));
  if (steps.some((step) => Math.abs(step) > JUMP)) return true;
  const peak = peakOf(waves, [from, to]);
  const top = waves[peak].attenuation;
  const usual = median(waves.slice(from, to).map(({ attenuation }) => attenuation));
  const isPeaked = peak > from && peak < to - 1 && top > Math.max(PEAK.height, PEAK.ratio * usual);
  return isPeaked && Math.abs(sum(steps)) < JUMP;
}

function stepTo(waves: readonly Wave[], k: number): number {
  return Math.hypot(waves[k].phase - waves[k - 1].phase, waves[k].attenuation - waves[k - 1].attenuation);
}

function endsDeep(waves: readonly Wave[], to: number): boolean {
  return to > 0 && to < waves.length && waves[to - 1].attenuation > SHALLOW;
}

/** Each phase nearest to the one before, from the point `start` on. */
function follow(waves: Wave[], start: number, broken: readonly Run[]): void {
  const ends = new Map(broken);
  for (let k = start + 1; k < waves.length; k++) {
    const last = waves[k - 1];
    const to = ends.get(k);
    if (to === undefined) {
      waves[k].phase = unwrapNear(waves[k].phase, last.phase);
      waves[k].isInDoubt = last.isInDoubt || stepTo(waves, k) > LARGEST_STEP;
      continue;
    }
    // A short cell comes out of the stop band on the principal branch. For a long one there is only a guess.
    const isShort = Math.abs(last.phase) < SHORT_CELL;
    const next = waves.at(to);
    if (next) next.phase = unwrapNear(next.phase, isShort ? BAND_START : last.phase - LEAN);
    const peak = peakOf(waves, [k, to]);
    const isCoarse = waves[k].attenuation > SHALLOW || endsDeep(waves, to) || (next && to - k < FEWEST_POINTS);
    const isInDoubt = last.isInDoubt || !isShort || isCoarse;
    for (let i = k; i <= Math.min(to, waves.length - 1); i++) {
      if (i < to) waves[i].phase = unwrapNear(waves[i].phase, next && i > peak ? next.phase + LEAN : last.phase - LEAN);
      waves[i].isInDoubt = isInDoubt;
    }
    k = to;
  }
}

/** The waves, which come with their phases within ±π, on a continuous branch. */
export function unwrapped(principal: readonly Wave[]): Wave[] {
  if (principal.length === 0) return [];
  const waves = principal.map((wave) => ({ ...wave }));
  const stops = stopBandsOf(waves);
  const broken = stops.filter((run) => isBroken(waves, run));
  const start = stops[0]?.[0] === 0 && stops[0][1] < waves.length ? stops[0][1] : 0;
  const end = stops.find(([from]) => from >= start)?.[0] ?? waves.length;
  if (start > 0) waves[start].phase = unwrapNear(waves[start].phase, BAND_START);
  follow(waves, start, broken);
  for (let k = start - 1; k >= 0; k--)
    waves[k].phase = unwrapNear(waves[k].phase, broken[0]?.[0] === 0 ? waves[start].phase + LEAN : waves[k + 1].phase);

  // Only points that are surely on the first one's branch can tell which that is.
  const lost = waves.findIndex((_, k) => k > start && (stepTo(waves, k) > JUMP || broken.some(([from]) => from === k)));
  const known = lost < 0 ? waves : waves.slice(0, lost);
  const { turns, ...first } = firstTurns(
    known,
    waves.slice(start, end).filter((wave) => !wave.isInDoubt),
  );
  const isInDoubt = first.isInDoubt || endsDeep(waves, start);
  if (turns !== 0) {
    // The cell is longer than it seemed, which changes what lies beyond a broken stop band.
    for (const wave of waves.slice(0, start + 1)) wave.phase += 2 * Math.PI * turns;
    follow(waves, start, broken);
  }
  return waves.map((wave) => stoppedIfDamped(isInDoubt ? { ...wave, isInDoubt } : wave));
}
