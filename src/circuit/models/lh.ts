import { C, L } from "../elements.js";
import type { Line } from "./line.js";

/** A purely left-handed line, which has no host. */
export const lh: Line = { series: [C("C_L")], shunt: [L("L_L")] };
