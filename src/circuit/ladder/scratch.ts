/** Block algebra on the frequencies in hand. Results come from a pool, so that an evaluation allocates none. */
import { addIdentity, addProduct, addScaled, type Block, invertInto, transposeInto } from "../../network/blocks.js";
import { CHUNK } from "../chunk.js";

export class Scratch {
  private readonly pool: Block[] = [];
  private used = 0;
  private readonly responses: Float64Array[] = [];
  private responsesUsed = 0;
  /** Eight numbers for each frequency in hand. */
  length = 0;

  /** Takes all blocks back. */
  begin(points: number): void {
    this.used = 0;
    this.responsesUsed = 0;
    this.length = 8 * points;
  }

  /** A block with whatever it held before. */
  spare(): Block {
    if (this.used === this.pool.length) this.pool.push(new Float64Array(8 * CHUNK));
    return this.pool[this.used++];
  }

  /** Room for a ladder's six distinct entries, with whatever it held before. */
  entries(): Float64Array {
    if (this.responsesUsed === this.responses.length) this.responses.push(new Float64Array(2 * 6 * CHUNK));
    return this.responses[this.responsesUsed++];
  }

  /** k·I */
  constant(k: number): Block {
    const out = this.spare().fill(0, 0, this.length);
    if (k !== 0) addIdentity(out, k, this.length);
    return out;
  }

  copy(a: Block): Block {
    const out = this.spare();
    out.set(a);
    return out;
  }

  /** a + k·I */
  plusIdentity(a: Block, k: number): Block {
    const out = this.copy(a);
    addIdentity(out, k, this.length);
    return out;
  }

  /** out += k·a */
  add(out: Block, a: Block, k = 1): Block {
    addScaled(out, a, k, this.length);
    return out;
  }

  /** out += k·a·b */
  addProduct(out: Block, a: Block, b: Block, k = 1): Block {
    addProduct(out, a, b, k, this.length);
    return out;
  }

  product(a: Block, b: Block, k = 1): Block {
    return this.addProduct(this.constant(0), a, b, k);
  }

  inverse(a: Block): Block {
    const out = this.spare();
    invertInto(out, a, this.length);
    return out;
  }

  transpose(a: Block): Block {
    const out = this.spare();
    transposeInto(out, a, this.length);
    return out;
  }
}

export const scratch = new Scratch();
