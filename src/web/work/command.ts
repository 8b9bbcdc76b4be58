import { type Case, casesOf, type Work } from "./work.js";

export function commandFlags({ fit, reading = [] }: Case): string[] | undefined {
  return fit?.flags && [...reading, ...fit.flags];
}

/** The words of the command for the cases that were fitted as this one was. A reopened case has none. */
export function commandFor(work: Work, one: Case): string[] | undefined {
  const flags = commandFlags(one);
  const alike = casesOf(work).filter((other) => `${commandFlags(other)}` === `${flags}`);
  const inputs = alike.flatMap(({ argument }) => argument?.replace(/^-/, "./-") ?? []);
  return flags && ["cellfit", "fit", ...new Set(inputs), ...flags];
}
