/** The thesis's weak-coupling voltages of one cell, (3.1) to (3.31), with the far end's inductive sign corrected. */
import { cellOf } from "../circuit/cell.js";
import { NEARLY_DC } from "../circuit/circuit.js";
import type { Branch } from "../circuit/elements.js";
import { immittanceOf } from "../circuit/impedance.js";
import { Complex, ONE, ZERO } from "../network/complex.js";
import { bisect, linspace } from "../network/numbers.js";
import type { Built } from "./subject.js";
import type { Terminations } from "./terminated.js";

export interface Mechanisms {
  capacitive: Complex;
  inductive: Complex;
}

export interface ClosedForms {
  nearEnd: Mechanisms;
  farEnd: Mechanisms;
  /** The near end's inductive voltage over its capacitive one, as (3.40) approximates it. */
  roughRatio?: number;
}

function parallel(...impedances: Complex[]): Complex {
  return ONE.over(impedances.reduce((total, z) => (z.abs() < Infinity ? total.plus(ONE.over(z)) : total), ZERO));
}

export function closedForms(
  { form, values }: Built,
  { vs, rs, rl, rne, rfe }: Terminations,
): (frequency: number) => ClosedForms {
  const terms = cellOf(form);
  const [arm, shunt] = (["series", "shunt"] as const).map((side) =>
    terms[side].filter(({ on }) => on === 1).map(({ branch }) => branch),
  );
  return (frequency) => {
    const omega = 2 * Math.PI * Math.max(frequency, NEARLY_DC);
    const impedance = (branch: Branch): Complex =>
      immittanceOf(branch, "series", values, omega / (2 * Math.PI), form.referenceFrequency);
    const half = impedance({ join: "series", parts: arm }).scaled(0.5);
    const Z_P = impedance({ join: "parallel", parts: shunt });
    const [Z_NE, Z_FE] = [rne, rfe].map((r) => half.plus(new Complex(r)));
    const I_G = vs / (rs + rl);

    const coupled = parallel(Z_NE, Z_FE, Z_P).times(new Complex(0, omega * values.C_GR));
    const V_c = coupled.over(coupled.plus(ONE)).scaled(I_G * rl);

    const Z_LGR = new Complex(0, (omega * (values.L_GR ?? 0)) / 2);
    // Z_DNE·Z_DFE − Z_P², multiplied out so that a large Z_P cancels nothing.
    const drive = Z_LGR.scaled(I_G).over(Z_NE.times(Z_FE).plus(Z_P.times(Z_NE.plus(Z_FE))));
    const [I_1, I_2] = [Z_FE, Z_NE].map((other) => drive.times(other.plus(Z_P.scaled(2))));
    return {
      nearEnd: { capacitive: V_c.over(Z_NE).scaled(rne), inductive: I_1.scaled(rne) },
      farEnd: { capacitive: V_c.over(Z_FE).scaled(rfe), inductive: I_2.scaled(-rfe) },
      roughRatio:
        Z_LGR.times(Z_FE.plus(Z_P.scaled(2))).abs() / (Math.abs(omega * values.C_GR) * rl * Z_FE.times(Z_P).abs()),
    };
  };
}

/** Where a ratio passes 1 within the band. */
export function crossings(ratio: (frequency: number) => number, low: number, high: number): number[] {
  const grid = linspace(low, high, 1500);
  const above = (frequency: number): boolean => ratio(frequency) > 1;
  const sides = Array.from(grid, above);
  return sides.flatMap((side, k) => (k > 0 && side !== sides[k - 1] ? [bisect(above, grid[k - 1], grid[k], 40)] : []));
}
