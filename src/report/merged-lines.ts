/** What several cases say in the same words, said once. */
import { someOf } from "./document.js";

/** A figure in a sentence. One in a name, as in S21, is none. Splitting by it puts the figures at the odd places. */
const FIGURE = /((?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d+)?)/;

/** Messages that differ only in their figures as one, with the range of each. Nothing if a range could not be typed or read. */
function withRanges(messages: readonly string[]): string | undefined {
  const all = messages.map((message) => message.split(FIGURE));
  const pieces = all[0].map((piece, k) => {
    if (all.every((one) => one[k] === piece)) return piece;
    const figures = all.map((one) => one[k]).sort((a, b) => Number(a) - Number(b));
    const isFlagValue = /--[a-z-]+ \S*$/.test(all[0].slice(0, k).join(""));
    return isFlagValue ? undefined : `${figures[0]}–${figures.at(-1)}`;
  });
  return pieces.includes(undefined) ? undefined : pieces.join("");
}

interface Alike {
  rank: number;
  /** By the case's name. */
  messages: Map<string, string>;
}

function lineOf({ messages }: Alike, cases: number): string {
  const [names, texts] = [[...messages.keys()], [...messages.values()]];
  const merged = withRanges(texts);
  if (merged === undefined) return `${names[0]}: ${texts[0]} Likewise, with other figures: ${someOf(names.slice(1))}.`;
  return names.length === cases ? merged : `${someOf(names)}: ${merged}`;
}

/** The lowest rank comes first. */
export function mergedLines<Case extends { name: string }>(
  cases: readonly Case[],
  linesOf: (entry: Case) => { rank: number; message: string }[],
): string[] {
  const kinds = new Map<string, Alike>();
  for (const entry of cases) {
    const seen = new Map<string, number>();
    for (const { rank, message } of linesOf(entry)) {
      // One case's own like lines stay apart.
      const words = JSON.stringify(message.split(FIGURE).filter((_, k) => k % 2 === 0));
      const copy = seen.get(words) ?? 0;
      seen.set(words, copy + 1);
      const key = `${copy} ${words}`;
      kinds.set(key, { rank, messages: (kinds.get(key)?.messages ?? new Map()).set(entry.name, message) });
    }
  }
  return [...kinds.values()].sort((a, b) => a.rank - b.rank).map((kind) => lineOf(kind, cases.length));
}
