/** Removing what lies between the analyser's reference planes and the cell. */
import { Complex, ONE } from "./complex.js";
import { identity, inverse, mix, product } from "./dense.js";
import { CellfitError, usageError } from "./errors.js";
import { allEntries, indexOf, isComplete, labelOf, type Network } from "./network.js";
import { counted } from "./quantity.js";

/** One delay for all ports, or one for each. */
export function delaysFor(network: Network, feeds: number | readonly number[]): number[] {
  const given = typeof feeds === "number" ? [feeds] : [...feeds];
  if (!given.every(Number.isFinite)) throw usageError("--feeds: a delay is a time, such as 60ps.");
  if (given.length === 1) return network.z0.map(() => given[0]);
  if (given.length === network.ports) return given;
  throw usageError(
    `--feeds: ${given.length} delays for the ${counted(network.ports, "port")} of ${labelOf(network)}. Give one delay, or one for each port.`,
  );
}

/** Removes a matched, lossless line from each port. A negative delay adds one. */
export function removeDelays(network: Network, delays: readonly number[]): Network {
  if (network.magnitudeOnly || delays.every((delay) => delay === 0)) return network;
  const s = new Float64Array(network.s.length);
  for (const [row, column] of allEntries(network.ports)) {
    network.frequency.forEach((frequency, point) => {
      const i = indexOf(network, point, row, column);
      const turn = Complex.polar(1, 2 * Math.PI * frequency * (delays[row] + delays[column]));
      Complex.at(network.s, i).times(turn).store(s, i);
    });
  }
  return { ...network, s };
}

/** A reciprocal two-port at one frequency, by its reflections towards the analyser and towards the cell. */
export interface Fixture {
  outer: Complex;
  inner: Complex;
  through: Complex;
}

/** With X = (measured − outer)/(through·through), the cell is X·(I + inner·X)⁻¹. */
export function removeFixtures(network: Network, fixtureAt: (point: number, port: number) => Fixture): Network {
  if (network.magnitudeOnly || !isComplete(network)) {
    throw new CellfitError(
      `${labelOf(network)}: removing a thru needs every entry with its phase, and this input lacks some. Use --feeds instead.`,
    );
  }
  const n = network.ports;
  const entries = allEntries(n);
  const s = new Float64Array(network.s.length);
  for (let point = 0; point < network.frequency.length; point++) {
    const fixtures = network.z0.map((_, port) => fixtureAt(point, port));
    const x = new Float64Array(2 * n * n);
    const reflected = new Float64Array(2 * n * n);
    for (const [row, column] of entries) {
      const measured = Complex.at(network.s, indexOf(network, point, row, column));
      const { outer, inner, through } = fixtures[row];
      const scale = ONE.over(through.times(fixtures[column].through));
      const value = (row === column ? measured.minus(outer) : measured).times(scale);
      value.store(x, 2 * (row * n + column));
      value.times(inner).store(reflected, 2 * (row * n + column));
    }
    s.set(product(x, inverse(mix(1, identity(n), 1, reflected), n), n), indexOf(network, point, 0, 0));
  }
  return { ...network, s };
}
