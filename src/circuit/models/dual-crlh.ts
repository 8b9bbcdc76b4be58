import { C, inParallel, inSeries, L } from "../elements.js";
import type { Line } from "./line.js";
import { CALOZ_DUAL } from "./sources.js";

/** Right-handed below its gap and left-handed above. L_R lies within a tank, so there is no host line. */
export const dualCrlh: Line = {
  title: "the dual CRLH line",
  source: CALOZ_DUAL,
  series: [inParallel(L("L_R"), C("C_L"))],
  shunt: [inSeries(L("L_L"), C("C_R"))],
  typical: { L_R: 4e-9, C_L: 2.6e-12, L_L: 5e-9, C_R: 1.7e-12 },
};
