/**
 * ∫ p^power dp / (s + p), over p > 0, as a short sum Σ residue / (s + pole) that is exact at chosen s = ±jx. This is
 * a multipoint Padé approximant of a Stieltjes function, so its poles and residues are those of a Gauss rule, and
 * positive: Gautschi, "Orthogonal Polynomials: Computation and Approximation" (2004), §2.2.3 and §3.1.4.
 */
import { range, sum } from "../../network/numbers.js";

export interface Relaxation {
  pole: number;
  residue: number;
}

/** The integral is sampled in ln p, this far to either side of 0 and in these steps. */
const [REACH, STEP] = [40, 0.1];
const BISECTIONS = 50;

/** The orthonormal polynomials obey b[k+1]·q[k+1] = (t − a[k])·q[k] − b[k]·q[k−1], from q[0] = 1/b[0]. */
interface Recurrence {
  a: number[];
  b: number[];
}

function recurrenceOf(nodes: readonly number[], weights: readonly number[], count: number): Recurrence {
  const [a, b]: number[][] = [[], []];
  let before = nodes.map(() => 0);
  let next = weights.map(Math.sqrt);
  for (let k = 0; k < count; k++) {
    b[k] = Math.hypot(...next);
    const now = next.map((q) => q / b[k]);
    a[k] = sum(now.map((q, i) => nodes[i] * q * q));
    next = now.map((q, i) => (nodes[i] - a[k]) * q - b[k] * before[i]);
    before = now;
  }
  return { a, b };
}

/** Sturm's count of the last polynomial's zeros below t. */
function zerosBelow({ a, b }: Recurrence, t: number): number {
  let pivot = Infinity;
  return a.filter((diagonal, k) => {
    pivot = diagonal - t - b[k] ** 2 / pivot;
    return pivot < 0;
  }).length;
}

function zeroOf(recurrence: Recurrence, index: number): number {
  let [low, high] = [-1, 1];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (zerosBelow(recurrence, middle) > index) high = middle;
    else low = middle;
  }
  return low;
}

function weightAt({ a, b }: Recurrence, t: number): number {
  const q = [1 / b[0]];
  for (let k = 0; k + 1 < a.length; k++) q.push(((t - a[k]) * q[k] - b[k] * (q[k - 1] ?? 0)) / b[k + 1]);
  return 1 / sum(q.map((value) => value * value));
}

/**
 * One relaxation for each of `exactAt`, which should lie around 1. For a power of 0 the integral diverges, and the
 * sum is right but for a constant.
 */
export function relaxations(power: 0 | -0.5, exactAt: readonly number[]): Relaxation[] {
  // t = (p − 1)/(p + 1) maps the half line to (−1, 1), and this factor makes the rule exact for 1/(p ± jx).
  const factor = (p: number): number =>
    exactAt.reduce((product, x) => (product * (p + 1) ** 2) / (p * p + x * x), (p + 1) ** (power === 0 ? -2 : -1));
  const samples = range((2 * REACH) / STEP).map((k) => Math.exp(k * STEP - REACH));
  const recurrence = recurrenceOf(
    samples.map((p) => (p - 1) / (p + 1)),
    samples.map((p) => STEP * p ** (power + 1) * factor(p)),
    exactAt.length,
  );
  return exactAt.map((_, index) => {
    const t = zeroOf(recurrence, index);
    const pole = (1 + t) / (1 - t);
    return { pole, residue: weightAt(recurrence, t) / factor(pole) };
  });
}
