/** An inductance or a capacitance that has lost its prefix: 2.3 henries, where 2.3 nH was meant. */
import type { Parameter } from "../circuit/circuit.js";
import { usageError } from "../network/errors.js";
import { type Band, type Network, pointsWithin } from "../network/network.js";
import { formatBand, formatNumber } from "../network/quantity.js";
import { possibleParameters } from "./check-options.js";
import type { FitOptions } from "./options.js";

/** A size is ωL/50 Ω or ωC·50 Ω. `absurd` lies well below what a lost n or p gives, and above any choke or blocking capacitor. */
const KINDS: Record<string, { noun: string; absurd: number; prefixes: Record<string, number> }> = {
  H: { noun: "henries", absurd: 1e6, prefixes: { n: 1e-9, u: 1e-6, p: 1e-12 } },
  F: { noun: "farads", absurd: 1e8, prefixes: { p: 1e-12, n: 1e-9, f: 1e-15 } },
};
/** Nobody who means nH or pF types a number this small. */
const SMALLEST_TYPED = 1e-3;
/** A sweep over many decades may need, at its low end, an element that is absurd at its high end. */
const ABSURD_AT_LOW_END = 1e3;
/** The sizes that an element of a cell has at the top of its band. A mutual one may be far smaller. */
const LIKELY = { least: 1e-2, leastMutual: 1e-4, most: 1e3 };
const OHMS = 50;

/** The frequency at which an inductance or a capacitance has a reactance of 50 Ω. */
export function cornerOf(value: number, unit: string): number {
  return (unit === "H" ? OHMS / value : 1 / (OHMS * value)) / (2 * Math.PI);
}

/** Refuses a value that is absurdly large for the band. 0 and ∞ are never that: they remove an element. */
export function checkSize({ name, unit, role }: Parameter, value: number, band: Band, flag: string): void {
  const kind = KINDS[unit];
  if (!kind || !(Math.abs(value) > SMALLEST_TYPED && Number.isFinite(value))) return;
  const [low, high] = band.map((edge) => edge / cornerOf(Math.abs(value), unit));
  if (high < kind.absurd || (low > 0 && low < ABSURD_AT_LOW_END)) return;
  const prefixes = Object.entries(kind.prefixes);
  const least = role === "mutual" ? LIKELY.leastMutual : LIKELY.least;
  const [prefix] = prefixes.find(([, scale]) => high * scale > least && high * scale < LIKELY.most) ?? prefixes[0];
  const typed = formatNumber(value, 12);
  const where = band[0] < band[1] ? `from ${formatBand(band)}` : "beside this circuit's frequencies";
  const unlimited = ["--fix", "--set", "--bound"].includes(flag) ? " For one without limit, write inf." : "";
  throw usageError(
    `${flag} ${name}: ${typed} ${kind.noun} is absurd ${where}; did you mean ${typed}${prefix}${unit}?${unlimited}`,
  );
}

/** The values to hold, to start from and to stay within, whose names `checkOptions` has spelt. */
export function checkSizes({ frequency, ports }: Network, options: FitOptions): void {
  const { fix, start, bound, band = [0, Infinity] } = options;
  if (!(fix || start || bound)) return;
  const [from, to] = pointsWithin(frequency, band);
  if (from >= to) return;
  const used: Band = [frequency[from] || frequency[Math.min(from + 1, to - 1)], frequency[to - 1]];
  for (const parameter of possibleParameters(options, ports)) {
    const { name } = parameter;
    checkSize(parameter, fix?.[name] ?? 0, used, "--fix");
    checkSize(parameter, start?.[name] ?? 0, used, "--start");
    for (const end of bound?.[name] ?? []) checkSize(parameter, end, used, "--bound");
  }
}
