/** From an argument to its networks: a file, or a board's parts such as near.s2p@1,3+far.s2p@1,4. */

import { kindOfFile } from "../io/file-kind.js";
import { read } from "../io/read.js";
import { parsePorts } from "../io/units.js";
import { CellfitError, usageError } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { joinParts } from "../network/parts.js";
import { readBytes, statOf } from "./files.js";
import type { Reading } from "./reading.js";

/** Nothing if the argument is a plain file. One that names an existing file is that file, whatever its name holds. */
export function partsOf(argument: string): { path: string; ports: number[] }[] | undefined {
  if (!/@\d[\d,]*(\+|$)/.test(argument) || statOf(argument)) return undefined;
  return argument.split(/(?<=@\d[\d,]*)\+/).map((part) => {
    const [, path, ports] = /^(.+)@(\d[\d,]*)$/s.exec(part) ?? [];
    if (path) return { path, ports: parsePorts(ports, part) };
    throw usageError(`${argument}: give each part its board ports, like near.s2p@1,3+far.s2p@1,4.`);
  });
}

export function pathsOf(argument: string): string[] {
  return partsOf(argument)?.map(({ path }) => path) ?? [argument];
}

function readData(path: string, reading?: Reading, bytes = readBytes(path)): Network[] {
  const kind = kindOfFile(bytes);
  if (kind === "data") return read(bytes, { ...reading, name: path });
  throw new CellfitError(
    kind === "result"
      ? `${path}: this is JSON, and S-parameters are needed here. "cellfit simulate" makes them from a result file.`
      : `${path}: this is a netlist, and S-parameters are needed here. Give a netlist with --model.`,
  );
}

/** A parameter sweep gives several. `bytes` is the file's content, if it has been read already. */
export function loadData(argument: string, reading?: Reading, bytes?: Uint8Array): Network[] {
  const parts = partsOf(argument);
  if (!parts) return readData(argument, reading, bytes);
  const sweeps = parts.map(({ path }) => readData(path, reading));
  if (sweeps.some(({ length }) => length !== sweeps[0].length))
    throw new CellfitError(
      `${argument}: the parts hold different numbers of swept cases. Export the same sweep for each.`,
    );
  return sweeps[0].map((_, k) => joinParts(parts.map(({ ports }, part) => ({ network: sweeps[part][k], ports }))));
}

export function loadThru(path: string): Network {
  const networks = readData(path);
  if (networks.length === 1) return networks[0];
  throw new CellfitError(`${path}: a thru is one network, and this file holds a sweep of ${networks.length}.`);
}
