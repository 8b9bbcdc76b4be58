/** The chosen ladder as a model with names, a description and a netlist. */
import type { Values } from "../../circuit/circuit.js";
import { type Branch, C, element, isElement, L, namesIn, RESISTOR, type Side } from "../../circuit/elements.js";
import { lossNamesOf, TAN_DELTA } from "../../circuit/loss.js";
import type { Line } from "../../circuit/models/line.js";
import { joined } from "../../circuit/reactance.js";
import { buildModel } from "../../io/circuit-spec.js";
import type { Discovered } from "../../io/result.js";
import { FINAL } from "../find/refine.js";
import { descend, explains, type Found } from "../find/search.js";
import { listOf, makeTask, type Task, valuesOf } from "../problem/task.js";
import { catalogueLineOf } from "./catalogue-match.js";
import { treeOf } from "./forms.js";
import { netlistOf } from "./netlist.js";
import {
  asArm,
  editedArm,
  type Group,
  groupsIn,
  isDispersive,
  isLeaf,
  type Ladder,
  type Leaf,
  leavesIn,
  leavesOf,
  type Part,
  SIDES,
  shapeOf,
  withLeaves,
} from "./tree.js";
import { formFor, type Setting, type Trial } from "./trial.js";

type Named = Leaf & { name?: string; resistance?: number };

const nameOf = (leaf: Leaf): string => (leaf as Named).name ?? "";

/** Rises with the frequency at which a tree resonates. */
function pitchOf(part: Part): number {
  const reactive = leavesIn(part).filter(({ kind }) => kind !== "R");
  return -reactive.reduce((total, { value }) => total + Math.log(value), 0) / Math.max(1, reactive.length);
}

/** L, C and R first, then the groups by size, and like ones from the lowest resonance up. */
function sorted(arm: Group, side: Side): Group {
  const rank = (part: Part): number =>
    isLeaf(part) ? "LCR".indexOf(part.kind) : 2 + leavesIn(part).filter(({ kind }) => kind !== "R").length;
  return editedArm(arm, side, (_, inner) =>
    isLeaf(inner)
      ? inner
      : { ...inner, parts: inner.parts.toSorted((a, b) => rank(a) - rank(b) || pitchOf(a) - pitchOf(b)) },
  );
}

const withoutResistors = (arm: Group, side: Side): Group =>
  editedArm(arm, side, (_, inner) => (isLeaf(inner) && inner.kind === "R" ? undefined : inner));

const plainShape = (part: Part): string => shapeOf(part).replaceAll("Ls", "L");

/** Pairs the elements of two trees of one shape. */
function pairs(part: Part, branch: Branch): [Leaf, string][] {
  if (!isElement(branch) && branch.parts.length === 1) return pairs(part, branch.parts[0]);
  if (!isLeaf(part) && part.parts.length === 1) return pairs(part.parts[0], branch);
  if (isLeaf(part) || isElement(branch)) return [[part as Leaf, namesIn(branch)[0]]];
  const left = [...branch.parts];
  return part.parts.flatMap((inner) => {
    const twin = left.findIndex((one) => shapeOf(treeOf(one, {})) === plainShape(inner));
    return pairs(inner, left.splice(twin, 1)[0]);
  });
}

/** The line's own names, if the ladder has its very trees. */
function catalogueNames(ladder: Ladder, line: Line): Map<Leaf, string> | undefined {
  const arms = SIDES.map((side) => ({
    own: withoutResistors(ladder[side], side),
    theirs: joined(line[side], side),
    side,
  }));
  const isSame = arms.every(({ own, theirs, side }) => plainShape(own) === shapeOf(asArm(treeOf(theirs, {}), side)));
  return isSame ? new Map(arms.flatMap(({ own, theirs }) => pairs(own, theirs))) : undefined;
}

/** The catalogue's names, or else L_s1, C_s1, … in the series arm and L_p1, … in the shunt branch. A one-port has L_1, …. */
function withNames(ladder: Ladder, line: Line | undefined, isOnePort: boolean): Ladder {
  const names = (line && catalogueNames(ladder, line)) ?? new Map<Leaf, string>();
  for (const side of SIDES) {
    const counts = { L: 0, C: 0, R: 0 };
    const mark = isOnePort ? "" : side === "series" ? "s" : "p";
    for (const leaf of leavesIn(ladder[side]))
      if (!names.has(leaf)) names.set(leaf, `${leaf.kind}_${mark}${++counts[leaf.kind]}`);
  }
  return withLeaves(ladder, (leaf): Named => ({ ...leaf, name: names.get(leaf) }));
}

/** With dispersive loss each inductor has a constant resistance of its own, which a resistor in its chain becomes. */
function withResistorsAbsorbed(ladder: Ladder): Ladder {
  const chains = SIDES.flatMap((side) => groupsIn(ladder[side])).filter(({ join }) => join === "series");
  const couples = chains.flatMap(({ parts }) => {
    const [inductor, resistor] = ["L", "R"].map((kind) => parts.filter(isLeaf).find((leaf) => leaf.kind === kind));
    return inductor && resistor ? [{ inductor, resistor }] : [];
  });
  return withLeaves(ladder, (leaf): Named | undefined => {
    if (couples.some(({ resistor }) => resistor === leaf)) return undefined;
    return { ...leaf, resistance: couples.find(({ inductor }) => inductor === leaf)?.resistor.value };
  });
}

function valuesIn(ladder: Ladder): Values {
  const all = leavesOf(ladder).flatMap((leaf: Named) => {
    const { constant, skin } = lossNamesOf(nameOf(leaf));
    return [
      [nameOf(leaf), leaf.value],
      [constant, leaf.resistance],
      [skin, leaf.skin],
    ];
  });
  return Object.fromEntries([...all, [TAN_DELTA, ladder.tanDelta]].filter(([, value]) => value !== undefined));
}

function branchOf(part: Part): Branch {
  if (!isLeaf(part)) return { join: part.join, parts: part.parts.map(branchOf) };
  return part.kind === "R" ? element(RESISTOR, nameOf(part)) : (part.kind === "L" ? L : C)(nameOf(part));
}

function lineOf(series: Group, shunt: Group, typical: Values): Line {
  return { series: series.parts.map(branchOf), shunt: shunt.parts.map(branchOf), typical };
}

/** As the catalogue writes it, like L_s1 + (L_s2 ∥ C_s1). */
function formulaOf({ join, parts }: Group): string {
  if (parts.length === 1 && !isLeaf(parts[0])) return formulaOf(parts[0]);
  return parts
    .map((part) => (isLeaf(part) ? nameOf(part) : `(${formulaOf(part)})`))
    .join(join === "series" ? " + " : " ∥ ");
}

/** With an empty arm all layouts are one, which the T stands for. */
function settled(ladder: Ladder, { options }: Setting): Ladder {
  const isOneArm = options.cell === undefined && SIDES.some((side) => ladder[side].parts.length === 0);
  const layout = isOneArm ? ({ cell: "t" } as const) : ladder.layout;
  return { ...ladder, layout, series: sorted(ladder.series, "series"), shunt: sorted(ladder.shunt, "shunt") };
}

/** The result is the netlist's own fit, on every point, so that a saved case holds exactly what was judged. */
export function named(setting: Setting, trial: Trial): Found {
  const { input, options } = setting;
  const isOnePort = input.network.ports === 1;
  const dispersive = isDispersive(trial.ladder);
  const match = isOnePort ? undefined : catalogueLineOf(trial.ladder);
  const bare = settled(dispersive ? withResistorsAbsorbed(trial.ladder) : trial.ladder, setting);
  const ladder = withNames(bare, match?.line, isOnePort);
  const form = { ...formFor(setting, ladder), loss: leavesOf(ladder).some(({ kind }) => kind === "R") };
  const start = valuesIn(ladder);
  const line = lineOf(ladder.series, ladder.shunt, start);
  const discovered: Discovered = {
    series: formulaOf(ladder.series),
    ...(isOnePort ? {} : { shunt: formulaOf(ladder.shunt) }),
    catalogue: match?.name ?? null,
  };
  const taskAt = (values: Values): Task => {
    const model = { ...buildModel({ ...form, netlist: netlistOf(line, form, values, discovered) }), discovered };
    const absent = model.circuit.parameters.map(({ name }) => name).filter((name) => !(name in start));
    return makeTask(input, model, { ...options, absent });
  };
  const first = taskAt(start);
  const solution = descend(first, (data) => data, listOf(first, start, trial.feeds), FINAL);
  const task = taskAt(valuesOf(first, solution.values[0]));
  return { task, solution, explained: explains(task, solution), rivals: [] };
}
