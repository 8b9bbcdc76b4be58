/**
 * Derivatives of a mirror-symmetric network's six distinct entries: the reflections (0,0), (1,0) and (1,1), then the
 * same transmissions. Its even (+1) and odd (−1) halves reflect r ± t, so a change in one of them adds half of itself
 * to r, and ± half to t. These are the fit's innermost loops, so the complex products are written out.
 */
import type { Block } from "../../network/blocks.js";
import { NEXT, THROUGH } from "../chunk.js";

/** Adds k times the symmetric part of xᵀ·m·y to r, and `parity` times that to t. */
export function addSandwich(
  out: Float64Array,
  x: Block,
  m: Block,
  y: Block,
  k: number,
  parity: number,
  length: number,
): void {
  for (let i = 0, at = 0; i < length; i += 8, at += 2) {
    const m0 = m[i],
      m1 = m[i + 1],
      m2 = m[i + 2],
      m3 = m[i + 3],
      m4 = m[i + 4],
      m5 = m[i + 5],
      m6 = m[i + 6],
      m7 = m[i + 7];
    const y0 = y[i],
      y1 = y[i + 1],
      y2 = y[i + 2],
      y3 = y[i + 3],
      y4 = y[i + 4],
      y5 = y[i + 5],
      y6 = y[i + 6],
      y7 = y[i + 7];
    const n0 = m0 * y0 - m1 * y1 + m2 * y4 - m3 * y5;
    const n1 = m0 * y1 + m1 * y0 + m2 * y5 + m3 * y4;
    const n2 = m0 * y2 - m1 * y3 + m2 * y6 - m3 * y7;
    const n3 = m0 * y3 + m1 * y2 + m2 * y7 + m3 * y6;
    const n4 = m4 * y0 - m5 * y1 + m6 * y4 - m7 * y5;
    const n5 = m4 * y1 + m5 * y0 + m6 * y5 + m7 * y4;
    const n6 = m4 * y2 - m5 * y3 + m6 * y6 - m7 * y7;
    const n7 = m4 * y3 + m5 * y2 + m6 * y7 + m7 * y6;
    const x0 = x[i],
      x1 = x[i + 1],
      x2 = x[i + 2],
      x3 = x[i + 3],
      x4 = x[i + 4],
      x5 = x[i + 5],
      x6 = x[i + 6],
      x7 = x[i + 7];
    const a = k * (x0 * n0 - x1 * n1 + x4 * n4 - x5 * n5);
    const b = k * (x0 * n1 + x1 * n0 + x4 * n5 + x5 * n4);
    const c = 0.5 * k * (x0 * n2 - x1 * n3 + x4 * n6 - x5 * n7 + (x2 * n0 - x3 * n1 + x6 * n4 - x7 * n5));
    const d = 0.5 * k * (x0 * n3 + x1 * n2 + x4 * n7 + x5 * n6 + (x2 * n1 + x3 * n0 + x6 * n5 + x7 * n4));
    const e = k * (x2 * n2 - x3 * n3 + x6 * n6 - x7 * n7);
    const f = k * (x2 * n3 + x3 * n2 + x6 * n7 + x7 * n6);
    out[at] += a;
    out[at + 1] += b;
    out[at + NEXT] += c;
    out[at + NEXT + 1] += d;
    out[at + 2 * NEXT] += e;
    out[at + 2 * NEXT + 1] += f;
    out[at + THROUGH] += parity * a;
    out[at + THROUGH + 1] += parity * b;
    out[at + THROUGH + NEXT] += parity * c;
    out[at + THROUGH + NEXT + 1] += parity * d;
    out[at + THROUGH + 2 * NEXT] += parity * e;
    out[at + THROUGH + 2 * NEXT + 1] += parity * f;
  }
}

/**
 * Turns a run's derivatives into those of two such runs back to back. A wave P returns into the run from the centre,
 * so each half's reflection changes by dr + dt·P + Pᵀ·dt + Pᵀ·dr·P, which is dr + X·P + (X·P)ᵀ with X = dt + Pᵀ·dr/2.
 */
export function doubleSlope(slope: Float64Array, even: Block, odd: Block, length: number): void {
  for (let i = 0, at = 0; i < length; i += 8, at += 2) {
    const r0 = 0.5 * slope[at],
      r1 = 0.5 * slope[at + 1];
    const r2 = 0.5 * slope[at + NEXT],
      r3 = 0.5 * slope[at + NEXT + 1];
    const r6 = 0.5 * slope[at + 2 * NEXT],
      r7 = 0.5 * slope[at + 2 * NEXT + 1];
    const t0 = slope[at + THROUGH],
      t1 = slope[at + THROUGH + 1];
    const t2 = slope[at + THROUGH + NEXT],
      t3 = slope[at + THROUGH + NEXT + 1];
    const t6 = slope[at + THROUGH + 2 * NEXT],
      t7 = slope[at + THROUGH + 2 * NEXT + 1];
    // The first pass leaves the even half's six numbers here, and the second joins the odd half's to them.
    let a = 0,
      b = 0,
      c = 0,
      d = 0,
      e = 0,
      f = 0;
    for (let pass = 0; pass < 2; pass++) {
      const p = pass === 0 ? even : odd;
      const p0 = p[i],
        p1 = p[i + 1],
        p2 = p[i + 2],
        p3 = p[i + 3],
        p4 = p[i + 4],
        p5 = p[i + 5],
        p6 = p[i + 6],
        p7 = p[i + 7];
      const x0 = t0 + (p0 * r0 - p1 * r1) + (p4 * r2 - p5 * r3);
      const x1 = t1 + (p0 * r1 + p1 * r0) + (p4 * r3 + p5 * r2);
      const x2 = t2 + (p0 * r2 - p1 * r3) + (p4 * r6 - p5 * r7);
      const x3 = t3 + (p0 * r3 + p1 * r2) + (p4 * r7 + p5 * r6);
      const x4 = t2 + (p2 * r0 - p3 * r1) + (p6 * r2 - p7 * r3);
      const x5 = t3 + (p2 * r1 + p3 * r0) + (p6 * r3 + p7 * r2);
      const x6 = t6 + (p2 * r2 - p3 * r3) + (p6 * r6 - p7 * r7);
      const x7 = t7 + (p2 * r3 + p3 * r2) + (p6 * r7 + p7 * r6);
      const s0 = r0 + (x0 * p0 - x1 * p1) + (x2 * p4 - x3 * p5);
      const s1 = r1 + (x0 * p1 + x1 * p0) + (x2 * p5 + x3 * p4);
      const s2 = r2 + 0.5 * (x0 * p2 - x1 * p3 + x2 * p6 - x3 * p7 + (x4 * p0 - x5 * p1 + x6 * p4 - x7 * p5));
      const s3 = r3 + 0.5 * (x0 * p3 + x1 * p2 + x2 * p7 + x3 * p6 + (x4 * p1 + x5 * p0 + x6 * p5 + x7 * p4));
      const s6 = r6 + (x4 * p2 - x5 * p3) + (x6 * p6 - x7 * p7);
      const s7 = r7 + (x4 * p3 + x5 * p2) + (x6 * p7 + x7 * p6);
      if (pass === 0) {
        a = s0;
        b = s1;
        c = s2;
        d = s3;
        e = s6;
        f = s7;
        continue;
      }
      slope[at] = a + s0;
      slope[at + 1] = b + s1;
      slope[at + NEXT] = c + s2;
      slope[at + NEXT + 1] = d + s3;
      slope[at + 2 * NEXT] = e + s6;
      slope[at + 2 * NEXT + 1] = f + s7;
      slope[at + THROUGH] = a - s0;
      slope[at + THROUGH + 1] = b - s1;
      slope[at + THROUGH + NEXT] = c - s2;
      slope[at + THROUGH + NEXT + 1] = d - s3;
      slope[at + THROUGH + 2 * NEXT] = e - s6;
      slope[at + THROUGH + 2 * NEXT + 1] = f - s7;
    }
  }
}

/** Adds what a cell at the centre changes: Qᵀ·(dr ± dt)·Q for each half, where the wave Q reaches it. */
export function addCentreSlope(slope: Float64Array, cell: Float64Array, even: Block, odd: Block, length: number): void {
  for (let i = 0, at = 0; i < length; i += 8, at += 2) {
    const r0 = cell[at],
      r1 = cell[at + 1],
      r2 = cell[at + NEXT],
      r3 = cell[at + NEXT + 1],
      r6 = cell[at + 2 * NEXT],
      r7 = cell[at + 2 * NEXT + 1];
    const t0 = cell[at + THROUGH],
      t1 = cell[at + THROUGH + 1],
      t2 = cell[at + THROUGH + NEXT],
      t3 = cell[at + THROUGH + NEXT + 1],
      t6 = cell[at + THROUGH + 2 * NEXT],
      t7 = cell[at + THROUGH + 2 * NEXT + 1];
    for (let sign = 1; sign >= -1; sign -= 2) {
      const q = sign > 0 ? even : odd;
      const m0 = 0.5 * (r0 + sign * t0),
        m1 = 0.5 * (r1 + sign * t1),
        m2 = 0.5 * (r2 + sign * t2),
        m3 = 0.5 * (r3 + sign * t3),
        m6 = 0.5 * (r6 + sign * t6),
        m7 = 0.5 * (r7 + sign * t7);
      const q0 = q[i],
        q1 = q[i + 1],
        q2 = q[i + 2],
        q3 = q[i + 3],
        q4 = q[i + 4],
        q5 = q[i + 5],
        q6 = q[i + 6],
        q7 = q[i + 7];
      const x0 = q0 * m0 - q1 * m1 + (q4 * m2 - q5 * m3);
      const x1 = q0 * m1 + q1 * m0 + (q4 * m3 + q5 * m2);
      const x2 = q0 * m2 - q1 * m3 + (q4 * m6 - q5 * m7);
      const x3 = q0 * m3 + q1 * m2 + (q4 * m7 + q5 * m6);
      const x4 = q2 * m0 - q3 * m1 + (q6 * m2 - q7 * m3);
      const x5 = q2 * m1 + q3 * m0 + (q6 * m3 + q7 * m2);
      const x6 = q2 * m2 - q3 * m3 + (q6 * m6 - q7 * m7);
      const x7 = q2 * m3 + q3 * m2 + (q6 * m7 + q7 * m6);
      const a = x0 * q0 - x1 * q1 + (x2 * q4 - x3 * q5);
      const b = x0 * q1 + x1 * q0 + (x2 * q5 + x3 * q4);
      const c = x0 * q2 - x1 * q3 + (x2 * q6 - x3 * q7);
      const d = x0 * q3 + x1 * q2 + (x2 * q7 + x3 * q6);
      const e = x4 * q2 - x5 * q3 + (x6 * q6 - x7 * q7);
      const f = x4 * q3 + x5 * q2 + (x6 * q7 + x7 * q6);
      slope[at] += a;
      slope[at + 1] += b;
      slope[at + NEXT] += c;
      slope[at + NEXT + 1] += d;
      slope[at + 2 * NEXT] += e;
      slope[at + 2 * NEXT + 1] += f;
      slope[at + THROUGH] += sign * a;
      slope[at + THROUGH + 1] += sign * b;
      slope[at + THROUGH + NEXT] += sign * c;
      slope[at + THROUGH + NEXT + 1] += sign * d;
      slope[at + THROUGH + 2 * NEXT] += sign * e;
      slope[at + THROUGH + 2 * NEXT + 1] += sign * f;
    }
  }
}
