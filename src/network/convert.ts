/** Conversions between kinds of network parameters and between reference impedances. */
import { Complex } from "./complex.js";
import { identity, inverse, mix, product, squareRoot } from "./dense.js";
import { CellfitError } from "./errors.js";
import { allEntries, isComplete, labelOf, type Network } from "./network.js";
import { formatHz } from "./quantity.js";

export type ParameterKind = "S" | "Y" | "Z" | "G" | "H";

/** Replaces each point's matrix. */
function mapPoints(network: Network, change: (matrix: Float64Array, point: number) => Float64Array): Float64Array {
  const size = 2 * network.ports ** 2;
  const s = new Float64Array(network.s.length);
  network.frequency.forEach((frequency, point) => {
    const matrix = change(network.s.subarray(point * size, (point + 1) * size), point);
    if (!matrix.every(Number.isFinite)) {
      throw new CellfitError(
        `${labelOf(network)}: the matrix at ${formatHz(frequency)} is singular, so it has no S-parameters at this reference. Remove that point.`,
      );
    }
    s.set(matrix, point * size);
  });
  return s;
}

/**
 * Takes a network whose `s` holds parameters of another kind. Each port is driven by a current (sign +1) or a
 * voltage (−1); with M normalised to the references, S = diag(sign)·(M − I)(M + I)⁻¹ for all four kinds.
 */
export function toScattering(network: Network, kind: ParameterKind, normalised: boolean): Network {
  if (kind === "S") return network;
  const n = network.ports;
  const sign = network.z0.map((_, port) => (kind === "Z" || kind === (port === 0 ? "H" : "G") ? 1 : -1));
  const scale = network.z0.map((z0, port) => (normalised ? 1 : z0 ** (-sign[port] / 2)));
  const one = identity(n);
  const rowOf = (i: number): number => Math.floor(i / (2 * n));
  const s = mapPoints(network, (matrix) => {
    const m = matrix.map((value, i) => value * scale[rowOf(i)] * scale[(i >> 1) % n]);
    return mix(1, one, -2, inverse(mix(1, m, 1, one), n)).map((value, i) => value * sign[rowOf(i)]);
  });
  return { ...network, s };
}

/** With V = √z·(a + b) and I = (a − b)/√z, and K = √(z/z0), S becomes (P + Q·S)(Q + P·S)⁻¹ for Q, P = K ± K⁻¹. */
function rereference(network: Network, z0: number, rootAt: (point: number) => Float64Array): Network {
  if (network.magnitudeOnly || !isComplete(network)) {
    throw new CellfitError(
      `${labelOf(network)}: changing the reference to ${z0} Ω needs every entry with its phase, and this input lacks some. Export it at ${z0} Ω.`,
    );
  }
  const n = network.ports;
  const s = mapPoints(network, (matrix, point) => {
    const k = rootAt(point);
    const kInverse = inverse(k, n);
    const p = mix(1, k, -1, kInverse);
    const q = mix(1, k, 1, kInverse);
    return product(mix(1, p, 1, product(q, matrix, n)), inverse(mix(1, q, 1, product(p, matrix, n)), n), n);
  });
  return { ...network, s, z0: network.z0.map(() => z0) };
}

export function renormalise(network: Network, z0: number): Network {
  if (network.z0.every((own) => own === z0)) return network;
  const root = identity(network.ports);
  network.z0.forEach((own, port) => {
    root[2 * port * (network.ports + 1)] = Math.sqrt(own / z0);
  });
  return rereference(network, z0, () => root);
}

export const WAVES = ["power", "pseudo", "traveling"] as const;
export type Waves = (typeof WAVES)[number];

/**
 * With z = R + jX, a power wave (Kurokawa, 1965) is a·√(z/R) going in and (jX·a + R·b)/√(z·R) coming out, and a
 * pseudo-wave (Marks and Williams, 1992) is the travelling wave times √(z·R)/|z| both ways.
 */
function asTravelling(network: Network, impedances: readonly ArrayLike<number>[], waves: Waves): Network {
  if (waves === "traveling") return network;
  const n = network.ports;
  if (impedances[0].length !== 2 * n || impedances.some((z) => network.z0.some((_, port) => !(z[2 * port] > 0)))) {
    throw new CellfitError(
      `${labelOf(network)}: ${waves} waves need one reference for each port, with a resistance above 0. Check --waves.`,
    );
  }
  const entries = allEntries(n);
  const s = mapPoints(network, (matrix, point) => {
    const z = network.z0.map((_, port) => new Complex(impedances[point][2 * port], impedances[point][2 * port + 1]));
    const scale = z.map((own) => own.scaled(waves === "power" ? 1 / own.re : own.re / own.abs() ** 2).sqrt());
    const changed = new Float64Array(matrix.length);
    entries.forEach(([row, column], k) => {
      const value = Complex.at(matrix, 2 * k).times(scale[column]);
      const shift = new Complex(0, row === column ? z[row].im / z[row].re : 0);
      (waves === "power" ? value.times(scale[row]).minus(shift) : value.over(scale[row])).store(changed, 2 * k);
    });
    return changed;
  });
  return { ...network, s };
}

/** From references that are complex and change with frequency: per point a list, or a full matrix. */
export function fromPortImpedances(
  network: Network,
  impedances: readonly ArrayLike<number>[],
  z0: number,
  waves: Waves = "traveling",
): Network {
  const n = network.ports;
  return rereference(asTravelling(network, impedances, waves), z0, (point) => {
    const z = Float64Array.from(impedances[point], (value) => value / z0);
    const step = z.length === 2 * n ? 2 : 2 * (n + 1);
    if (z.some((value, i) => value !== 0 && i % step > 1)) return squareRoot(z, n);
    const root = new Float64Array(2 * n * n);
    for (let port = 0; port < n; port++) {
      Complex.at(z, port * step)
        .sqrt()
        .store(root, 2 * port * (n + 1));
    }
    return root;
  });
}

/** A mixed-mode port: differential or common on two single-ended ports (counted from 1), or one of them alone. */
export interface Mode {
  kind: "D" | "C" | "S";
  ports: number[];
}

/** S = Mᵀ·S_mixed·M, where a differential wave is (a₊ − a₋)/√2 and a common one (a₊ + a₋)/√2. */
export function toSingleEnded(network: Network, modes: readonly Mode[], z0: number[]): Network {
  const n = network.ports;
  const m = new Float64Array(2 * n * n);
  const transposed = new Float64Array(2 * n * n);
  for (const [row, column] of allEntries(n)) {
    const { kind, ports } = modes[row];
    const place = ports.indexOf(column + 1);
    if (place < 0) continue;
    const weight = kind === "S" ? 1 : (kind === "D" && place === 1 ? -1 : 1) * Math.SQRT1_2;
    m[2 * (row * n + column)] = weight;
    transposed[2 * (column * n + row)] = weight;
  }
  const s = mapPoints(network, (matrix) => product(transposed, product(matrix, m, n), n));
  return { ...network, s, z0, modes: undefined };
}

export function requireSingleEnded(network: Network): void {
  if (!network.modes) return;
  throw new CellfitError(
    `${labelOf(network)}: this is mixed-mode data (${network.modes.join(" ")}), and the file does not say which ports form each pair. Name the pairs with --pairs (such as --pairs 1,3:2,4), or export single-ended data.`,
  );
}
