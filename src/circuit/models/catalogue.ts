/** The built-in models by name. */
import { quote, usageError } from "../../network/errors.js";
import { C, type Element, L } from "../elements.js";
import type { Line } from "./line.js";
import { LINES } from "./lines.js";
import { generator } from "./rh.js";

const BESIDE_MICROSTRIP = "coupled-";

/** Each line alone, and beside the microstrip. */
export const MODEL_NAMES = ["", BESIDE_MICROSTRIP].flatMap((prefix) => Object.keys(LINES).map((name) => prefix + name));

/** What a plain fit tries, the simplest first. The list is short, so that lots stay fast. */
const USUAL: Record<number, string[]> = {
  2: ["rh", "lh", "crlh", "csrr"],
  4: ["coupled-rh", "coupled-crlh", "coupled-csrr"],
};

/** What joins two lines that run side by side. */
export const COUPLING: { series: Element; shunt: Element } = { series: L("L_GR"), shunt: C("C_GR") };

/** The model that is this one's receptor alone. */
export function receptorModel(model: string): string {
  return model.startsWith(BESIDE_MICROSTRIP) ? model.slice(BESIDE_MICROSTRIP.length) : model;
}

export function isBuiltIn(model: string): boolean {
  return Object.hasOwn(LINES, receptorModel(model));
}

/** The generator, if there is one, and then the receptor. */
export function linesOf(model: string): Line[] {
  const name = receptorModel(model);
  if (isBuiltIn(model)) return name === model ? [LINES[name]] : [generator, LINES[name]];
  throw usageError(`--model: there is no model ${quote(model)}. Choose ${MODEL_NAMES.join(", ")}, or a SPICE file.`);
}

export function receptorOf(model: string): Line {
  const lines = linesOf(model);
  return lines[lines.length - 1];
}

/** The models that a plain fit chooses among. */
export function modelsFor(ports: number): string[] {
  return USUAL[ports] ?? [];
}

const ROW_ORDER = ["L_R", "C_L", "L_L", "C_R", "L_G", "C_G", "L_GR", "C_GR", "C_c", "R_R", "G_R", "R_G", "G_G"];

/** The thesis's order of rows; names that it does not have keep their order, after those. */
export function inRowOrder(names: Iterable<string>): string[] {
  const rank = (name: string): number => (ROW_ORDER.includes(name) ? ROW_ORDER.indexOf(name) : ROW_ORDER.length);
  return [...new Set(names)].sort((a, b) => rank(a) - rank(b));
}
