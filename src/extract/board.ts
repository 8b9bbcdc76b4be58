/**
 * Step 6 of the matrix method: one cell's Z and Y from a board of N. The board, read as one long cell, has
 * A = I + Z·Y/2 = cosh(Nγ), and shares its Bloch modes with the cell. So the cell's outer arm is the board's times
 * tanh(γ/2)/tanh(Nγ/2), and its inner arm the board's times sinh(γ)/sinh(Nγ), as functions of the matrix A.
 */
import { type Block, onePlus, slot, times } from "../network/blocks.js";
import { Complex, ONE } from "../network/complex.js";
import { seededRandom, unwrapNear } from "../network/numbers.js";
import { type Halves, type Immittances, immittancesOf } from "./halves.js";

function eigenvalues(a: Block, point: number): [Complex, Complex] {
  const [p, q, r, s] = [0, 2, 4, 6].map((offset) => Complex.at(a, 8 * point + offset));
  const mean = p.plus(s).scaled(0.5);
  const half = p.minus(s).scaled(0.5);
  const root = half.times(half).plus(q.times(r)).sqrt();
  const large = mean.re * root.re + mean.im * root.im >= 0 ? mean.plus(root) : mean.minus(root);
  return [large, p.times(s).minus(q.times(r)).over(large)];
}

/** The γ with a real part that is not negative. */
export function acosh(x: Complex): Complex {
  return x.plus(x.plus(ONE).sqrt().times(x.minus(ONE).sqrt())).log();
}

function sinh(x: Complex): Complex {
  return x.exp().minus(x.scaled(-1).exp()).scaled(0.5);
}

export function tanhHalf(x: Complex): Complex {
  const decay = x.scaled(-1).exp();
  return ONE.minus(decay).over(ONE.plus(decay));
}

/** Of the N roots of a mode of the board, the one nearest to a mode of the guide. */
function nearestRoot(board: Complex, guide: Complex, cells: number): { gamma: Complex; distance: number } {
  const [first, second] = [guide, guide.scaled(-1)].map((target) => {
    const gamma = new Complex(board.re, unwrapNear(board.im, cells * target.im)).scaled(1 / cells);
    return { gamma, distance: gamma.minus(target).abs() };
  });
  return first.distance <= second.distance ? first : second;
}

/** Writes f(A) from f at the two eigenvalues (Sylvester's formula). */
function storeFunction(out: Block, a: Block, point: number, [x1, x2]: Complex[], [f1, f2]: Complex[]): void {
  const slope = f1.minus(f2).over(x1.minus(x2));
  for (const offset of [0, 2, 4, 6]) {
    const entry = Complex.at(a, 8 * point + offset);
    (offset % 6 === 0 ? entry.minus(x2).times(slope).plus(f2) : entry.times(slope)).store(out, 8 * point + offset);
  }
}

function rootOf(halves: Halves, guide: Block, cell: "t" | "pi", cells: number): Pick<Immittances, "z" | "y"> {
  const { z, y } = immittancesOf(halves, cell);
  const a = onePlus(0.5, times(z, y));
  const [outer, inner] = [new Float64Array(a.length), new Float64Array(a.length)];
  for (let point = 0; point < halves.omega.length; point++) {
    const x = eigenvalues(a, point);
    const modes = x.map(acosh);
    const guides = eigenvalues(guide, point).map(acosh);
    const [straight, crossed] = [0, 1].map((shift) =>
      modes.map((mode, i) => nearestRoot(mode, guides[i ^ shift], cells)),
    );
    const roots =
      straight[0].distance + straight[1].distance <= crossed[0].distance + crossed[1].distance ? straight : crossed;
    // The wire that stands in for a missing second line has γ = 0, where both ratios are 1/N.
    const ratio = (f: (gamma: Complex) => Complex): Complex[] =>
      roots.map(({ gamma }) => (gamma.abs() < 1e-9 ? new Complex(1 / cells) : f(gamma).over(f(gamma.scaled(cells)))));
    storeFunction(outer, a, point, x, ratio(tanhHalf));
    storeFunction(inner, a, point, x, ratio(sinh));
  }
  return cell === "t" ? { z: times(outer, z), y: times(y, inner) } : { z: times(inner, z), y: times(y, outer) };
}

const TRIALS = 4;
const DROWNED = 20;

type Arms = Pick<Immittances, "z" | "y">;
type Shake = (block: Block) => Block;

/** What a noise of 1 in S does to each entry of `root`, from reading the data again with this much `noise` added. */
export function errorsByShaking(root: Arms, readShaken: (shake: Shake) => Arms, noise: number, lines: number): Arms {
  const random = seededRandom(1);
  const shake = (block: Block): Block =>
    block.map((value, i) => (lines === 1 && i % 8 > 1 ? value : value + noise * (random() - 0.5) * Math.sqrt(12)));
  const errors = { z: new Float64Array((3 * root.z.length) / 8), y: new Float64Array((3 * root.z.length) / 8) };
  for (let trial = 0; trial < TRIALS; trial++) {
    const shaken = readShaken(shake);
    for (const side of ["z", "y"] as const) {
      errors[side].forEach((_, k) => {
        const i = 8 * Math.floor(k / 3) + [slot(0, 0), slot(0, 1), slot(1, 1)][k % 3];
        errors[side][k] += Complex.at(shaken[side], i).minus(Complex.at(root[side], i)).abs() / (TRIALS * noise);
      });
    }
  }
  return errors;
}

/**
 * `guide` is one cell of a model that is roughly right, at the same points; it only picks each root's branch.
 * Errors come from shaking the data by its own noise.
 */
export function cellOfBoard(
  board: Halves,
  guide: Halves,
  cell: "t" | "pi",
  cells: number,
  noise: number,
  lines: number,
): Immittances {
  const model = immittancesOf(guide, cell);
  const a = onePlus(0.5, times(model.z, model.y));
  const root = rootOf(board, a, cell, cells);
  const shaken = (shake: Shake): Arms =>
    rootOf({ omega: board.omega, r: shake(board.r), t: shake(board.t) }, a, cell, cells);
  const errors = errorsByShaking(root, shaken, noise, lines);
  for (let point = 0; point < board.omega.length; point++) {
    // A mode that arrives below the noise has no phase, and shaking does not show how wrong that makes its root.
    const modes = eigenvalues(board.t, point).filter((mode) => !(mode.abs() > DROWNED * noise));
    const [first, second] = [0, 1].map((line) => Complex.at(board.t, 8 * point + slot(line, line)).abs());
    const drowned = modes.length === 0 ? [] : modes.length === 2 ? [0, 1, 2] : [1, first < second ? 0 : 2];
    for (const entry of drowned) errors.z[3 * point + entry] = errors.y[3 * point + entry] = Infinity;
  }
  return { omega: board.omega, ...root, zError: errors.z, yError: errors.y };
}
