/** Which circuit is meant: a model, the shape of its cell, its loss, and how many cells stand in cascade. */

import { usageError } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import type { Band } from "../network/network.js";
import { linesOf, usualName } from "./models/catalogue.js";
import type { Line } from "./models/line.js";

export interface Form {
  model: string;
  cell: "t" | "pi";
  host: "lumped" | "distributed";
  loss: boolean;
  dispersive: boolean;
  /** In Hz. Dispersive values are those at this frequency. */
  referenceFrequency: number;
  /** A thru has none. */
  cells: number;
}

export const USUAL_REFERENCE = 1e9;

/** 1 GHz, or for a band more than a decade from there, the power of ten nearest to its centre. */
export function referenceFor([low, high]: Band): number {
  const decades = Math.log10((low + high) / 2 / USUAL_REFERENCE);
  return Math.abs(decades) > 1 && Number.isFinite(decades)
    ? USUAL_REFERENCE * 10 ** Math.round(decades)
    : USUAL_REFERENCE;
}

export function checkCells(cells: number, least = 1): void {
  if (Number.isInteger(cells) && cells >= least && cells <= LIMITS.cells) return;
  throw usageError(`--cells ${cells}: give a whole number from ${least} to 1,000, which is the limit.`);
}

/** Fills in the defaults. */
export function withDefaults(given: Partial<Form> & { model: string }): Form {
  const { model, cell = "t", host = "lumped", loss = false, dispersive = false, cells = 1 } = given;
  const { referenceFrequency = USUAL_REFERENCE } = given;
  checkCells(cells, 0);
  if (!(referenceFrequency > 0 && referenceFrequency < Infinity))
    throw usageError(`referenceFrequency ${referenceFrequency}: give a frequency above 0.`);
  return { model, cell, host, loss, dispersive, referenceFrequency, cells };
}

/** What is left open follows the receptor's usual form. To name a cell is to ask for a lumped one. */
function shapeOf(lines: readonly Line[], { cell, host }: Partial<Form>): Pick<Form, "cell" | "host"> {
  const { form } = lines[lines.length - 1];
  const usedHost = host ?? (form === "distributed" && cell === undefined && lines[0].host ? form : "lumped");
  return { cell: cell ?? (form === "pi" && usedHost === "lumped" ? form : "t"), host: usedHost };
}

/** A built-in model's form, which is refused if it does not exist. */
export function formOf(given: Partial<Form> & { model: string }): Form {
  const lines = linesOf(given.model);
  const form = withDefaults({ ...given, model: usualName(given.model), ...shapeOf(lines, given) });
  const { model, cell, host } = form;
  if (cell !== "t" && cell !== "pi") throw usageError(`--cell ${cell}: choose t or pi.`);
  if (host !== "lumped" && host !== "distributed") throw usageError(`--host ${host}: choose lumped or distributed.`);
  if (host === "distributed" && !lines.every((line) => line.host)) {
    const which = lines.length > 1 ? `one line of the ${model} model` : `the ${model} model`;
    throw usageError(`--host distributed: ${which} has no host line. Use crlh, or leave --host out.`);
  }
  if (host === "distributed" && cell === "pi") {
    throw usageError("--host distributed has one form, with the shunt branch at its centre. Leave --cell pi out.");
  }
  return form;
}
