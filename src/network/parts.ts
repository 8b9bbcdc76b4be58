/** A board that was measured a few ports at a time, with the other ports terminated. */
import { requireSingleEnded } from "./convert.js";
import { CellfitError, usageError } from "./errors.js";
import { checkLimit } from "./limits.js";
import { allEntries, indexOf, labelOf, magnitudesOf, type Network, type Warning } from "./network.js";
import { lowerBound } from "./numbers.js";
import { counted, formatNumber } from "./quantity.js";

export interface Part {
  network: Network;
  /** The board's port at each of the file's ports, counted from 1. */
  ports: number[];
}

/** Frequencies closer than this, relatively, are one point that two files rounded differently. */
const SAME_FREQUENCY = 1e-9;

function checkPart({ network, ports }: Part): void {
  requireSingleEnded(network);
  const place = `${labelOf(network)}@${ports.join(",")}`;
  if (ports.length !== network.ports) {
    throw usageError(`${place}: the file has ${counted(network.ports, "port")}, so name that many board ports.`);
  }
  if (new Set(ports).size < ports.length || ports.some((port) => !Number.isInteger(port) || port < 1)) {
    throw usageError(`${place}: board ports are different whole numbers, counted from 1.`);
  }
  checkLimit(place, "ports", Math.max(...ports));
}

function unionOfGrids(parts: readonly Part[]): Float64Array {
  const all = Float64Array.from(parts.flatMap((part) => Array.from(part.network.frequency))).sort();
  return all.filter((frequency, i) => i === 0 || frequency - all[i - 1] > SAME_FREQUENCY * frequency);
}

function referencesOf(parts: readonly Part[], ports: number): number[] {
  const z0: number[] = [];
  for (const { network, ports: places } of parts) {
    places.forEach((port, i) => {
      z0[port - 1] ??= network.z0[i];
      if (z0[port - 1] === network.z0[i]) return;
      throw new CellfitError(
        `${labelOf(network)}: board port ${port} has a ${network.z0[i]} Ω reference here and ${z0[port - 1]} Ω in another part. Bring the parts to one reference with "cellfit convert --z0".`,
      );
    });
  }
  return Array.from({ length: ports }, (_, port) => z0[port] ?? parts[0].network.z0[0]);
}

/** What the names start with, as `board7` of `board7-near` and `board7-far`; else all of them. */
export function commonName(names: readonly string[]): string {
  let length = 0;
  while (length < names[0].length && names.every((name) => name[length] === names[0][length])) length++;
  if (names.every((name) => name.length === length)) return names[0];
  return /^(.+)[-_ .]/.exec(names[0].slice(0, length))?.[1] ?? names.join("+");
}

/**
 * One network from its parts. Nothing is interpolated: the sweep is the union of the parts' grids, an entry that
 * several parts measured is their mean, and one that none measured is NaN.
 */
export function joinParts(parts: readonly Part[]): Network {
  if (parts.length === 0) throw usageError("A board needs at least one part.");
  parts.forEach(checkPart);
  const highest = Math.max(...parts.flatMap((part) => part.ports));
  const ports = highest + (highest % 2);
  const file = parts.map((part) => `${labelOf(part.network)}@${part.ports.join(",")}`).join("+");
  const frequency = unionOfGrids(parts);
  checkLimit(file, "points", frequency.length);
  const magnitudeOnly = parts.some((part) => part.network.magnitudeOnly);
  const warnings: Warning[] = parts.flatMap(({ network }) =>
    network.warnings.map(({ code, message }) => ({ code, message: `${labelOf(network)}: ${message}` })),
  );
  const s = new Float64Array(2 * ports * ports * frequency.length).fill(Number.NaN);
  const name = commonName(parts.map((part) => part.network.name));
  const board: Network = { name, file, ports, frequency, s, z0: referencesOf(parts, ports), assigned: true, warnings };
  const disagreement = averageInto(board, parts, magnitudeOnly);
  if (disagreement > 0.05) {
    warnings.push({
      code: "parts-disagree",
      message: `Entries that two parts both measured differ by ${formatNumber(disagreement, 2)} rms. Check the port numbers after each @, and that the idle ports were terminated.`,
    });
  }
  if (magnitudeOnly && !parts.every((part) => part.network.magnitudeOnly)) {
    warnings.push({ code: "phase-dropped", message: "One part has no phase, so only magnitudes are used from all." });
  }
  return magnitudeOnly ? { ...board, magnitudeOnly } : board;
}

/** Returns the rms difference between repeated measurements of an entry. */
function averageInto(board: Network, parts: readonly Part[], magnitudeOnly: boolean): number {
  const counts = new Uint16Array(board.s.length / 2);
  let squares = 0;
  let repeats = 0;
  for (const part of parts) {
    const network = magnitudeOnly ? magnitudesOf(part.network) : part.network;
    const entries = allEntries(network.ports);
    network.frequency.forEach((frequency, point) => {
      const boardPoint = lowerBound(board.frequency, frequency * (1 + 1e-15) + 1e-300) - 1;
      for (const [row, column] of entries) {
        const from = indexOf(network, point, row, column);
        if (Number.isNaN(network.s[from])) continue;
        const to = indexOf(board, boardPoint, part.ports[row] - 1, part.ports[column] - 1);
        const count = ++counts[to / 2];
        if (count > 1) repeats++;
        for (const k of [0, 1]) {
          if (count === 1) board.s[to + k] = network.s[from + k];
          const change = network.s[from + k] - board.s[to + k];
          board.s[to + k] += change / count;
          squares += change * change;
        }
      }
    });
  }
  return Math.sqrt(squares / Math.max(1, repeats));
}
