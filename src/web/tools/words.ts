/** The library's messages and symbols in the page's words. */
import { capitalised } from "../dom.js";
import { pageWords } from "../work/advice.js";

/** The flags of these views' own fields. Those of a fit are worded as everywhere on the page. */
const REWORDINGS: [RegExp, string][] = [
  [/add --limit loss=3dB/, "add a limit on the insertion loss"],
  [/widen --bound/, "widen the ranges"],
  [/^--rne and --rfe/, "The near-end and far-end loads"],
  [/with --table/, "under “Dimensions of the cases”"],
  [/--table overrides/, "what you type under “Dimensions of the cases” overrides"],
  [/a --band and a --model/, "a band and a model"],
];

/** A message stands beside its field, so it need not begin by naming that. */
const PLACE = /^(--[a-z-]+[^:]*)?: /;

export function inWords(message: string): string {
  const text = REWORDINGS.reduce((so, [pattern, words]) => so.replace(pattern, words), message);
  // A symbol keeps its small letter.
  return pageWords(PLACE.test(text) ? text.replace(PLACE, "").replace(/^[a-z]{2,} |^a /, capitalised) : text);
}

const MEANINGS = new Map(
  Object.entries({
    f_0: "transition",
    f_CL: "lower cut-off",
    f_L: "lower cut-off",
    f_CR: "upper cut-off",
    f_se: "series resonance",
    f_sh: "shunt resonance",
    f_z: "transmission zero",
  }),
);

/** A band frequency's symbol, with what it means where that is one thing for all lines. */
export function frequencyLabel(name: string): string {
  const meaning = MEANINGS.get(name.replace(/(?<=[A-Za-z])\d$/, ""));
  return meaning ? `${name}, the ${meaning}` : name;
}
