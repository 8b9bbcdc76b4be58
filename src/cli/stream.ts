/** A long table, written while it is worked out. */
import type { Warning } from "../network/network.js";
import type { LongFormat } from "../report/long-tables.js";
import { warningLines } from "../report/warnings.js";
import { type Flags, formatOf } from "./flags.js";
import { checkOutputs, emit } from "./output.js";
import { interruptible, warn } from "./terminal.js";

interface LongTable {
  cases: readonly { name: string; warnings: Warning[] }[];
  pieces: Iterator<string>;
}

/** Characters in one write. Watching for Ctrl-C starts a thread, which is too dear for each small piece. */
const BATCH = 1 << 16;

/** The format, if it has every point and can be streamed. Figures need all the cases at once. */
export function longFormatOf(flags: Flags): LongFormat | undefined {
  const format = formatOf(flags);
  const isDrawn = flags.report !== undefined || flags.plots !== undefined;
  return !isDrawn && (format === "csv" || format === "json") ? format : undefined;
}

/** Empty at the end. */
function nextBatch(pieces: Iterator<string>): string {
  let text = "";
  while (text.length < BATCH) {
    const { done, value } = pieces.next();
    if (done) break;
    text += value;
  }
  return text;
}

function* batchesOf(pieces: Iterator<string>): Generator<string> {
  const next = (): string => interruptible(() => nextBatch(pieces));
  for (let text = next(); text !== ""; text = next()) yield text;
}

export async function deliverPieces({ output }: Flags, plan: () => LongTable): Promise<void> {
  checkOutputs([output]);
  const { cases, pieces } = interruptible(plan);
  await emit(output, batchesOf(pieces));
  warn(warningLines(cases));
}
