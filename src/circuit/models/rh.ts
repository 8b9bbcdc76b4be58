import type { Line } from "./line.js";

/** A plain, right-handed line. */
export const rh: Line = {
  elements: ["L_R", "C_R"],
  series: ["L_R"],
  shunt: ["C_R"],
  host: { spread: ["L_R", "C_R"], half: ["line"] },
};

/** The microstrip that runs beside the receptor in the coupled models. */
export const generator: Line = { elements: ["L_G", "C_G"], series: ["L_G"], shunt: ["C_G"] };
