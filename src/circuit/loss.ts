/** A line's branches with the loss that a form asks for. */

import type { Parameter } from "./circuit.js";
import {
  type Branch,
  CAPACITOR,
  CONDUCTANCE,
  DIELECTRIC,
  DISPERSIVE_INDUCTOR,
  type Element,
  element,
  elementsIn,
  INDUCTOR,
  inSeries,
  RESISTOR,
  SKIN,
} from "./elements.js";
import { splitPrefix } from "./models/generator.js";
import { type Line, USUAL_LOSS } from "./models/line.js";

/** All capacitors lie in one substrate. */
export const TAN_DELTA = "tan_delta";

/** L_R gives R0_R, Rs_R and d_R, behind the same prefix. */
export function lossNamesOf(inductor: string): { constant: string; skin: string; dispersion: string } {
  const [prefix, rest] = splitPrefix(inductor);
  const stem = rest.replace(/^L_/, "");
  return { constant: `${prefix}R0_${stem}`, skin: `${prefix}Rs_${stem}`, dispersion: `${prefix}d_${stem}` };
}

export function constantLossOf({ loss = USUAL_LOSS }: Line): { series: Element; shunt: Element } {
  return { series: element(RESISTOR, loss[0]), shunt: element(CONDUCTANCE, loss[1]) };
}

/** `isSpread`: it is the host line's own. `hasResistance`: a constant resistance is in series with it already. */
export function withDispersiveLoss(plain: Element, isSpread: boolean, hasResistance: boolean): Branch {
  if (plain.law === CAPACITOR) return element(DIELECTRIC, plain.name, TAN_DELTA);
  if (plain.law !== INDUCTOR) return plain;
  const { constant, skin, dispersion } = lossNamesOf(plain.name);
  return inSeries(
    isSpread ? element(DISPERSIVE_INDUCTOR, plain.name, dispersion) : plain,
    ...(hasResistance ? [] : [element(RESISTOR, constant)]),
    element(SKIN, skin),
  );
}

/** Each resistance that a line can have, with the inductor that it is in series with. */
export function conductorsOf(line: Line): [resistance: string, inductor: string][] {
  const inductors = [...line.series, ...line.shunt].flatMap(elementsIn).filter(({ law }) => law === INDUCTOR);
  return inductors.flatMap((inductor) => {
    const { constant, skin } = lossNamesOf(inductor.name);
    const ofLine = line.series.includes(inductor) ? [constantLossOf(line).series.name] : [];
    return [constant, skin, ...ofLine].map((name): [string, string] => [name, inductor.name]);
  });
}

/** A line's constant resistance and its dispersion are rare, and trade against its other values. The data has to ask for them. */
export function isMinorLoss({ name, role }: Parameter): boolean {
  return role === "loss" && /^(R0|d)_/.test(splitPrefix(name)[1]);
}
