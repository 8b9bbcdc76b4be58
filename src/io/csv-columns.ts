/** What the columns of a spreadsheet or an analyser's export mean, from their titles. */
import { quote } from "../network/errors.js";
import { entryName } from "../network/network.js";
import type { Column } from "./rows.js";
import { frequencyScale } from "./units.js";

type Part = "re" | "im" | "db" | "mag" | "deg" | "rad";

export interface Titles {
  frequencyColumn: number;
  /** Hz for each unit, where the title says. */
  unit?: number;
  columns: Column[];
  /** Columns in radians. */
  radians: number[];
  /** Columns before the frequency, which hold the steps of a parameter sweep. */
  swept: number[];
}

/** S21, S2,1, S(2,1), S[2,1] and S_21, also within Trc1_S21. */
const ENTRY = /(?<![a-z])S[_ ]?(?:[([]\s?(\d+)\s?[,;]\s?(\d+)\s?[)\]]|(\d+)[,_](\d+)|(\d)(\d)(?!\d))/i;

/** In order: "Log Mag" is dB before it is a magnitude, and "phase (rad)" radians before degrees. */
const PARTS: [Part, RegExp][] = [
  ["rad", /\brad(ians?)?\b/],
  ["deg", /\b(deg(rees?)?|c?ang(le)?|phase|pha?s?|arg)\b|°|∠/],
  ["db", /\b(db(20)?|log ?mag\w*|logm|mlog)\b/],
  ["re", /\b(re|real)\b/],
  ["im", /\b(im|imag(inary)?)\b/],
  ["mag", /\b(mag(nitude)?|lin ?mag|lin(ear)?|abs|mlin|ampl?(itude)?)\b|\|/],
];

export function namesAnEntry(title: string): boolean {
  return ENTRY.test(title);
}

export function isFrequency(title: string): boolean {
  return !namesAnEntry(title) && /^\W*(freq|fréq|stimulus|f(?![a-z0-9])|[kmgt]?hz\b)/i.test(title);
}

function pairUp(
  name: string,
  parts: Map<Part, number>,
  fail: (message: string) => Error,
): Omit<Column, "row" | "column"> {
  const [re, im] = [parts.get("re"), parts.get("im")];
  if (re !== undefined && im !== undefined) return { first: re, second: im, format: "RI" };
  const size = parts.get("db") ?? parts.get("mag");
  if (size === undefined)
    throw fail(`${name} has neither a magnitude nor both a real and an imaginary part. Export both.`);
  return { first: size, second: parts.get("deg") ?? parts.get("rad") ?? -1, format: parts.has("db") ? "DB" : "MA" };
}

export function readTitles(titles: readonly string[], fail: (message: string) => Error): Titles {
  if (titles.some((title) => /(?<![a-z])S(dd|dc|cd|cc|sd|ds|sc|cs)[_ ([]?\d/i.test(title))) {
    throw fail("the columns hold mixed-mode data. Export single-ended S-parameters, or Touchstone.");
  }
  const entries = new Map<string, { row: number; column: number; parts: Map<Part, number> }>();
  titles.forEach((title, index) => {
    const match = ENTRY.exec(title);
    if (!match || /delay|swr|\bmem/i.test(title)) return;
    const [row, column] = match
      .slice(1)
      .filter(Boolean)
      .map((port) => Number(port) - 1);
    const words = title.replace(ENTRY, " ").replaceAll("_", " ").toLowerCase();
    const part = PARTS.find(([, pattern]) => pattern.test(words))?.[0];
    if (!part || row < 0 || column < 0) {
      throw fail(
        `the title ${quote(title)} does not say what its numbers are. Write it like "S21 (dB)", "S21 (deg)", "S21 (mag)", "S21 (real)" or "S21 (imag)".`,
      );
    }
    const name = entryName(row, column);
    const entry = entries.get(name) ?? { row, column, parts: new Map() };
    if (entry.parts.has(part))
      throw fail(`two columns are both ${quote(title)}, so it is unclear which to use. Keep one.`);
    entry.parts.set(part, index);
    entries.set(name, entry);
  });
  if (entries.size === 0) {
    throw fail(
      `no column is an S-parameter (the titles are ${quote(titles.join(", "))}). Name them like "S21 (dB)" and "S21 (deg)".`,
    );
  }
  const frequencyColumn = titles.findIndex(isFrequency);
  if (frequencyColumn < 0) throw fail('no column is the frequency. Name it like "Freq (Hz)".');
  return {
    frequencyColumn,
    unit: frequencyScale(/[kmgt]?hz/i.exec(titles[frequencyColumn])?.[0] ?? ""),
    columns: [...entries].map(([name, { row, column, parts }]) => ({ row, column, ...pairUp(name, parts, fail) })),
    radians: [...entries.values()].flatMap(({ parts }) => parts.get("rad") ?? []),
    swept: titles
      .slice(0, frequencyColumn)
      .flatMap((title, index) => (namesAnEntry(title) || /^(|#|no\.?|index|point|row|n)$/i.test(title) ? [] : [index])),
  };
}
