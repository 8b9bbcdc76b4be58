/** What a line lets through, which tells a plain line from a loaded one before any fit. */
import { range } from "../../network/numbers.js";
import { meanPower } from "../../network/ports.js";
import type { Prepared } from "../problem/prepare.js";

const WINDOWS = 24;

/** A plain line passes more than this share of the power, even with loss and connectors. */
export const PLAIN_POWER = 0.35;

/** The least power that a line passes in any window of the sweep's lower `part`. Infinity where it was not measured. */
export function leastPassed({ network }: Prepared, line: number, part = 1): number {
  const points = Math.ceil(part * network.frequency.length);
  const size = Math.ceil(points / WINDOWS);
  const powers = range(Math.floor(points / size)).map((window) => {
    const within = range(size).map((k) => window * size + k);
    return meanPower(network, within, 2 * line + 1, 2 * line + 2);
  });
  return Math.min(...powers.filter(Number.isFinite));
}

/** Whether each line's transmission falls off gently at most, with no stop band. */
export function passesThroughout(input: Prepared): boolean {
  return range(input.network.ports / 2).every((line) => leastPassed(input, line) > PLAIN_POWER / 4);
}
