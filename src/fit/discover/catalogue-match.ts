/** Which line of the catalogue a ladder is, and the form in which it is usually drawn. */
import type { Side } from "../../circuit/elements.js";
import { linesOf } from "../../circuit/models/catalogue.js";
import type { Line } from "../../circuit/models/line.js";
import { LINES } from "../../circuit/models/lines.js";
import { armOf, hasPoleAtZero, joined } from "../../circuit/reactance.js";
import { synthesize } from "../../extract/foster.js";
import { sum } from "../../network/numbers.js";
import { equivalentForms, reactanceIn, treeOf } from "./forms.js";
import { attempt, type Walk, withNeededLoss } from "./improve.js";
import { misfitOf, type Ranking } from "./merit.js";
import {
  asArm,
  type Group,
  groupsIn,
  isLeaf,
  type Ladder,
  leavesIn,
  leavesOf,
  lossesOf,
  lossless,
  reactiveIn,
  SIDES,
  shapeOf,
  sizeOf,
} from "./tree.js";
import type { Trial } from "./trial.js";

/** Least trees of one size have one of two reactances, which differ at 0 Hz. */
function isEquivalent(arm: Group, line: Line, side: Side): boolean {
  const size = reactiveIn(arm);
  if (size !== reactiveIn(treeOf(joined(line[side], side), {}))) return false;
  if (size === 0) return true;
  const [own, theirs] = [reactanceIn(arm, side), armOf(line, side)];
  return (
    hasPoleAtZero(own) === hasPoleAtZero(theirs) &&
    reactiveIn(equivalentForms(arm, side)[0] ?? arm) === size &&
    own.n.length === theirs.n.length &&
    own.d.length === theirs.d.length
  );
}

/** A resistor is mere loss if it is this many times below the cell's impedance in a chain, or above it across others. */
const LEAST_Q = 3;

function hasOnlyLoss(ladder: Ladder): boolean {
  const [l, c] = ["L", "C"].map((kind) => {
    const logs = leavesOf(ladder).flatMap((leaf) => (leaf.kind === kind ? [Math.log(leaf.value)] : []));
    return sum(logs) / logs.length;
  });
  const impedance = Math.exp((l - c) / 2);
  return SIDES.flatMap((side) => groupsIn(ladder[side])).every(({ join, parts }) =>
    parts
      .filter(isLeaf)
      .every(
        ({ kind, value }) => kind !== "R" || (join === "series" ? impedance / value : value / impedance) > LEAST_Q,
      ),
  );
}

/** The line that has the ladder's reactances, apart from its loss. */
export function catalogueLineOf(ladder: Ladder): { name: string; line: Line } | undefined {
  if (!hasOnlyLoss(ladder)) return undefined;
  const plain = lossless(ladder);
  return Object.keys(LINES)
    .map((name) => ({ name, line: linesOf(name, "lumped")[0] }))
    .find(({ line }) => SIDES.every((side) => isEquivalent(plain[side], line, side)));
}

function usualArm(arm: Group, side: Side, line?: Line): Group {
  if (!line || arm.parts.length === 0) return equivalentForms(arm, side)[0] ?? arm;
  const branch = joined(line[side], side);
  const tree = asArm(treeOf(branch, synthesize(branch, side, reactanceIn(arm, side))), side);
  return leavesIn(tree).every(({ value }) => value > 0) ? tree : arm;
}

/** Two forms fit alike if their mean squares are within this factor. */
const ALIKE = 1.02;

/** The catalogue's own form or else Foster's, unless the loss fits another better. */
export function inUsualForm(walk: Walk, trial: Trial, ranking: Ranking): Trial {
  const plain = lossless(trial.ladder);
  const line = walk.sides.length > 1 ? catalogueLineOf(plain)?.line : undefined;
  const usual = {
    ...plain,
    series: usualArm(plain.series, "series", line),
    shunt: usualArm(plain.shunt, "shunt", line),
  };
  if (SIDES.every((side) => shapeOf(usual[side]) === shapeOf(plain[side]))) return trial;
  const other = (lossesOf(trial.ladder) > 0 ? withNeededLoss : attempt)(walk, usual, trial.feeds);
  const isAlike = sizeOf(other.ladder) <= sizeOf(trial.ladder) && misfitOf(other) < ALIKE * misfitOf(trial) + 1e-14;
  return isAlike || ranking(other, trial) < 0 ? other : trial;
}
