/**
 * One subcircuit's S-parameters by modified nodal analysis, in units of the reference. Lines and nested subcircuits
 * enter by their own S-parameters. The derivatives need no second solve: by Tellegen's theorem, with the circuit's
 * response to each port, dS = ½·Σ(Iᵀ·dZ·I − Vᵀ·dY·V) + Σ aᵀ·dS_block·a.
 */
import { Complex, ONE, ZERO } from "../../network/complex.js";
import { mix, solveInPlace } from "../../network/dense.js";
import { currentsOf, GROUND, type Instance, type Part } from "./elaborate.js";
import type { Dual } from "./expression.js";

/** Dense complex matrices. */
export interface Scattering {
  s: Float64Array;
  slopes: Float64Array[];
}

export interface Point {
  omega: number;
  z0: number;
  /** How many slopes are wanted. */
  parameters: number;
  solved: Map<Instance, Scattering>;
}

/** Keeps a node that only capacitors or lines touch from making the matrix singular. */
const LEAK = 1e-14;

function lineScattering([impedance, delay]: Dual[], { omega, z0, parameters }: Point): Scattering {
  const gamma = (impedance.value - z0) / (impedance.value + z0);
  const wave = Complex.polar(1, -omega * delay.value);
  const square = wave.times(wave);
  const denominator = ONE.minus(square.scaled(gamma * gamma));
  const conjugate = ONE.plus(square.scaled(gamma * gamma));
  const matrix = (r: Complex, t: Complex, over: Complex): Float64Array =>
    Float64Array.from([r, t, t, r].flatMap((x) => [x.over(over).re, x.over(over).im]));
  const [rest, twice] = [ONE.minus(square), denominator.times(denominator)];
  const byGamma = matrix(rest.times(conjugate), wave.times(rest).scaled(-2 * gamma), twice);
  const turn = new Complex(0, -omega * (1 - gamma * gamma));
  const byDelay = matrix(square.times(turn).scaled(-2 * gamma), wave.times(conjugate).times(turn), twice);
  const gammaSlope = (2 * z0) / (impedance.value + z0) ** 2;
  return {
    s: matrix(rest.scaled(gamma), wave.scaled(1 - gamma * gamma), denominator),
    slopes: Array.from({ length: parameters }, (_, p) =>
      mix(gammaSlope * (impedance.slopes[p] ?? 0), byGamma, delay.slopes[p] ?? 0, byDelay),
    ),
  };
}

/** The (plus, minus) nodes of a part's ports. */
function portsOf({ element, nodes }: Part): number[][] {
  return element.kind === "X"
    ? nodes.map((node) => [node, GROUND])
    : element.kind === "T"
      ? [nodes.slice(0, 2), nodes.slice(2)]
      : [nodes];
}

/** What one henry, farad or ohm of a part is, as an impedance or for C an admittance. */
function unitOf({ element }: Part, { omega, z0 }: Point): Complex {
  return element.kind === "R" ? new Complex(1 / z0) : new Complex(0, element.kind === "C" ? omega * z0 : omega / z0);
}

/** Adds k·uᵀ·v, for rows u and v of one value per port. */
function addOuter(out: Float64Array, k: Complex, u: readonly Complex[], v: readonly Complex[]): void {
  for (let i = 0, at = 0; i < u.length; i++) {
    const { re, im } = k.times(u[i]);
    for (let j = 0; j < v.length; j++, at += 2) {
      out[at] += re * v[j].re - im * v[j].im;
      out[at + 1] += re * v[j].im + im * v[j].re;
    }
  }
}

export function solveInstance(instance: Instance, point: Point): Scattering {
  const { parts, pins } = instance;
  let size = instance.nodes;
  const currents = parts.map((part) => {
    size += currentsOf(part);
    return size - currentsOf(part);
  });
  const blocks = parts.map(({ element, values, child }) =>
    child ? point.solved.get(child) : element.kind === "T" ? lineScattering(values, point) : undefined,
  );
  const a = new Float64Array(2 * size * size);
  const x = new Float64Array(2 * size * pins.length);
  const add = (row: number, column: number, value: Complex, sign = 1): void => {
    if (row === GROUND || column === GROUND) return;
    a[2 * (row * size + column)] += sign * value.re;
    a[2 * (row * size + column) + 1] += sign * value.im;
  };
  const addAcross = (row: number, [plus, minus]: number[], value: Complex, sign = 1): void => {
    add(row, plus, value, sign);
    add(row, minus, value, -sign);
  };

  for (let node = 0; node < instance.nodes; node++) add(node, node, ONE, LEAK);
  pins.forEach((node, port) => {
    add(node, node, ONE);
    if (node !== GROUND) x[2 * (node * pins.length + port)] = 2;
  });
  parts.forEach((part, k) => {
    const { element, nodes } = part;
    const block = blocks[k];
    const value = block ? ZERO : unitOf(part, point).scaled(part.values[0].value);
    if (element.kind === "K")
      for (const side of [0, 1]) add(currents[nodes[side]], currents[nodes[1 - side]], value, -1);
    else if (element.kind === "C") for (const side of [0, 1]) addAcross(nodes[side], nodes, value, 1 - 2 * side);
    else {
      // Each port obeys V − Z·I = 0, or for a block (V − I) − S·(V + I) = 0.
      portsOf(part).forEach((port, i, all) => {
        const row = currents[k] + i;
        for (const side of [0, 1]) add(port[side], row, ONE, 1 - 2 * side);
        addAcross(row, port, ONE);
        add(row, row, block ? ONE : value, -1);
        for (let j = 0; block && j < all.length; j++) {
          const s = Complex.at(block.s, 2 * (i * all.length + j));
          addAcross(row, all[j], s, -1);
          add(row, currents[k] + j, s, -1);
        }
      });
    }
  });
  solveInPlace(a, x, size, pins.length);

  const rowOf = (unknown: number): Complex[] =>
    pins.map((_, port) => (unknown === GROUND ? ZERO : Complex.at(x, 2 * (unknown * pins.length + port))));
  const across = ([plus, minus]: number[]): Complex[] =>
    rowOf(minus).map((low, port) =>
      (plus === GROUND ? ZERO : Complex.at(x, 2 * (plus * pins.length + port))).minus(low),
    );
  const s = new Float64Array(2 * pins.length ** 2);
  pins.forEach((node, i) => {
    for (const [j, v] of rowOf(node).entries()) (i === j ? v.minus(ONE) : v).store(s, 2 * (i * pins.length + j));
  });
  const slopes = Array.from({ length: point.parameters }, () => new Float64Array(s.length));
  for (const [k, part] of point.parameters > 0 ? parts.entries() : []) {
    const block = blocks[k];
    if (block) {
      const waves = portsOf(part).map((port, i) =>
        across(port).map((v, j) => v.plus(Complex.at(x, 2 * ((currents[k] + i) * pins.length + j))).scaled(0.5)),
      );
      slopes.forEach((slope, p) => {
        for (let e = 0; e < waves.length ** 2; e++) {
          addOuter(
            slope,
            Complex.at(block.slopes[p], 2 * e),
            waves[Math.floor(e / waves.length)],
            waves[e % waves.length],
          );
        }
      });
      continue;
    }
    const { kind } = part.element;
    const rows =
      kind === "K"
        ? part.nodes.map((place) => rowOf(currents[place]))
        : [kind === "C" ? across(part.nodes) : rowOf(currents[k])];
    slopes.forEach((slope, p) => {
      if (!part.values[0].slopes[p]) return;
      const change = unitOf(part, point).scaled(part.values[0].slopes[p] * (kind === "C" ? -0.5 : 0.5));
      for (let i = 0; i < rows.length; i++) addOuter(slope, change, rows[i], rows[rows.length - 1 - i]);
    });
  }
  return { s, slopes };
}
