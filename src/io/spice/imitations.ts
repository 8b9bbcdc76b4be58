/** Elements that respond as their cards do, so that a ladder can be tried without a simulator. They have no derivatives. */
import { DIELECTRIC, DISPERSIVE_INDUCTOR, type Element, SKIN } from "../../circuit/elements.js";
import { type Ladders, tankPoints } from "./laws.js";

type Immittance = (values: readonly number[], omega: number) => [re: number, im: number];

function responding(part: Element, immittance: Immittance): Element {
  const fill: Element["law"]["fill"] = ([out], values, omega) => {
    for (let k = 0; k < omega.length; k++) out.set(immittance(values, omega[k]), 2 * k);
  };
  return { ...part, law: { ...part.law, fill } };
}

/** Σ limit·jωτ/(1 + jωτ): the impedance of R ∥ L pairs in series, or the admittance of R + C pairs in parallel. */
function relaxing(pairs: readonly { limit: number; tau: number }[], omega: number): [number, number] {
  let [re, im] = [0, 0];
  for (const { limit, tau } of pairs) {
    const q = omega * tau;
    re += (limit * q * q) / (1 + q * q);
    im += (limit * q) / (1 + q * q);
  }
  return [re, im];
}

export function withSections(part: Element, { skin, dielectric }: Ladders): Element {
  if (part.law === SKIN) {
    const pairs = skin.map(({ r, l }) => ({ limit: r, tau: l / r }));
    return responding(part, ([size], omega) => {
      const [re, im] = relaxing(pairs, omega);
      return [size * re, size * im];
    });
  }
  if (part.law !== DIELECTRIC) return part;
  const pairs = dielectric.pairs.map(({ r, c }) => ({ limit: 1 / r, tau: r * c }));
  return responding(part, ([size, tanDelta], omega) => {
    const [re, im] = relaxing(pairs, omega);
    return [size * tanDelta * re, size * (omega + tanDelta * (im - omega * dielectric.fall))];
  });
}

/** `outside` is the share of the inductance that is no part of the tank. */
export function withTank(part: Element, ladders: Ladders, outside: number): Element {
  if (part.law !== DISPERSIVE_INDUCTOR) return part;
  const [first, second] = tankPoints(ladders);
  return responding(part, ([size, rise], omega) => {
    const d = rise / (1 - outside);
    const square = (omega / (2 * Math.PI * ladders.referenceFrequency)) ** 2;
    const tank = ((1 + first * d) * (1 + second * d)) / (1 + (first + second - square) * d);
    return [0, omega * size * (outside + (1 - outside) * tank)];
  });
}

/** Which of its values is the loss that needs a ladder, if any is. */
export function ladderValueOf({ law, name, further }: Element): string | undefined {
  return law === SKIN ? name : law === DIELECTRIC ? further[0] : undefined;
}

/** The element with that loss multiplied. */
export function withLossTimes(part: Element, times: number): Element {
  const index = [part.name, ...part.further].indexOf(ladderValueOf(part) ?? "");
  const fill: Element["law"]["fill"] = (out, values, omega, reference) =>
    part.law.fill(out, values.with(index, values[index] * times), omega, reference);
  return index < 0 ? part : { ...part, law: { ...part.law, fill } };
}
