/**
 * The scanner's own loop is the quickest way to read numbers once it is compiled, which takes longer than a small file
 * does. So the plain lines of the first such file go through the language's own parser, which gives the same numbers.
 */
const SMALL = 400_000;
const PLAIN_LINE = /[-+\d.eE \t]+(?=[\r\n!]|$)/y;
let isFirst = true;

/** The bytes as text with a letter for each, if this is the first file and a small one. */
export function textIfFirst(bytes: Uint8Array): string | undefined {
  const text = isFirst && bytes.length < SMALL ? new TextDecoder().decode(bytes) : undefined;
  isFirst = false;
  return text?.length === bytes.length ? text : undefined;
}

/** The numbers of the line at `start`, and where they stop. Nothing if the line holds anything else. */
export function plainLine(text: string, start: number): { numbers: number[]; stop: number } | undefined {
  PLAIN_LINE.lastIndex = start;
  const line = PLAIN_LINE.exec(text)?.[0];
  if (line === undefined || line.length > 400) return undefined;
  const numbers = line
    .trimEnd()
    .split(/[ \t]+/)
    .map(Number);
  return numbers.every(Number.isFinite) ? { numbers, stop: start + line.length } : undefined;
}
