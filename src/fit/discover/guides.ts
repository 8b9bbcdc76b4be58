/** Behind unknown feeds, and in a board of several cells, the arms cannot be read directly. The catalogue's lines show the way. */
import { linesOf } from "../../circuit/models/catalogue.js";
import { LINES } from "../../circuit/models/lines.js";
import { joined } from "../../circuit/reactance.js";
import { buildModel } from "../../io/circuit-spec.js";
import { search } from "../find/search.js";
import { fixtureOf, makeTask, valuesOf } from "../problem/task.js";
import { treeOf } from "./forms.js";
import { asArm, type Ladder, type Layout, SIDES } from "./tree.js";
import type { Feeds, Setting } from "./trial.js";

export interface Guide {
  ladder: Ladder;
  feeds: Feeds;
}

export function needsGuide({ options }: Setting, { cell }: Layout): boolean {
  return options.feeds === "auto" || (options.cells > 1 && cell !== "l");
}

/** Each line's quick fit, the closest first. One that leaves only noise ends the search. */
export function guidesFor({ input, options }: Setting, layout: Layout): Guide[] {
  const guides: (Guide & { cost: number })[] = [];
  for (const model of Object.keys(LINES)) {
    const [line] = linesOf(model, "lumped");
    if (Object.keys(line.typical).length >= input.network.frequency.length) continue;
    const task = makeTask(input, buildModel({ model, ...layout, host: "lumped", cells: options.cells }), options);
    const { solution, explained } = search(task, "quick");
    const [list] = solution.values;
    const [series, shunt] = SIDES.map((side) => asArm(treeOf(joined(line[side], side), valuesOf(task, list)), side));
    guides.push({ ladder: { layout, series, shunt }, feeds: fixtureOf(task, list)?.ports ?? [], cost: solution.cost });
    if (explained) break;
  }
  return guides.sort((a, b) => a.cost - b.cost);
}
