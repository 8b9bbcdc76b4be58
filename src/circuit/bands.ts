/** The frequencies at which the receptor's bands begin and end (thesis chapter 2 and section 5.3), without loss or coupling. */
import type { Network } from "../network/network.js";
import { linspace, range } from "../network/numbers.js";
import { builtInCircuit } from "./built-in.js";
import { namesOf } from "./cell.js";
import { sweep, type Values } from "./circuit.js";
import type { Form } from "./form.js";
import { receptorModel, receptorOf } from "./models/catalogue.js";

function resonance(l: number, c: number): number {
  return 1 / (2 * Math.PI * Math.sqrt(l * c));
}

/** (5.4). NaN unless the line has all four elements, and they are positive. */
export function transitionFrequency({ L_R, C_L, L_L, C_R }: Values): number {
  return Math.min(L_R, C_L, L_L, C_R) > 0 ? Math.sqrt(resonance(L_R, C_L) * resonance(L_L, C_R)) : Number.NaN;
}

/** The two frequencies whose ω² solves a·x² − b·x + c = 0. */
function edges(a: number, b: number, c: number): [number, number] {
  const half = (b + Math.sqrt(b * b - 4 * a * c)) / 2;
  return [resonance(half, 1 / c), resonance(a, 1 / half)];
}

/** A pass band ends where Z·Y is 0 or −4. For the CRLH line the second is (5.1). */
function lumpedFrequencies(line: string, values: Values): Values {
  const { L_R, C_L, L_L, C_R, C_c } = values;
  if (line === "rh") return { f_CR: 2 * resonance(L_R, C_R) };
  if (line === "lh") return { f_CL: resonance(L_L, C_L) / 2 };
  const [series, tank, f_0] = [L_R * C_L, L_L * C_R, transitionFrequency(values)];
  if (line === "crlh") {
    const [f_CL, f_CR] = edges(series * tank, series + tank + 4 * L_L * C_L, 1);
    return { f_CL, f_CL_LH: resonance(L_L, C_L) / 2, f_0, f_se: resonance(L_R, C_L), f_sh: resonance(L_L, C_R), f_CR };
  }
  const ratio = (4 * C_L) / C_c;
  const [f_L, f_CR] = edges(series * tank, series + tank + ratio * L_L * (C_R + C_c), 1 + ratio);
  return {
    f_z: resonance(L_L, C_R + C_c),
    f_L,
    f_L_LH: resonance(L_L, C_R + 4 / (1 / C_L + 4 / C_c)),
    f_H: resonance(L_L, C_R),
    f_0,
    f_c: resonance(L_R, C_L),
    f_CR,
  };
}

/** Where the half cell, with its centre open (even) and shorted (odd), looks like an open and like a short. */
function halfCellResonances(form: Form, values: Values, grid: Float64Array): Record<"open" | "short", number[]>[] {
  const circuit = builtInCircuit(form);
  const reflections = ({ s }: Network, centre: number): number[] =>
    range(s.length / 8).map((k) => s[8 * k + 1] + centre * s[8 * k + 5]);
  const zeroWithin = (low: number, high: number, centre: number, depth: number): number => {
    const finer = linspace(low, high, 9);
    const im = reflections(sweep(circuit, values, finer), centre);
    const k = Math.max(
      1,
      im.findIndex((value) => value > 0 !== im[0] > 0),
    );
    if (depth > 0) return zeroWithin(finer[k - 1], finer[k], centre, depth - 1);
    return finer[k - 1] + ((finer[k] - finer[k - 1]) * im[k - 1]) / (im[k - 1] - im[k]);
  };
  const network = sweep(circuit, values, grid);
  return [1, -1].map((centre) => {
    const found = { open: [] as number[], short: [] as number[] };
    reflections(network, centre).forEach((im, k, all) => {
      if (k === 0 || im > 0 === all[k - 1] > 0) return;
      // By Foster's theorem the reflection turns clockwise, so it leaves the upper half plane at an open.
      found[im > 0 ? "short" : "open"].push(zeroWithin(grid[k - 1], grid[k], centre, 3));
    });
    return found;
  });
}

/** A distributed host has no closed form. Its edges are the resonances of the half cell, in the lumped cell's order. */
function distributedFrequencies(form: Form, values: Values, lumped: Values): Values {
  if (form.model === "rh") return {};
  // Resonances crowd where the lumped cell's do, so each stretch between those gets the same number of points.
  const known = Object.values(lumped).sort((a, b) => a - b);
  const marks = [known[0] / 10, ...known, 2 * known[known.length - 1], 4 * known[known.length - 1]].map(Math.log);
  const steps = marks.slice(1).flatMap((mark, k) => Array.from(linspace(marks[k], mark, 25).subarray(1)));
  const [even, odd] = halfCellResonances(form, values, Float64Array.from(steps, Math.exp));
  const [series, shunt] = [odd.short[0], even.open[0]];
  const above = Math.max(series, shunt);
  const upper = Math.min(...[...even.short, ...odd.open].filter((f) => f > above));
  const f_0 = Math.sqrt(series * shunt);
  const exact: Values =
    form.model === "crlh"
      ? { f_CL: even.short[0], f_se: series, f_sh: shunt }
      : { f_L: even.short[0], f_H: shunt, f_c: series };
  return { ...lumped, ...exact, f_0, f_CR: upper };
}

/** The receptor alone, as a two-port of one cell. */
export function receptorForm(form: Form): Form {
  return { ...form, model: receptorModel(form.model), cells: 1 };
}

export function bandFrequencies(form: Form, values: Values): Values {
  if (!namesOf(receptorOf(form.model)).every((name) => values[name] > 0)) return {};
  const line = { ...receptorForm(form), loss: false, dispersive: false };
  const lumped = lumpedFrequencies(line.model, values);
  const all = form.host === "lumped" ? lumped : distributedFrequencies(line, values, lumped);
  return Object.fromEntries(Object.entries(all).filter(([, frequency]) => Number.isFinite(frequency)));
}
