/**
 * The data as the fit sees it. Entries that the model makes equal are averaged and weighted by their count, which
 * leaves the minimum where it is: a symmetric reciprocal four-port has 6 distinct entries of 16.
 */
import { allEntries, indexOf, type Network } from "../../network/network.js";
import { range, spread } from "../../network/numbers.js";

export const BLOCKS = ["generator", "receptor", "coupling"] as const;

export interface Group {
  row: number;
  column: number;
  block: number;
  /** (re, im) at each point. */
  mean: Float64Array;
  /** How many measured entries the mean holds; 0 where there is none. */
  count: Float64Array;
  /** Their sum of squares about the mean. */
  scatter: Float64Array;
  /** The count is the same at every point. */
  isEven: boolean;
}

export interface Observations {
  frequency: Float64Array;
  z0: number;
  magnitudeOnly: boolean;
  groups: Group[];
  /** |S31|² of a four-port at each point. Thinned data leaves it out. */
  nearEnd: Float64Array | undefined;
}

/** A four-port has three blocks. Any other network is one, which counts as the receptor. */
export function blockOf(ports: number, row: number, column: number): number {
  return ports !== 4 ? 1 : row >> 1 === column >> 1 ? row >> 1 : 2;
}

/** The mean and the scatter of the entries at `offsets` within each point. Returns whether their count never changes. */
function average({ mean, count, scatter }: Group, s: Float64Array, offsets: readonly number[], step: number): boolean {
  let isEven = true;
  for (let k = 0, first = 0; k < count.length; k++, first += step) {
    // Welford's running sums.
    let n = 0,
      re = 0,
      im = 0,
      squares = 0;
    for (let e = 0; e < offsets.length; e++) {
      const x = s[first + offsets[e]] - re;
      if (Number.isNaN(x)) continue;
      const y = s[first + offsets[e] + 1] - im;
      const share = 1 / ++n;
      re += x * share;
      im += y * share;
      squares += (x * x + y * y) * (1 - share);
    }
    count[k] = n;
    mean[2 * k] = re;
    mean[2 * k + 1] = im;
    scatter[k] = squares;
    if (n !== count[0]) isEven = false;
  }
  return isEven;
}

function powerOf(network: Network, row: number, column: number): Float64Array {
  const { s, ports, frequency } = network;
  const power = new Float64Array(frequency.length);
  for (let k = 0, i = indexOf(network, 0, row, column); k < power.length; k++, i += 2 * ports * ports)
    power[k] = s[i] * s[i] + s[i + 1] * s[i + 1];
  return frequency[0] === 0 ? power.fill(Number.NaN, 0, 1) : power;
}

export function observe(network: Network, keyOf: (row: number, column: number) => number): Observations {
  const { ports, frequency, s } = network;
  const points = frequency.length;
  const members = new Map<number, [number, number][]>();
  for (const entry of allEntries(ports)) {
    const key = keyOf(entry[0], entry[1]);
    members.set(key, [...(members.get(key) ?? []), entry]);
  }
  const groups = [...members.values()].map((entries) => {
    const [row, column] = entries[0];
    const group = {
      row,
      column,
      block: blockOf(ports, row, column),
      mean: new Float64Array(2 * points),
      count: new Float64Array(points),
      scatter: new Float64Array(points),
      isEven: true,
    };
    group.isEven = average(
      group,
      s,
      entries.map((entry) => indexOf(network, 0, entry[0], entry[1])),
      2 * ports * ports,
    );
    return group;
  });
  const measured = groups.filter(({ count }) => count.some((n) => n > 0));
  return {
    frequency,
    z0: network.z0[0],
    magnitudeOnly: network.magnitudeOnly === true,
    groups: measured,
    nearEnd: ports === 4 ? powerOf(network, 2, 0) : undefined,
  };
}

/** Whether the data holds more real numbers than this. */
export function hasMoreNumbers({ groups, magnitudeOnly }: Observations, least: number): boolean {
  let numbers = 0;
  return groups.some(({ count }) =>
    count.some((entries) => {
      if (entries > 0) numbers += magnitudeOnly ? 1 : 2;
      return numbers > least;
    }),
  );
}

/** At most `most` points, evenly spread over the points `from` up to `to`. */
export function thinned(data: Observations, most: number, from = 0, to = data.frequency.length): Observations {
  if (to - from === data.frequency.length && to <= most) return data;
  return picked(
    data,
    spread(to - from, most).map((k) => from + k),
  );
}

function picked(data: Observations, points: readonly number[]): Observations {
  const pick = (values: Float64Array, width: number): Float64Array => {
    const out = new Float64Array(width * points.length);
    for (let k = 0; k < points.length; k++)
      for (let i = 0; i < width; i++) out[width * k + i] = values[width * points[k] + i];
    return out;
  };
  // Built as `observe` builds them, so that the inner loops meet objects of one shape.
  const groups = data.groups.map(({ row, column, block, mean, count, scatter, isEven }) => ({
    row,
    column,
    block,
    mean: pick(mean, 2),
    count: pick(count, 1),
    scatter: pick(scatter, 1),
    isEven,
  }));
  return {
    frequency: pick(data.frequency, 1),
    z0: data.z0,
    magnitudeOnly: data.magnitudeOnly,
    groups,
    nearEnd: undefined,
  };
}

/** The points at which the receptor passes next to nothing. */
export function stopBandPoints({ groups, frequency }: Observations): number[] {
  const through = groups.find(({ block, row, column }) => block === 1 && row !== column);
  if (!through) return [];
  return range(frequency.length).filter(
    (k) => through.count[k] > 0 && Math.hypot(through.mean[2 * k], through.mean[2 * k + 1]) < 0.03,
  );
}

/** Like `thinned`, with the receptor's entries at the points `extra` added. */
export function thinnedWith(
  data: Observations,
  most: number,
  from: number,
  to: number,
  extra: readonly number[],
): Observations {
  const inside = spread(to - from, most).map((k) => from + k);
  const both = picked(data, [...inside, ...extra.filter((k) => k < from || k >= to)]);
  for (const group of both.groups.filter(({ block }) => block !== 1)) {
    group.count.fill(0, inside.length);
    group.isEven &&= both.frequency.length === inside.length;
  }
  return both;
}
