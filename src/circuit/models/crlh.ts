import type { Line } from "./line.js";

/** A composite right/left-handed line: thesis (3.5). */
export const crlh: Line = {
  elements: ["L_R", "C_L", "L_L", "C_R"],
  series: ["C_L", "L_R"],
  shunt: ["L_L", "C_R"],
  host: { spread: ["L_R", "C_R"], half: ["line", "series", "line", "shunt"] },
};
