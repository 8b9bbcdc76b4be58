/** Which of a netlist's numbers are fitted, and what they are called. */
import { errorAt } from "../../network/errors.js";
import type { Parameter } from "../circuit.js";
import type { Quantity } from "../engine/immittance.js";
import { elaborate, type Instance, type Part } from "./elaborate.js";
import { constantOf, isConstant } from "./expression.js";
import { Formulas } from "./formulas.js";
import type { Definition, Netlist } from "./netlist.js";

export interface Seeded {
  own: { definition: Definition; parameter: Parameter; quantity: Quantity }[];
  formulas: Formulas;
  instances: Instance[];
}

export const MOST_VALUES = 100;

const UNITS: Record<string, string[]> = { R: ["Ω"], L: ["H"], C: ["F"], T: ["Ω", "s"] };

function sizesOf({ items }: Part): Quantity[] {
  return items.map(({ values }) => values[0]);
}

/** The parameters that change it, at the values in hand. */
export function parametersBehind({ parameters, slopes }: Quantity): number[] {
  return parameters.filter((_, k) => slopes[k]);
}

/** An element that changes by less than this power of a parameter is only trimmed by it, as a capacitor is by its tan δ. */
const TRIM = 0.25;

/** A parameter has an element's unit if that element is proportional to it, and others at most trim it. */
function unitsIn(parts: readonly Part[], starts: readonly number[]): Map<number, string> {
  const units = new Map<number, string>();
  for (const { element, values } of parts) {
    values.forEach((quantity, i) => {
      const unit = UNITS[element.kind]?.[i];
      const powerOf = (of: number): number =>
        (quantity.slopes[quantity.parameters.indexOf(of)] * starts[of]) / quantity.value;
      const [p, other] = parametersBehind(quantity).filter((each) => !(Math.abs(powerOf(each)) < TRIM));
      const power = powerOf(p);
      if (unit && other === undefined && Math.abs(power - 1) < 1e-9 && !units.has(p)) units.set(p, unit);
    });
  }
  return units;
}

/** A netlist in which each of these definitions is a parameter, in order. */
function seeded(
  netlist: Netlist,
  definitions: readonly Definition[],
): Omit<Seeded, "own"> & { quantities: Quantity[] } {
  const formulas = new Formulas();
  const quantities = definitions.map(({ value }) => formulas.parameter(constantOf(value)));
  const instances = elaborate(netlist, formulas, new Map(definitions.map((one, p) => [one, quantities[p]])));
  return { formulas, instances, quantities };
}

/** Fitted is every .param and default of the top subcircuit that is a plain number and that some element depends on. */
export function withFitted(netlist: Netlist): Seeded {
  const { globals, top, subcircuits } = netlist;
  const owned = [
    ...[globals, top.defaults, top.locals].flatMap((group) =>
      [...group.values()].map((definition) => ({ definition, owner: top })),
    ),
    ...[...subcircuits.values()].flatMap((owner) =>
      owner === top ? [] : [...owner.locals.values()].map((definition) => ({ definition, owner })),
    ),
  ].filter(({ definition }) => isConstant(definition.value));
  if (owned.length > MOST_VALUES) {
    const { line } = owned[MOST_VALUES].definition;
    throw errorAt(netlist.file, line, `a netlist may have at most ${MOST_VALUES} values to fit.`);
  }
  const definitionsOf = (list: typeof owned): Definition[] => list.map(({ definition }) => definition);
  const trial = seeded(netlist, definitionsOf(owned));
  const starts = trial.quantities.map(({ value }) => value);
  const parts = trial.instances.flatMap((instance) => instance.parts);
  const bad = parts.find((part) => sizesOf(part).some(({ value }) => !Number.isFinite(value)));
  if (bad) throw errorAt(netlist.file, bad.element.line, `the value of ${bad.element.label} is not a finite number.`);
  const felt = new Set(parts.flatMap(sizesOf).flatMap(parametersBehind));
  const units = unitsIn(parts, starts);
  const used = owned.map((entry, p) => ({ ...entry, p })).filter(({ p }) => felt.has(p));
  const taken = new Set<string>();
  const { formulas, instances, quantities } =
    used.length === owned.length ? trial : seeded(netlist, definitionsOf(used));
  const own = used.map(({ definition, owner, p }, k): Seeded["own"][number] => {
    const isTwin = used.some(
      (other) => other.p !== p && other.definition.label.toLowerCase() === definition.label.toLowerCase(),
    );
    let name = isTwin && owner !== top ? `${owner.label.replace(/\W/g, "_")}_${definition.label}` : definition.label;
    while (taken.has(name.toLowerCase())) name += "_";
    taken.add(name.toLowerCase());
    return { definition, quantity: quantities[k], parameter: { name, unit: units.get(p) ?? "", role: "own" } };
  });
  return { own, formulas, instances };
}
