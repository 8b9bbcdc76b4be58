/** The flags for targets, limits and dimensions, as the library's options. */
import type { Range } from "../analysis/design-space.js";
import type { Built } from "../analysis/subject.js";
import { BALANCED, type Limits, type Targets } from "../analysis/targets/goals.js";
import { CROSSTALK, quantityNamed } from "../analysis/targets/quantities.js";
import { TERMINATIONS, type Terminations } from "../analysis/terminated.js";
import type { WorstCaseOptions } from "../analysis/worst-case.js";
import { measureOf } from "../io/dimensions.js";
import { parseBand, parseQuantity, parseRange } from "../io/units.js";
import { quote, usageError } from "../network/errors.js";
import { type Flags, given, wholeNumber } from "./flags.js";

export type TargetFlags = Flags & Partial<Record<"target" | "dims" | "tolerance" | "table", string>>;

/** The spellings of the units that take no prefix, each with its size. */
const PLAIN_UNITS = new Map<string, Record<string, number>>([
  ["°", { "": 1, "°": 1, deg: 1, rad: 180 / Math.PI }],
  ["", { "": 1, "%": 0.01 }],
]);

/** `name=value,…`, where a name may stand alone. `phase=45@1GHz` is `phase@1GHz=45`. */
function itemsOf(text: string, flag: string, example: string): [name: string, value?: string][] {
  const items = text.split(",").map((item): [string, string?] => {
    const [, name, value, at = ""] = /^\s*\$?([A-Za-z_][^=]*?)\s*(?:=\s*([^=@]+?)\s*(@[^=]+)?)?$/.exec(item) ?? [];
    if (name) return [name + at, value];
    throw usageError(`${flag}: cannot read ${quote(item)}. Write it like ${example}.`);
  });
  const twice = items.find(([name], k) => items.findIndex(([other]) => other === name) < k);
  if (twice) throw usageError(`${flag}: ${twice[0]} is given twice. Keep one.`);
  return items;
}

/** `name=value,…`, with each value through `parse`. */
export function byName<T>(
  text: string | undefined,
  flag: string,
  example: string,
  parse: (value: string, name: string) => T,
): Record<string, T> | undefined {
  if (text === undefined) return undefined;
  const entries = itemsOf(text, flag, example).map(([name, value]) => {
    if (value === undefined) throw usageError(`${flag}: ${quote(name)} needs a value. Write it like ${example}.`);
    return [name, parse(value, name)];
  });
  return Object.fromEntries(entries);
}

function numberOf(text: string, unit: string, place: string): number {
  const spellings = PLAIN_UNITS.get(unit);
  if (!spellings) return parseQuantity(text, unit, place);
  const measure = measureOf(text);
  if (measure && Object.hasOwn(spellings, measure.unit)) return measure.value * spellings[measure.unit];
  throw usageError(`${place}: cannot read ${quote(text)}. Write it like ${unit ? "45deg" : "3%"}.`);
}

export function targetsOf(text: string, built: Built): Targets {
  const entries = itemsOf(text, "--target", "balanced,f_0=2.1GHz").map(([name, value]) => {
    const [word, band] = name.toLowerCase().split("@");
    if (word === CROSSTALK && value === undefined)
      return [word, band === undefined || parseBand(band, `--target ${word}`)];
    if (word === BALANCED && value === undefined && band === undefined) return [word, true];
    const { unit } = quantityNamed(built, name, "--target");
    return [name, value === undefined || numberOf(value, unit, `--target ${name}`)];
  });
  return Object.fromEntries(entries);
}

/** A single value is an upper limit, and a range may be open at one end. */
export function limitsOf(text: string | undefined, built: Built): Limits | undefined {
  return byName(text, "--limit", "f_0=2GHz:2.2GHz,loss=3dB", (value, name): Range | number => {
    const [{ unit }, place] = [quantityNamed(built, name, "--limit"), `--limit ${name}`];
    const ends = value.split(":");
    if (ends.length === 1) return numberOf(value, unit, place);
    if (ends.length > 2 || !(PLAIN_UNITS.has(unit) || unit === "dB")) return parseRange(value, unit, place);
    const [low, high] = ends.map((end) => (end.trim() === "" ? undefined : numberOf(end, unit, place)));
    return [low ?? -Infinity, high ?? Infinity];
  });
}

export function worstCaseOptions(flags: Flags): Omit<WorstCaseOptions, "band"> {
  return {
    ...terminationsOf(flags),
    points: wholeNumber(flags.points, "--points"),
    passBand: given(flags.passBand, (text) => parseBand(text, "--pass-band")),
    end: flags.end,
  };
}

export function terminationsOf(flags: Flags): Partial<Terminations> {
  const keys = Object.keys(TERMINATIONS) as (keyof Terminations)[];
  return Object.fromEntries(
    keys.map((key) => [key, given(flags[key], (text) => parseQuantity(text, key === "vs" ? "V" : "Ω", `--${key}`))]),
  );
}
