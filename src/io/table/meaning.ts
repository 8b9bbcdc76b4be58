/** What a column means, and the words for it that `--columns` takes and `info` shows. */
import { CellfitError, quote, usageError } from "../../network/errors.js";
import { entryName } from "../../network/network.js";
import { frequencyScale } from "../units.js";

/** `power` is the squared magnitude. */
const PARTS = ["re", "im", "complex", "mag", "dB", "power", "deg", "rad"] as const;
export type Part = (typeof PARTS)[number];

type ReferencePart = Exclude<Part, "dB" | "power" | "rad">;

export function isReferencePart(part: Part): part is ReferencePart {
  return part !== "dB" && part !== "power" && part !== "rad";
}

export interface Entry {
  role: "entry";
  /** Counted from 0. */
  row: number;
  column: number;
  /** Absent while it is unknown. */
  part?: Part;
  /** The column holds the part with its sign changed, as a loss in dB does. */
  negated?: boolean;
  /** What the title leaves for the numbers to settle. */
  open?: "size" | "angle" | "sign";
}

export type Meaning =
  | Entry
  /** `unit` is in Hz. */
  | { role: "frequency"; unit?: number }
  | { role: "reference"; part: ReferencePart; port?: number }
  | { role: "sweep"; name: string }
  /** `doubt` says why, if the user should hear of it. */
  | { role: "skip"; doubt?: string }
  | { role: "unknown" };

const UNITS = ["Hz", "kHz", "MHz", "GHz", "THz"];

/** A question mark stands for what is not known. */
export function wordFor(meaning: Meaning): string {
  switch (meaning.role) {
    case "frequency":
      return `f:${UNITS.find((unit) => frequencyScale(unit) === meaning.unit) ?? "?"}`;
    case "entry":
      return `${entryName(meaning.row, meaning.column).replace(",", "_")}:${meaning.negated ? "-" : ""}${meaning.part ?? "?"}`;
    case "reference":
      return `ref${meaning.port === undefined ? "" : meaning.port + 1}:${meaning.part}`;
    case "sweep":
      return `sweep:${meaning.name.replace(/[\s,]+/g, "_")}`;
    default:
      return meaning.role === "skip" ? "skip" : "?";
  }
}

const SYNONYMS = new Map(Object.entries({ real: "re", imag: "im", abs: "mag", lin: "mag" }));
const VOCABULARY =
  "(its words are like f:GHz, S21:dB, S21:mag, S21:deg, S21:rad, S21:re, S21:im, S21:complex, sweep:gap and skip).";

function meaningOfWord(word: string): Meaning | undefined {
  if (/^(skip|-|_|)$/i.test(word)) return { role: "skip" };
  const [, head = "", minus, tail = ""] = /^(\w+):(-?)(.+)$/.exec(word) ?? [];
  const unit = frequencyScale(tail);
  if (/^f(req(uency)?)?$/i.test(head)) return unit && !minus ? { role: "frequency", unit } : undefined;
  if (/^sweep$/i.test(head)) return { role: "sweep", name: tail };
  const spelt = tail.toLowerCase();
  const part = PARTS.find((one) => one.toLowerCase() === (SYNONYMS.get(spelt) ?? spelt));
  const reference = /^ref([1-9]\d*)?$/i.exec(head);
  if (reference && !minus && part && isReferencePart(part))
    return { role: "reference", part, port: reference[1] ? Number(reference[1]) - 1 : undefined };
  const ports = /^S([1-9])([1-9])$/i.exec(head) ?? /^S([1-9]\d*)_([1-9]\d*)$/i.exec(head);
  if (!ports || !part) return undefined;
  return { role: "entry", row: Number(ports[1]) - 1, column: Number(ports[2]) - 1, part, negated: minus === "-" };
}

export function parseColumns(columns: string): Meaning[] {
  return columns.split(",").map((word) => {
    const meaning = meaningOfWord(word.trim());
    if (meaning) return meaning;
    throw usageError(`--columns: cannot read ${quote(word)} ${VOCABULARY}`);
  });
}

/** More words than this would bury a message. */
const MOST_SHOWN = 40;

/** A refusal that naming the columns would solve. */
export class UnclearColumns extends CellfitError {
  readonly code = "unclear-columns";

  constructor({ file, line }: { file: string; line: number }, cause: string, known: readonly Meaning[]) {
    const words = known.slice(0, MOST_SHOWN).map(wordFor).join(",") + (known.length > MOST_SHOWN ? ",…" : "");
    const task = words.includes("?") ? "Fill in each ? of" : "Say what each column is by correcting";
    super(`${file}, line ${line}: ${cause} ${task} --columns ${words} ${VOCABULARY}`);
  }
}
