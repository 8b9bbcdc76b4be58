/** The thesis's section 5.3 as an answer: the L_L and C_L with the least worst-case crosstalk within the limits. */
import type { Values } from "../circuit/circuit.js";
import { usageError } from "../network/errors.js";
import type { Band, Warning } from "../network/network.js";
import { leastBy, spread, sum } from "../network/numbers.js";
import { decibels, formatNumber, formatQuantity } from "../network/quantity.js";
import { requirePair } from "./crosstalk.js";
import { searchBox } from "./least-in-box.js";
import { respond } from "./simulate.js";
import { type Built, build, type CircuitInput, frequenciesOf, gridFor, warningsFor } from "./subject.js";
import { type Terminations, terminationsOf, voltages } from "./terminated.js";

type Range = [number, number];

export interface DesignOptions extends Partial<Terminations> {
  /** The band to protect. Left out: the band of the fit. */
  band?: Band;
  /** How many points the worst case is taken over. Default: 81, and 20 more for each cell, up to 401. */
  points?: number;
  /** Where L_L and C_L may lie. One that is left out keeps its value. */
  bound: { L_L?: Range; C_L?: Range };
  /** The least and the most of f_CL (for a CSRR line f_L) and of f_0, and the most insertion loss in dB. */
  limit?: { f_CL?: Range; f_0?: Range; loss?: number };
  /** Where the receptor's insertion loss counts. Left out: the band to protect. */
  passBand?: Band;
  /** Which end's crosstalk counts. Default: the worse of the two. */
  end?: "near" | "far" | "both";
}

export interface DesignPoint {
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
  /** The least crosstalk that was found as f_CL is allowed to rise, within the other limits if they can be met. */
  tradeOff: DesignPoint[];
  warnings: Warning[];
}

const VARIED = ["L_L", "C_L"] as const;
type Limit = { name: "f_CL" | "f_0" | "loss"; range: Range };

function limitsOf({ limit = {} }: DesignOptions): Limit[] {
  const ranges = {
    f_CL: limit.f_CL,
    f_0: limit.f_0,
    loss: limit.loss === undefined ? undefined : [-Infinity, limit.loss],
  };
  return Object.entries(ranges).flatMap(([name, range]) => {
    if (range && !(range[0] < range[1] && range[1] > 0))
      throw usageError(`--limit: ${name} needs an upper end above 0 and above its lower one.`);
    return range ? [{ name, range } as Limit] : [];
  });
}

/** How far a point is beyond a limit, as a share of it; negative within it. */
function excess(point: DesignPoint, { name, range: [low, high] }: Limit): number {
  const value = point[name];
  return Number.isNaN(value) ? 1e3 : Math.max(low > 0 ? 1 - value / low : -1, value / high - 1);
}

function violation(point: DesignPoint, limits: readonly Limit[]): number {
  return sum(limits.map((limit) => Math.log1p(Math.max(0, excess(point, limit)))));
}

function evaluator(
  built: Built,
  options: DesignOptions,
  grid: Float64Array,
): (L_L: number, C_L: number) => DesignPoint {
  const terminations = terminationsOf(options);
  const { vs, rne, rfe } = terminations;
  if (rne === 0 || rfe === 0)
    throw usageError("--rne and --rfe must be above 0 for a design, or the receptor passes nothing.");
  const ends = { near: [2], far: [3], both: [2, 3] }[options.end ?? "both"];
  if (!ends) throw usageError(`--end ${options.end}: choose near, far or both.`);
  const passGrid = options.passBand && gridFor([built], { band: options.passBand, points: grid.length });
  return (L_L, C_L) => {
    const trial = { ...built, values: { ...built.values, L_L, C_L } };
    const network = respond(trial, grid);
    let [most, least] = [0, Infinity];
    for (const end of voltages(network, terminations, 0, ends)) for (const v of end) most = Math.max(most, v.abs());
    for (const v of voltages(passGrid ? respond(trial, passGrid) : network, terminations, 2, [3])[0])
      least = Math.min(least, v.abs());
    const { f_CL, f_L, f_0 } = frequenciesOf(trial);
    const loss = -decibels(((2 * least) / vs) * Math.sqrt(rne / rfe));
    return { L_L, C_L, crosstalk: decibels(most), f_CL: f_CL ?? f_L, f_0, loss };
  };
}

function shown(name: Limit["name"], value: number): string {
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

function holding(
  best: DesignPoint,
  limits: readonly Limit[],
  { bound }: DesignOptions,
): Pick<Design, "binding" | "reason"> {
  const binding = [
    ...limits.filter((limit) => excess(best, limit) > -2e-3).map(({ name }) => name),
    ...VARIED.filter((name) => bound[name]?.some((end) => Math.abs(best[name] / end - 1) < 2e-4)),
  ];
  const held = binding.map((name) => `the ${name.endsWith("_L") ? "bound" : "limit"} on ${name}`).join(" and ");
  return {
    binding,
    reason: `All limits are met. ${held ? `The answer stands against ${held}.` : "None of them holds the answer back."}`,
  };
}

/** A point above the line between two close neighbours is a step that the search's grid left, and no part of the curve. */
function isStep(a: DesignPoint, b: DesignPoint, c: DesignPoint): boolean {
  const isAbove = (b.crosstalk - a.crosstalk) * (c.f_CL - a.f_CL) > (c.crosstalk - a.crosstalk) * (b.f_CL - a.f_CL);
  return isAbove && c.f_CL < 1.08 * a.f_CL;
}

function tradeOff(points: readonly DesignPoint[], limits: readonly Limit[]): DesignPoint[] {
  const others = limits.filter(({ name }) => name !== "f_CL");
  const allowed = points.filter((point) => violation(point, others) === 0);
  const front: DesignPoint[] = [];
  for (const point of (allowed.length > 0 ? allowed : [...points]).sort((a, b) => a.f_CL - b.f_CL)) {
    const last = front.at(-1);
    if (last && !(point.crosstalk < last.crosstalk)) continue;
    if (last && point.f_CL < 1.001 * last.f_CL) front.pop();
    while (front.length > 1 && isStep(front[front.length - 2], front[front.length - 1], point)) front.pop();
    front.push(point);
  }
  return spread(front.length, 25).map((k) => front[k]);
}

export function design(circuit: CircuitInput, options: DesignOptions): Design {
  const built = build(circuit);
  requirePair(built.circuit.ports, built.name);
  if (built.netlist !== undefined || !("L_L" in built.values)) {
    throw usageError(
      `${built.name}: a design varies L_L and C_L, so it needs the coupled-crlh or the coupled-csrr model.`,
    );
  }
  const { bound = {} } = options ?? {};
  const given = Object.entries(bound).filter(([, range]) => range);
  if (
    given.length === 0 ||
    given.some(([name, [low, high]]) => !/^(L_L|C_L)$/.test(name) || !(low > 0 && low < high && high < Infinity))
  ) {
    throw usageError(
      "--bound: give a range with both ends above 0 for L_L, C_L or both, like L_L=2nH:8nH,C_L=0.5pF:2pF.",
    );
  }
  if (!options.band && !built.band) throw usageError("--band: give the band to protect, like --band 1GHz:2GHz.");
  const limits = limitsOf(options);
  const grid = gridFor([built], {
    band: options.band,
    points: options.points ?? Math.min(401, 81 + 20 * built.form.cells),
  });
  const evaluate = evaluator(built, options, grid);
  const seen = new Map<string, DesignPoint>();
  const least = (score: (point: DesignPoint) => number): DesignPoint => {
    searchBox(
      (...at) => {
        const [L_L, C_L] = VARIED.map((name, side) => {
          const [low, high] = bound[name] ?? [built.values[name], built.values[name]];
          return at[side] === 1 ? high : low * (high / low) ** at[side];
        });
        const point = seen.get(`${at}`) ?? evaluate(L_L, C_L);
        seen.set(`${at}`, point);
        return score(point);
      },
      VARIED.map((name) => bound[name] !== undefined),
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
  const warnings = [...warningsFor(built, grid)];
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
    feasible,
    ...(unmet && !feasible ? unmet : holding(best, limits, options)),
    start: evaluate(built.values.L_L, built.values.C_L),
    best,
    values: { ...built.values, L_L: best.L_L, C_L: best.C_L },
    tradeOff: tradeOff([...seen.values()], limits),
    warnings,
  };
}
