/** Forward-mode differentiation over blocks: a jet is a 2×2 matrix per frequency, with its derivative by each parameter. */
import { addIdentity, addProduct, addScaled, type Block, invertInto, transposeInto } from "../network/blocks.js";
import { CHUNK } from "./circuit.js";

export interface Jet {
  value: Block;
  /** A slope is left out where it is zero, which is most of them in the first stages. */
  slopes: (Block | undefined)[];
}

/** Hands out blocks from a pool, so that an evaluation allocates none. `begin` takes them all back. */
export class Jets {
  private readonly pool: Block[] = [];
  private used = 0;
  /** Eight numbers for each frequency in hand. */
  length = 0;

  begin(points: number): void {
    this.used = 0;
    this.length = 8 * points;
  }

  block(): Block {
    if (this.used === this.pool.length) this.pool.push(new Float64Array(8 * CHUNK));
    return this.pool[this.used++].fill(0);
  }

  /** k·I */
  constant(k: number): Jet {
    const value = this.block();
    if (k !== 0) addIdentity(value, k, this.length);
    return { value, slopes: [] };
  }

  slope(jet: Jet, parameter: number): Block {
    while (jet.slopes.length <= parameter) jet.slopes.push(undefined);
    jet.slopes[parameter] ??= this.block();
    return jet.slopes[parameter];
  }

  /** out += k·a */
  add(out: Jet, a: Jet, k = 1): Jet {
    addScaled(out.value, a.value, k, this.length);
    for (let p = 0; p < a.slopes.length; p++) {
      const da = a.slopes[p];
      if (da) addScaled(this.slope(out, p), da, k, this.length);
    }
    return out;
  }

  /** out += k·a·b */
  addProduct(out: Jet, a: Jet, b: Jet, k = 1): Jet {
    addProduct(out.value, a.value, b.value, k, this.length);
    for (let p = 0; p < Math.max(a.slopes.length, b.slopes.length); p++) {
      const da = a.slopes[p];
      const db = b.slopes[p];
      if (da) addProduct(this.slope(out, p), da, b.value, k, this.length);
      if (db) addProduct(this.slope(out, p), a.value, db, k, this.length);
    }
    return out;
  }

  copy(a: Jet): Jet {
    return this.add(this.constant(0), a);
  }

  product(a: Jet, b: Jet, k = 1): Jet {
    return this.addProduct(this.constant(0), a, b, k);
  }

  /** d(a⁻¹) = −a⁻¹·da·a⁻¹ */
  inverse(a: Jet): Jet {
    const out = this.constant(0);
    invertInto(out.value, a.value, this.length);
    const half = this.block();
    for (let p = 0; p < a.slopes.length; p++) {
      const da = a.slopes[p];
      if (!da) continue;
      addProduct(half.fill(0), out.value, da, -1, this.length);
      addProduct(this.slope(out, p), half, out.value, 1, this.length);
    }
    return out;
  }

  transpose(a: Jet): Jet {
    const out = this.constant(0);
    transposeInto(out.value, a.value, this.length);
    for (let p = 0; p < a.slopes.length; p++) {
      const da = a.slopes[p];
      if (da) transposeInto(this.slope(out, p), da, this.length);
    }
    return out;
  }
}
