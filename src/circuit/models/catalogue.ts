/** The built-in models by name. */
import { quote, usageError } from "../../network/errors.js";
import { C, type Element, L } from "../elements.js";
import { crlh } from "./crlh.js";
import { csrr } from "./csrr.js";
import { lh } from "./lh.js";
import type { Line } from "./line.js";
import { generator, rh } from "./rh.js";

const MODELS: Record<string, Line[]> = {
  rh: [rh],
  lh: [lh],
  crlh: [crlh],
  csrr: [csrr],
  "coupled-rh": [generator, rh],
  "coupled-crlh": [generator, crlh],
  "coupled-csrr": [generator, csrr],
};

export const MODEL_NAMES = Object.keys(MODELS);

/** What joins two lines that run side by side. */
export const COUPLING: { series: Element; shunt: Element } = { series: L("L_GR"), shunt: C("C_GR") };

export function isBuiltIn(model: string): boolean {
  return Object.hasOwn(MODELS, model);
}

/** The generator, if there is one, and then the receptor. */
export function linesOf(model: string): Line[] {
  if (isBuiltIn(model)) return MODELS[model];
  throw usageError(`--model: there is no model ${quote(model)}. Choose ${MODEL_NAMES.join(", ")}, or a SPICE file.`);
}

export function receptorOf(model: string): Line {
  const lines = linesOf(model);
  return lines[lines.length - 1];
}

/** The model that is this one's receptor alone. */
export function receptorModel(model: string): string {
  return modelsFor(2).find((name) => MODELS[name][0] === receptorOf(model)) ?? model;
}

export function modelsFor(ports: number): string[] {
  return MODEL_NAMES.filter((model) => 2 * MODELS[model].length === ports);
}

const ROW_ORDER = ["L_R", "C_L", "L_L", "C_R", "L_G", "C_G", "L_GR", "C_GR", "C_c", "R_R", "G_R", "R_G", "G_G"];

/** The thesis's order of rows; names that it does not have keep their order, after those. */
export function inRowOrder(names: Iterable<string>): string[] {
  const rank = (name: string): number => (ROW_ORDER.includes(name) ? ROW_ORDER.indexOf(name) : ROW_ORDER.length);
  return [...new Set(names)].sort((a, b) => rank(a) - rank(b));
}
