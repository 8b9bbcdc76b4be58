/** Step 1 of the matrix method (Caloz and Itoh, Electromagnetic Metamaterials): from S to a cell's Z and Y matrices. */
import { cellEntry } from "../circuit/ladder.js";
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
function withHolesFilled(network: Network): Network {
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

/** Only the points above 0 Hz at which every distinct entry is known. A single line gets a wire as its second. */
export function halvesOf(data: Network): Halves {
  const network = withHolesFilled(data);
  const { ports, s, frequency } = network;
  const entries = allEntries(ports).map(([row, column]) => cellEntry(row, column));
  const omega = new Float64Array(frequency.length);
  const [r, t] = [new Float64Array(8 * frequency.length), new Float64Array(8 * frequency.length)];
  const sums = new Float64Array(18);
  let kept = 0;
  for (let point = 0; point < frequency.length; point++) {
    sums.fill(0);
    for (let e = 0, i = indexOf(network, point, 0, 0); e < entries.length; e++, i += 2) {
      if (Number.isNaN(s[i])) continue;
      sums[3 * entries[e]] += s[i];
      sums[3 * entries[e] + 1] += s[i + 1];
      sums[3 * entries[e] + 2]++;
    }
    let known = frequency[point] > 0;
    for (let e = 0; e < entries.length; e++) known &&= sums[3 * entries[e] + 2] > 0;
    if (!known) continue;
    for (let k = 0; k < 8; k++) {
      const from = 3 * ((k >> 2) + ((k >> 1) & 1));
      r[8 * kept + k] = sums[from + (k & 1)] / (sums[from + 2] || 1);
      t[8 * kept + k] = sums[from + 9 + (k & 1)] / (sums[from + 11] || 1);
    }
    if (ports === 2) t[8 * kept + slot(1, 1)] = 1;
    omega[kept++] = 2 * Math.PI * frequency[point];
  }
  return { omega: omega.subarray(0, kept), r: r.subarray(0, 8 * kept), t: t.subarray(0, 8 * kept) };
}

function squareAt(block: Block, i: number): number {
  return block[i] * block[i] + block[i + 1] * block[i + 1];
}

/**
 * For a T cell, Y = Z21⁻¹ and Z = 2(Z11 − Z21). In the even and odd reflections R ± T these are
 * Y = ½(I − Γo)·T⁻¹·(I − Γe) and Z = 2(I + Γo)(I − Γo)⁻¹. A π cell is the dual: Z and Y trade places, and R its sign.
 */
export function immittancesOf({ omega, r, t }: Halves, cell: "t" | "pi"): Immittances {
  const sign = cell === "t" ? 1 : -1;
  const [lessEven, lessOdd] = [onePlus(-sign, r), onePlus(-sign, r)];
  addScaled(lessEven, t, -1, t.length);
  addScaled(lessOdd, t, 1, t.length);
  const inner = times(times(lessOdd, inverted(t), 0.5), lessEven);
  const outer = new Float64Array(t.length);
  addScaled(outer, inverted(lessOdd), 4, t.length);
  addIdentity(outer, -2, t.length);
  const [outerError, innerError] = [new Float64Array(3 * omega.length), new Float64Array(3 * omega.length)];
  for (let point = 0; point < omega.length; point++) {
    for (let line = 0; line < 2; line++) {
      const i = 8 * point + slot(line, line);
      const [even, odd, through] = [squareAt(lessEven, i), squareAt(lessOdd, i), squareAt(t, i)];
      outerError[3 * point + 2 * line] = 4 / odd;
      innerError[3 * point + 2 * line] = Math.sqrt(even * even + odd * odd) / (4 * through);
    }
    outerError[3 * point + 1] = Math.sqrt(outerError[3 * point] * outerError[3 * point + 2]);
    innerError[3 * point + 1] = Math.sqrt(innerError[3 * point] * innerError[3 * point + 2]);
  }
  return cell === "t"
    ? { omega, z: outer, y: inner, zError: outerError, yError: innerError }
    : { omega, z: inner, y: outer, zError: innerError, yError: outerError };
}
