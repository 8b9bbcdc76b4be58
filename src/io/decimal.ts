/** Decimal numbers of up to 30 digits, rounded correctly without making a string. */

const MOST = 60;
const EXACT_POWERS = Array.from({ length: MOST + 1 }, (_, k) => 10n ** BigInt(k));

/** The nearest double to each power of ten, which is exact up to 1e22, and what it leaves out. */
export const POWERS_OF_TEN = Float64Array.from(EXACT_POWERS, Number);
const POWER_RESTS = Float64Array.from(EXACT_POWERS, (power) => Number(power - BigInt(Number(power))));

/** What rounding takes from a·b (Dekker, 1971). */
function productRest(a: number, b: number): number {
  const aWide = 134217729 * a;
  const bWide = 134217729 * b;
  const aHigh = aWide - (aWide - a);
  const bHigh = bWide - (bWide - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The digits of `head`, then `tail` in `tailDigits` places, divided by 10^places. Both are exact whole numbers.
 * NaN where twice a double's precision does not settle the last bit, or the power is out of reach.
 */
export function longDecimal(head: number, tail: number, tailDigits: number, places: number): number {
  if (!(tailDigits <= 15 && places >= 0 && places <= MOST)) return Number.NaN;
  const power = POWERS_OF_TEN[places];
  const whole = head * POWERS_OF_TEN[tailDigits];
  const quotient = whole / power;
  const rest =
    whole -
    quotient * power -
    productRest(quotient, power) +
    productRest(head, POWERS_OF_TEN[tailDigits]) +
    tail -
    quotient * POWER_RESTS[places];
  const correction = rest / power;
  const doubt = quotient * 2 ** -90;
  const value = quotient + (correction - doubt);
  return value === quotient + (correction + doubt) ? value : Number.NaN;
}
