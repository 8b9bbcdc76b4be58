/** The inner products of a few long columns with each other. Three against three, each number is read once for three products. */
export class Products {
  private readonly columns: Float64Array[];
  private readonly sums: Float64Array;

  constructor(columns: readonly Float64Array[]) {
    this.columns = [...columns];
    while (this.columns.length % 3 !== 0) this.columns.push(columns[0]);
    this.sums = new Float64Array(this.columns.length ** 2);
  }

  /** For i ≥ j. */
  at(i: number, j: number): number {
    return this.sums[i * this.columns.length + j];
  }

  /** Adds the products of what the columns hold now, up to `length`. */
  add(length: number): void {
    for (let i = 0; i < this.columns.length; i += 3)
      for (let j = 0; j <= i; j += 3) addTile(this.sums, this.columns, i, j, length);
  }
}

function addTile(sums: Float64Array, columns: readonly Float64Array[], i: number, j: number, length: number): void {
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
  for (let k = 0; k < length; k++) {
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
  sums[at] += ax;
  sums[at + 1] += ay;
  sums[at + 2] += az;
  sums[at + n] += bx;
  sums[at + n + 1] += by;
  sums[at + n + 2] += bz;
  sums[at + 2 * n] += cx;
  sums[at + 2 * n + 1] += cy;
  sums[at + 2 * n + 2] += cz;
}
