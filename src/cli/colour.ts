/** Colour on a terminal. */

const CODES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33 };
const OF_VERDICT = { good: "green", approximate: "yellow", poor: "red" } as const;

/** Node.js honours NO_COLOR, and a terminal that has none. */
export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && stream.hasColors();
}

export function painted(text: string, style: keyof typeof CODES): string {
  return `\u001b[${CODES[style]}m${text}\u001b[0m`;
}

const RULE = /^-+( +-+)*$/;
/** After a case's name, or at the end of its row. */
const VERDICT = /(?<=: )(good|approximate|poor)(?=\. )|(?<= {2})(good|approximate|poor)$/;

/** Tables as text, with their titles, rules and verdicts marked. */
export function coloured(text: string): string {
  const lineOf = (line: string, k: number, lines: readonly string[]): string => {
    if (k === 0 && (lines[1]?.startsWith("  ") || RULE.test(lines[2] ?? ""))) return painted(line, "bold");
    if (RULE.test(line)) return painted(line, "faint");
    return line.replace(VERDICT, (word) => painted(word, OF_VERDICT[word as keyof typeof OF_VERDICT]));
  };
  return text
    .split("\n\n")
    .map((part) => part.split("\n").map(lineOf).join("\n"))
    .join("\n\n");
}
