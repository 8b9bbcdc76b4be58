/** A 2x-thru of one or two lines as blocks over its lines: the left ends are its first ports, the right ends its last. */
import { Complex } from "./complex.js";
import { chain, inverse, mix, scaled, squareRoot, transposed } from "./dense.js";
import { allEntries, entryAt, type Network } from "./network.js";
import { unwrapNear } from "./numbers.js";

export interface ThruPoint {
  frequency: number;
  /** At the left and at the right end. */
  reflections: Float64Array[];
  /** From left to right. */
  forward: Float64Array;
  /** The mean logarithm of what its modes transmit, with a phase that runs on from 0 Hz. */
  log: Complex;
}

export interface Thru {
  lines: number;
  delay: number;
  points: ThruPoint[];
}

/** A block of the reciprocal part of S. */
function blockOf(network: Network, point: number, to: number, from: number): Float64Array {
  const n = network.ports / 2;
  const out = new Float64Array(2 * n * n);
  for (const [i, j] of allEntries(n)) {
    const [row, column] = [to * n + i, from * n + j];
    const both = entryAt(network, point, row, column).plus(entryAt(network, point, column, row));
    both.scaled(0.5).store(out, 2 * (i * n + j));
  }
  return out;
}

function determinant(m: Float64Array): Complex {
  const at = (k: number): Complex => Complex.at(m, 2 * k);
  return m.length === 2
    ? at(0)
    : at(0)
        .times(at(3))
        .minus(at(1).times(at(2)));
}

export function thruOf(network: Network): Thru {
  const lines = network.ports / 2;
  let phase = 0;
  const points = Array.from(network.frequency, (frequency, point) => {
    const forward = blockOf(network, point, 1, 0);
    const { re, im } = determinant(forward).log();
    // A thru's phase only falls, so a coarse sweep may step by well over half a turn.
    phase = unwrapNear(im, phase - 0.75 * Math.PI);
    const reflections = [0, 1].map((end) => blockOf(network, point, end, end));
    return { frequency, reflections, forward, log: new Complex(re, phase) };
  });
  const [first, middle] = [points[0], points[points.length >> 1]];
  const slope = (middle.log.im - first.log.im) / (middle.frequency - first.frequency);
  const turns = new Complex(0, unwrapNear(first.log.im, slope * first.frequency) - first.log.im);
  return {
    lines,
    delay: -slope / (2 * Math.PI * lines),
    points: points.map((point) => ({ ...point, log: point.log.plus(turns).scaled(1 / lines) })),
  };
}

/** The root of a transmission. Without the phase that the modes share, the principal one is right. */
export function halfWay({ log }: ThruPoint, transmission: Float64Array, n: number): Float64Array {
  return scaled(squareRoot(scaled(transmission, log.scaled(-1).exp()), n), log.scaled(0.5).exp());
}

/** What the halves would transmit without echoes between them, given what each reflects by itself. */
export function withoutEchoes({ reflections, forward }: ThruPoint, outers: Float64Array[], n: number): Float64Array {
  const [left, right] = reflections.map((reflection, end) => mix(1, reflection, -1, outers[end]));
  return mix(1, forward, -1, chain(n, right, inverse(transposed(forward, n), n), left));
}
