/** Whether a netlist survives values of 0 or ∞. */
import type { Values } from "../circuit.js";
import { GROUND } from "../engine/plan.js";
import type { Harm } from "../removal.js";
import type { Elaborated } from "./circuit.js";
import type { Part } from "./elaborate.js";
import { type Flat, flatOf, standsFor } from "./flat.js";

/** For each line, whether elements join its two ports without passing ground or another port. A one-port needs an element. */
function wholeLines({ ports, edges, lines }: Flat): boolean[] {
  const links = [...edges.map(({ from, to }) => [from, to]), ...lines.map(({ nodes }) => nodes)];
  return ports.flatMap((port, k) => {
    if (k % 2 === 1) return [];
    if (port === GROUND || k + 1 === ports.length) return port !== GROUND && links.flat().includes(port);
    const reached = new Set([port]);
    for (const node of reached) {
      const isPassable = node === port || (node !== GROUND && !ports.includes(node));
      if (isPassable) for (const next of links.filter((link) => link.includes(node)).flat()) reached.add(next);
    }
    return ports[k + 1] !== GROUND && reached.has(ports[k + 1]);
  });
}

/** Only an R, an L or a C may be infinite, and a coupled inductor's mutual inductance would be so too. */
function hasNoValue({ element, values, items }: Part): boolean {
  if ("RLC".includes(element.kind)) return Number.isNaN(values[0].value);
  return items.some(({ values: [size] }) => !Number.isFinite(size.value));
}

/** What these values do that the netlist's own do not: harm a line, or leave the element of this label without a value. */
export function harmTo(netlist: Elaborated, values: Values): Harm | { label: string } | undefined {
  const { parameters, formulas, instances, given } = netlist;
  const [before, after] = [given, { ...given, ...values }].map((each) => {
    formulas.update(parameters.map(({ name }) => each[name]));
    const flat = flatOf(instances);
    return flat ? wholeLines(flat) : [];
  });
  const parts = instances.flatMap((instance) => instance.parts);
  const lost = parts.find(hasNoValue);
  if (lost) return lost.element;
  if (!before.some((wasWhole, line) => wasWhole && !after[line])) return undefined;
  return parts.some((part) => standsFor(part) === "open" && part.values[0].parameters.length > 0) ? "cuts" : "shorts";
}
