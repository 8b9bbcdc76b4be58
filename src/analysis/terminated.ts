/** Exact voltages of a four-port between resistors, from its S-parameters. */
import { Complex } from "../network/complex.js";
import { solveInPlace } from "../network/dense.js";
import { usageError } from "../network/errors.js";
import { indexOf, type Network } from "../network/network.js";

/** The source at port 1, and the resistors at ports 1 to 4. Defaults: 1 V and 50 Ω. */
export interface Terminations {
  vs: number;
  rs: number;
  rl: number;
  rne: number;
  rfe: number;
}

export const TERMINATIONS: Terminations = { vs: 1, rs: 50, rl: 50, rne: 50, rfe: 50 };

export function terminationsOf(given: Partial<Terminations>): Terminations {
  const terminations = { ...TERMINATIONS };
  for (const key of Object.keys(TERMINATIONS) as (keyof Terminations)[]) {
    const value = given[key] ?? TERMINATIONS[key];
    if (!(value < Infinity && (value > 0 || (value === 0 && key !== "vs")))) {
      throw usageError(`--${key} ${value}: give a ${key === "vs" ? "voltage above 0" : "resistance of 0 or more"}.`);
    }
    terminations[key] = value;
  }
  return terminations;
}

/**
 * Each port sends back a = Γ·b, and the driven one adds the source's wave, so (I − S·Γ)·b = S·source. A matched port
 * sends nothing back, so its column of S is never read, and data that lacks it still gives an answer. Returns the
 * voltage at each of `ports` for each point: NaN where an entry that it needs is missing in both directions.
 */
export function voltages(
  network: Network,
  { vs, rs, rl, rne, rfe }: Terminations,
  driven: number,
  ports: readonly number[],
): Complex[][] {
  const { s, z0 } = network;
  const resistors = [rs, rl, rne, rfe];
  const gamma = resistors.map((r, port) => (r - z0[port]) / (r + z0[port]));
  const source = (vs * Math.sqrt(z0[driven])) / (resistors[driven] + z0[driven]);
  const unmatched = [0, 1, 2, 3].filter((port) => gamma[port] !== 0);
  const n = unmatched.length;
  const [matrix, b] = [new Float64Array(2 * n * n), new Float64Array(2 * n)];
  const out = ports.map((): Complex[] => []);
  for (let point = 0; point < network.frequency.length; point++) {
    const at = (row: number, column: number): number => {
      const i = indexOf(network, point, row, column);
      return Number.isNaN(s[i]) ? indexOf(network, point, column, row) : i;
    };
    for (let i = 0; i < n; i++) {
      Complex.at(s, at(unmatched[i], driven))
        .scaled(source)
        .store(b, 2 * i);
      for (let j = 0; j < n; j++)
        Complex.at(s, at(unmatched[i], unmatched[j]))
          .scaled(-gamma[unmatched[j]])
          .store(matrix, 2 * (i * n + j));
      matrix[2 * i * (n + 1)] += 1;
    }
    if (n > 0) solveInPlace(matrix, b, n, 1);
    ports.forEach((port, k) => {
      let wave = Complex.at(s, at(port, driven)).scaled(source);
      for (let j = 0; j < n; j++)
        wave = wave.plus(
          Complex.at(s, at(port, unmatched[j]))
            .times(Complex.at(b, 2 * j))
            .scaled(gamma[unmatched[j]]),
        );
      out[k].push(wave.scaled((1 + gamma[port]) * Math.sqrt(z0[port])));
    });
  }
  return out;
}
