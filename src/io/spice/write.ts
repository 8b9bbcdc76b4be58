/** Any circuit as a subcircuit named cellfit, with its pins in port order. */
import type { Values } from "../../circuit/circuit.js";
import { fittedDefinitions } from "../../circuit/netlist/circuit.js";
import { isGround } from "../../circuit/netlist/elaborate.js";
import type { Expression } from "../../circuit/netlist/expression.js";
import type { Definition, Definitions, Element, Subcircuit } from "../../circuit/netlist/netlist.js";
import { oneLine } from "../../network/errors.js";
import { range } from "../../network/numbers.js";
import { counted, formatHz } from "../../network/quantity.js";
import type { Model } from "../circuit-spec.js";
import { builtInBlocks } from "./built-in.js";
import { type Block, blockText, type Card, numberText, repeated, settings, withLeaks } from "./deck.js";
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

/** The user's own netlist with the fitted values in place. The last block is the cell. */
function ownBlocks(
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

/** `top` is the highest frequency at which a distributed host has to hold. */
export function writeNetlist(model: Model & { values: Values }, top: number, comments: readonly string[]): string {
  const { form, values, circuit } = model;
  const { globals, blocks } =
    model.netlist === undefined
      ? { globals: [], blocks: builtInBlocks(form, values, "cellfit_cell", top) }
      : ownBlocks(model, values);
  const cell = blocks[blocks.length - 1];
  const pins = range(circuit.ports).map((port) => `p${port + 1}`);
  const all =
    form.cells === 1 && !cell.pins.some(isGround)
      ? [...blocks.slice(0, -1), { ...cell, name: "cellfit" }]
      : [...blocks, ...repeated(cell, form.cells, "cellfit", pins)];
  const shape =
    form.host === "distributed"
      ? `distributed host, in sections that hold up to ${formatHz(top)}`
      : `${form.cell === "t" ? "T" : "pi"} cell`;
  const header = [
    `Written by cellfit: ${form.model}, ${model.netlist === undefined ? `${shape}, ` : ""}${counted(form.cells, "cell")}`,
    ...comments.map((comment) => `"${comment}"`),
    circuit.ports === 4 ? "Pins: generator in, generator out, near end, far end" : "Pins: in port order",
    "Elements named Rdc, Cdc and Rloop only help the simulator to its operating point.",
  ];
  const lines = [
    ...header.map((line) => `* ${oneLine(line)}`),
    ...globals.map((global) => `.param ${settings([global])}`),
  ];
  return `${[lines.join("\n"), ...all.map(blockText)].join("\n\n")}\n`;
}
