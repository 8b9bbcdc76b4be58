/** A circuit's worst crosstalk and insertion loss over a band, as its values change. */
import type { Values } from "../circuit/circuit.js";
import { usageError } from "../network/errors.js";
import { type Band, entryAt, type Network } from "../network/network.js";
import { decibels } from "../network/quantity.js";
import { respond } from "./simulate.js";
import { type Built, gridFor } from "./subject.js";
import { type Terminations, terminationsOf, voltages } from "./terminated.js";

export interface WorstCaseOptions extends Partial<Terminations> {
  /** The band to protect. Left out: the band of the fit. */
  band?: Band;
  /** How many points the worst case is taken over. Default: 81, and 20 more for each cell, up to 401. */
  points?: number;
  /** Where the receptor's insertion loss counts. Left out: the band to protect. */
  passBand?: Band;
  /** Which end's crosstalk counts. Default: the worse of the two. */
  end?: "near" | "far" | "both";
}

export interface WorstCase {
  grid: Float64Array;
  /** In dB re 1 V, and in dB. A single line has no crosstalk, and its loss is that between 50 Ω. */
  at(values: Values): { crosstalk: number; loss: number };
}

function lossOfLine(network: Network): number {
  return -decibels(
    network.frequency.reduce((least, _, point) => Math.min(least, entryAt(network, point, 1, 0).abs()), Infinity),
  );
}

export function worstCaseOf(built: Built, options: WorstCaseOptions): WorstCase {
  const band = options.band ?? built.band ?? (built.circuit.ports === 2 ? options.passBand : undefined);
  if (!band) throw usageError("--band: give the band to protect, like --band 1GHz:2GHz.");
  const grid = gridFor([built], { band, points: options.points ?? Math.min(401, 81 + 20 * built.form.cells) });
  const terminations = terminationsOf(options);
  const { vs, rne, rfe } = terminations;
  if (rne === 0 || rfe === 0)
    throw usageError("--rne and --rfe must be above 0 for a design, or the receptor passes nothing.");
  const ends = { near: [2], far: [3], both: [2, 3] }[options.end ?? "both"];
  if (!ends) throw usageError(`--end ${options.end}: choose near, far or both.`);
  const passGrid = options.passBand && gridFor([built], { band: options.passBand, points: grid.length });
  const at: WorstCase["at"] = (values) => {
    const trial = { ...built, values };
    if (built.circuit.ports === 2) return { crosstalk: Number.NaN, loss: lossOfLine(respond(trial, passGrid ?? grid)) };
    const network = respond(trial, grid);
    let [most, least] = [0, Infinity];
    for (const end of voltages(network, terminations, 0, ends)) for (const v of end) most = Math.max(most, v.abs());
    for (const v of voltages(passGrid ? respond(trial, passGrid) : network, terminations, 2, [3])[0])
      least = Math.min(least, v.abs());
    return { crosstalk: decibels(most), loss: -decibels(((2 * least) / vs) * Math.sqrt(rne / rfe)) };
  };
  return { grid, at };
}
