/** A discovered circuit in words. */
import type { Discovered } from "../io/result.js";

/** `form` describes the cell, which counts only if it has both its arms. */
export function describeDiscovered({ series, shunt }: Discovered, form: string): string {
  if (shunt === undefined) return "a one-port";
  if (series && shunt) return form;
  return series ? "a series arm alone" : "a shunt branch alone";
}

export function discoveredLines({ series, shunt, catalogue }: Discovered): string[] {
  if (shunt === undefined) return [`Circuit: ${series}`];
  return [
    ...(series ? [`Series arm: ${series}`] : []),
    ...(shunt ? [`Shunt branch: ${shunt}`] : []),
    `Catalogue: ${catalogue === null ? "no built-in model is this cell" : `this circuit is the ${catalogue} cell`}`,
  ];
}
