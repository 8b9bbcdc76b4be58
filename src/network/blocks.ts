/**
 * A 2×2 complex matrix at every point of a sweep: eight numbers a point, row by row as (re, im) pairs.
 * The kernels loop over frequency themselves and allocate nothing. `length` is eight times the points.
 */
export type Block = Float64Array;

/** Where entry (row, column) sits within a point. */
export function slot(row: number, column: number): number {
  return 4 * row + 2 * column;
}

/** out += k·a·b */
export function addProduct(out: Block, a: Block, b: Block, k: number, length: number): void {
  for (let i = 0; i < length; i += 8) {
    const b0 = b[i];
    const b1 = b[i + 1];
    const b2 = b[i + 2];
    const b3 = b[i + 3];
    const b4 = b[i + 4];
    const b5 = b[i + 5];
    const b6 = b[i + 6];
    const b7 = b[i + 7];
    for (let r = i; r < i + 8; r += 4) {
      const a0 = k * a[r];
      const a1 = k * a[r + 1];
      const a2 = k * a[r + 2];
      const a3 = k * a[r + 3];
      out[r] += a0 * b0 - a1 * b1 + a2 * b4 - a3 * b5;
      out[r + 1] += a0 * b1 + a1 * b0 + a2 * b5 + a3 * b4;
      out[r + 2] += a0 * b2 - a1 * b3 + a2 * b6 - a3 * b7;
      out[r + 3] += a0 * b3 + a1 * b2 + a2 * b7 + a3 * b6;
    }
  }
}

/** out += k·a */
export function addScaled(out: Float64Array, a: Float64Array, k: number, length: number): void {
  for (let i = 0; i < length; i++) out[i] += k * a[i];
}

/** out += k·I */
export function addIdentity(out: Block, k: number, length: number): void {
  for (let i = 0; i < length; i += 8) {
    out[i] += k;
    out[i + 6] += k;
  }
}

export function invertInto(out: Block, a: Block, length: number): void {
  for (let i = 0; i < length; i += 8) {
    const re = a[i] * a[i + 6] - a[i + 1] * a[i + 7] - a[i + 2] * a[i + 4] + a[i + 3] * a[i + 5];
    const im = a[i] * a[i + 7] + a[i + 1] * a[i + 6] - a[i + 2] * a[i + 5] - a[i + 3] * a[i + 4];
    const norm = 1 / (re * re + im * im);
    const x = re * norm;
    const y = -im * norm;
    out[i] = a[i + 6] * x - a[i + 7] * y;
    out[i + 1] = a[i + 6] * y + a[i + 7] * x;
    out[i + 2] = a[i + 3] * y - a[i + 2] * x;
    out[i + 3] = -a[i + 2] * y - a[i + 3] * x;
    out[i + 4] = a[i + 5] * y - a[i + 4] * x;
    out[i + 5] = -a[i + 4] * y - a[i + 5] * x;
    out[i + 6] = a[i] * x - a[i + 1] * y;
    out[i + 7] = a[i] * y + a[i + 1] * x;
  }
}

export function transposeInto(out: Block, a: Block, length: number): void {
  out.set(a);
  for (let i = 0; i < length; i += 8) {
    out[i + 2] = a[i + 4];
    out[i + 3] = a[i + 5];
    out[i + 4] = a[i + 2];
    out[i + 5] = a[i + 3];
  }
}

/** k·a·b, as a new block. */
export function times(a: Block, b: Block, k = 1): Block {
  const out = new Float64Array(a.length);
  addProduct(out, a, b, k, a.length);
  return out;
}

export function inverted(a: Block): Block {
  const out = new Float64Array(a.length);
  invertInto(out, a, a.length);
  return out;
}

/** I + k·a, as a new block. */
export function onePlus(k: number, a: Block): Block {
  const out = new Float64Array(a.length);
  addScaled(out, a, k, a.length);
  addIdentity(out, 1, a.length);
  return out;
}
