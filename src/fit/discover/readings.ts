/** The two arms of a cell at every frequency, by the matrix method. They need no circuit, except to pick a board's root. */
import { sweep } from "../../circuit/circuit.js";
import type { Side } from "../../circuit/elements.js";
import { cellOfBoard } from "../../extract/board.js";
import { halvesOf, type Immittances } from "../../extract/halves.js";
import { armsOf, halvesIn } from "../../extract/reading.js";
import { Complex } from "../../network/complex.js";
import { removeDelays } from "../../network/deembed.js";
import type { Network } from "../../network/network.js";
import { valuesOf } from "../problem/task.js";
import type { Ladder, Layout } from "./tree.js";
import { type Feeds, posed, type Setting } from "./trial.js";

/** An impedance or an admittance in units of the reference, and its error for a noise of 1 in S. */
export interface Point {
  omega: number;
  value: Complex;
  error: number;
}

export interface Reading extends Record<Side, Point[]> {
  layout: Layout;
  feeds: Feeds;
  z0: number;
}

/** The arms that are read in what passes. Below so many times the noise, that has no phase. */
const SEEN_THROUGH: Record<Layout["cell"], Side[]> = { t: ["shunt"], pi: ["series"], l: ["series", "shunt"] };
const DROWNED = 8;

function pointsIn({ omega }: Immittances, values: Float64Array, errors: Float64Array, share = 1): Point[] {
  return Array.from(omega, (at, k) => ({
    omega: at,
    value: Complex.at(values, 8 * k).scaled(share),
    error: share * errors[3 * k],
  }));
}

const isUsable = ({ value, error }: Point): boolean => Number.isFinite(value.abs() + error) && error > 0;

/** One cell of a ladder, at these frequencies. */
function oneCell(setting: Setting, guide: Ladder, frequency: Float64Array, z0: number): Network {
  const { task, list } = posed({ ...setting, options: { ...setting.options, cells: 1 } }, guide, []);
  return sweep(task.model.circuit, valuesOf(task, list), frequency, z0);
}

/** `guide` is a cell that is roughly right. Only a board of several needs one. */
export function readingOf(setting: Setting, layout: Layout, feeds: Feeds = [], guide?: Ladder): Reading {
  const { input, options } = setting;
  const delays = feeds.map(({ delay = 0 }) => delay);
  const network = delays.length > 0 ? removeDelays(input.network, delays) : input.network;
  const [noise, [z0]] = [input.health.noise ?? 0, network.z0];
  const halves = halvesIn(network, layout);
  const frequency = halves.omega.map((omega) => omega / (2 * Math.PI));
  const shake = Math.min(1e-3, Math.max(noise, 1e-9));
  const data =
    guide && options.cells > 1 && layout.cell !== "l"
      ? cellOfBoard(halves, halvesOf(oneCell(setting, guide, frequency, z0)), layout.cell, options.cells, shake, 1)
      : armsOf(halves, { ...layout, cells: options.cells });
  // Read as a T that passes nothing, a one-port is one of its two outer arms.
  if (network.ports === 1)
    return { layout, feeds, z0, series: pointsIn(data, data.z, data.zError, 0.5).filter(isUsable), shunt: [] };
  const arms = { series: pointsIn(data, data.z, data.zError), shunt: pointsIn(data, data.y, data.yError) };
  for (const side of SEEN_THROUGH[layout.cell])
    arms[side] = arms[side].filter((_, k) => Complex.at(halves.t, 8 * k).abs() > DROWNED * noise);
  return { layout, feeds, z0, series: arms.series.filter(isUsable), shunt: arms.shunt.filter(isUsable) };
}
