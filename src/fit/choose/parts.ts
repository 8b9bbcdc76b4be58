/**
 * Which parts of a fixture and which minor losses the data shows, and which ports differ. Each change is one refit from
 * the best description so far, and stays if the information criterion is for it; strongly, if it adds a value.
 */
import {
  type FixtureLayout,
  type FixturePart,
  type FixturePort,
  type Sharing,
  valuesIn,
} from "../../circuit/fixture/fixture.js";
import { isMinorLoss } from "../../circuit/loss.js";
import { recut, recutValues } from "../find/recut.js";
import { type Found, follow } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import { fixtureOf, listOf, retask, type Task } from "../problem/task.js";
import { informationCriteria, STRONG } from "./rank.js";

type Parts = FixtureLayout["parts"];

/** Another description and its start, or nothing if the change does not apply. */
type Change = (from: Found) => { task: Task; start: Float64Array } | undefined;

const LAUNCH: FixturePart[] = ["launchC", "launchL"];
const FEED: FixturePart[] = ["feedDelay", "feedImpedance", "feedConductorLoss", "feedDielectricLoss"];

/** A launch delays a wave like a piece of line. */
function lengthOf({ delay, launchC, launchL, feedDelay }: FixturePort, z0: number): number {
  return delay + (launchC * z0 + launchL / z0) / 2 + feedDelay;
}

/** The fixture with other parts. What a port loses in delay goes to the part that is left to take it. */
export function relaid(from: Found, layout: FixtureLayout): ReturnType<Change> {
  const task = retask(from.task, {}, { fixtureLayout: layout });
  const [values, before] = [recutValues(from, task), fixtureOf(from.task, from.solution.values[0])];
  const after = fixtureOf(task, listOf(task, values, before?.ports));
  if (!before || !after) return undefined;
  const taker = layout.parts.feedDelay && layout.parts.delay !== "port" ? "feedDelay" : "delay";
  const ports = after.ports.map((port, k) => ({
    ...port,
    [taker]: port[taker] + lengthOf(before.ports[k], before.z0) - lengthOf(port, after.z0),
  }));
  return { task, start: listOf(task, values, ports) };
}

function withParts(change: (parts: Parts) => Parts | undefined): Change {
  return (from) => {
    const { layout } = from.task;
    const parts = layout && change(layout.parts);
    const isNew = parts && JSON.stringify(parts) !== JSON.stringify(layout.parts);
    return isNew ? relaid(from, { ...layout, parts }) : undefined;
  };
}

function omit(parts: Parts, gone: readonly FixturePart[]): Parts {
  return Object.fromEntries(Object.entries(parts).filter(([part]) => !gone.includes(part as FixturePart)));
}

const without = (...gone: FixturePart[]): Change => withParts((parts) => omit(parts, gone));

const withoutFeed: Change = withParts(
  (parts) => parts.feedDelay && { ...omit(parts, FEED), delay: parts.delay ? "port" : parts.feedDelay },
);

function shared(sharing: Sharing, ...some: FixturePart[]): Change {
  const change = withParts((parts) => ({
    ...parts,
    ...Object.fromEntries(some.filter((part) => parts[part]).map((part) => [part, sharing])),
  }));
  return (from) => (sharing === "line" && from.task.model.circuit.ports <= 2 ? undefined : change(from));
}

/** Equal feeds behind unequal cables, in place of unequal feeds. */
const equalFeeds: Change = withParts((parts) => parts.feedDelay && { ...parts, delay: "port", feedDelay: "all" });

const turnedLaunch: Change = (from) => {
  const { layout } = from.task;
  if (!layout || !LAUNCH.every((part) => layout.parts[part])) return undefined;
  return relaid(from, { ...layout, launch: layout.launch === "shunt-first" ? "series-first" : "shunt-first" });
};

function toggled(name: string): Change {
  return (from) => {
    const { absent = [] } = from.task.options;
    const others = absent.includes(name) ? absent.filter((other) => other !== name) : [...absent, name];
    const task = retask(from.task, {}, { absent: others });
    return { task, start: recut(from, task) };
  };
}

const RICHER: Change[] = [
  shared("line", ...LAUNCH),
  shared("port", ...LAUNCH),
  shared("line", "feedImpedance"),
  shared("port", "feedImpedance"),
  withParts((parts) => ({ delay: "all", ...parts })),
  shared("port", "delay"),
  turnedLaunch,
];

const SIMPLER: Change[] = [
  without("delay"),
  shared("all", ...LAUNCH),
  shared("line", ...LAUNCH),
  equalFeeds,
  without("feedConductorLoss"),
  without("feedDielectricLoss"),
  without("feedImpedance"),
  withoutFeed,
  without(...LAUNCH),
  without("launchL"),
  without("launchC"),
  ...(["line", "all"] as const).flatMap((sharing) =>
    (["feedImpedance", "feedDelay", "delay", "launchL", "launchC"] as const).map((part) => shared(sharing, part)),
  ),
  withoutFeed,
  without("delay"),
];

/** Criteria this close are equal, and the simpler description wins. */
const TIE = 0.5;

/** The winner, which remembers the losers and those that they had beaten. */
export function against(winner: Found, all: readonly Found[]): Found {
  const losers = all.filter((one) => one !== winner).flatMap(({ alternatives = [], ...one }) => [one, ...alternatives]);
  return { ...winner, alternatives: [...(winner.alternatives ?? []), ...losers] };
}

/** `isSimpler` holds the changes to those that save a value. */
function afterChanges(from: Found, changes: readonly Change[], isSimpler: boolean): Found {
  return changes.reduce((best, change) => {
    const next = change(best);
    const added = next ? next.task.unknowns.length - best.task.unknowns.length : 0;
    if (!next || (isSimpler ? added > 0 : added < 0)) return best;
    const trial = follow(next.task, next.start);
    const [mine, theirs] = informationCriteria([best, trial]);
    return theirs < mine - (added > 0 ? STRONG : isSimpler ? -TIE : 0)
      ? against(trial, [best])
      : against(best, [trial]);
  }, from);
}

/** A feed's loss or impedance that ends at its limit stands in for something else. */
function withoutStrained(found: Found): Found {
  const { layout, model, unknowns } = found.task;
  const values = layout ? valuesIn(layout, model.circuit.ports) : [];
  const strained = unknowns.flatMap(({ places: [[, index]], lower, upper, logarithmic }) => {
    const value = found.solution.values[0][index];
    const isAtLimit = value > 0.999 * upper || (logarithmic && value < 1.001 * lower);
    return isAtLimit ? (values[index - model.circuit.parameters.length]?.part ?? []) : [];
  });
  const next = without(...strained)(found);
  return next ? withoutStrained({ ...follow(next.task, next.start), alternatives: found.alternatives }) : found;
}

export function isNamed({ start, fix, bound, share }: CaseOptions, name: string): boolean {
  return Object.hasOwn({ ...start, ...fix, ...bound }, name) || (share?.includes(name) ?? false);
}

/** The minor losses of a task that the user has said nothing about. */
export function minorLosses({ model, options }: Task): string[] {
  return model.circuit.parameters
    .filter((one) => isMinorLoss(one) && !isNamed(options, one.name))
    .map(({ name }) => name);
}

/** `from` has the minor losses absent. The fixture's layout is open only where the user asked for a fixture. */
export function chooseParts(from: Found): Found {
  const { fixture, onProgress } = from.task.options;
  onProgress?.("keeping the parts that the data shows");
  const losses = minorLosses(from.task).map(toggled);
  const richer = afterChanges(from, [...(fixture ? RICHER : []), ...losses], false);
  // One part can stand in for another until that one is there, so what was refused gets a second try.
  const again = richer === from ? richer : afterChanges(richer, [...(fixture ? RICHER : []), ...losses], false);
  const simpler = afterChanges(withoutStrained(again), [...losses, ...(fixture ? SIMPLER : [])], true);
  const relaxed = withoutStrained(simpler);
  return relaxed === simpler ? simpler : afterChanges(relaxed, SIMPLER, true);
}
