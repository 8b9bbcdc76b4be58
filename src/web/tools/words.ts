/** The library's messages and symbols in the page's words. */

/** In this order, since the later ones catch whatever flag the earlier ones leave. */
const REWORDINGS: [RegExp, string][] = [
  [/, add --limit loss=3dB\./, ", add a limit on the insertion loss."],
  [/widen --bound/, "widen the ranges"],
  [/^--rne and --rfe/, "The near-end and far-end loads"],
  [/ Name the pairs with --pairs.*| To fit it, name them with --pairs\./, " Export it as single-ended data to fit it."],
  [/(name the columns|say so) with --columns/, "name the columns in the file's title row"],
  [/give (its reference|each port's) with --reference/, "state the reference in the file"],
  [/ \(see --waves\)/, ""],
  [/(list their dimensions|Give the dimensions in one unit) with --table/, "$1 under “Dimensions of the cases”"],
  [/; --table overrides both/, "; what you type under “Dimensions of the cases” overrides both"],
  [/fitted with --joint --fixture/, "fitted jointly and with the fixture"],
  [/--feeds auto/g, "fitted feeds"],
  [/--host distributed/g, "the distributed form"],
  [/--band (\S+):(\S*Hz)/g, "the band from $1 to $2"],
  [/--cells (\d+)/g, "$1 cells"],
  [/^(--[a-z-]+[^:.]*)?: (?=\S)/, ""],
  [/\b(an?|the) --(?=[a-z])/g, "$1 "],
  [/(^|[\s(])--([a-z][a-z-]*)/g, "$1the setting “$2”"],
];

export function inWords(message: string): string {
  const text = REWORDINGS.reduce((so, [pattern, words]) => so.replace(pattern, words), message);
  // What stood behind a flag or a field's name now begins the sentence, unless it is a symbol.
  return /^(--|: )/.test(message) ? text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)) : text;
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
