import type { Line } from "./line.js";

/** A purely left-handed line, which has no host. */
export const lh: Line = { elements: ["C_L", "L_L"], series: ["C_L"], shunt: ["L_L"] };
