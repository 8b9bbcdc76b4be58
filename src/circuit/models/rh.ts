import { C, L } from "../elements.js";
import type { Line } from "./line.js";

export const rh: Line = {
  title: "a plain, right-handed line",
  series: [L("L_R")],
  shunt: [C("C_R")],
  typical: { L_R: 2.3e-9, C_R: 1.6e-12 },
  host: { spread: ["L_R", "C_R"], half: ["line"] },
};

/** The microstrip that runs beside the receptor in the coupled models. */
export const generator: Line = {
  series: [L("L_G")],
  shunt: [C("C_G")],
  typical: { L_G: 2.4e-9, C_G: 0.92e-12 },
  host: { spread: ["L_G", "C_G"], half: ["line"] },
  loss: ["R_G", "G_G"],
};
