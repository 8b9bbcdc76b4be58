import { C, inParallel, inSeries, L } from "../elements.js";
import type { Line } from "./line.js";
import { BAENA } from "./sources.js";

/** The line's capacitance C couples it to the ring's tank. */
export const csrrGapless: Line = {
  title: "a line over a complementary split ring, or over a mushroom",
  source: BAENA,
  series: [L("L")],
  shunt: [inSeries(C("C"), inParallel(L("L_c"), C("C_c")))],
  typical: { L: 5e-9, C: 2e-12, L_c: 2e-9, C_c: 3.5e-12 },
};
