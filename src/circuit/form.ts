/** Which circuit is meant: a model, the shape of its cell, its loss, and how many cells stand in cascade. */

import { usageError } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import type { Band } from "../network/network.js";
import { linesOf, usualName } from "./models/catalogue.js";
import { hasHost, type Line } from "./models/line.js";

export interface Form {
  model: string;
  cell: "t" | "pi" | "l";
  /** An L cell has its shunt branch, and not its series arm, towards the first port. */
  reversed?: boolean;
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
  const facing = cell === "l" ? { reversed: given.reversed ?? false } : {};
  return { model, cell, ...facing, host, loss, dispersive, referenceFrequency, cells };
}

/** What is left open follows the receptor's usual form. To name a cell is to ask for a lumped one. */
function shapeOf(lines: readonly Line[], { cell, host }: Partial<Form>): Pick<Form, "cell" | "host"> {
  const { form } = lines[lines.length - 1];
  const usedHost = host ?? (form === "distributed" && cell === undefined && hasHost(lines[0]) ? form : "lumped");
  return { cell: cell ?? (form === "pi" && usedHost === "lumped" ? form : "t"), host: usedHost };
}

/** A built-in model's form, which is refused if it does not exist. */
export function formOf(given: Partial<Form> & { model: string }): Form {
  const lines = linesOf(given.model);
  const form = withDefaults({ ...given, model: usualName(given.model), ...shapeOf(lines, given) });
  const { model, cell, host } = form;
  if (!["t", "pi", "l"].includes(cell)) throw usageError(`--cell ${cell}: choose t, pi or l.`);
  if (host !== "lumped" && host !== "distributed") throw usageError(`--host ${host}: choose lumped or distributed.`);
  if (host === "distributed" && !lines.every(hasHost)) {
    const which = lines.length > 1 ? `one line of the ${model} model` : `the ${model} model`;
    throw usageError(
      `--host distributed: ${which} has no host line. Leave --host out, or take a line that has one in "cellfit models".`,
    );
  }
  if (host === "distributed" && cell !== "t") {
    throw usageError(`--host distributed has one form, which is symmetric. Leave --cell ${cell} out.`);
  }
  return form;
}

/** Each shape that these lines have, as a user would ask for it. */
export function shapesOf(lines: readonly Line[]): Pick<Form, "cell" | "host">[] {
  const lumped = (["t", "pi", "l"] as const).map((cell) => ({ cell, host: "lumped" as const }));
  return lines.every(hasHost) ? [...lumped, { cell: "t", host: "distributed" }] : lumped;
}

/** The models that the first result format knows. */
const FIRST_MODELS = /^(coupled-)?(rh|lh|crlh|csrr)$/;

/** Whether a built-in model and its cell are among those of the first release. */
export function isOriginal({ model, cell }: { model: string; cell?: Form["cell"] }): boolean {
  return cell !== "l" && FIRST_MODELS.test(model);
}
