/** The thesis's section 5.3 as an answer: the one or two values with the least worst-case crosstalk within the limits. */
import type { Values } from "../circuit/circuit.js";
import { CellfitError } from "../network/errors.js";
import type { Band, Warning } from "../network/network.js";
import { leastBy, spread, sum } from "../network/numbers.js";
import { formatNumber } from "../network/quantity.js";
import { requirePair } from "./crosstalk.js";
import { type Given, givenOf } from "./design-given.js";
import {
  ALWAYS_REPORTED,
  fewestInConflict,
  type Limit,
  namedFrequencies,
  partedLines,
  type Range,
  receptorFrequencies,
  type Space,
  spaceOf,
} from "./design-space.js";
import { designFor, type TargetDesign, type TargetDesignOptions } from "./design-targets.js";
import { searchBox } from "./least-in-box.js";
import { type Built, build, type CircuitInput, warningsFor } from "./subject.js";
import { formatReading } from "./targets/quantities.js";
import { type WorstCase, type WorstCaseOptions, worstCaseOf } from "./worst-case.js";

export interface DesignOptions extends WorstCaseOptions {
  /** Where one or two of the circuit's values may lie. The others stay as they are. */
  bound: { L_L?: Range; C_L?: Range; [name: string]: Range | undefined };
  /** The least and the most of any band frequency (f_CL is a CSRR line's f_L), and the most insertion loss in dB. */
  limit?: { f_CL?: Range; f_0?: Range; loss?: number; [name: string]: Range | number | undefined };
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
  /** The circuit and the terminations that it started from. */
  given?: Given;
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

function evaluator(built: Built, worstCase: WorstCase, { axes, frequencies }: Space): (changes: Values) => DesignPoint {
  const ofReceptor = receptorFrequencies(built);
  const frequenciesAt = frequencies.every((name) => name in ofReceptor) ? receptorFrequencies : namedFrequencies;
  return (changes) => {
    const trial = { ...built, values: { ...built.values, ...changes } };
    const all = { ...trial.values, ...frequenciesAt(trial) };
    return {
      ...picked(all, [...ALWAYS_REPORTED, ...axes, ...frequencies]),
      ...worstCase.at(trial.values),
    } as DesignPoint;
  };
}

/** The fewest limits that cannot be met together, and how close the bounds allow the first to come. */
function conflict(
  limits: readonly Limit[],
  closest: (limits: Limit[]) => DesignPoint,
  units: Design["units"],
): Pick<Design, "binding" | "reason"> {
  const group = fewestInConflict(limits, (some) => violation(closest(some), some) === 0);
  const point = closest(group);
  const binding = group.map(({ name }) => name);
  const reached = group.map(({ name }) => `${name} ${formatReading(point[name], units[name])}`).join(" with ");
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

/** Without targets, a design lowers crosstalk. */
export function requireCrosstalk({ circuit, name }: Built): void {
  if (circuit.ports !== 2) requirePair(circuit.ports, name);
  else
    throw new CellfitError(
      `${name}: crosstalk needs 4 ports, and this has 2. For a single line, say what to design for, like --target balanced,f_0=2.1GHz.`,
    );
}

function leastCrosstalk(built: Built, options: DesignOptions): Design {
  requireCrosstalk(built);
  const space = spaceOf(built, options?.bound, options?.limit);
  const { axes, bounds, limits } = space;
  const worstCase = worstCaseOf(built, options);
  const [{ grid }, units] = [worstCase, unitsOf(built, space)];
  const evaluate = evaluator(built, worstCase, space);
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
  const unmet = violation(closest(limits), limits) > 0 ? conflict(limits, closest, units) : undefined;
  const best = leastBy([...seen.values()], merit);
  const band: Band = [grid[0], grid[grid.length - 1]];
  const warnings = [...warningsFor(built, grid), ...partedLines(built, bounds)];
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
    units,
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

/** The values with the least crosstalk, or with `target` those that meet it. */
export function design(circuit: CircuitInput, options: TargetDesignOptions): TargetDesign;
export function design(circuit: CircuitInput, options: DesignOptions): Design;
export function design(circuit: CircuitInput, options: DesignOptions | TargetDesignOptions): Design | TargetDesign {
  const built = build(circuit);
  const hasTargets = (given: typeof options): given is TargetDesignOptions =>
    Boolean((given as TargetDesignOptions)?.target);
  const answer = hasTargets(options) ? designFor(built, options) : leastCrosstalk(built, options);
  return { ...answer, given: givenOf(circuit, built, options) };
}
