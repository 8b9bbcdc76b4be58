/** The values that the thesis prints (S. Nariyal, North Dakota State University, 2013), in SI. */
import type { Values } from "../../src/circuit/circuit.js";
import { shifted } from "../../src/io/units.js";

const NAMES = ["L_R", "C_L", "L_L", "C_R", "L_G", "C_G", "L_GR", "C_GR", "C_c"];

/** From nH and pF. */
function row(...numbers: number[]): Values {
  return Object.fromEntries(
    numbers.map((value, i) => [NAMES[i], shifted(String(value), NAMES[i][0] === "L" ? -9 : -12)]),
  );
}

export const TABLE_1 = [
  row(2.22, 1.57, 3.4, 1.65, 2.2, 0.94, 0.059, 0.0274),
  row(2.22, 1.57, 6.12, 1.65, 2.2, 0.94, 0.059, 0.0196),
  row(2.22, 0.99, 6.12, 1.65, 2.2, 0.99, 0.089, 0.0117),
];

export const TABLE_2 = [
  row(2.3, 1.49, 3.14, 1.6, 2.4, 0.92, 0.063, 0.029),
  row(2.3, 1.49, 5.5, 1.6, 2.4, 0.92, 0.063, 0.0184),
  row(2.3, 1.08, 5.2, 1.6, 2.4, 0.825, 0.089, 0.0114),
];

export const TABLE_3 = row(4.96, 1.27, 3.22, 4.01, 9.875, 1.968, 0.11036, 0.06786, 19.58);

export const TABLE_4 = [
  { f_CL: 1.16e9, f_0: 2.47e9 },
  { f_CL: 0.879e9, f_0: 2.14e9 },
  { f_CL: 1.05e9, f_0: 2.35e9 },
];

export const SECTION_3_2_4 = row(1.1, 1.3, 3.04, 0.45, 0.825, 0.33, 0.13, 0.33);
