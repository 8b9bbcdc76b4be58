/** Where the lumped parts of one or two lines stand along their common host. */
import { range } from "../network/numbers.js";
import type { Side } from "./elements.js";
import type { Line } from "./models/line.js";

/** A stage of the half cell: its share of the whole cell, and the lines whose parts it holds. */
export interface Slot {
  kind: Side | "line";
  share: number;
  lines: number[];
}

type Half = Slot["kind"][];

function countIn(half: Half, kind: Slot["kind"]): number {
  return half.filter((other) => other === kind).length;
}

/** The least count that each of these divides. */
function commonMultiple(counts: readonly number[]): number {
  let multiple = 1;
  while (counts.some((count) => count > 0 && multiple % count !== 0)) multiple++;
  return multiple;
}

/** A line's lumped parts that stand after `cut` of the half host's `pieces`. */
function slotsAt(half: Half, on: number, cut: number, pieces: number): Slot[] {
  const own = countIn(half, "line") || 1;
  return half.flatMap((kind, k) =>
    kind !== "line" && countIn(half.slice(0, k), "line") * pieces === cut * own
      ? [{ kind, share: 0.5 / countIn(half, kind), lines: [on] }]
      : [],
  );
}

/** Only the host couples the lines, so parts at one place may stand in any order that keeps each line's own. */
function interleaved(a: readonly Slot[], b: readonly Slot[]): Slot[] {
  const [x, y] = [a.at(-1), b.at(-1)];
  if (!x || !y) return [...a, ...b];
  if (x.kind === y.kind && x.share === y.share)
    return [...interleaved(a.slice(0, -1), b.slice(0, -1)), { ...x, lines: [...x.lines, ...y.lines] }];
  // A series arm that is cut in two is still one; a shunt branch is better kept whole, at the centre.
  return x.kind === "shunt" ? [...interleaved(a.slice(0, -1), b), x] : [...interleaved(a, b.slice(0, -1)), y];
}

/** From the left ports to the plane of symmetry. The host is cut in equal pieces, so that every part keeps its place. */
export function hostLayout(lines: readonly Line[]): Slot[] {
  const halves = lines.map(({ host }) => host?.half ?? []);
  const pieces = commonMultiple(halves.map((half) => countIn(half, "line")));
  const piece: Slot = { kind: "line", share: 0.5 / pieces, lines: range(lines.length) };
  return range(pieces + 1).flatMap((cut) => [
    ...(cut > 0 ? [piece] : []),
    ...halves.map((half, on) => slotsAt(half, on, cut, pieces)).reduce(interleaved),
  ]);
}
