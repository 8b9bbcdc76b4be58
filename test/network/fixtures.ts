/** Simulated fixtures as chain matrices of the telegrapher's equations, which share nothing with the split. */
import { Complex } from "../../src/network/complex.js";
import { chain, identity, inverse, mix, product, scaled } from "../../src/network/dense.js";
import { allEntries, selectPorts } from "../../src/network/network.js";
import { linspace } from "../../src/network/numbers.js";

const real = (rows) => Float64Array.from(rows.flat().flatMap((value) => [value, 0]));
const diagonal = (values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

function fromBlocks(blocks, n) {
  const out = new Float64Array(8 * n * n);
  for (const [i, j] of allEntries(2 * n)) {
    const block = blocks[2 * Math.floor(i / n) + Math.floor(j / n)];
    if (block) Complex.at(block, 2 * ((i % n) * n + (j % n))).store(out, 2 * (i * 2 * n + j));
  }
  return out;
}

/** A uniform section with these total inductances and capacitances, normalised to 50 Ω: the exponential of its equations. */
export const section =
  (l, c, loss = 0) =>
  (f) => {
    const [n, w] = [l.length, (2 * Math.PI * f) / 4096];
    const z = scaled(real(l), new Complex((w * loss * Math.sqrt(1e9 / f)) / 200, w / 50));
    const step = fromBlocks([0, z, scaled(real(c), new Complex(50 * w * loss, 50 * w)), 0], n);
    let total = identity(2 * n);
    for (let k = 6; k > 0; k--) total = mix(1, identity(2 * n), 1 / k, product(step, total, 2 * n));
    for (let k = 0; k < 12; k++) total = product(total, total, 2 * n);
    return total;
  };

export const series = (...l) => section(diagonal(l), diagonal(l.map(() => 0)));
export const shunt = (...c) => section(diagonal(c.map(() => 0)), diagonal(c));

/** One or two lines, each [impedance, delay], with their inductive and capacitive coupling factors. */
export function lines(each, loss = 0, [kl, kc] = [0, 0]) {
  const coupled = (own, k) => own.map((a, i) => own.map((b, j) => (i === j ? a : k * Math.sqrt(a * b))));
  const [l, c] = [each.map(([z, delay]) => z * delay), each.map(([z, delay]) => delay / z)];
  return section(coupled(l, kl), coupled(c, -kc), loss);
}

/** The cascade, with its ports as in, out, in, out. */
export function cascade(parts, [low, high], points) {
  const frequency = linspace(low, high, points);
  const n = Math.sqrt(parts[0](low).length / 8);
  const s = [...frequency].flatMap((f) => {
    const m = chain(2 * n, ...parts.map((part) => part(f)));
    const [one, minus] = [identity(n), mix(-1, identity(n), 0, identity(n))];
    // Voltages and currents at the right ends give the waves that enter and leave at all ports.
    const waves = (sign) => {
      const current = sign > 0 ? one : minus;
      const left = product(fromBlocks([one, current, 0, 0], n), m, 2 * n);
      return mix(1, left, 1, fromBlocks([0, 0, one, sign > 0 ? minus : one], n));
    };
    return [...product(waves(-1), inverse(waves(1), 2 * n), 2 * n)];
  });
  const network = {
    name: "thru",
    ports: 2 * n,
    frequency,
    s: Float64Array.from(s),
    z0: Array(2 * n).fill(50),
    warnings: [],
  };
  return n === 1 ? network : selectPorts(network, [1, 3, 2, 4]);
}
