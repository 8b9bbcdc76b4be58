/** What the accuracy checks share. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Band, type FitOptions, type FittedCase, fit, type Network, read, type Values } from "../../src/index.js";
import { entryAt } from "../../src/network/network.js";
import { leastBy, range } from "../../src/network/numbers.js";
import { formatNumber } from "../../src/network/quantity.js";
import type { Finding } from "../targets.js";

export const PUBLIC = "../shared/data/public";
export const CRLH_BAND: Band = [3e8, 2.5e9];
export const CSRR_BAND: Band = [5e8, 2e9];

export const load = (name: string, folder = "data/s2p"): Network => read(readFileSync(join(folder, name)), { name })[0];
export const one = (network: Network, options: FitOptions = {}): FittedCase => fit(network, options).cases[0];

export function atMost(
  what: string,
  most: number,
  found: number[],
  shown = (value: number) => formatNumber(value, 2),
): Finding {
  return {
    what,
    target: `at most ${shown(most)}`,
    measured: found.map(shown).join(", "),
    isMet: found.every((value) => value <= most),
  };
}

/** The largest relative error among the wanted values. */
export function worst(found: Values | null, wanted: Values, counts = (_: string) => true): number {
  return Math.max(
    ...Object.keys(wanted)
      .filter(counts)
      .map((name) => Math.abs((found?.[name] ?? Number.NaN) / wanted[name] - 1)),
  );
}

/** The frequency of the least |S21|. */
export function deepestNotch(data: Network): number {
  return data.frequency[leastBy(range(data.frequency.length), (point) => entryAt(data, point, 1, 0).abs())];
}

export const isMutual = (name: string): boolean => name.endsWith("_GR");
export const isOwn = (name: string): boolean => !isMutual(name);
export const pick = (values: Values, ...names: string[]): Values =>
  Object.fromEntries(names.map((name) => [name, values[name]]));
