/** The thesis's section 5.3 as an answer: the one or two values with the least worst-case crosstalk within the limits. */
import type { Values } from "../circuit/circuit.js";
import { usageError } from "../network/errors.js";
import type { Band, Warning } from "../network/network.js";
import { leastBy, spread, sum } from "../network/numbers.js";
import { decibels, formatNumber, formatQuantity } from "../network/quantity.js";
import { requirePair } from "./crosstalk.js";
import {
  type Limit,
  namedFrequencies,
  partedLines,
  type Range,
  receptorFrequencies,
  type Space,
  spaceOf,
} from "./design-space.js";
import { searchBox } from "./least-in-box.js";
import { respond } from "./simulate.js";
import { type Built, build, type CircuitInput, gridFor, warningsFor } from "./subject.js";
import { type Terminations, terminationsOf, voltages } from "./terminated.js";

export interface DesignOptions extends Partial<Terminations> {
  /** The band to protect. Left out: the band of the fit. */
  band?: Band;
  /** How many points the worst case is taken over. Default: 81, and 20 more for each cell, up to 401. */
  points?: number;
  /** Where one or two of the circuit's values may lie. The others stay as they are. */
  bound: { L_L?: Range; C_L?: Range; [name: string]: Range | undefined };
  /** The least and the most of any band frequency (f_CL is a CSRR line's f_L), and the most insertion loss in dB. */
  limit?: { f_CL?: Range; f_0?: Range; loss?: number; [name: string]: Range | number | undefined };
  /** Where the receptor's insertion loss counts. Left out: the band to protect. */
  passBand?: Band;
  /** Which end's crosstalk counts. Default: the worse of the two. */
  end?: "near" | "far" | "both";
}

/** It also has each name of the design's `units`. Of L_L, C_L, f_CL and f_0, those that the circuit lacks are NaN. */
export interface DesignPoint {
  [name: string]: number;
  L_L: number;
  C_L: number;
  /** The worst case over the band, in dB re 1 V. */
  crosstalk: number;
  f_CL: number;
  f_0: number;
  /** The receptor's worst insertion loss over its pass band, in dB. */
  loss: number;
}

export interface Design {
  kind: "design";
  name: string;
  band: Band;
  passBand: Band;
  /** The values that were varied. */
  varied: string[];
  /** The unit of each number that the points report, in the order of a table's columns. */
  units: Record<string, string>;
  feasible: boolean;
  /** The limits and bounds that hold the answer where it is, or that cannot be met. */
  binding: string[];
  reason: string;
  /** The circuit as it was given. */
  start: DesignPoint;
  /** If the limits cannot be met, the point that misses them least. */
  best: DesignPoint;
  /** All of the circuit's values at that point. */
  values: Values;
  /** The frequency that the trade-off runs along: f_CL if the line has one. Null if it has no named frequency. */
  against: string | null;
  /** The least crosstalk that was found as that is allowed to rise, within the other limits if they can be met. */
  tradeOff: DesignPoint[];
  warnings: Warning[];
}

/** How far a point is beyond a limit, as a share of it; negative within it. */
function excess(point: DesignPoint, { name, range: [low, high] }: Limit): number {
  const value = point[name];
  return Number.isNaN(value) ? 1e3 : Math.max(low > 0 ? 1 - value / low : -1, value / high - 1);
}

function violation(point: DesignPoint, limits: readonly Limit[]): number {
  return sum(limits.map((limit) => Math.log1p(Math.max(0, excess(point, limit)))));
}

function picked(values: Values, names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, values[name] ?? Number.NaN]));
}

function evaluator(
  built: Built,
  options: DesignOptions,
  grid: Float64Array,
  { axes, frequencies }: Space,
): (changes: Values) => DesignPoint {
  const terminations = terminationsOf(options);
  const { vs, rne, rfe } = terminations;
  if (rne === 0 || rfe === 0)
    throw usageError("--rne and --rfe must be above 0 for a design, or the receptor passes nothing.");
  const ends = { near: [2], far: [3], both: [2, 3] }[options.end ?? "both"];
  if (!ends) throw usageError(`--end ${options.end}: choose near, far or both.`);
  const passGrid = options.passBand && gridFor([built], { band: options.passBand, points: grid.length });
  const ofReceptor = receptorFrequencies(built);
  const frequenciesAt = frequencies.every((name) => name in ofReceptor) ? receptorFrequencies : namedFrequencies;
  return (changes) => {
    const trial = { ...built, values: { ...built.values, ...changes } };
    const network = respond(trial, grid);
    let [most, least] = [0, Infinity];
    for (const end of voltages(network, terminations, 0, ends)) for (const v of end) most = Math.max(most, v.abs());
    for (const v of voltages(passGrid ? respond(trial, passGrid) : network, terminations, 2, [3])[0])
      least = Math.min(least, v.abs());
    const all = { ...trial.values, ...frequenciesAt(trial) };
    const { L_L = Number.NaN, C_L = Number.NaN, f_CL = Number.NaN, f_0 = Number.NaN } = all;
    const loss = -decibels(((2 * least) / vs) * Math.sqrt(rne / rfe));
    return { L_L, C_L, crosstalk: decibels(most), f_CL, f_0, loss, ...picked(all, [...axes, ...frequencies]) };
  };
}

function shown(name: string, value: number): string {
  return name === "loss" ? `${formatNumber(value)} dB` : formatQuantity(value, "Hz");
}

/** The fewest limits that cannot be met together, and how close the bounds allow the first to come. */
function conflict(
  limits: readonly Limit[],
  closest: (limits: Limit[]) => DesignPoint,
): Pick<Design, "binding" | "reason"> {
  const pairs = limits.flatMap((a, k) => limits.slice(k + 1).map((b) => [a, b]));
  const groups = [...limits.map((limit) => [limit]), ...pairs];
  const group = groups.find((some) => violation(closest(some), some) > 0) ?? [...limits];
  const point = closest(group);
  const binding = group.map(({ name }) => name);
  const reached = group.map(({ name }) => `${name} ${shown(name, point[name])}`).join(" with ");
  const what =
    group.length === 1
      ? `The limit on ${binding[0]} cannot be met`
      : `The limits on ${binding.join(" and ")} cannot be met together`;
  return {
    binding,
    reason: `${what}: the closest within the bounds is ${reached}. Relax ${group.length === 1 ? "it" : "one"}, or widen --bound.`,
  };
}

function holding(best: DesignPoint, { axes, bounds, limits }: Space): Pick<Design, "binding" | "reason"> {
  const binding = [
    ...limits.filter((limit) => excess(best, limit) > -2e-3).map(({ name }) => name),
    ...axes.filter((name) => bounds[name]?.some((end) => Math.abs(best[name] / end - 1) < 2e-4)),
  ];
  const held = binding.map((name) => `the ${axes.includes(name) ? "bound" : "limit"} on ${name}`).join(" and ");
  return {
    binding,
    reason: `All limits are met. ${held ? `The answer stands against ${held}.` : "None of them holds the answer back."}`,
  };
}

/** A point above the line between two close neighbours is a step that the search's grid left, and no part of the curve. */
function isStep(a: DesignPoint, b: DesignPoint, c: DesignPoint, f: string): boolean {
  const isAbove = (b.crosstalk - a.crosstalk) * (c[f] - a[f]) > (c.crosstalk - a.crosstalk) * (b[f] - a[f]);
  return isAbove && c[f] < 1.08 * a[f];
}

function tradeOff(all: readonly DesignPoint[], { limits, frequencies: [f] }: Space): DesignPoint[] {
  const points = all.filter((point) => Number.isFinite(point[f]));
  const others = limits.filter(({ name }) => name !== f);
  const allowed = points.filter((point) => violation(point, others) === 0);
  const front: DesignPoint[] = [];
  for (const point of (allowed.length > 0 ? allowed : points).sort((a, b) => a[f] - b[f])) {
    const last = front.at(-1);
    if (last && !(point.crosstalk < last.crosstalk)) continue;
    if (last && point[f] < 1.001 * last[f]) front.pop();
    while (front.length > 1 && isStep(front[front.length - 2], front[front.length - 1], point, f)) front.pop();
    front.push(point);
  }
  return spread(front.length, 25).map((k) => front[k]);
}

function unitsOf({ circuit }: Built, { axes, frequencies }: Space): Design["units"] {
  const values = axes.map((axis) => [axis, circuit.parameters.find(({ name }) => name === axis)?.unit]);
  return {
    ...Object.fromEntries([...values, ...frequencies.map((name) => [name, "Hz"])]),
    crosstalk: "dB",
    loss: "dB",
  };
}

export function design(circuit: CircuitInput, options: DesignOptions): Design {
  const built = build(circuit);
  requirePair(built.circuit.ports, built.name);
  const space = spaceOf(built, options?.bound, options?.limit);
  const { axes, bounds, limits } = space;
  if (!options.band && !built.band) throw usageError("--band: give the band to protect, like --band 1GHz:2GHz.");
  const grid = gridFor([built], {
    band: options.band,
    points: options.points ?? Math.min(401, 81 + 20 * built.form.cells),
  });
  const evaluate = evaluator(built, options, grid, space);
  const seen = new Map<string, DesignPoint>();
  const least = (score: (point: DesignPoint) => number): DesignPoint => {
    searchBox(
      (...at) => {
        const changes = axes.map((name, side) => {
          const [low, high] = bounds[name] ?? [built.values[name], built.values[name]];
          return [name, at[side] === 1 ? high : low * (high / low) ** at[side]];
        });
        const point = seen.get(`${at}`) ?? evaluate(Object.fromEntries(changes));
        seen.set(`${at}`, point);
        return score(point);
      },
      axes.map((name) => bounds[name] !== undefined),
    );
    return leastBy([...seen.values()], score);
  };
  // Any point within the limits beats every point beyond them.
  const merit = (point: DesignPoint): number =>
    violation(point, limits) > 0 ? 1e3 * (1 + violation(point, limits)) : point.crosstalk;
  least(merit);
  const closest = (some: Limit[]): DesignPoint =>
    [...seen.values()].find((point) => violation(point, some) === 0) ?? least((point) => violation(point, some));
  const unmet = violation(closest(limits), limits) > 0 ? conflict(limits, closest) : undefined;
  const best = leastBy([...seen.values()], merit);
  const band: Band = [grid[0], grid[grid.length - 1]];
  const warnings = [...warningsFor(built, grid), ...partedLines(built, space)];
  if (options.limit?.loss === undefined && best.loss > 10) {
    const message = `The receptor itself loses up to ${formatNumber(best.loss)} dB in the band. If it has to pass a signal there, add --limit loss=3dB.`;
    warnings.push({ code: "receptor-blocked", message });
  }
  const feasible = violation(best, limits) === 0;
  return {
    kind: "design",
    name: built.name,
    band,
    passBand: options.passBand ?? band,
    varied: axes.filter((name) => bounds[name]),
    units: unitsOf(built, space),
    feasible,
    ...(unmet && !feasible ? unmet : holding(best, space)),
    start: evaluate({}),
    best,
    values: { ...built.values, ...picked(best, axes) },
    against: space.frequencies.at(0) ?? null,
    tradeOff: tradeOff([...seen.values()], space),
    warnings,
  };
}
