/** Real polynomials of low degree, as their coefficients from the constant up. */
import { bisect } from "./numbers.js";

export type Polynomial = readonly number[];

export function valueAt(p: Polynomial, x: number): number {
  let total = 0;
  for (let k = p.length - 1; k >= 0; k--) total = total * x + p[k];
  return total;
}

/** p + factor·q */
export function plus(p: Polynomial, q: Polynomial, factor = 1): number[] {
  const out = p.slice();
  for (let k = 0; k < q.length; k++) out[k] = (k < p.length ? p[k] : 0) + factor * q[k];
  return out;
}

export function product(p: Polynomial, q: Polynomial): number[] {
  const out: number[] = Array(p.length + q.length - 1).fill(0);
  for (let i = 0; i < p.length; i++) for (let j = 0; j < q.length; j++) out[i + j] += p[i] * q[j];
  return out;
}

export function derivative(p: Polynomial): number[] {
  return p.slice(1).map((c, k) => (k + 1) * c);
}

/** A discriminant that is negative by this share of its terms is a double root's rounding. */
const ROUNDING = 1e-14;
/** Enough to bisect the logarithm of any range down to rounding. */
const STEPS = 64;

function quadraticRoots([c, b, a]: Polynomial): number[] {
  const discriminant = b * b - 4 * a * c;
  if (!(discriminant >= -ROUNDING * b * b)) return [];
  const half = -(b + (b < 0 ? -1 : 1) * Math.sqrt(Math.max(0, discriminant))) / 2;
  return [Math.min(half / a, c / half), Math.max(half / a, c / half)];
}

/** No root is larger than this (Fujiwara's bound). */
function rootBound(p: Polynomial): number {
  const degree = p.length - 1;
  return 2 * Math.max(...p.slice(0, -1).map((c, k) => Math.abs(c / p[degree]) ** (1 / (degree - k))));
}

/** The real roots other than 0, rising. Between two roots of its derivative, a polynomial has at most one. */
export function realRoots(p: Polynomial): number[] {
  if (p.length < 2) return [];
  if (p[0] === 0) return realRoots(p.slice(1));
  if (p.length === 2) return [-p[0] / p[1]];
  if (p.length === 3) return quadraticRoots(p);
  const [least, most] = [1 / rootBound(p.toReversed()), rootBound(p)];
  const fences = [-most, -least, least, most, ...realRoots(derivative(p))].sort((a, b) => a - b);
  return fences.slice(1).flatMap((high, k) => {
    const low = fences[k];
    if (!(low * high > 0) || valueAt(p, low) > 0 === valueAt(p, high) > 0) return [];
    const at = (share: number): number => low * (high / low) ** share;
    return [at(bisect((share) => valueAt(p, at(share)) > 0, 0, 1, STEPS))];
  });
}
