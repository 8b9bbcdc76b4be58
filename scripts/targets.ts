/** A script's figures beside their targets, as a Markdown table for the docs. */
import { asMarkdown } from "../src/report/formats.js";

export interface Finding {
  what: string;
  target: string;
  measured: string;
  /** Left out where there is no target. */
  isMet?: boolean;
}

/** A missed target sets the exit status. */
export function printFindings(title: string, findings: readonly Finding[]): void {
  const rows = findings.map(({ what, target, measured, isMet }) => [
    what,
    target,
    measured + (isMet === false ? " (MISSED)" : ""),
  ]);
  console.log(asMarkdown([{ title, head: ["What", "Target", "Measured"], rows }]));
  if (findings.some(({ isMet }) => isMet === false)) process.exitCode = 1;
}
