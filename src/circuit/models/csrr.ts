import type { Line } from "./line.js";

/** A line over a complementary split-ring resonator: thesis (3.41). */
export const csrr: Line = {
  elements: ["L_R", "C_L", "L_L", "C_R", "C_c"],
  series: ["C_L", "L_R"],
  shunt: [{ join: "series", parts: ["C_c", { join: "parallel", parts: ["L_L", "C_R"] }] }],
  // The host gets no capacitance to ground, because one cell cannot tell it from the tank's.
  host: { spread: ["L_R"], half: ["line", "series", "shunt"] },
};
