/** What a design may vary and limit in a given circuit. */
import { lineFrequencies } from "../circuit/bands.js";
import type { Parameter, Values } from "../circuit/circuit.js";
import { isPair } from "../circuit/models/catalogue.js";
import { generatorName, prefixed, splitPrefix } from "../circuit/models/generator.js";
import { parameterNamed } from "../io/circuit-spec.js";
import { quote, usageError } from "../network/errors.js";
import type { Warning } from "../network/network.js";
import { type Built, frequenciesOf } from "./subject.js";

export type Range = [number, number];

export interface Limit {
  name: string;
  range: Range;
}

export interface Space {
  /** The one or two values that the search runs over. One without a bound keeps its value. */
  axes: string[];
  bounds: Record<string, Range>;
  limits: Limit[];
  /** The band frequencies that each point reports. The trade-off runs along the first. */
  frequencies: string[];
}

/** What the thesis's design varies and watches. A circuit that has them reports them. */
const THESIS = { values: ["L_L", "C_L"], frequencies: ["f_CL", "f_0"] };

/** Every point of a design has these keys, whatever its circuit. */
export const ALWAYS_REPORTED = [...THESIS.values, ...THESIS.frequencies];

const RESERVED = ["crosstalk", "loss"];

/** The receptor's band frequencies, in which f_CL also stands for a CSRR line's f_L. */
export function receptorFrequencies(built: Built): Values {
  return withLowerCutoff(frequenciesOf(built));
}

function withLowerCutoff(all: Values): Values {
  return "f_L" in all ? { f_CL: all.f_L, ...all } : all;
}

/** Every frequency that can be limited: the receptor's, and behind their prefix those of a generator that has one. */
export function namedFrequencies(built: Built): Values {
  const { form, description, values } = built;
  const ofGenerator = description && isPair(form.model) ? lineFrequencies(description.lines[0], form.host, values) : {};
  return { ...receptorFrequencies(built), ...prefixed(withLowerCutoff(ofGenerator)) };
}

/** The names of the elements, as against loss and coupling. */
export function ownValues(parameters: readonly Parameter[]): string[] {
  return parameters.flatMap(({ name, role }) => (role === "own" ? [name] : []));
}

export function boundsOf({ circuit }: Built, bound: Record<string, Range | undefined> = {}, most = 2): Space["bounds"] {
  const given = Object.entries(bound).flatMap(([name, range]): [string, Range][] =>
    range ? [[parameterNamed(circuit.parameters, name, "--bound").name, range]] : [],
  );
  const taken = given.find(([name]) => RESERVED.includes(name));
  if (taken)
    throw usageError(`--bound: a design reports its own ${taken[0]}. Give that value another name in the netlist.`);
  const isUsable = given.every(([, [low, high]]) => low > 0 && low < high && high < Infinity);
  if (isUsable && given.length > 0 && given.length <= most) return Object.fromEntries(given);
  const names = ownValues(circuit.parameters);
  throw usageError(
    `--bound: give a range with both ends above 0 for one or ${most === 2 ? "two" : "more"} of ${names.join(", ")}, like L_L=2nH:8nH,C_L=0.5pF:2pF.`,
  );
}

function limitsOf(known: readonly string[], limit: Record<string, Range | number | undefined> = {}): Limit[] {
  const names = [...known, "loss"];
  const unknown = Object.keys(limit).find((name) => limit[name] !== undefined && !names.includes(name));
  if (unknown !== undefined)
    throw usageError(`--limit: this circuit has no ${quote(unknown)}. Choose from ${names.join(", ")}.`);
  return names.flatMap((name) => {
    const given = limit[name];
    const range: Range | undefined = typeof given === "number" ? [-Infinity, given] : given;
    if (range && !(range[0] < range[1] && range[1] > 0))
      throw usageError(`--limit: ${name} needs an upper end above 0 and above its lower one.`);
    return range ? [{ name, range }] : [];
  });
}

export function spaceOf(
  built: Built,
  bound?: Record<string, Range | undefined>,
  limit?: Record<string, Range | number | undefined>,
): Space {
  const bounds = boundsOf(built, bound);
  const varied = Object.keys(bounds);
  const isThesis =
    varied.every((name) => THESIS.values.includes(name)) && THESIS.values.every((name) => name in built.values);
  const known = Object.keys(namedFrequencies(built));
  const limits = limitsOf(known, limit);
  const limited = known.filter((name) => limits.some((one) => one.name === name));
  const watched = [...new Set([...THESIS.frequencies.filter((name) => known.includes(name)), ...limited])];
  const frequencies = watched.length > 0 ? watched : known.slice(0, 1);
  return { axes: isThesis ? THESIS.values : varied, bounds, limits, frequencies };
}

/** Of demands that cannot all be met: one that cannot be met alone, or else two, or else all that take part. */
export function fewestInConflict<T>(demands: readonly T[], canBeMet: (some: T[]) => boolean): T[] {
  const pairs = demands.flatMap((a, k) => demands.slice(k + 1).map((b) => [a, b]));
  const groups = [...demands.map((demand) => [demand]), ...pairs];
  const few = groups.find((some) => some.length < demands.length && !canBeMet(some));
  const withoutIdle = (some: T[], demand: T): T[] => {
    const rest = some.filter((other) => other !== demand);
    return rest.length > 2 && !canBeMet(rest) ? rest : some;
  };
  return few ?? demands.reduce(withoutIdle, [...demands]);
}

/** A design moves only the values that are named, also where the other line had the same one. */
export function partedLines({ values }: Built, bounds: Space["bounds"]): Warning[] {
  const twinOf = (name: string): string => (splitPrefix(name)[0] ? splitPrefix(name)[1] : generatorName(name));
  const parted = Object.keys(bounds).filter((name) => values[twinOf(name)] === values[name] && !bounds[twinOf(name)]);
  const message = `The design varies ${parted.join(" and ")} and not ${parted.map(twinOf).join(" and ")}, so the two lines are no longer alike.`;
  return parted.length > 0 ? [{ code: "lines-part", message }] : [];
}
