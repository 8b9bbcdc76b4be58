import { C, inParallel, L } from "../elements.js";
import type { Line } from "./line.js";
import { AZNAR } from "./sources.js";

/** The strips to ground, L_p, open a left-handed band just above the rings' resonance. */
export const srrLh: Line = {
  title: "a coplanar line over split rings, with shunt strips",
  source: AZNAR,
  series: [L("L"), inParallel(L("L_s"), C("C_s"))],
  shunt: [L("L_p"), C("C")],
  typical: { L: 4e-9, C: 1.8e-12, L_s: 1.5e-9, C_s: 9e-12, L_p: 2.5e-9 },
  form: "pi",
  host: { spread: ["L", "C"], half: ["line", "shunt", "series"] },
};
