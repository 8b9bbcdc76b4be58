/** From a model's name and form to the ladder of stages that makes half of its mirror-symmetric cell. */
import { quote, usageError } from "../network/errors.js";
import { LIMITS } from "../network/limits.js";
import type { Parameter } from "./circuit.js";
import { crlh } from "./models/crlh.js";
import { csrr } from "./models/csrr.js";
import { lh } from "./models/lh.js";
import type { Branch, Line } from "./models/line.js";
import { generator, rh } from "./models/rh.js";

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

export interface Form {
  model: string;
  cell: "t" | "pi";
  host: "lumped" | "distributed";
  loss: boolean;
  cells: number;
}

/** A branch of line 0 or 1, or one between the two. */
export interface Term {
  branch: Branch;
  on: 0 | 1 | "mutual";
}

/** A `share` of the cell's series terms, or of its shunt terms, or of both spread along a transmission line. */
export interface Stage {
  kind: "series" | "shunt" | "line";
  share: number;
  series: Term[];
  shunt: Term[];
}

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

export function modelsFor(ports: number): string[] {
  return MODEL_NAMES.filter((model) => 2 * MODELS[model].length === ports);
}

export function checkCells(cells: number): void {
  if (Number.isInteger(cells) && cells >= 1 && cells <= LIMITS.cells) return;
  throw usageError(`--cells ${cells}: give a whole number from 1 to 1,000, which is the limit.`);
}

/** Fills in the defaults, and refuses a form that does not exist. */
export function formOf(given: Partial<Form> & { model: string }): Form {
  const { model, cell = "t", host = "lumped", loss = false, cells = 1 } = given;
  const receptor = receptorOf(model);
  checkCells(cells);
  if (cell !== "t" && cell !== "pi") throw usageError(`--cell ${cell}: choose t or pi.`);
  if (host !== "lumped" && host !== "distributed") throw usageError(`--host ${host}: choose lumped or distributed.`);
  if (host === "distributed" && !receptor.host) {
    throw usageError(`--host distributed: the ${model} model has no host line. Use crlh, or leave --host out.`);
  }
  if (host === "distributed" && cell === "pi") {
    throw usageError("--host distributed has one form, with the shunt branch at its centre. Leave --cell pi out.");
  }
  return { model, cell, host, loss, cells };
}

const UNITS: Record<string, string> = { L: "H", C: "F", R: "Ω", G: "S" };
const ROW_ORDER = ["L_R", "C_L", "L_L", "C_R", "L_G", "C_G", "L_GR", "C_GR", "C_c", "R_R", "G_R", "R_G", "G_G"];

/** The unit of a built-in element. */
export function unitOf(name: string): string {
  return UNITS[name[0]] ?? "";
}

/** The thesis's order of rows; names that it does not have keep their order, after those. */
export function inRowOrder(names: Iterable<string>): string[] {
  const rank = (name: string): number => (ROW_ORDER.includes(name) ? ROW_ORDER.indexOf(name) : ROW_ORDER.length);
  return [...new Set(names)].sort((a, b) => rank(a) - rank(b));
}

function lossNames(line: Line): [string, string] {
  return line === generator ? ["R_G", "G_G"] : ["R_R", "G_R"];
}

/** Every fit asks for a model's description several times, so each is kept. Callers leave it as it is. */
function kept<Key extends Partial<Form>, T>(describe: (form: Key) => T): (form: Key) => T {
  const known = new Map<string, T>();
  return (form) => {
    const key = `${form.model} ${form.cell} ${form.host} ${form.loss}`;
    if (!known.has(key)) known.set(key, describe(form));
    return known.get(key) as T;
  };
}

export const parametersOf = kept(({ model, loss }: Pick<Form, "model" | "loss">): Parameter[] => {
  const lines = linesOf(model);
  const mutual = lines.length > 1 ? ["L_GR", "C_GR"] : [];
  const lossy: string[] = loss ? lines.flatMap(lossNames) : [];
  return inRowOrder([...lines.flatMap((line) => line.elements), ...mutual, ...lossy]).map((name) => ({
    name,
    unit: unitOf(name),
    role: mutual.includes(name) ? "mutual" : lossy.includes(name) ? "loss" : "own",
  }));
});

/** Everything that a whole cell has in series and in shunt. */
export const termsOf = kept(({ model, loss }: Pick<Form, "model" | "loss">): Pick<Stage, "series" | "shunt"> => {
  const lines = linesOf(model);
  const side = (which: "series" | "shunt", mutual: string): Term[] => [
    ...lines.flatMap((line, index) => {
      const lossy = loss ? [lossNames(line)[which === "series" ? 0 : 1]] : [];
      return [...line[which], ...lossy].map((branch): Term => ({ branch, on: index === 0 ? 0 : 1 }));
    }),
    ...(lines.length > 1 ? [{ branch: mutual, on: "mutual" } as const] : []),
  ];
  return { series: side("series", "L_GR"), shunt: side("shunt", "C_GR") };
});

/** The stages from the left ports to the plane of symmetry. */
export const halfCell = kept((form: Form): Stage[] => {
  const { series, shunt } = termsOf(form);
  const receptor = receptorOf(form.model);
  const host = form.host === "distributed" ? receptor.host : undefined;
  const layout = host?.half ?? (form.cell === "t" ? (["series", "shunt"] as const) : (["shunt", "series"] as const));
  const isLumped = ({ branch }: Term): boolean =>
    !host || typeof branch !== "string" || (receptor.elements.includes(branch) && !host.spread.includes(branch));
  return layout.map((kind): Stage => {
    const share = 0.5 / layout.filter((other) => other === kind).length;
    const belongs = (term: Term): boolean => isLumped(term) === (kind !== "line");
    return {
      kind,
      share,
      series: kind === "shunt" ? [] : series.filter(belongs),
      shunt: kind === "series" ? [] : shunt.filter(belongs),
    };
  });
});

/** The stages from the left ports to the right ones, with the two halves of the centre stage as one. */
export function wholeCell(form: Form): Stage[] {
  const half = halfCell(form);
  const outer = half.slice(0, -1);
  const centre = half[half.length - 1];
  return [...outer, { ...centre, share: 2 * centre.share }, ...outer.toReversed()];
}
