/** A ladder as a model, and its fit to the data. */
import { cellCircuit } from "../../circuit/built-in.js";
import { type Cell, cellOfLines } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import { type Branch, CAPACITOR, CONDUCTANCE, element, INDUCTOR, RESISTOR } from "../../circuit/elements.js";
import type { FixturePort } from "../../circuit/fixture/fixture.js";
import { type Form, withDefaults } from "../../circuit/form.js";
import { lossNamesOf, TAN_DELTA } from "../../circuit/loss.js";
import { onePortCircuit } from "../../circuit/one-port.js";
import { DISCOVER, type Model } from "../../io/circuit-spec.js";
import { type Refinement, refine } from "../find/refine.js";
import { explains, type Found } from "../find/search.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";
import { fixtureOf, listOf, makeTask, type Task, valuesOf } from "../problem/task.js";
import { isDispersive, isLeaf, type Join, type Ladder, type Leaf, type Part, withLeaves } from "./tree.js";

/** What is being fitted. */
export interface Setting {
  input: Prepared;
  options: CaseOptions & { cells: number };
}

export type Feeds = readonly Partial<FixturePort>[];

export interface Trial extends Found {
  /** With the fitted values. */
  ladder: Ladder;
  feeds: Feeds;
  /** The name of each of the ladder's elements in the task. */
  names: Map<Leaf, string>;
}

export function formFor({ options }: Setting, ladder: Ladder): Form {
  const { cells, referenceFrequency } = options;
  return withDefaults({
    model: DISCOVER,
    ...ladder.layout,
    dispersive: isDispersive(ladder),
    referenceFrequency,
    cells,
  });
}

function modelFor({ input }: Setting, form: Form, cell: Cell): Model {
  return { form, circuit: input.network.ports === 1 ? onePortCircuit(cell) : cellCircuit(cell, form.cells), given: {} };
}

/** A resistor across other parts is fitted as a conductance. So every loss can come to rest at 0, and come back. */
function describe(ladder: Ladder, form: Form): { cell: Cell; values: Values; names: Map<Leaf, string> } {
  const values: Values = ladder.tanDelta === undefined ? {} : { [TAN_DELTA]: ladder.tanDelta };
  const names = new Map<Leaf, string>();
  const branchOf = (part: Part, around: Join): Branch => {
    if (!isLeaf(part)) return { join: part.join, parts: part.parts.map((inner) => branchOf(inner, part.join)) };
    const law = { L: INDUCTOR, C: CAPACITOR, R: around === "series" ? RESISTOR : CONDUCTANCE }[part.kind];
    const name = `${part.kind}_${names.size}`;
    names.set(part, name);
    values[name] = law === CONDUCTANCE ? 1 / part.value : part.value;
    if (part.skin !== undefined) values[lossNamesOf(name).skin] = part.skin;
    return element(law, name);
  };
  const [series, shunt] = [ladder.series, ladder.shunt].map(({ join, parts }) =>
    parts.map((one) => branchOf(one, join)),
  );
  const cell = cellOfLines([{ series, shunt, typical: {} }], form);
  for (const parameter of cell.parameters)
    if (parameter.unit === "Ω" || parameter.unit === "S") parameter.role = "loss";
  return { cell, values, names };
}

/** A ladder's task, and its values as that task lists them. The elements `held` have slopes, and are not fitted. */
export function posed(
  setting: Setting,
  ladder: Ladder,
  feeds: Feeds,
  held: readonly Leaf[] = [],
): { task: Task; list: Float64Array; names: Map<Leaf, string> } {
  const form = formFor(setting, ladder);
  const { cell, values, names } = describe(ladder, form);
  const unused = cell.parameters.map(({ name }) => name).filter((name) => !(name in values));
  const absent = [...unused, ...held.map((leaf) => names.get(leaf) as string)];
  const task = makeTask(setting.input, modelFor(setting, form, cell), { ...setting.options, absent });
  const list = listOf(task, values, feeds);
  cell.parameters.forEach(({ name }, index) => {
    list[index] = values[name] ?? 0;
  });
  return { task, list, names };
}

/** A tolerance of this share of the cost is about 1 in χ². */
const TRIAL: Refinement = { rounds: 40, tolerance: 1e-3, balanced: false };

/** The fit from the ladder's values. A loss that has come to rest at 0 is taken out. */
export function tried(setting: Setting, start: Ladder, from: Feeds): Trial {
  const { task, list, names } = posed(setting, start, from);
  const solution = refine(task.subjects, task.unknowns, [list], TRIAL);
  const values = valuesOf(task, solution.values[0]);
  const feeds = fixtureOf(task, solution.values[0])?.ports ?? [];
  const renamed = new Map<Leaf, string>();
  const ladder = withLeaves({ ...start, tanDelta: values[TAN_DELTA] || undefined }, (leaf, around) => {
    const name = names.get(leaf) as string;
    if (values[name] === 0) return undefined;
    const value = leaf.kind === "R" && around === "parallel" ? 1 / values[name] : values[name];
    const skin = leaf.skin !== undefined && values[lossNamesOf(name).skin];
    const fitted: Leaf = { kind: leaf.kind, value, ...(skin ? { skin } : {}) };
    renamed.set(fitted, name);
    return fitted;
  });
  return { task, solution, explained: explains(task, solution), rivals: [], ladder, feeds, names: renamed };
}
