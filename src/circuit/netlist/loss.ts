/** Gives a netlist's capacitors, inductors and lines the loss that the built-in models have with `dispersive`. */
import type { Parameter } from "../circuit.js";
import { CAPACITOR, DIELECTRIC, INDUCTOR, RESISTOR, SKIN } from "../elements.js";
import type { Quantity } from "../engine/immittance.js";
import { lossNamesOf, TAN_DELTA } from "../loss.js";
import type { Instance, Item, Part } from "./elaborate.js";
import { parametersBehind } from "./fitted.js";
import type { Formulas } from "./formulas.js";
import type { Element, Netlist } from "./netlist.js";

export interface Fitted {
  parameter: Parameter;
  quantity: Quantity;
}

/** The resistances of so much inductance, or of so much delay. */
interface Conductor {
  whole: Quantity;
  constant: Quantity;
  skin: Quantity;
}

function namesIn({ globals, subcircuits }: Netlist, own: readonly Fitted[]): Set<string> {
  const groups = [globals, ...[...subcircuits.values()].flatMap(({ defaults, locals }) => [defaults, locals])];
  return new Set([
    ...groups.flatMap((group) => [...group.keys()]),
    ...own.map(({ parameter }) => parameter.name.toLowerCase()),
  ]);
}

/** Changes the parts' items, and returns the parameters that this adds. */
export function addLoss(
  netlist: Netlist,
  instances: Instance[],
  formulas: Formulas,
  own: readonly Fitted[],
): Parameter[] {
  const added: Parameter[] = [];
  const taken = namesIn(netlist, own);
  const newValue = (name: string, unit: string, lossOf?: string): Quantity => {
    if (taken.has(name.toLowerCase())) return newValue(`${name}_`, unit, lossOf);
    taken.add(name.toLowerCase());
    added.push({ name, unit, role: "loss", ...(lossOf === undefined ? {} : { lossOf }) });
    return formulas.parameter(0);
  };

  const conductors = new Map<Fitted | Element, Conductor>();
  /** That of the one fitted inductance or delay that sets `extent`, or else the element's own. */
  const conductorOf = (element: Element, extent: Quantity, unit: string): Conductor => {
    const setters = parametersBehind(extent).filter((p) => own[p].parameter.unit === unit);
    const setter = setters.length === 1 ? own[setters[0]] : undefined;
    const known = conductors.get(setter ?? element);
    if (known) return known;
    const names = lossNamesOf(setter?.parameter.name ?? element.label.replace(/\W/g, "_"));
    const lossOf = unit === "H" ? setter?.parameter.name : undefined;
    const [constant, skin] = [names.constant, names.skin].map((name) => newValue(name, "Ω", lossOf));
    const conductor = { whole: setter?.quantity ?? extent, constant, skin };
    conductors.set(setter ?? element, conductor);
    return conductor;
  };

  const resistancesOf = ({ element, values }: Part): Item[] => {
    const [extent, unit] = element.kind === "T" ? [values[1], "s"] : [values[0], "H"];
    // An inductance of 0 is a way to write a wire.
    if (extent.value === 0 && extent.parameters.length === 0) return [];
    const { whole, constant, skin } = conductorOf(element, extent, unit);
    const share = extent === whole ? formulas.constant(1) : formulas.apply("abs", formulas.apply("/", extent, whole));
    return [
      { law: RESISTOR, values: [formulas.apply("*", share, constant)] },
      { law: SKIN, values: [formulas.apply("*", share, skin)] },
    ];
  };

  // A mutual inductance has no conductor of its own.
  const parts = instances.flatMap((instance) => instance.parts).filter(({ element }) => element.kind !== "K");
  for (const part of parts) if (part.items[0]?.law === INDUCTOR) part.items.push(...resistancesOf(part));
  const capacitors = parts.flatMap(({ items }) => items).filter(({ law }) => law === CAPACITOR);
  const tanDelta = capacitors.length > 0 ? [newValue(TAN_DELTA, "")] : [];
  for (const item of capacitors) Object.assign(item, { law: DIELECTRIC, values: [...item.values, ...tanDelta] });
  return added;
}
