/** Simulated boards with known values, for the accuracy script, the benchmark and the tests. */
import { sweep, type Values } from "../src/circuit/circuit.js";
import { buildCircuit, type CircuitSpec } from "../src/io/circuit-spec.js";
import type { Network } from "../src/network/network.js";
import { linspace, seededRandom } from "../src/network/numbers.js";
import { TABLE_2, TABLE_3 } from "./thesis/tables.js";

export function gaussian(random: () => number): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function withNoise(network: Network, sigma: number, seed: number): Network {
  const random = seededRandom(seed);
  return { ...network, s: network.s.map((value) => value + sigma * gaussian(random)) };
}

/** Each value times a factor between 1/most and most. */
export function scattered(values: Values, most: number, random: () => number): Values {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value * most ** (2 * random() - 1)]));
}

export function measured(spec: CircuitSpec, sigma = 0, seed = 1, points = 401): Network {
  const { circuit, values } = buildCircuit(spec);
  return withNoise(sweep(circuit, values, linspace(1e8, 3e9, points)), sigma, seed);
}

/** CRLH and CSRR by turns, 2 to 12 cells, each value within a factor of 2 of the thesis's, noise σ 5e-4. */
export function randomBoard(seed: number): { spec: CircuitSpec; network: Network } {
  const random = seededRandom(Math.imul(seed, 7919) + 17);
  const [model, table] =
    seed % 2 === 0 ? ["coupled-crlh", TABLE_2[Math.floor(3 * random())]] : ["coupled-csrr", TABLE_3];
  const spec = { model, cells: 2 + Math.floor(11 * random()), values: scattered(table, 2, random) };
  return { spec, network: measured(spec, 5e-4, seed) };
}
