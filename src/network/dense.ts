/** Complex n×n matrices, row by row as (re, im) pairs. ml-matrix has no complex numbers. */

export function identity(n: number): Float64Array {
  const out = new Float64Array(2 * n * n);
  for (let i = 0; i < n; i++) out[2 * (i * n + i)] = 1;
  return out;
}

/** a·x + b·y, entry by entry. */
export function mix(a: number, x: Float64Array, b: number, y: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) out[i] = a * x[i] + b * y[i];
  return out;
}

export function product(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const out = new Float64Array(2 * n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) addRow(out, i * n, b, k * n, n, a[2 * (i * n + k)], a[2 * (i * n + k) + 1]);
  }
  return out;
}

/** The product of several, from left to right. */
export function chain(n: number, ...factors: Float64Array[]): Float64Array {
  return factors.reduce((left, right) => product(left, right, n));
}

export function transposed(a: Float64Array, n: number): Float64Array {
  return a.map((_, i) => a[2 * (((i >> 1) % n) * n + Math.floor((i >> 1) / n)) + (i & 1)]);
}

export function conjugate(a: Float64Array): Float64Array {
  return a.map((value, i) => (i & 1 ? -value : value));
}

export function scaled(a: Float64Array, { re, im }: { re: number; im: number }): Float64Array {
  const out = new Float64Array(a.length);
  addRow(out, 0, a, 0, a.length / 2, re, im);
  return out;
}

/** The magnitude of the largest entry. */
export function largest(a: Float64Array): number {
  let most = 0;
  for (let i = 0; i < a.length; i += 2) most = Math.max(most, Math.hypot(a[i], a[i + 1]));
  return most;
}

export function inverse(a: Float64Array, n: number): Float64Array {
  const out = identity(n);
  solveInPlace(a.slice(), out, n, n);
  return out;
}

/** Adds (re + j·im) times a run of `source` to a run of `target`. Offsets and length count complex numbers. */
function addRow(
  target: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  length: number,
  re: number,
  im: number,
): void {
  if (re === 0 && im === 0) return;
  for (let t = 2 * to, s = 2 * from, end = 2 * (from + length); s < end; t += 2, s += 2) {
    target[t] += re * source[s] - im * source[s + 1];
    target[t + 1] += re * source[s + 1] + im * source[s];
  }
}

function swapRows(m: Float64Array, i: number, j: number, columns: number): void {
  for (let k = 0; k < 2 * columns; k++) {
    const kept = m[2 * i * columns + k];
    m[2 * i * columns + k] = m[2 * j * columns + k];
    m[2 * j * columns + k] = kept;
  }
}

/** Gaussian elimination with row pivoting: `b` (n × columns) becomes a⁻¹b, and `a` is spent. Singular gives NaN. */
export function solveInPlace(a: Float64Array, b: Float64Array, n: number, columns: number): void {
  const size = (i: number, k: number): number => Math.abs(a[2 * (i * n + k)]) + Math.abs(a[2 * (i * n + k) + 1]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (size(i, k) > size(pivot, k)) pivot = i;
    if (pivot !== k) {
      swapRows(a, k, pivot, n);
      swapRows(b, k, pivot, columns);
    }
    const d = 2 * (k * n + k);
    const norm = a[d] * a[d] + a[d + 1] * a[d + 1];
    scaleRow(a, k * n + k + 1, n - k - 1, a[d] / norm, -a[d + 1] / norm);
    scaleRow(b, k * columns, columns, a[d] / norm, -a[d + 1] / norm);
    for (let i = k + 1; i < n; i++) {
      const e = 2 * (i * n + k);
      addRow(a, i * n + k + 1, a, k * n + k + 1, n - k - 1, -a[e], -a[e + 1]);
      addRow(b, i * columns, b, k * columns, columns, -a[e], -a[e + 1]);
    }
  }
  for (let k = n - 1; k > 0; k--) {
    for (let i = 0; i < k; i++) {
      addRow(b, i * columns, b, k * columns, columns, -a[2 * (i * n + k)], -a[2 * (i * n + k) + 1]);
    }
  }
}

function scaleRow(m: Float64Array, from: number, length: number, re: number, im: number): void {
  for (let s = 2 * from; s < 2 * (from + length); s += 2) {
    const kept = m[s];
    m[s] = re * kept - im * m[s + 1];
    m[s + 1] = re * m[s + 1] + im * kept;
  }
}

/** The principal square root, by the Denman–Beavers iteration. */
export function squareRoot(a: Float64Array, n: number): Float64Array {
  let y = a;
  let z = identity(n);
  for (let step = 0; step < 60; step++) {
    const next = mix(0.5, y, 0.5, inverse(z, n));
    z = mix(0.5, z, 0.5, inverse(y, n));
    const size = next.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const settled = next.every((value, i) => Math.abs(value - y[i]) < 1e-12 * size);
    y = next;
    if (settled) break;
  }
  return y;
}
