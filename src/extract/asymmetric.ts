/**
 * The matrix method for an L cell: the series arm Z, then the shunt branch Y. Its chain matrix has B = Z and C = Y. A
 * board of N has B = f·Z, C = Y·f and A − Dᵀ = f·Z·Y, with one function f of Z·Y (Chebyshev's identity). So whatever N
 * is, its impedance matrix has Z11 − Z22 = Z and its admittance matrix Y22 − Y11 = Y, and there is no root to choose.
 */
import { addScaled, type Block, inverted, onePlus, slot, times, transposeInto } from "../network/blocks.js";
import { indexOf, type Network } from "../network/network.js";
import { range } from "../network/numbers.js";
import { errorsByShaking } from "./board.js";
import { type Halves, type Immittances, withHolesFilled } from "./halves.js";

/** A cell that is not symmetric: `r` is the reflection at its series arm, and `t` runs from there to the other end. */
export interface Ends extends Halves {
  far: Block;
}

/** Small enough to show the slope alone. */
const SHAKE = 1e-8;

export function hasEnds(data: Halves): data is Ends {
  return "far" in data;
}

/** The points above 0 Hz at which every entry, or its reciprocal twin, is known. */
export function endsOf(data: Network, isReversed: boolean): Ends {
  const network = withHolesFilled(data);
  const { ports, frequency, s } = network;
  const lines = range(ports / 2);
  const mean = (point: number, row: number, column: number, part: number): number => {
    const [one, twin] = [
      s[indexOf(network, point, row, column) + part],
      s[indexOf(network, point, column, row) + part],
    ];
    return Number.isNaN(one) ? twin : Number.isNaN(twin) ? one : (one + twin) / 2;
  };
  const isKnown = (point: number): boolean =>
    range(ports).every((row) => range(row + 1).every((column) => !Number.isNaN(mean(point, row, column, 0))));
  const points = range(frequency.length).filter((point) => frequency[point] > 0 && isKnown(point));
  const blockOf = (to: number, from: number): Block => {
    const block = new Float64Array(8 * points.length);
    points.forEach((point, k) => {
      for (const i of lines)
        for (const j of lines)
          for (const part of [0, 1]) block[8 * k + slot(i, j) + part] = mean(point, 2 * i + to, 2 * j + from, part);
      // A single line gets a matched pad as its second, which unlike a wire has both matrices.
      if (ports === 2 && to !== from) block[8 * k + slot(1, 1)] = 0.5;
    });
    return block;
  };
  const [near, far] = isReversed ? [1, 0] : [0, 1];
  return {
    omega: Float64Array.from(points, (point) => 2 * Math.PI * frequency[point]),
    r: blockOf(near, near),
    t: blockOf(far, near),
    far: blockOf(far, far),
  };
}

function transposed(a: Block): Block {
  const out = new Float64Array(a.length);
  transposeInto(out, a, a.length);
  return out;
}

/** Overwrites `a`. */
function less(a: Block, b: Block): Block {
  addScaled(a, b, -1, a.length);
  return a;
}

/** B = ½((I + S11)·S21⁻¹·(I + S22) − S12), and C is the same with the reflections' signs turned. */
function armsOfCell([r, t, far]: Block[]): Pick<Immittances, "z" | "y"> {
  const [back, inverse] = [transposed(t), inverted(t)];
  const [z, y] = [1, -1].map((sign) =>
    less(times(times(onePlus(sign, r), inverse), onePlus(sign, far)), back).map((value) => value / 2),
  );
  return { z, y };
}

/** Z11 = 2(I − S11 − S12·(I − S22)⁻¹·S21)⁻¹ − I, and Y11 is the same with the reflections' signs turned. */
function armsOfBoard([r, t, far]: Block[]): Pick<Immittances, "z" | "y"> {
  const back = transposed(t);
  const seen = (sign: number, own: Block, other: Block, out: Block, home: Block): Block =>
    inverted(less(onePlus(sign, own), times(times(home, inverted(onePlus(sign, other))), out)));
  const [z, y] = [-1, 1].map((sign) =>
    less(seen(sign, r, far, t, back), seen(sign, far, r, back, t)).map((value) => -2 * sign * value),
  );
  return { z, y };
}

export function immittancesOfEnds({ omega, r, t, far }: Ends, cells: number): Immittances {
  const armsOf = cells === 1 ? armsOfCell : armsOfBoard;
  const blocks = [r, t, far];
  const isSingle = t.every((value, i) => i % 8 !== slot(1, 0) || value === 0);
  const arms = armsOf(blocks);
  const errors = errorsByShaking(arms, (shake) => armsOf(blocks.map(shake)), SHAKE, isSingle ? 1 : 2);
  return { omega, ...arms, zError: errors.z, yError: errors.y };
}
