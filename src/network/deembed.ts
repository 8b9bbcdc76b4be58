/** Removing what lies between the analyser's reference planes and the cell. */
import { Complex } from "./complex.js";
import { chain, identity, inverse, mix, product, transposed } from "./dense.js";
import { CellfitError, usageError } from "./errors.js";
import { allEntries, indexOf, isComplete, labelOf, type Network } from "./network.js";
import { range } from "./numbers.js";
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

/** The same for coupled lines, with matrices over the lines. `through` leads from the analyser to the cell. */
export type CoupledFixture = Record<keyof Fixture, Float64Array>;

/** A fixture before some of a network's ports, which count from 0. */
export interface Side extends CoupledFixture {
  ports: readonly number[];
}

/** One matrix over all ports, with each side's own as a block. */
function assembled(sides: readonly Side[], part: keyof Fixture, n: number): Float64Array {
  const out = new Float64Array(2 * n * n);
  for (const { ports, [part]: block } of sides) {
    for (const [row, column] of allEntries(ports.length)) {
      Complex.at(block, 2 * (row * ports.length + column)).store(out, 2 * (ports[row] * n + ports[column]));
    }
  }
  return out;
}

/** With X = through⁻ᵀ·(measured − outer)·through⁻¹, the cell is X·(I + inner·X)⁻¹. The sides cover every port. */
export function removeSides(network: Network, sidesAt: (point: number) => readonly Side[]): Network {
  if (network.magnitudeOnly || !isComplete(network)) {
    throw new CellfitError(
      `${labelOf(network)}: removing a thru needs every entry with its phase, and this input lacks some. Use --feeds instead.`,
    );
  }
  const n = network.ports;
  const s = new Float64Array(network.s.length);
  for (let point = 0; point < network.frequency.length; point++) {
    const sides = sidesAt(point);
    const start = indexOf(network, point, 0, 0);
    const measured = network.s.subarray(start, start + 2 * n * n);
    const back = inverse(assembled(sides, "through", n), n);
    const x = chain(n, transposed(back, n), mix(1, measured, -1, assembled(sides, "outer", n)), back);
    const reflected = product(assembled(sides, "inner", n), x, n);
    s.set(product(x, inverse(mix(1, identity(n), 1, reflected), n), n), start);
  }
  return { ...network, s };
}

/** Removes a two-port from each port. */
export function removeFixtures(network: Network, fixtureAt: (point: number, port: number) => Fixture): Network {
  const block = ({ re, im }: Complex): Float64Array => Float64Array.of(re, im);
  return removeSides(network, (point) =>
    range(network.ports).map((port) => {
      const { outer, inner, through } = fixtureAt(point, port);
      return { ports: [port], outer: block(outer), inner: block(inner), through: block(through) };
    }),
  );
}
