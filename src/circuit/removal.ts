/** Own values of 0 or ∞, which take an element out of its circuit. */
import type { Parameter, Values } from "./circuit.js";

/** What a removal has done to a line, if nothing can pass it any more. */
export type Harm = "cuts" | "shorts";

/**
 * The engines get this, or its inverse, in place of ∞ or 0. From 0 Hz to light its immittance differs from any real
 * element's by more than rounding can show, and its square is still a number.
 */
const NEARLY_INFINITE = 1e30;

export function removes(value: number): boolean {
  return value === 0 || value === Infinity;
}

export function removedIn(parameters: readonly Parameter[], values: Values): string[] {
  return parameters.filter(({ name, role }) => role === "own" && removes(values[name])).map(({ name }) => name);
}

export function withStandIns(parameters: readonly Parameter[], values: ArrayLike<number>): ArrayLike<number> {
  const isRemoved = (parameter: Parameter | undefined, p: number): boolean =>
    removes(values[p]) && parameter?.role === "own";
  if (!parameters.some(isRemoved)) return values;
  return Array.from(values, (value, p) => (isRemoved(parameters[p], p) ? NEARLY_INFINITE ** (value ? 1 : -1) : value));
}
