/** The option line, `# GHz S MA R 50`, which Touchstone and MDIF share. */
import type { ParameterKind } from "../../network/convert.js";
import { quote } from "../../network/errors.js";
import type { PairFormat } from "../rows.js";
import type { Scanner } from "../scanner.js";
import { frequencyScale, strictNumber } from "../units.js";

export interface Options {
  unit: number;
  kind: ParameterKind;
  format: PairFormat;
  /** One for all ports, or one for each. None after a bare R, which leaves them to comments among the rows. */
  references: number[];
}

export const DEFAULT_OPTIONS: Options = { unit: 1e9, kind: "S", format: "MA", references: [50] };

export const NO_FREQUENCY_SWEEP = "this is a sweep in time or power, and not in frequency. Export a frequency sweep.";

export function parseReference(word: string, scanner: Scanner): number {
  const value = strictNumber(word.replace(",", "."));
  if (value > 0) return value;
  throw scanner.error(`${quote(word)} is no reference resistance. It must be a positive number of ohms.`);
}

/** `text` is what follows the `#`. The words come in any order and letter case, and any may be absent. */
export function parseOptions(text: string, scanner: Scanner): Options {
  const found: Partial<Options> = {};
  const set = <Key extends keyof Options>(key: Key, value: Options[Key], word: string): void => {
    if (key in found && String(found[key]) !== String(value)) {
      throw scanner.error(`${quote(word)} contradicts another word of the option line. Keep one of them.`);
    }
    found[key] = value;
  };
  const words = text
    .replace(/\bR=?(?=[\d.])/i, "R ")
    .split(/\s+/)
    .filter(Boolean);
  // Analysers put the stimulus's unit first, and its s for seconds would pass for the S of S-parameters.
  const isOtherAxis =
    /^([mun]s|sec|dbm)$/i.test(words[0] ?? "") || words.filter((word) => /^s$/i.test(word)).length > 1;
  if (isOtherAxis && !words.some(frequencyScale)) throw scanner.error(NO_FREQUENCY_SWEEP);
  for (let i = 0; i < words.length; i++) {
    const word = words[i].toUpperCase();
    const unit = frequencyScale(word);
    if (unit) set("unit", unit, word);
    else if (/^[SYZGH]$/.test(word)) set("kind", word as ParameterKind, word);
    else if (/^(RI|MA|DB)$/.test(word)) set("format", word as PairFormat, word);
    else if (word === "R") {
      const references: number[] = [];
      while (/^[\d.+-]/.test(words[i + 1] ?? "")) references.push(parseReference(words[++i], scanner));
      set("references", references, word);
    } else if (!/^OHMS?$/.test(word)) {
      throw scanner.error(
        `the option line has the unknown word ${quote(words[i])}. It should read like "# GHz S RI R 50".`,
      );
    }
  }
  return { ...DEFAULT_OPTIONS, ...found };
}
