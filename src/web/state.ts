/** What the page holds: the files, the cases that they make, and each case's fit and edits. */
import type { Values } from "../circuit/circuit.js";
import { withDistinctNames } from "../fit/case-names.js";
import { bestValues, type ExtractedCase, isFitted } from "../io/result.js";
import type { Band, Network } from "../network/network.js";
import { joinParts } from "../network/parts.js";
import { ifPossible } from "../report/drawings.js";
import { dataOf } from "../report/plot/fit-figures.js";

export interface Source {
  id: number;
  name: string;
  /** None for a result file or a netlist. */
  networks: Network[];
  saved?: ExtractedCase[];
  netlist?: string;
  /** Its ports on a board, and which board that is. */
  part?: { board: number; ports: number[] };
  isThru?: boolean;
}

export interface Item {
  /** Stays the same for as long as the case comes from the same files. */
  key: string;
  name: string;
  /** The input as the command line names it. */
  argument?: string;
  network?: Network;
  entry?: ExtractedCase;
  /** The flags that `entry` was fitted with. A reopened case has none. */
  flags?: string[];
  /** The network as that fit saw it. */
  data?: Network;
  edits?: Values;
}

export const state = {
  sources: [] as Source[],
  items: [] as Item[],
  current: 0,
  zoom: undefined as Band | undefined,
  start: {} as Values,
  fix: {} as Values,
  share: new Set<string>(),
  /** The unit of each value in `start` and `fix`. */
  units: {} as Record<string, string>,
};

export function currentItem(): Item | undefined {
  return state.items[state.current];
}

export function thruSource(): Source | undefined {
  return state.sources.find(({ isThru }) => isThru);
}

export function valuesOf({ entry, edits }: Item): Values {
  return { ...(entry && bestValues(entry)), ...edits };
}

/** The case with its edits in place. */
export function editedEntry(item: Item, entry: ExtractedCase): ExtractedCase {
  if (!item.edits) return entry;
  return { ...entry, name: `${entry.name} (edited)`, [isFitted(entry) ? "optimized" : "extracted"]: valuesOf(item) };
}

export function withEntry(item: Item, entry: ExtractedCase, flags?: string[]): Item {
  const { network } = item;
  const data = network && ifPossible(() => dataOf(entry, network, thruSource()?.networks[0]));
  return { ...item, entry: { ...entry, name: item.name }, flags, data, edits: undefined };
}

function inputsOf(sources: readonly Source[]): Item[] {
  return sources.flatMap((source): Item[] => {
    const { id, name, networks, part, isThru } = source;
    if (!part)
      return isThru
        ? []
        : networks.map((network, k) => ({ key: `${id} ${k}`, name: network.name, argument: name, network }));
    const parts = sources.filter((other) => other.part?.board === part.board);
    if (parts[0] !== source) return [];
    const network = joinParts(parts.map((one) => ({ network: one.networks[0], ports: one.part?.ports ?? [] })));
    const argument = parts.map((one) => `${one.name}@${one.part?.ports}`).join("+");
    return [{ key: `${parts.map((one) => one.id)} ${argument}`, name: network.name, argument, network }];
  });
}

/** Changes nothing if the new files make no cases. A saved case and the data of its name become one. */
export function setSources(sources: Source[]): void {
  const saved = sources.flatMap(({ id, saved: cases = [] }) => cases.map((entry, k) => ({ key: `${id} ${k}`, entry })));
  const items = withDistinctNames(inputsOf(sources));
  for (const { key, entry } of saved) {
    const k = items.findIndex((item) => item.name === entry.name && !item.entry);
    if (k < 0) items.push({ key, name: entry.name, entry });
    else items[k] = withEntry({ ...items[k], key: `${items[k].key} ${key}` }, entry);
  }
  const before = new Map(state.items.map((item) => [item.key, item]));
  const shown = currentItem()?.key;
  state.sources = sources;
  state.items = withDistinctNames(items).map((item) => before.get(item.key) ?? item);
  const added = state.items.findIndex(({ key }) => !before.has(key));
  state.current = Math.max(0, added < 0 ? state.items.findIndex(({ key }) => key === shown) : added);
  if (added >= 0) state.zoom = undefined;
}
