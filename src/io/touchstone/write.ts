import { CellfitError, oneLine } from "../../network/errors.js";
import { allEntries, indexOf, isComplete, labelOf, type Network } from "../../network/network.js";
import { decibels } from "../../network/quantity.js";

export interface WriteOptions {
  /** Default: 1, or 2 if the ports' references differ. */
  version?: 1 | 2;
  /** Real and imaginary (the default), magnitude and angle, or dB and angle. */
  numbers?: "ri" | "ma" | "db";
}

/** Touchstone has no way to leave an entry out, so this comment tells our reader what the zeros mean. */
export const GAPS_COMMENT = "Entries written as exactly zero were not measured.";

function headerOf(network: Network, version: number, numbers: string): string[] {
  const { ports, z0, modes } = network;
  // Quoted and with its digits spaced off, a name cannot pass for a comment that a reader acts on.
  const lines = [`! "${oneLine(network.name).replace(/(s[dcs]{2})(\d)/gi, "$1 $2")}", written by cellfit`];
  if (!isComplete(network)) lines.push(`! ${GAPS_COMMENT}`);
  if (modes) {
    const kind = (port: number): string => modes[port][0].toLowerCase().replace("?", "d");
    const names = allEntries(ports).map(([i, j]) => `S${kind(i)}${kind(j)}${modes[i].slice(1)}${modes[j].slice(1)}`);
    lines.push(
      `! Mixed-mode data. Measurements: ${modes[0][0] === "?" ? "Sdc11, balanced topology unknown" : names.join(", ")}`,
    );
  }
  const optionLine = `# Hz S ${numbers.toUpperCase()} R ${z0[0]}`;
  if (version === 1) return [...lines, optionLine];
  lines.push("[Version] 2.0", optionLine, `[Number of Ports] ${ports}`);
  if (ports === 2) lines.push("[Two-Port Data Order] 21_12");
  return [
    ...lines,
    `[Number of Frequencies] ${network.frequency.length}`,
    `[Reference] ${z0.join(" ")}`,
    "[Network Data]",
  ];
}

function pairText(re: number, im: number, numbers: string): string {
  if (Number.isNaN(re)) return numbers === "db" ? "-9999 0" : "0 0";
  if (numbers === "ri") return `${re} ${im}`;
  const magnitude = Math.hypot(re, im);
  return `${numbers === "db" ? decibels(magnitude) : magnitude} ${(Math.atan2(im, re) * 180) / Math.PI}`;
}

/** The file in pieces, so that a large one never has to be a single string. */
export function* touchstonePieces(network: Network, options: WriteOptions = {}): Generator<string> {
  const { ports, s, z0 } = network;
  const uniform = z0.every((own) => own === z0[0]);
  const { version = uniform ? 1 : 2, numbers = "ri" } = options;
  if (network.magnitudeOnly) {
    throw new CellfitError(
      `${labelOf(network)}: the data has no phase, and Touchstone needs one. Fit the file as it is.`,
    );
  }
  if (version === 1 && !uniform) {
    throw new CellfitError(
      `${labelOf(network)}: version 1 has one reference for all ports. Add --z0 50, or write version 2.`,
    );
  }
  const entries = allEntries(ports).map(([i, j]) => (ports === 2 ? [j, i] : [i, j]));
  let text = `${headerOf(network, version, numbers).join("\n")}\n`;
  for (let point = 0; point < network.frequency.length; point++) {
    text += network.frequency[point];
    for (const [row, column] of entries) {
      const i = indexOf(network, point, row, column);
      const wraps = ports > 2 && column % 4 === 0 && row + column > 0;
      text += `${wraps ? "\n " : ""} ${pairText(s[i], s[i + 1], numbers)}`;
    }
    text += "\n";
    if (text.length < 2 ** 20) continue;
    yield text;
    text = "";
  }
  yield version === 2 ? `${text}[End]\n` : text;
}

/** Touchstone in Hz, with every digit that the numbers have. */
export function writeTouchstone(network: Network, options: WriteOptions = {}): string {
  return [...touchstonePieces(network, options)].join("");
}
