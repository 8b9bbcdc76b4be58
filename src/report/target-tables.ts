/** Targets and limits beside what was reached, and the design that aims at them. */
import type { TargetDesign } from "../analysis/design-targets.js";
import { BALANCED, labelOf, type Outcome } from "../analysis/targets/goals.js";
import { formatReading } from "../analysis/targets/quantities.js";
import { maybe, scaleFor } from "./digits.js";
import { NOTHING, type Part, type Sheet, type Table } from "./document.js";

function wantedText(outcome: Outcome): string {
  const { kind, unit, wanted } = outcome;
  const [low, high] = wanted.map((end) => (end === null ? undefined : formatReading(end, unit)));
  if (kind !== "limit") return labelOf(outcome) === BALANCED ? BALANCED : (low ?? "the least");
  return low && high ? `${low} to ${high}` : high ? `at most ${high}` : `at least ${low}`;
}

/** `yields` are the shares of the boards that meet each limit. */
export function targetTables(targets: readonly Outcome[], yields: Record<string, number> = {}): Table[] {
  const hasYields = Object.keys(yields).length > 0;
  const rows = targets.map((outcome) => {
    const { name, kind, unit, reached, met } = outcome;
    const boards = kind === "limit" ? formatReading(yields[name], "") : NOTHING;
    return [
      { symbol: name },
      wantedText(outcome),
      formatReading(reached, unit),
      met ? "yes" : "no",
      ...(hasYields ? [boards] : []),
    ];
  });
  const head = ["Quantity", "wanted", "reached", "met", ...(hasYields ? ["boards within"] : [])];
  return rows.length > 0 ? [{ title: "Targets and limits", head, rows }] : [];
}

export function targetDesignVerdict({ feasible, reason }: TargetDesign): Part {
  return { title: feasible ? "Answer" : "No design meets the targets", lines: [reason] };
}

export function targetDesignTables({ name, units, start, best, feasible, targets }: TargetDesign): Part[] {
  const rows = Object.keys(units).map((symbol) => {
    const { unit, scale } = scaleFor(units[symbol], [best[symbol]]);
    const cells = [start, best].map(
      (point) => (Number.isFinite(point[symbol]) && maybe(point[symbol], 4, scale)) || NOTHING,
    );
    return [{ symbol, unit }, ...cells];
  });
  return [
    { title: `Design of ${name}`, head: ["Value", "as given", feasible ? "best" : "closest"], rows },
    ...targetTables(targets),
  ];
}

export function targetDesignSheet({ units, start, best, feasible }: TargetDesign): Sheet {
  const keys = Object.keys(units);
  return [
    ["point", ...keys],
    ["start", ...keys.map((key) => start[key])],
    [feasible ? "best" : "closest", ...keys.map((key) => best[key])],
  ];
}
