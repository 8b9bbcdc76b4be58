/** The loops in which the engine spends its time. */
import type { Curve } from "../curves.js";

/** What changes from run to run. `reference` is the impedance that counts as 1. */
export interface Run {
  omega: Float64Array;
  reference: number;
}

/** Reads `from` and writes `to`, up to `length` numbers. `p` and `q` are its constants. */
export type Kernel = (to: Curve[], from: Curve[], p: number, q: number, length: number, run: Run) => void;

/** Stands in for an exact 0 that is divided by: an open circuit is then 1e30 references. */
const ALL_BUT_ZERO = 1e-30;

/** p·a */
export const copy: Kernel = (to, from, p, _q, length) => {
  const out = to[0];
  const a = from[0];
  for (let i = 0; i < length; i += 2) {
    out[i] = p * a[i];
    out[i + 1] = p * a[i + 1];
  }
};

/** p·a + q·b */
export const mix: Kernel = (to, from, p, q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  for (let i = 0; i < length; i += 2) {
    out[i] = p * a[i] + q * b[i];
    out[i + 1] = p * a[i + 1] + q * b[i + 1];
  }
};

/** a·b */
export const multiply: Kernel = (to, from, _p, _q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  for (let i = 0; i < length; i += 2) {
    const re = a[i];
    const im = a[i + 1];
    const x = b[i];
    const y = b[i + 1];
    out[i] = re * x - im * y;
    out[i + 1] = re * y + im * x;
  }
};

/** c + p·a·b */
export const multiplyAdd: Kernel = (to, from, p, _q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  const c = from[2];
  for (let i = 0; i < length; i += 2) {
    const re = p * a[i];
    const im = p * a[i + 1];
    const x = b[i];
    const y = b[i + 1];
    out[i] = c[i] + re * x - im * y;
    out[i + 1] = c[i + 1] + re * y + im * x;
  }
};

/** c + p·a·b + q·d·e, which saves a pass over memory. */
export const multiplyAddTwice: Kernel = (to, from, p, q, length) => {
  const out = to[0];
  const a = from[0];
  const b = from[1];
  const c = from[2];
  const d = from[3];
  const e = from[4];
  for (let i = 0; i < length; i += 2) {
    const aRe = a[i];
    const aIm = a[i + 1];
    const bRe = b[i];
    const bIm = b[i + 1];
    const dRe = d[i];
    const dIm = d[i + 1];
    const eRe = e[i];
    const eIm = e[i + 1];
    out[i] = c[i] + p * (aRe * bRe - aIm * bIm) + q * (dRe * eRe - dIm * eIm);
    out[i + 1] = c[i + 1] + p * (aRe * bIm + aIm * bRe) + q * (dRe * eIm + dIm * eRe);
  }
};

/** 1/(p·a + q) */
export const invert: Kernel = (to, from, p, q, length) => {
  const out = to[0];
  const a = from[0];
  for (let i = 0; i < length; i += 2) {
    const im = p * a[i + 1];
    const sum = p * a[i] + q;
    const re = sum === 0 && im === 0 ? ALL_BUT_ZERO : sum;
    const norm = 1 / (re * re + im * im);
    out[i] = re * norm;
    out[i + 1] = -im * norm;
  }
};
