import { C, inParallel, inSeries, L } from "../elements.js";
import type { Line } from "./line.js";

/** The arms of the conventional cell (c) joined with those of the dual one (d), which gives four pass bands. */
export const extendedCrlh: Line = {
  title: "the extended CRLH line, with four bands",
  series: [C("C_Lc"), L("L_Rc"), inParallel(L("L_Rd"), C("C_Ld"))],
  shunt: [L("L_Lc"), C("C_Rc"), inSeries(L("L_Ld"), C("C_Rd"))],
  typical: {
    ...{ L_Rc: 6e-9, C_Lc: 2.2e-12, L_Lc: 5e-9, C_Rc: 2.5e-12 },
    ...{ L_Rd: 2e-9, C_Ld: 6e-12, L_Ld: 14e-9, C_Rd: 0.8e-12 },
  },
  host: { spread: ["L_Rc", "C_Rc"], half: ["line", "series", "line", "shunt"] },
};
