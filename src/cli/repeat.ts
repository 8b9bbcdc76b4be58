/** The user's own flags, for the command that repeats an automatic fit. */
import type { Flags } from "./flags.js";

/** These say where the result goes, or start the search. */
const LEFT_OUT = ["auto", "format", "layout", "output", "report", "plots", "spice", "force", "jobs"];

export function givenFlags(flags: Flags): string[] {
  return Object.entries(flags)
    .filter(([name, value]) => !LEFT_OUT.includes(name) && !(name === "cells" && value === "auto"))
    .flatMap(([name, value]) => (value === true ? [`--${name}`] : [`--${name}`, value]));
}
