import { C, L } from "../elements.js";
import type { Line } from "./line.js";

/** It has no host. */
export const lh: Line = {
  title: "a purely left-handed line",
  series: [C("C_L")],
  shunt: [L("L_L")],
  typical: { C_L: 1.49e-12, L_L: 3.14e-9 },
};
