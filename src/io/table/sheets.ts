/** Blocks with their numbers and the best that is known of each column. Nothing is refused here for being unclear. */
import type { Warning } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { unknownReference } from "../references.js";
import { type Block, eachRow } from "./blocks.js";
import { bareTitles, meaningsAsGiven, meaningsByTitles, variableIn } from "./columns.js";
import { isFloquet, numberPorts } from "./entries.js";
import type { Meaning } from "./meaning.js";
import { assumed, type Column, settle } from "./settle.js";
import { namedIn, splitSettings } from "./titles.js";
import { type Numbers, numbersOf } from "./values.js";

export interface Sheet extends Pick<Numbers, "lines" | "fault"> {
  block: Block;
  columns: Column[];
  warnings: Warning[];
}

/** The rows at which the sweep stands still or turns back, if they are more than the seams of one sweep's segments. */
function restartsIn(frequency: Float64Array): Set<number> {
  let rises = 0;
  for (let row = 1; row < frequency.length; row++) rises += Math.sign(frequency[row] - frequency[row - 1]) || 0;
  const restarts = new Set<number>();
  let turns = false;
  for (let row = 1; row < frequency.length; row++) {
    const step = (frequency[row] - frequency[row - 1]) * (rises < 0 ? -1 : 1);
    if (step <= 0) restarts.add(row);
    turns ||= step < 0;
  }
  return turns || restarts.size > frequency.length / 4 ? restarts : new Set();
}

/**
 * A column before the frequency is a sweep's variable unless it only counts or restates the frequencies. One after it is
 * a variable if it takes a few values, and changes where the frequencies start again.
 */
function settleSweeps(block: Block, columns: Column[]): void {
  const frequency = columns.find(({ meaning }) => meaning.role === "frequency")?.values?.re;
  if (!frequency) return;
  const restarts = restartsIn(frequency);
  const role = restarts.size > 0 ? "unknown" : "sweep";
  const candidates = columns.flatMap((column, k) =>
    column.meaning.role === role ? [{ column, k, values: new Set<string>(), steps: false }] : [],
  );
  if (candidates.length === 0) return;
  const few = Math.max(1, block.count / 2);
  let before: string[] = [];
  eachRow(block, (fields, row) => {
    for (const candidate of candidates) {
      const { k, values } = candidate;
      if (values.size <= few) values.add(fields[k]);
      candidate.steps ||= restarts.has(row) && fields[k] !== before[k];
    }
    before = fields;
  });
  for (const { column, values, steps } of candidates) {
    if (values.size > few && role === "sweep") column.meaning = { role: "skip" };
    if (values.size <= few && steps) column.meaning = { role: "sweep", name: variableIn(column.title) };
  }
}

function sheetOf(block: Block, meanings: Meaning[], isGiven: boolean): Sheet {
  const axes = meanings.filter(({ role }) => role === "frequency").length;
  const mayHaveGaps = axes > 1 || block.titles.some((title) => splitSettings(title).settings.size > 0);
  const { columns: values, doubts, ...numbers } = numbersOf(block, meanings, mayHaveGaps);
  const columns = range(block.width).map(
    (k): Column => ({
      title: block.titles[k] ?? "",
      meaning: values[k]?.isInHertz ? { role: "frequency", unit: 1 } : meanings[k],
      values: values[k],
    }),
  );
  const warnings = doubts.map((message) => ({ code: "column-assumed", message }));
  if (isGiven) return { block, columns, warnings, ...numbers };
  warnings.push(...settle(columns));
  settleSweeps(block, columns);
  const hasData = columns.some(({ meaning }) => meaning.role === "entry");
  for (const column of columns) {
    const { meaning } = column;
    if (meaning.role === "skip" && meaning.doubt) warnings.push(assumed(meaning.doubt));
    if (meaning.role === "unknown" && hasData) column.meaning = { role: "skip" };
  }
  return { block, columns, warnings, ...numbers };
}

/** Without titles, only the frequency's place is safe to say. */
function untitled({ width }: Block): Meaning[] {
  return range(width).map((k) => (k === 0 ? { role: "frequency" } : { role: "unknown" }));
}

/** Between blanks, titles of another number than the columns cannot be told apart. */
export function isTitled({ titles, width }: Block): boolean {
  return titles.length === width;
}

export function sheetsOf(blocks: readonly Block[], given?: readonly Meaning[]): Sheet[] {
  const entries = blocks.flatMap((block) => {
    const own = bareTitles(block).flatMap((title) => namedIn(title) ?? []);
    return own.length > 0 ? own : (block.stated.entry ?? []);
  });
  const { ports, doubt } = numberPorts(entries);
  const meanings = given
    ? meaningsAsGiven(blocks, given)
    : blocks.map((block) => (isTitled(block) ? meaningsByTitles(block, ports) : untitled(block)));
  const shared = [
    ...(doubt && !given ? [assumed(doubt)] : []),
    ...([...ports.keys()].some(isFloquet)
      ? [
          unknownReference(
            "Floquet ports refer to the wave impedance, which is 377 Ω in free space at normal incidence",
          ),
        ]
      : []),
  ];
  return blocks.map((block, k) => {
    const sheet = sheetOf(block, meanings[k], given !== undefined);
    const unknown = block.stated.isReferenceUnknown ? [unknownReference("The heading names no single reference")] : [];
    return { ...sheet, warnings: [...shared, ...unknown, ...sheet.warnings] };
  });
}
