/**
 * S-parameters of the built-in cells. A mirror-symmetric cell is its half with the centre open (even) and shorted
 * (odd), so all the algebra is 2×2. Cells are cascaded as reflection and transmission, by doubling: a product of
 * chain matrices would lose every digit in a deep stop band. A single line is a pair whose second line is a wire.
 */
import { type Block, slot } from "../network/blocks.js";
import { type Form, halfCell, linesOf, parametersOf, type Stage } from "./cell.js";
import { CHUNK, type Circuit, NEARLY_DC, newResponse } from "./circuit.js";
import { type Chain, lineChain } from "./coupled-line.js";
import { type Evaluation, immittance } from "./immittance.js";
import { type Jet, Jets } from "./jets.js";

/** Reflection at either end, and transmission either way. */
interface TwoSided {
  r: Jet;
  t: Jet;
}

/** Voltages and currents, a column for each line that is driven at the centre. `null` is zero. */
interface State {
  v: Jet | null;
  i: Jet | null;
}

const jets = new Jets();

/** The distinct entries: reflections (0,0), (1,0), (1,1), then the same transmissions. */
const DISTINCT = [slot(0, 0), slot(1, 0), slot(1, 1)];

function halfCellResponse(work: Evaluation, stages: readonly Stage[], z0: number): TwoSided {
  const one = jets.constant(1);
  const plusProduct = (sum: Jet | null, a: Jet, b: Jet | null): Jet | null => {
    if (!b) return sum;
    if (b === one && !sum) return a;
    const out = sum ? jets.copy(sum) : jets.constant(0);
    return b === one ? jets.add(out, a) : jets.addProduct(out, a, b);
  };
  let states: State[] = [
    { v: one, i: null },
    { v: null, i: one },
  ];
  // Every piece of line in a cell is the same.
  let line: Chain | undefined;
  for (const { kind, share, series, shunt } of stages) {
    if (kind === "series") {
      const z = immittance(work, series, "series", share / z0);
      states = states.map(({ v, i }) => ({ v: plusProduct(v, z, i), i }));
    } else if (kind === "shunt") {
      const y = immittance(work, shunt, "shunt", share * z0);
      states = states.map(({ v, i }) => ({ v, i: plusProduct(i, y, v) }));
    } else {
      line ??= lineChain(
        jets,
        immittance(work, series, "series", share / z0),
        immittance(work, shunt, "shunt", share * z0),
      );
      const { a, b, c, d } = line;
      states = states.map(({ v, i }) => ({
        v: plusProduct(plusProduct(null, a, v), b, i),
        i: plusProduct(plusProduct(null, c, v), d, i),
      }));
    }
  }
  const [even, odd] = states.map(({ v, i }) => jets.inverse(plusProduct(v, i ?? jets.constant(0), one) ?? one));
  // By reciprocity (Γe − Γo)/2 is this product, which keeps its digits where the two reflections are nearly equal.
  const t = jets.product(jets.transpose(even), odd);
  const oddReflection = jets.addProduct(jets.constant(1), states[1].i ?? one, odd, -2);
  return { r: jets.add(oddReflection, t), t };
}

/** Both sides are runs of the same cell, so the result is symmetric again. */
function cascade(left: TwoSided, right: TwoSided): TwoSided {
  const bounces = jets.inverse(jets.addProduct(jets.constant(1), left.r, right.r, -1));
  const forward = jets.product(bounces, left.t);
  const r = jets.addProduct(jets.copy(left.r), left.t, jets.product(right.r, forward));
  return { r, t: jets.product(right.t, forward) };
}

function repeat(cell: TwoSided, count: number): TwoSided {
  if (count === 1) return cell;
  const half = repeat(cell, count >> 1);
  const doubled = cascade(half, half);
  return count % 2 === 1 ? cascade(doubled, cell) : doubled;
}

function pack(out: Float64Array, firstEntry: number, block: Block | undefined, points: number): void {
  for (let e = 0; e < 3; e++) {
    for (let to = 2 * CHUNK * (firstEntry + e), from = DISTINCT[e]; from < 8 * points; to += 2, from += 8) {
      out[to] = block ? block[from] : 0;
      out[to + 1] = block ? block[from + 1] : 0;
    }
  }
}

/** The number of a distinct entry of a cell: its two lines, and whether it crosses from one end to the other. */
export function cellEntry(row: number, column: number): number {
  return (row >> 1) + (column >> 1) + 3 * ((row ^ column) & 1);
}

const response = newResponse(6, 16);
const omega = new Float64Array(CHUNK);

export function ladderCircuit(form: Form): Circuit {
  const parameters = parametersOf(form);
  const indexOf = Object.fromEntries(parameters.map(({ name }, index) => [name, index]));
  const outwards = halfCell(form).reverse();
  return {
    ports: 2 * linesOf(form.model).length,
    parameters,
    entryOf: cellEntry,
    respond(values, frequency, z0, withSlopes) {
      const points = frequency.length;
      for (let k = 0; k < points; k++) omega[k] = 2 * Math.PI * Math.max(frequency[k], NEARLY_DC);
      jets.begin(points);
      const cell = halfCellResponse({ jets, omega, values, indexOf, withSlopes }, outwards, z0);
      const { r, t } = repeat(cell, form.cells);
      pack(response.value, 0, r.value, points);
      pack(response.value, 3, t.value, points);
      for (let p = 0; withSlopes && p < parameters.length; p++) {
        pack(response.slopes[p], 0, r.slopes[p], points);
        pack(response.slopes[p], 3, t.slopes[p], points);
      }
      return response;
    },
  };
}
