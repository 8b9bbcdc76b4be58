import { C, L } from "../elements.js";
import { type Line, resonance } from "./line.js";
import { CALOZ_ITOH } from "./sources.js";

/** A composite right/left-handed line: thesis (3.5). */
export const crlh: Line = {
  title: "a composite right/left-handed line",
  source: CALOZ_ITOH,
  series: [C("C_L"), L("L_R")],
  shunt: [L("L_L"), C("C_R")],
  typical: { L_R: 2.3e-9, C_L: 1.49e-12, L_L: 3.14e-9, C_R: 1.6e-12 },
  host: { spread: ["L_R", "C_R"], half: ["line", "series", "line", "shunt"] },
  // The cut-offs are (5.1) and f_0 is (5.4). f_CL_LH is the estimate for a purely left-handed line.
  frequencies: ({ series: [f_se], shunt: [f_sh], cutoffs }, { L_L, C_L }) => ({
    f_CL: cutoffs[0],
    f_CL_LH: resonance(L_L, C_L) / 2,
    f_0: Math.sqrt(f_se * f_sh),
    f_se,
    f_sh,
    f_CR: cutoffs[cutoffs.length - 1],
  }),
};
