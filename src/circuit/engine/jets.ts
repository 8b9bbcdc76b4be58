/** Signals with their derivatives, and small matrices of them. */
import { ONE, type Signal, scaled, type Tape, ZERO } from "./tape.js";

export interface Jet {
  value: Signal;
  /** By the number of each parameter that it depends on. */
  slopes: ReadonlyMap<number, Signal>;
}

export type Matrix = Jet[][];

export function constant(k: number): Jet {
  return { value: scaled(ONE, k), slopes: new Map() };
}

export function times(k: number, { value, slopes }: Jet): Jet {
  return { value: scaled(value, k), slopes: new Map([...slopes].map(([p, slope]) => [p, scaled(slope, k)])) };
}

/** c + a·b */
export function addProduct(tape: Tape, c: Jet, a: Jet, b: Jet): Jet {
  const slopes = new Map(c.slopes);
  for (const [p, slope] of a.slopes) slopes.set(p, tape.addProduct(slopes.get(p) ?? ZERO, slope, b.value));
  for (const [p, slope] of b.slopes) slopes.set(p, tape.addProduct(slopes.get(p) ?? ZERO, slope, a.value));
  return { value: tape.addProduct(c.value, a.value, b.value), slopes };
}

/** a + k·b */
export function add(tape: Tape, a: Jet, b: Jet, k = 1): Jet {
  return addProduct(tape, a, constant(k), b);
}

/** f(x), given f and its derivative there. */
export function chained(tape: Tape, x: Jet, value: Signal, derivative: Signal): Jet {
  return { value, slopes: new Map([...x.slopes].map(([p, slope]) => [p, tape.product(slope, derivative)])) };
}

export function inverse(tape: Tape, x: Jet): Jet {
  const value = tape.inverse(x.value);
  return chained(tape, x, value, scaled(tape.product(value, value), -1));
}

export function matrixOf(size: number, entry: (row: number, column: number) => Jet): Matrix {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => entry(row, column)));
}

export function matrixTimes(k: number, a: Matrix): Matrix {
  return matrixOf(a.length, (i, j) => times(k, a[i][j]));
}

/** a·b + k·I */
export function matrixProduct(tape: Tape, a: Matrix, b: Matrix, k = 0): Matrix {
  return matrixOf(a.length, (i, j) =>
    a[i].reduce((total, entry, at) => addProduct(tape, total, entry, b[at][j]), constant(i === j ? k : 0)),
  );
}

/** Gauss–Jordan without pivoting, which is safe where the matrix has a positive definite real part. */
export function matrixInverse(tape: Tape, matrix: Matrix): Matrix {
  return matrix.reduce((a: Matrix, _, k) => {
    const pivot = inverse(tape, a[k][k]);
    const row = a[k].map((entry, j) => (j === k ? pivot : addProduct(tape, constant(0), entry, pivot)));
    return matrixOf(a.length, (i, j) =>
      i === k ? row[j] : addProduct(tape, j === k ? constant(0) : a[i][j], times(-1, a[i][k]), row[j]),
    );
  }, matrix);
}
