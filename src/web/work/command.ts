import { type Case, casesOf, tiedKeys, type Work } from "./work.js";

export function commandFlags({ fit, reading = [] }: Case): string[] | undefined {
  return fit?.flags && [...reading, ...fit.flags];
}

/**
 * The words of the command for the cases that were fitted as this one was. A reopened case has none, and nor have
 * cases that are fitted as one but read in different ways.
 */
export function commandFor(work: Work, one: Case): string[] | undefined {
  const flags = commandFlags(one);
  const alike = casesOf(work).filter((other) => `${commandFlags(other)}` === `${flags}`);
  if (!tiedKeys(work, one.key).every((key) => alike.some((other) => other.key === key))) return undefined;
  const inputs = alike.flatMap(({ argument }) => argument?.replace(/^-/, "./-") ?? []);
  return flags && ["cellfit", "fit", ...new Set(inputs), ...flags];
}
