/**
 * Transmission lines from their whole series impedance Z and shunt admittance Y. With T = tanh√U/√U and U = Z·Y/4,
 * half of the line has the admittance Y·T/2 when it is open and the impedance T·Z/2 when it is shorted, and these are
 * the line's even and odd modes (Bartlett's bisection theorem). T needs no eigenvectors and no choice of a root.
 */
import { Complex, ONE } from "../../network/complex.js";
import {
  add,
  chained,
  constant,
  type Jet,
  type Matrix,
  matrixInverse,
  matrixOf,
  matrixProduct,
  matrixTimes,
  times,
} from "./jets.js";
import type { Kernel } from "./kernels.js";
import { repeated } from "./network.js";
import type { Tape } from "./tape.js";

/** T's power series, which is exact to rounding while |U| is at most SHORT. It follows from tanh′ = 1 − tanh². */
const SERIES = [1];
for (let n = 1; n <= 9; n++) SERIES.push(-SERIES.reduce((sum, c, k) => sum + c * SERIES[n - 1 - k], 0) / (2 * n + 1));
const SHORT = 1 / 16;

/** In nepers. Beyond this, tanh is 1. */
const OPAQUE = 40;
const MOST_HALVINGS = 40;

function bySeries(u: Complex): [value: Complex, slope: Complex] {
  let value = new Complex(0);
  let slope = value;
  for (let n = SERIES.length - 1; n >= 0; n--) {
    slope = slope.times(u).plus(value);
    value = value.times(u).plus(new Complex(SERIES[n]));
  }
  return [value, slope];
}

function inClosedForm(u: Complex): [value: Complex, slope: Complex] {
  const larger = Math.sqrt((Math.hypot(u.re, u.im) + Math.abs(u.re)) / 2);
  const smaller = u.im / (2 * larger);
  const root = u.re > 0 ? new Complex(larger, smaller) : new Complex(smaller, larger);
  const sinh = Math.sinh(Math.max(-OPAQUE, Math.min(OPAQUE, root.re)));
  const cos = Math.cos(root.im);
  const tanh = new Complex(sinh * Math.sqrt(1 + sinh * sinh), Math.sin(root.im) * cos).scaled(
    1 / (sinh ** 2 + cos ** 2),
  );
  const value = tanh.over(root);
  return [value, ONE.minus(value).minus(tanh.times(tanh)).over(u.scaled(2))];
}

/** T(p·u) and its derivative, for one line. */
const tanhRatio: Kernel = ([values, slopes], [from], p, _q, length) => {
  for (let i = 0; i < length; i += 2) {
    const u = Complex.at(from, i).scaled(p);
    const [value, slope] = Math.abs(u.re) + Math.abs(u.im) < SHORT / 8 ? bySeries(u) : inClosedForm(u);
    value.store(values, i);
    slope.store(slopes, i);
  }
};

/** The loaded impedance matrix. Its pins alternate in and out, line by line. */
function fromHalves(tape: Tape, z: Matrix, y: Matrix, t: Matrix): Matrix {
  const half = matrixTimes(0.5, t);
  const even = matrixInverse(tape, matrixProduct(tape, y, half, 1));
  const shorted = matrixInverse(tape, matrixProduct(tape, half, z, 1));
  const odd = matrixOf(z.length, (i, j) => add(tape, constant(Number(i === j)), shorted[i][j], -1));
  const sides = [1, -1].map((sign) => matrixOf(z.length, (i, j) => times(0.5, add(tape, even[i][j], odd[i][j], sign))));
  return matrixOf(2 * z.length, (row, column) => sides[(row ^ column) & 1][row >> 1][column >> 1]);
}

/** One line of any length. */
export function singleLine(tape: Tape, z: Jet, y: Jet): Matrix {
  const [[u]] = matrixTimes(0.25, matrixProduct(tape, [[z]], [[y]]));
  const [value, slope] = tape.record(tanhRatio, 2, [u.value], u.value.scale);
  return fromHalves(tape, [[z]], [[y]], [[chained(tape, u, value, slope)]]);
}

/** How often coupled lines have to be halved to be short, if no row of Z·Y adds up to more than `norm`. */
export function halvingsFor(norm: number): number {
  return norm > 4 * SHORT ? Math.min(MOST_HALVINGS, Math.ceil(Math.log2(norm / (4 * SHORT)) / 2)) : 0;
}

/** Any number of lines: a short piece by the series, doubled back to the full length. */
export function coupledLines(tape: Tape, wholeZ: Matrix, wholeY: Matrix, halvings: number): Matrix {
  const [z, y] = [wholeZ, wholeY].map((whole) => matrixTimes(2 ** -halvings, whole));
  const u = matrixTimes(0.25, matrixProduct(tape, z, y));
  const none = matrixOf(z.length, () => constant(0));
  const t = SERIES.reduceRight((sum, coefficient) => matrixProduct(tape, sum, u, coefficient), none);
  return repeated(tape, fromHalves(tape, z, y, t), 2 ** halvings);
}
