/**
 * Simulated boards as a bench sees them: scattered cells with conductor and dielectric loss, a launch and a lossy feed at
 * each port, and noise. They are computed here from chain matrices, and share no code with cellfit's circuits.
 */
import type { Values } from "../src/circuit/circuit.js";
import { Complex, ONE, ZERO } from "../src/network/complex.js";
import type { Network } from "../src/network/network.js";
import { linspace, range, seededRandom, sum } from "../src/network/numbers.js";
import { gaussian, withNoise } from "./random-boards.js";
import { TABLE_2 } from "./thesis/tables.js";

/** A 2×2 matrix, row by row: the generator, then the receptor. */
type Matrix = Complex[];

/** Reflection at the left, transmission to the left, to the right, and reflection at the right. */
type Blocks = [Matrix, Matrix, Matrix, Matrix];

const I: Matrix = [ONE, ZERO, ZERO, ONE];
const O: Matrix = [ZERO, ZERO, ZERO, ZERO];
const plus = (a: Matrix, b: Matrix, k = 1): Matrix => a.map((x, i) => x.plus(b[i].scaled(k)));
const scaled = (a: Matrix, k: number): Matrix => a.map((x) => x.scaled(k));
const diagonal = ([a, b]: Complex[]): Matrix => [a, ZERO, ZERO, b];
const times = (...all: Matrix[]): Matrix =>
  all.reduce((a, b) => range(4).map((e) => a[e & 2].times(b[e & 1]).plus(a[(e & 2) + 1].times(b[(e & 1) + 2]))));

function inverse([a, b, c, d]: Matrix): Matrix {
  const determinant = a.times(d).minus(b.times(c));
  return [d, b.scaled(-1), c.scaled(-1), a].map((x) => x.over(determinant));
}

function cascade([a11, a12, a21, a22]: Blocks, [b11, b12, b21, b22]: Blocks): Blocks {
  const [u, v] = [times(b11, a22), times(a22, b11)].map((loop) => inverse(plus(I, loop, -1)));
  return [
    plus(a11, times(a12, u, b11, a21)),
    times(a12, u, b12),
    times(b21, v, a21),
    plus(b22, times(b21, v, a22, b12)),
  ];
}

/** A series impedance (+1) or a shunt admittance (−1), in units of 50 Ω. */
function lumped(x: Matrix, sign: number): Blocks {
  const t = inverse(plus(I, x, 0.5));
  const r = scaled(plus(I, t, -1), sign);
  return [r, t, t, r];
}

function lines(gammas: Complex[], impedance: number): Blocks {
  const z = impedance / 50;
  const parts = gammas.map((gamma) => {
    const [up, down] = [gamma.exp(), gamma.scaled(-1).exp()];
    const total = up.plus(down).plus(up.minus(down).scaled((z + 1 / z) / 2));
    return {
      r: up
        .minus(down)
        .scaled((z - 1 / z) / 2)
        .over(total),
      t: new Complex(2).over(total),
    };
  });
  const [r, t] = [diagonal(parts.map((one) => one.r)), diagonal(parts.map((one) => one.t))];
  return [r, t, t, r];
}

export interface BenchPort {
  delay: number;
  launchC: number;
  launchL: number;
  feedDelay: number;
}

export interface Bench {
  cells: Values[];
  /** Rs_G, Rs_R, Rs_L and tan_delta, at 1 GHz. */
  loss: Values;
  ports: BenchPort[];
  feedImpedance: number;
  launch: "shunt-first" | "series-first";
}

function cellAt(values: Values, loss: Values, f: number): Blocks {
  const [s, x] = [new Complex(0, 2 * Math.PI * f), f / 1e9];
  const coil = (l: number, rs = 0): Complex =>
    s
      .scaled(l)
      .plus(new Complex(1, 1).scaled(rs * Math.sqrt(x)))
      .scaled(1 / 50);
  const dielectric = ONE.minus(new Complex(0, x).log().scaled((2 / Math.PI) * loss.tan_delta));
  const plates = (c: number): Complex => s.times(dielectric).scaled(50 * c);
  const [m, c] = [coil(values.L_GR), plates(values.C_GR)];
  const z = [coil(values.L_G, loss.Rs_G), m, m, coil(values.L_R, loss.Rs_R).plus(ONE.over(plates(values.C_L)))];
  const tank = plates(values.C_R).plus(ONE.over(coil(values.L_L, loss.Rs_L)));
  const arm = lumped(scaled(z, 0.5), 1);
  return [arm, lumped([plates(values.C_G).plus(c), c.scaled(-1), c.scaled(-1), tank.plus(c)], -1), arm].reduce(cascade);
}

/** From the analyser inwards, for the left (0) or the right (1) ports. */
function fixtureAt({ ports, feedImpedance, launch, loss }: Bench, side: number, f: number): Blocks[] {
  const omega = 2 * Math.PI * f;
  const each = (of: (port: BenchPort) => Complex): Complex[] => [ports[side], ports[side + 2]].map(of);
  const pair = [
    lumped(diagonal(each(({ launchC }) => new Complex(0, omega * launchC * 50))), -1),
    lumped(diagonal(each(({ launchL }) => new Complex(0, (omega * launchL) / 50))), 1),
  ];
  const perSecond = new Complex((omega / 2) * loss.tan_delta * (1.5 + 2.4 * Math.sqrt(1e9 / f)), omega);
  return [
    lines(
      each(({ delay }) => new Complex(0, omega * delay)),
      50,
    ),
    ...(launch === "shunt-first" ? pair : pair.reverse()),
    lines(
      each(({ feedDelay }) => perSecond.scaled(feedDelay)),
      feedImpedance,
    ),
  ];
}

export function measureBench(bench: Bench, sigma: number, seed: number, points = 291): Network {
  const frequency = linspace(1e8, 3e9, points);
  const s = new Float64Array(32 * points);
  frequency.forEach((f, point) => {
    const cells = bench.cells.map((values) => cellAt(values, bench.loss, f));
    const chain = [...fixtureAt(bench, 0, f), ...cells, ...fixtureAt(bench, 1, f).reverse()];
    const blocks = chain.reduce(cascade, [O, I, I, O]);
    for (const e of range(16)) {
      const [row, column] = [e >> 2, e & 3];
      blocks[2 * (row & 1) + (column & 1)][(row & 2) + (column >> 1)].store(s, 32 * point + 2 * e);
    }
  });
  return withNoise({ name: `bench-${seed}`, ports: 4, frequency, s, z0: [50, 50, 50, 50], warnings: [] }, sigma, seed);
}

/** Table 2's case 2 behind launches of 0.1–0.3 pF and 0.2–0.6 nH that differ by 15 % between ports, and feeds of 44–56 Ω. */
export function benchOf(seed: number, count: number, scatter: number): Bench {
  const random = seededRandom(Math.imul(seed, 104729) + 5);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const [launchC, launchL] = [between(0.1e-12, 0.3e-12), between(0.2e-9, 0.6e-9)];
  return {
    cells: range(count).map(() =>
      Object.fromEntries(
        Object.entries(TABLE_2[1]).map(([name, value]) => [name, value * (1 + scatter * gaussian(random))]),
      ),
    ),
    loss: {
      Rs_G: between(0.05, 0.15),
      Rs_R: between(0.1, 0.3),
      Rs_L: between(0.3, 0.8),
      tan_delta: between(0.001, 0.004),
    },
    ports: range(4).map(() => ({
      delay: 0,
      launchC: launchC * between(0.85, 1.15),
      launchL: launchL * between(0.85, 1.15),
      feedDelay: between(50e-12, 100e-12),
    })),
    feedImpedance: between(44, 56),
    launch: "shunt-first",
  };
}

/** 3 to 9 cells, noise σ 3e-4. The true values are the cells' means. */
export function benchBoard(seed: number, scatter: number): { network: Network; cells: number; values: Values } {
  const bench = benchOf(seed, 3 + (seed % 7), scatter);
  const cells = bench.cells.length;
  const means = Object.keys(TABLE_2[1]).map((name) => [name, sum(bench.cells.map((values) => values[name])) / cells]);
  return { network: measureBench(bench, 3e-4, seed), cells, values: Object.fromEntries(means) };
}
