/** Step 1 of the matrix method (Caloz and Itoh, Electromagnetic Metamaterials): from S to a cell's Z and Y matrices. */
import { cellEntry, DISTINCT } from "../circuit/ladder/ladder.js";
import { addIdentity, addScaled, type Block, inverted, onePlus, slot, times } from "../network/blocks.js";
import { allEntries, indexOf, interpolate, isComplete, type Network, traceOf } from "../network/network.js";

/** Reflection and transmission between the lines, as the mean of the two mirror halves and the two directions. */
export interface Halves {
  omega: Float64Array;
  r: Block;
  t: Block;
}

/** A whole cell's matrices in units of the reference, with the error of each entry for a noise of 1 in S. */
export interface Immittances {
  omega: Float64Array;
  z: Block;
  y: Block;
  /** Three a point: entries (0,0), (0,1) and (1,1). */
  zError: Float64Array;
  yError: Float64Array;
}

/** Parts on different grids leave holes that a matrix cannot have. The fit itself never interpolates. */
export function withHolesFilled(network: Network): Network {
  if (isComplete(network)) return network;
  const s = network.s.slice();
  for (const [row, column] of allEntries(network.ports)) {
    const trace = traceOf(network, row, column);
    network.frequency.forEach((frequency, point) => {
      interpolate(trace, frequency).store(s, indexOf(network, point, row, column));
    });
  }
  return { ...network, s };
}

/** Takes one entry into the running mean of its place in a block. */
function addEntry(block: Block, counts: Uint8Array, at: number, s: Float64Array, first: number, step: number): void {
  for (let to = at, i = first; i < s.length; to += 8, i += step) {
    if (Number.isNaN(s[i])) continue;
    const share = 1 / ++counts[to];
    block[to] += (s[i] - block[to]) * share;
    block[to + 1] += (s[i + 1] - block[to + 1]) * share;
  }
}

/** Moves the points that are fully known to the front, with both their halves of each matrix, and counts them. */
function keepKnown(
  { omega, r, t }: Halves,
  frequency: Float64Array,
  rCounts: Uint8Array,
  tCounts: Uint8Array,
  ports: number,
): number {
  let kept = 0;
  for (let point = 0, i = 0; point < frequency.length; point++, i += 8) {
    const hasPair = ports < 4 || rCounts[i + 4] * rCounts[i + 6] * tCounts[i + 4] * tCounts[i + 6] > 0;
    if (!(frequency[point] > 0 && rCounts[i] > 0 && (ports === 1 || tCounts[i] > 0) && hasPair)) continue;
    r[i + 2] = r[i + 4];
    r[i + 3] = r[i + 5];
    t[i + 2] = t[i + 4];
    t[i + 3] = t[i + 5];
    if (ports === 2) t[i + 6] = 1;
    if (kept < point) {
      r.copyWithin(8 * kept, i, i + 8);
      t.copyWithin(8 * kept, i, i + 8);
    }
    omega[kept++] = 2 * Math.PI * frequency[point];
  }
  return kept;
}

/** Only the points above 0 Hz at which every distinct entry is known. A single line gets a wire as its second. */
export function halvesOf(data: Network): Halves {
  const network = withHolesFilled(data);
  const { ports, s, frequency } = network;
  const [r, t] = [new Float64Array(8 * frequency.length), new Float64Array(8 * frequency.length)];
  const [rCounts, tCounts] = [new Uint8Array(r.length), new Uint8Array(t.length)];
  for (const [row, column] of allEntries(ports)) {
    const entry = cellEntry(row, column);
    const [block, counts] = entry < 3 ? [r, rCounts] : [t, tCounts];
    addEntry(block, counts, DISTINCT[entry % 3], s, indexOf(network, 0, row, column), 2 * ports * ports);
  }
  const halves = { omega: new Float64Array(frequency.length), r, t };
  const kept = keepKnown(halves, frequency, rCounts, tCounts, ports);
  return { omega: halves.omega.subarray(0, kept), r: r.subarray(0, 8 * kept), t: t.subarray(0, 8 * kept) };
}

function scatter(block: Block, at: number, mean: Float64Array): void {
  for (let to = at, from = 0; from < mean.length; to += 8, from += 2) {
    block[to] = mean[from];
    block[to + 1] = mean[from + 1];
  }
}

/** From each distinct entry's (re, im) at every point. */
export function halvesOfEntries(
  frequency: Float64Array,
  entries: readonly { row: number; column: number; mean: Float64Array }[],
): Halves {
  const [r, t] = [new Float64Array(8 * frequency.length), new Float64Array(8 * frequency.length)];
  for (const { row, column, mean } of entries) {
    const block = cellEntry(row, column) < 3 ? r : t;
    scatter(block, slot(row >> 1, column >> 1), mean);
    if (row >> 1 !== column >> 1) scatter(block, slot(column >> 1, row >> 1), mean);
  }
  if (entries.length === 2) for (let i = slot(1, 1); i < t.length; i += 8) t[i] = 1;
  return { omega: frequency.map((f) => 2 * Math.PI * f), r, t };
}

function squareAt(block: Block, i: number): number {
  return block[i] * block[i] + block[i + 1] * block[i + 1];
}

/** What a noise of 1 in S does to the outer and the inner arm. */
function errorsOf(lessEven: Block, lessOdd: Block, t: Block): Float64Array[] {
  const outer = new Float64Array((3 * t.length) / 8);
  const inner = new Float64Array(outer.length);
  for (let at = 0, first = 0; first < t.length; at += 3, first += 8) {
    for (let k = at, i = first; k < at + 3; k += 2, i += 6) {
      const even = squareAt(lessEven, i);
      const odd = squareAt(lessOdd, i);
      outer[k] = 4 / odd;
      inner[k] = Math.sqrt(even * even + odd * odd) / (4 * squareAt(t, i));
    }
    outer[at + 1] = Math.sqrt(outer[at] * outer[at + 2]);
    inner[at + 1] = Math.sqrt(inner[at] * inner[at + 2]);
  }
  return [outer, inner];
}

/**
 * For a T cell, Y = Z21⁻¹ and Z = 2(Z11 − Z21). In the even and odd reflections R ± T these are
 * Y = ½(I − Γo)·T⁻¹·(I − Γe) and Z = 2(I + Γo)(I − Γo)⁻¹. A π cell is the dual: Z and Y trade places, and R its sign.
 */
export function immittancesOf({ omega, r, t }: Halves, cell: "t" | "pi"): Immittances {
  const sign = cell === "t" ? 1 : -1;
  const lessEven = onePlus(-sign, r);
  const lessOdd = lessEven.slice();
  addScaled(lessEven, t, -1, t.length);
  addScaled(lessOdd, t, 1, t.length);
  const inner = times(times(lessOdd, inverted(t), 0.5), lessEven);
  const outer = new Float64Array(t.length);
  addScaled(outer, inverted(lessOdd), 4, t.length);
  addIdentity(outer, -2, t.length);
  const [outerError, innerError] = errorsOf(lessEven, lessOdd, t);
  return cell === "t"
    ? { omega, z: outer, y: inner, zError: outerError, yError: innerError }
    : { omega, z: inner, y: outer, zError: innerError, yError: outerError };
}
