/** The inner products of a few long columns with each other. Three against three, each number is read once for three products. */

/** The side of the table of products for this many columns. */
export function sideFor(columns: number): number {
  return 3 * Math.ceil(columns / 3);
}

/** Adds `weight` times the products over the range to the lower half of `table`. There are as many columns as its side. */
export function addProducts(
  table: Float64Array,
  columns: readonly Float64Array[],
  from: number,
  to: number,
  weight: number,
): void {
  for (let i = 0; i < columns.length; i += 3)
    for (let j = 0; j <= i; j += 3) addTile(table, columns, i, j, from, to, weight);
}

function addTile(
  sums: Float64Array,
  columns: readonly Float64Array[],
  i: number,
  j: number,
  from: number,
  to: number,
  weight: number,
): void {
  const a = columns[i],
    b = columns[i + 1],
    c = columns[i + 2],
    x = columns[j],
    y = columns[j + 1],
    z = columns[j + 2];
  let ax = 0,
    ay = 0,
    az = 0,
    bx = 0,
    by = 0,
    bz = 0,
    cx = 0,
    cy = 0,
    cz = 0;
  for (let k = from; k < to; k++) {
    const xk = x[k],
      yk = y[k],
      zk = z[k];
    const ak = a[k];
    ax += ak * xk;
    ay += ak * yk;
    az += ak * zk;
    const bk = b[k];
    bx += bk * xk;
    by += bk * yk;
    bz += bk * zk;
    const ck = c[k];
    cx += ck * xk;
    cy += ck * yk;
    cz += ck * zk;
  }
  const n = columns.length;
  const at = i * n + j;
  sums[at] += weight * ax;
  sums[at + 1] += weight * ay;
  sums[at + 2] += weight * az;
  sums[at + n] += weight * bx;
  sums[at + n + 1] += weight * by;
  sums[at + n + 2] += weight * bz;
  sums[at + 2 * n] += weight * cx;
  sums[at + 2 * n + 1] += weight * cy;
  sums[at + 2 * n + 2] += weight * cz;
}
