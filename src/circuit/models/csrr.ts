import { C, inParallel, inSeries, L } from "../elements.js";
import type { Line } from "./line.js";

/** A line over a complementary split-ring resonator: thesis (3.41). */
export const csrr: Line = {
  series: [C("C_L"), L("L_R")],
  shunt: [inSeries(C("C_c"), inParallel(L("L_L"), C("C_R")))],
  // The host gets no capacitance to ground, because one cell cannot tell it from the tank's.
  host: { spread: ["L_R"], half: ["line", "series", "shunt"] },
  // With a large C_c, this is a CRLH cell.
  guess: ({ C_R }) => ({ C_c: 30 * C_R }),
};
