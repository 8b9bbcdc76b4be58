/** A law as a person reads it. */
import { sum } from "../../network/numbers.js";
import { formatNumber, prefixFor } from "../../network/quantity.js";
import { lawAt, type Term, termAt } from "./choose-law.js";

const DIGITS = 4;
const MOST_DIGITS = 12;

function factorsOf(powers: readonly number[], names: readonly string[]): string {
  const factors = powers.map((power, d) => {
    const exponent = formatNumber(power, DIGITS);
    if (power === 0) return "";
    return exponent === "1" ? `·${names[d]}` : exponent === "-1" ? `/${names[d]}` : `·${names[d]}^${exponent}`;
  });
  return factors.toSorted((a, b) => Number(a[0] === "/") - Number(b[0] === "/")).join("");
}

/** Terms that nearly cancel at `centre` get more digits, so that the printed law gives the law's numbers. */
export function formulaOf(
  terms: readonly Term[],
  names: readonly string[],
  centre: readonly number[],
  unit: string,
): string {
  const value = lawAt(terms, centre);
  if (!Number.isFinite(value)) return "inf";
  const { prefix, scale } = unit ? prefixFor(5 * value) : { prefix: "", scale: 1 };
  const gross = sum(terms.map(({ coefficient, powers }) => Math.abs(coefficient * termAt(powers, centre))));
  const digits = Math.min(MOST_DIGITS, DIGITS + Math.round(Math.log10(gross / Math.abs(value) || 1)));
  const degree = ({ powers }: Term): number => sum(powers.map(Math.abs));
  const text = terms
    .toSorted((a, b) => degree(a) - degree(b))
    .map(({ coefficient, powers }, k) => {
      const sign = coefficient < 0 ? (k > 0 ? " - " : "-") : k > 0 ? " + " : "";
      return sign + formatNumber(Math.abs(coefficient) / scale, digits) + factorsOf(powers, names);
    })
    .join("");
  return `${terms.length > 1 && unit ? `(${text})` : text} ${prefix}${unit}`.trim();
}
