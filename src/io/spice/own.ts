/** A user's netlist, written again with its fitted values. */
import type { Values } from "../../circuit/circuit.js";
import type { Expression } from "../../circuit/netlist/expression.js";
import { fittedDefinitions } from "../../circuit/netlist/fitted.js";
import type { Definition, Definitions, Element, Subcircuit } from "../../circuit/netlist/netlist.js";
import type { Model } from "../circuit-spec.js";
import { type Block, type Card, numberText, settings, withLeaks } from "./deck.js";
import { readNetlist } from "./read.js";

function expressionText(expression: Expression): string {
  if (typeof expression === "number") return expression < 0 ? `(${numberText(expression)})` : numberText(expression);
  if ("name" in expression) return expression.name;
  const parts = expression.of.map(expressionText);
  const { operation } = expression;
  return "+-*/".includes(operation)
    ? `(${parts.join(operation)})`
    : `${operation === "^" ? "pow" : operation}(${parts.join(",")})`;
}

function valueText(expression: Expression): string {
  return typeof expression === "number" ? numberText(expression) : `{${expressionText(expression)}}`;
}

/** The last block is the cell. */
export function ownBlocks(
  { netlist: text = "", form }: Model,
  values: Values,
): { globals: [string, string][]; blocks: Block[] } {
  const netlist = readNetlist(text, form.model);
  const fitted = new Map<Definition, number>(
    fittedDefinitions(netlist).map(({ definition, parameter }) => [definition, values[parameter.name]]),
  );
  const pairs = (definitions: Definitions = new Map()): [string, string][] =>
    [...definitions.values()].map((definition) => [
      definition.label,
      valueText(fitted.get(definition) ?? definition.value),
    ]);
  const nameOf = (target = ""): string =>
    `cellfit_${target.replace(/\W/g, "_")}_${netlist.subcircuits.get(target)?.line}`;
  const cardOf = ({ kind, label, nodes, values: [first, second], target, settings: given }: Element): Card => {
    if (kind === "X")
      return { label, nodes, rest: `${nameOf(target)}${given?.size ? ` params: ${settings(pairs(given))}` : ""}` };
    return { label, nodes, rest: kind === "T" ? `Z0=${valueText(first)} TD=${valueText(second)}` : valueText(first) };
  };
  const blockOf = ({ label, pins, defaults, locals, elements }: Subcircuit): Block =>
    withLeaks({
      name: nameOf(label.toLowerCase()),
      pins,
      params: pairs(defaults),
      locals: pairs(locals),
      cards: elements.map(cardOf),
    });
  const inner = [...netlist.subcircuits.values()].filter((subcircuit) => subcircuit !== netlist.top);
  return { globals: pairs(netlist.globals), blocks: [...inner, netlist.top].map(blockOf) };
}
