/**
 * Which cell the data is, and how many. It climbs from the simplest description: one cell between the given planes, then
 * a board, then either behind unknown feeds. Each is tried on the whole sweep, and then on its lower parts, since a model
 * fails at the top first. The usual models lead the way, and the rest of the catalogue follows where they end.
 */
import { behindKnownDelays } from "../find/feed-starts.js";
import type { Found } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { rmsOf } from "../problem/residuals.js";
import type { Models } from "./candidates.js";
import { errorOf, holds, isFeatureless, isGood, judged } from "./merit.js";
import { mayBeCell, passesThroughout } from "./passing.js";
import { formIn, type Stage, stagesOf, type Trial, tryOn, winnerOf } from "./stage.js";

export const WIDTHS = [1, 0.7, 0.45];
/** Boards and feeds are sought on this many of those. */
const WIDE = 2;

/** The most cells to look for: where one cell holds, where none does, and as a last resort. Climbing goes beyond. */
const MOST_CELLS = { few: 3, usual: 12, last: 48 };
/** So many of the rare models stay in the race after their first try. */
const CONTENDERS = 2;

/** Connectors leave this much rms error behind plain delays. */
const NEAR = 0.12;
/** The same in the generator's own entries. */
const NEAR_GENERATOR = 2 * NEAR;
/** Delays that do not bring the rms error below this share speak of no fixture. */
const HINT = 0.8;

export interface Scouted {
  best: Found;
  /** The best description behind unknown feeds, if it is closer. */
  behindFeeds?: Found;
  /** Every description that was tried, on the band that it was tried on. */
  fits: Found[];
}

class Scout {
  private readonly stages: Stage[];
  /** The same bands behind unknown feeds. */
  private readonly fed: Stage[];
  private readonly options: CaseOptions;
  effort: Trial["effort"] = "usual";

  constructor(
    private readonly input: Prepared,
    private readonly given: CaseOptions,
  ) {
    this.stages = stagesOf(input, given.band ? [1] : WIDTHS);
    this.fed = this.stages.slice(0, WIDE).map((stage) => ({ input: stage.input, fits: [] }));
    this.options = given.fixture ? { ...given, feeds: "auto", fixture: false } : given;
  }

  get winner(): Found {
    return winnerOf(this.stages);
  }

  /** The place of the winner's band among the widths. */
  get band(): number {
    const { winner } = this;
    return this.stages.findIndex(({ best }) => best === winner);
  }

  get lead(): Found | undefined {
    const isLead = ({ best }: Stage, k: number): boolean =>
      best !== undefined && errorOf(best) < Math.min(NEAR, HINT * errorOf(this.stages[k].best ?? best));
    return isGood(this.winner) ? undefined : this.fed.find(isLead)?.best;
  }

  /** Whether some description is near enough to be refined. Over the narrowest band that proves little. */
  get hasTrack(): boolean {
    const { winner } = this;
    const isNear = this.given.fixture ? errorOf(winner) < NEAR : holds(winner);
    return isGood(winner) || (this.band < WIDE && isNear) || this.lead !== undefined;
  }

  /** The fit as a plain line, if that is the best. Where the data has no stop band, its connectors may keep it from holding. */
  get plainLine(): Found | undefined {
    const near = holds(this.winner) ? this.winner : this.stages.find(({ best }) => best && errorOf(best) < NEAR)?.best;
    const isLine = near && isFeatureless(near.task) && formIn(near).host === "distributed";
    return isLine && (this.hasTrack || passesThroughout(this.input)) ? near : undefined;
  }

  /** On the bands from `from` up to `to`, until one settles the matter. */
  climb(models: readonly string[], cells: Trial["cells"], from: number, to: number): void {
    for (let k = from; k < Math.min(to, this.stages.length); k++) {
      if (k > 0 && (isGood(this.winner) || (this.given.fixture && this.hasTrack))) return;
      tryOn(this.stages[k], { models, cells, options: this.options, effort: this.effort }, this.stages[k - 1]?.fits);
    }
  }

  /** On the band in which the winner holds, or else on the widest that gives a lead. */
  climbBehindFeeds(models: readonly string[], cells: Trial["cells"], to = WIDE): void {
    const own = holds(this.winner) ? this.band : WIDE;
    for (const stage of this.fed.slice(0, Math.min(to, own + 1))) {
      tryOn(stage, { models, cells, options: { ...this.options, feeds: "auto" }, effort: this.effort });
      if (this.lead) return;
    }
  }

  /** Other models, with the count, the band and the planes of the best so far. */
  challenge(models: readonly string[]): void {
    const { lead } = this;
    const best = lead ?? this.winner;
    const stage = [...this.stages, ...this.fed].find((one) => one.best === best) as Stage;
    const { cells } = formIn(best);
    const isNew = (model: string): boolean =>
      !stage.fits.some((one) => formIn(one).model === model && formIn(one).cells === cells);
    // The feeds are known by now, so the row of trial delays shrinks to those.
    if (lead) stage.input = behindKnownDelays(lead);
    const options: CaseOptions = lead ? { ...this.options, feeds: "auto" } : this.options;
    tryOn(stage, { models: models.filter(isNew), cells, options, effort: "usual" });
  }

  /** Whether some fit has met the generator, which no other receptor could change. */
  get hasGenerator(): boolean {
    const errors = [...this.stages, ...this.fed].flatMap(({ fits }) =>
      fits.map((one) => rmsOf([one.solution.sums[0][0]])),
    );
    return this.input.network.ports === 2 || errors.some((error) => error < NEAR_GENERATOR);
  }

  contenders(models: readonly string[]): string[] {
    const ranked = [...this.stages[0].fits, ...this.fed[0].fits]
      .sort((a, b) => errorOf(a) - errorOf(b))
      .map((one) => formIn(one).model);
    return [...new Set(ranked)].filter((model) => models.includes(model)).slice(0, CONTENDERS);
  }

  get result(): Scouted {
    const fits = [...this.stages, ...this.fed].flatMap((stage) => stage.fits);
    return { best: this.winner, behindFeeds: this.lead, fits };
  }
}

export function scout(input: Prepared, { usual, rare }: Models, options: CaseOptions, hasLastResort = true): Scouted {
  const search = new Scout(input, options);
  const stated = typeof options.cells === "number" ? options.cells : undefined;
  const all = [...usual, ...rare];
  // Where a usual cell holds, a count or feeds can change its values, and only the challenge at the end its kind.
  const isUsualTrack = (): boolean => search.hasTrack && usual.includes(formIn(search.winner).model);
  const hopefuls = (): string[] => [...new Set([...(isUsualTrack() ? [] : usual), formIn(search.winner).model])];
  const upTo = (most: number): Trial["cells"] => stated ?? [1, most];

  search.climb(all, stated ?? 1, 0, 1);
  search.climb([...usual, ...search.contenders(rare)], stated ?? 1, 1, WIDE);
  if (!isUsualTrack()) search.climb([...usual, ...search.contenders(rare)], stated ?? 1, WIDE, WIDTHS.length);
  // An intricate cell can be two or three simple ones, with values to spare.
  if (!stated && search.winner.explained && judged(search.winner).undetermined.length > 0)
    search.climb(all, [2, MOST_CELLS.few], 0, 1);
  const line = search.plainLine;
  if (line) {
    // Boards of other cells, or feeds, could only follow its connectors.
    if (!stated && !line.explained) search.climb([formIn(line).model], [2, MOST_CELLS.usual], 0, 1);
    return { ...search.result, best: search.winner.explained ? search.winner : line };
  }
  if (!stated && !isGood(search.winner))
    search.climb(
      hopefuls(),
      [2, search.hasTrack ? MOST_CELLS.few : MOST_CELLS.usual],
      isUsualTrack() ? search.band : 0,
      WIDE,
    );
  if (options.arePlanesOpen && !isGood(search.winner)) {
    const { model, cells } = formIn(search.winner);
    if (search.hasTrack && cells > 1) search.climbBehindFeeds([model], stated ?? [Math.max(1, cells - 2), cells]);
    else if (isUsualTrack()) search.climbBehindFeeds([model], cells);
    else search.climbBehindFeeds(hopefuls(), upTo(search.hasTrack ? MOST_CELLS.few : MOST_CELLS.usual));
  }
  if (search.hasTrack) {
    if (!search.winner.explained || formIn(search.winner).cells > 1) search.challenge(all);
    return search.result;
  }
  search.climb(rare, stated ?? 1, 1, WIDTHS.length);
  if (!hasLastResort || !search.hasGenerator || !mayBeCell(input)) return search.result;
  if (!stated && !search.hasTrack) search.climb(rare, [2, MOST_CELLS.usual], 0, 1);
  search.effort = "brief";
  if (!stated && !search.hasTrack) search.climb(usual, [MOST_CELLS.usual + 1, MOST_CELLS.last], 0, 1);
  if (options.arePlanesOpen && !search.hasTrack) search.climbBehindFeeds(rare, upTo(MOST_CELLS.usual), 1);
  search.effort = "thorough";
  if (!stated && !search.hasTrack) search.climb(search.contenders(all), [2, MOST_CELLS.usual], 0, 1);
  if (options.arePlanesOpen && !search.hasTrack)
    search.climbBehindFeeds(search.contenders(all), upTo(MOST_CELLS.usual), 1);
  return search.result;
}
