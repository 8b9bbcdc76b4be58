import { C, L } from "../elements.js";
import type { Line } from "./line.js";

/** A plain, right-handed line. */
export const rh: Line = { series: [L("L_R")], shunt: [C("C_R")], host: { spread: ["L_R", "C_R"], half: ["line"] } };

/** The microstrip that runs beside the receptor in the coupled models. */
export const generator: Line = {
  series: [L("L_G")],
  shunt: [C("C_G")],
  host: { spread: ["L_G", "C_G"], half: ["line"] },
  loss: ["R_G", "G_G"],
};
