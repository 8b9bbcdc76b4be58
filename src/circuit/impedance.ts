/** One branch at one frequency, for code that runs once per sweep. */
import { Complex, ONE, ZERO } from "../network/complex.js";
import type { Values } from "./circuit.js";
import { type Branch, isElement, type Side } from "./elements.js";

/** A branch's impedance (`series`) or admittance (`shunt`). Both frequencies are in Hz. */
export function immittanceOf(
  branch: Branch,
  side: Side,
  values: Values,
  frequency: number,
  reference: number,
): Complex {
  const own = isElement(branch) ? branch.law.side : branch.join === "series" ? "series" : "shunt";
  let total = ZERO;
  if (isElement(branch)) {
    const given = [branch.name, ...branch.further].map((name) => values[name]);
    const out = [0, ...given].map(() => new Float64Array(2));
    branch.law.fill(out, given, Float64Array.of(2 * Math.PI * frequency), 2 * Math.PI * reference);
    total = Complex.at(out[0], 0);
  } else for (const part of branch.parts) total = total.plus(immittanceOf(part, own, values, frequency, reference));
  if (own === side) return total;
  return total.abs() === 0 ? new Complex(Infinity) : total.abs() < Infinity ? ONE.over(total) : ZERO;
}
