/** What every reader does last: mark what nobody measured, and sort the sweep. */
import { allEntries, entryName, indexOf, type Network } from "../network/network.js";
import { range } from "../network/numbers.js";
import { counted, formatNumber } from "../network/quantity.js";

export function withWarning(network: Network, code: string, message: string): Network {
  return { ...network, warnings: [...network.warnings, { code, message }] };
}

function isAlways(network: Network, row: number, column: number, test: (magnitude: number) => boolean): boolean {
  const { s, ports } = network;
  for (let i = indexOf(network, 0, row, column); i < s.length; i += 2 * ports * ports) {
    if (!test(Math.sqrt(s[i] ** 2 + s[i + 1] ** 2))) return false;
  }
  return true;
}

/**
 * An analyser fills what it did not measure with −200 dB or with 0. A zero can also be true (a matched line,
 * uncoupled ports), so zeros count as gaps only where one of them cannot be: a path that transmits one way and
 * is zero the other way, or a port that was never driven.
 */
export function markUnmeasured(network: Network): Network {
  const entries = allEntries(network.ports);
  const isZero = (row: number, column: number): boolean => isAlways(network, row, column, (size) => size < 1e-40);
  const zeros = entries.filter(([row, column]) => isZero(row, column));
  const neverDriven = (column: number): boolean => zeros.filter((zero) => zero[1] === column).length === network.ports;
  const hasGaps = zeros.some(([row, column]) => !isZero(column, row) || neverDriven(column));
  const missing = entries
    .filter(([row, column]) => isAlways(network, row, column, (size) => Math.abs(size - 1e-10) < 1e-15))
    .concat(hasGaps ? zeros : []);
  if (missing.length === 0 || missing.length === entries.length) return network;
  for (const [row, column] of missing) {
    for (let i = indexOf(network, 0, row, column); i < network.s.length; i += 2 * entries.length) {
      network.s.fill(Number.NaN, i, i + 2);
    }
  }
  const names = missing.slice(0, 12).map(([row, column]) => entryName(row, column));
  return withWarning(
    network,
    "not-measured",
    `${names.join(", ")}${missing.length > 12 ? ", …" : ""}: 0 or −200 dB throughout, so taken as not measured.`,
  );
}

/** Sorts the sweep, and replaces rows that share a frequency by their mean. */
export function sortAndMerge(network: Network): Network {
  const old = network.frequency;
  let point = 1;
  while (point < old.length && old[point] > old[point - 1]) point++;
  if (point >= old.length) return network;
  const size = 2 * network.ports ** 2;
  const frequency = new Float64Array(old.length);
  const s = new Float64Array(network.s.length);
  let kept = 0;
  let repeats = 0;
  let largest = 0;
  for (const from of range(old.length).sort((a, b) => old[a] - old[b])) {
    repeats = kept > 0 && old[from] === frequency[kept - 1] ? repeats + 1 : 1;
    if (repeats === 1) frequency[kept++] = old[from];
    for (let k = 0; k < size; k++) {
      const change = network.s[from * size + k] - s[(kept - 1) * size + k];
      s[(kept - 1) * size + k] += change / repeats;
      if (repeats > 1 && Math.abs(change) > largest) largest = Math.abs(change);
    }
  }
  let tidy: Network = { ...network, frequency: frequency.subarray(0, kept), s: s.subarray(0, kept * size) };
  if (old.some((value, i) => value < old[i - 1])) {
    tidy = withWarning(tidy, "unsorted", "The frequencies were out of order, and have been sorted.");
  }
  if (kept === old.length) return tidy;
  return withWarning(
    tidy,
    "repeated-frequencies",
    `Merged ${counted(old.length - kept, "row")} at a repeated frequency by averaging; they differed by up to ${formatNumber(largest, 2)}.`,
  );
}
