/** A cell whose circuit is still open: two trees of elements that carry their values, and the ways to edit them. */
import type { Side } from "../../circuit/elements.js";
import type { Form } from "../../circuit/form.js";

export type Join = "series" | "parallel";

export interface Leaf {
  kind: "L" | "C" | "R";
  value: number;
  /** An inductor's skin resistance at the reference frequency. */
  skin?: number;
}

export interface Group {
  join: Join;
  parts: Part[];
}

export type Part = Leaf | Group;

export type Layout = Pick<Form, "cell" | "reversed">;

/** The series arm is a chain and the shunt branch a parallel group, so either may be empty. A one-port is a series arm. */
export interface Ladder extends Record<Side, Group> {
  layout: Layout;
  tanDelta?: number;
}

export const SIDES: readonly Side[] = ["series", "shunt"];
export const JOINS: Record<Side, Join> = { series: "series", shunt: "parallel" };

export const isLeaf = (part: Part): part is Leaf => "kind" in part;
export const opposite = (join: Join): Join => (join === "series" ? "parallel" : "series");

export function leavesIn(part: Part): Leaf[] {
  return isLeaf(part) ? [part] : part.parts.flatMap(leavesIn);
}

export function leavesOf({ series, shunt }: Ladder): Leaf[] {
  return [...leavesIn(series), ...leavesIn(shunt)];
}

export function groupsIn(part: Part): Group[] {
  return isLeaf(part) ? [] : [part, ...part.parts.flatMap(groupsIn)];
}

export function reactiveIn(part: Part): number {
  return leavesIn(part).filter(({ kind }) => kind !== "R").length;
}

/** How many values of loss it has. */
export function lossesOf(ladder: Ladder): number {
  const own = leavesOf(ladder).filter(({ kind, skin }) => kind === "R" || skin !== undefined);
  return own.length + Number(ladder.tanDelta !== undefined);
}

export function sizeOf(ladder: Ladder): number {
  return reactiveIn(ladder.series) + reactiveIn(ladder.shunt) + lossesOf(ladder);
}

export function isDispersive(ladder: Ladder): boolean {
  return ladder.tanDelta !== undefined || leavesOf(ladder).some(({ skin }) => skin !== undefined);
}

/** What a part comes to within a group of this join: no group is left that is empty, has one part, or could be merged. */
function partsIn(part: Part, join: Join): Part[] {
  if (isLeaf(part)) return [part];
  const parts = part.parts.flatMap((inner) => partsIn(inner, part.join));
  if (parts.length === 1) return partsIn(parts[0], join);
  return part.join === join || parts.length === 0 ? parts : [{ join: part.join, parts }];
}

export function asArm(part: Part, side: Side): Group {
  return { join: JOINS[side], parts: partsIn(part, JOINS[side]) };
}

/** Gets a part as it was, the same with its own parts edited, and the join around it. Nothing takes the part out. */
export type Edit = (part: Part, inner: Part, around: Join) => Part | undefined;

function editedPart(part: Part, edit: Edit, around: Join): Part[] {
  const inner = isLeaf(part) ? part : { ...part, parts: part.parts.flatMap((one) => editedPart(one, edit, part.join)) };
  const result = edit(part, inner, around);
  return result ? [result] : [];
}

export function editedArm(arm: Group, side: Side, edit: Edit): Group {
  return asArm({ join: arm.join, parts: editedPart(arm, edit, opposite(arm.join)) }, side);
}

export function edited(ladder: Ladder, edit: Edit): Ladder {
  return { ...ladder, series: editedArm(ladder.series, "series", edit), shunt: editedArm(ladder.shunt, "shunt", edit) };
}

export function withLeaves(ladder: Ladder, change: (leaf: Leaf, around: Join) => Part | undefined): Ladder {
  return edited(ladder, (part, inner, around) => (isLeaf(part) ? change(part, around) : inner));
}

/** A part that leaves a chain is shorted, and one that leaves a parallel group is opened. */
export function without(ladder: Ladder, gone: Part): Ladder {
  return edited(ladder, (part, inner) => (part === gone ? undefined : inner));
}

export function lossless(ladder: Ladder): Ladder {
  const plain = withLeaves(ladder, ({ kind, value }) => (kind === "R" ? undefined : { kind, value }));
  return { ...plain, tanDelta: undefined };
}

/** The same for two trees that differ only in their values and in the order of their parts. */
export function shapeOf(part: Part): string {
  if (isLeaf(part)) return part.skin === undefined ? part.kind : `${part.kind}s`;
  return `(${part.parts
    .map(shapeOf)
    .sort()
    .join(part.join === "series" ? "+" : "|")})`;
}
