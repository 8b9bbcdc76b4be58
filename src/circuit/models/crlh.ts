import { C, L } from "../elements.js";
import type { Line } from "./line.js";

/** A composite right/left-handed line: thesis (3.5). */
export const crlh: Line = {
  series: [C("C_L"), L("L_R")],
  shunt: [L("L_L"), C("C_R")],
  host: { spread: ["L_R", "C_R"], half: ["line", "series", "line", "shunt"] },
};
