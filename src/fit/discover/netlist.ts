/** A discovered cell as a subcircuit that `--model` reads back. Its parameters are a whole cell's totals. */
import { plainCell } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import type { Form } from "../../circuit/form.js";
import type { Line } from "../../circuit/models/line.js";
import type { Discovered } from "../../io/result.js";
import { blockText, numberText } from "../../io/spice/deck.js";
import { stageCards } from "../../io/spice/stages.js";

export function netlistOf(line: Line, form: Form, values: Values, { shunt, catalogue }: Discovered): string {
  const isOnePort = shunt === undefined;
  // With one arm empty, the other stands whole.
  const isWhole = line.series.length === 0 || line.shunt.length === 0;
  const { stages, parameters } = plainCell([line], isWhole ? { cell: "l" } : form);
  const names = Object.fromEntries(parameters.map(({ name }) => [name, name]));
  const pins = isOnePort ? ["p1"] : ["p1", "p2"];
  const { cards } = stageCards(stages, isOnePort ? ["p1", "0"] : pins, { values, names });
  const params = parameters.map(({ name }): [string, string] => [name, numberText(values[name])]);
  const header = [
    `* Discovered by cellfit${catalogue ? `: the ${catalogue} cell` : ""}`,
    ...(form.dispersive ? ["* Its loss changes with frequency, and is added by --dispersive."] : []),
  ];
  return `${[...header, blockText({ name: "cell", pins, params, cards })].join("\n")}\n`;
}
