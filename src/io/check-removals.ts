/** Refuses values of 0 or ∞ that leave no circuit. */
import type { Values } from "../circuit/circuit.js";
import { elaborated } from "../circuit/netlist/circuit.js";
import { harmTo } from "../circuit/netlist/harm.js";
import { harmToLine } from "../circuit/present.js";
import { removedIn } from "../circuit/removal.js";
import { usageError } from "../network/errors.js";
import type { Model } from "./circuit-spec.js";
import { readNetlist } from "./spice/read.js";

const CAUSES = {
  cuts: "cuts the line, so nothing passes",
  shorts: "shorts the line to ground, so nothing passes",
};
const WAY_OUT = "An inductor or a resistor of 0 is a wire, and one of inf is open; a capacitor is the other way round.";

/** `values` may be some of the model's only. */
export function checkRemovals(
  { form, circuit, description, netlist = "" }: Model,
  values: Values,
  place: string,
): void {
  const removed = removedIn(circuit.parameters, values);
  if (removed.length === 0) return;
  const own = description ? undefined : elaborated(readNetlist(netlist, form.model), false);
  const harmOf = (names: readonly string[]): ReturnType<typeof harmTo> => {
    const gone = Object.fromEntries(names.map((name) => [name, values[name]]));
    return own ? harmTo(own, gone) : description?.lines.map((line) => harmToLine(line, gone)).find(Boolean);
  };
  if (!harmOf(removed)) return;
  const blamed = removed.reduce((left, name) => {
    const fewer = left.filter((other) => other !== name);
    return harmOf(fewer) ? fewer : left;
  }, removed);
  const harm = harmOf(blamed);
  const cause =
    typeof harm === "string"
      ? `${CAUSES[harm]}. ${WAY_OUT}`
      : `leaves ${harm?.label} without a value. Take the element out of the netlist instead.`;
  const settings = blamed.map((name) => `${name}=${values[name] ? "inf" : 0}`).join(" with ");
  throw usageError(`${place}: in ${form.model}, ${settings} ${cause}`);
}
