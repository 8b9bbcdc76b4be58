/** Mixed-mode data, as the [Mixed-Mode Order] keyword declares it or as an analyser's comments give it away. */
import { type Mode, toSingleEnded } from "../../network/convert.js";
import { quote, usageError } from "../../network/errors.js";
import { labelOf, type Network, type Warning } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import type { Scanner } from "../scanner.js";
import { withWarning } from "../tidy.js";

/** Each port is single-ended once, or in one pair that has both a differential and a common mode. */
function isWhole(modes: readonly Mode[]): boolean {
  const portsOf = (kinds: string): number[] =>
    modes.flatMap((mode) => (kinds.includes(mode.kind) ? mode.ports : [])).sort((a, b) => a - b);
  const pairsOf = (kind: string): string[] =>
    modes.flatMap((mode) => (mode.kind === kind ? [mode.ports.toSorted().join()] : [])).sort();
  const all = range(modes.length).map((port) => port + 1);
  return portsOf("DS").join() === all.join() && pairsOf("D").join(" ") === pairsOf("C").join(" ");
}

export function parseModeOrder(text: string, z0: readonly number[], scanner: Scanner, line?: number): Mode[] {
  const modes = text.split(" ").map((word): Mode => {
    if (!/^([DC]\d+,\d+|S\d+)$/i.test(word))
      throw scanner.error(`${quote(word)} is no mode. Modes read like D1,2 C1,2 S3.`, line);
    return { kind: word[0].toUpperCase() as Mode["kind"], ports: word.slice(1).split(",").map(Number) };
  });
  if (!isWhole(modes))
    throw scanner.error("[Mixed-Mode Order] must name each port once as S, or in one D and one C pair.", line);
  if (modes.every(({ ports }) => ports.every((port) => z0[port - 1] === z0[ports[0] - 1]))) return modes;
  throw scanner.error("the two ports of a mixed-mode pair must have the same reference.", line);
}

export function modeReferences(modes: readonly Mode[], z0: readonly number[]): number[] {
  return modes.map(({ kind, ports }) => z0[ports[0] - 1] * { D: 2, C: 0.5, S: 1 }[kind]);
}

export function converted(network: Network, modes: readonly Mode[], z0: number[]): Network {
  const order = modes.map(({ kind, ports }) => kind + ports.join()).join(" ");
  const message = `The file holds mixed-mode data (${order}), which has been converted to single-ended ports.`;
  return withWarning(toSingleEnded(network, modes, z0), "mixed-mode", message);
}

/** A sentence that mentions entries, as against a list of them, in which only their forms and corrections stand. */
function isProse(comment: string): boolean {
  const rest = comment.replace(/^[\w ]{1,20}:|\(.{0,80}\)|\w{0,8}S[DCS]{2}\d\d\w*/gi, " ");
  const words = rest.match(/[a-z]{2,}/gi) ?? [];
  return words.some(
    (word) =>
      !/^(freq\w*|[kmgt]?hz|re|im|real|imag|db|mag|ang|angle|deg|phase|trc|and|mixed|mode|data|order)$/i.test(word),
  );
}

/** The modes of the ports, if the comments name the file's entries as Sdd11, Sdc11, …. */
export function modesInComments(comments: readonly string[], ports: number): string[] | undefined {
  const all = comments.join("\n");
  // Where the comments list the columns, that list says what they are; other comments may name any trace.
  const list = all.search(/Measurements?:/i);
  const lines = all.slice(Math.max(0, list)).split("\n");
  const listed = lines.filter((line, k) => (k === 0 && list >= 0) || !isProse(line)).join("\n");
  const names = [...new Set(listed.toUpperCase().match(/(?<=^|[^A-Z]|RE|IM|DB|MAG|ANG)S[DCS]{2}\d\d(?!\d)/g))];
  const diagonal = names.filter((name) => name[1] === name[2] && name[3] === name[4]).map((name) => name[1] + name[3]);
  if (diagonal.every((mode) => mode[0] === "S") && !names.some((name) => /[DC]/.test(name))) return undefined;
  if (names.length < Math.min(ports * ports, 4) && !/balanced topology/i.test(all)) return undefined;
  return diagonal.length === ports ? diagonal : range(ports).map((port) => `?${port + 1}`);
}

/** For a file whose comments speak of mixed-mode entries without listing them as its columns. */
export function doubtOnModes(comments: readonly string[]): Warning[] {
  const all = comments.join("\n");
  if (!/(?<![a-z])S[DC]{2}\d\d/i.test(all) || !/(mixed|differential)[- ]mode|balanced/i.test(all)) return [];
  if (/single[- ]ended|Measurements?:/i.test(all)) return [];
  return [
    {
      code: "mixed-mode",
      message: "A comment speaks of mixed-mode data, but the file does not declare it. It is taken as single-ended.",
    },
  ];
}

/** `pairs[k]` holds the single-ended ports (plus, minus) of the file's logical port k + 1. */
export function withModes(network: Network, labels: string[], pairs?: readonly number[][]): Network {
  if (!pairs) {
    const message = `The file holds mixed-mode data (${labels.join(" ")}) and does not say which ports form each pair. To fit it, name them with --pairs.`;
    return withWarning({ ...network, modes: labels }, "mixed-mode", message);
  }
  const modes = labels.map(
    (label): Mode => ({ kind: label[0] as Mode["kind"], ports: pairs[Number(label.slice(1)) - 1] ?? [] }),
  );
  if (isWhole(modes) && modes.every(({ kind, ports }) => ports.length === (kind === "S" ? 1 : 2))) {
    return converted(network, modes, network.z0);
  }
  throw usageError(
    `--pairs does not fit the modes of ${labelOf(network)} (${labels.join(" ")}). It needs both modes of each pair, and each port named once, like 1,3:2,4.`,
  );
}
