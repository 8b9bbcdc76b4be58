/** Files on their way into the page. A bad one is reported as the command line would, and the rest still load. */
import { buildCircuit, buildModel } from "../io/circuit-spec.js";
import { textOf } from "../io/encoding.js";
import { kindOfFile } from "../io/file-kind.js";
import { read } from "../io/read.js";
import { circuitOf, type ExtractedCase, isFitted } from "../io/result.js";
import { readResult } from "../io/result-file.js";
import { CellfitError, messageOf } from "../network/errors.js";
import { checkSize } from "../network/limits.js";
import { clearErrors, showError } from "./dom.js";
import type { Listed } from "./examples.js";
import { listModels, showSettings } from "./settings.js";
import { type Source, setSources, state } from "./state.js";

export interface Arrival {
  name: string;
  content(): Promise<Blob>;
  part?: Source["part"];
}

let count = 0;

async function sourceOf({ name, content, part }: Arrival): Promise<Source> {
  const unreadable = (): never => {
    throw new CellfitError(`${name}: cannot read it. If it is a folder, drop the files in it.`);
  };
  const blob = await content().catch(unreadable);
  checkSize(name, blob.size);
  const bytes = new Uint8Array(await blob.arrayBuffer().catch(unreadable));
  const source = { id: ++count, name, networks: [] };
  const kind = kindOfFile(bytes);
  if (kind === "data") return { ...source, networks: read(bytes, { name }), part };
  if (kind === "result") {
    const saved = readResult(bytes, { name }).cases;
    for (const entry of saved) (isFitted(entry) ? buildCircuit : buildModel)(circuitOf(entry));
    return { ...source, saved };
  }
  const netlist = textOf(bytes, name);
  buildModel({ model: name, netlist });
  return { ...source, netlist };
}

/** The settings that give a reopened case again. */
function restore(entry: ExtractedCase): void {
  const { model, netlist, feeds, chosen } = entry;
  if (netlist !== undefined) state.sources.push({ id: ++count, name: model, networks: [], netlist });
  const fitted = isFitted(entry) ? entry : undefined;
  showSettings({
    ...entry,
    fixture: entry.fixture !== undefined,
    ports: chosen.includes("ports") || entry.ports.every((port, k) => port === k + 1) ? undefined : entry.ports,
    feeds: fitted?.feedUncertainty ? "auto" : feeds,
    magnitude: fitted?.magnitudeOnly,
  });
  state.fix = Object.fromEntries(fitted?.fixed.map((name) => [name, fitted.optimized[name]]) ?? []);
  state.share = new Set(fitted?.joint ? [] : fitted?.shared);
  state.units = { ...entry.units };
}

/** `beforeFirst` runs once a file has proved readable. Returns whether any did. */
export async function load(arrivals: readonly Arrival[], beforeFirst?: () => void): Promise<boolean> {
  clearErrors("file");
  const sources: Source[] = [];
  const guarded = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      showError(messageOf(error), "file");
    }
  };
  for (const arrival of arrivals) await guarded(async () => sources.push(await sourceOf(arrival)));
  if (sources.length === 0) return false;
  beforeFirst?.();
  await guarded(() => setSources([...state.sources, ...sources]));
  const saved = sources.find((source) => source.saved)?.saved;
  if (saved && !state.items.some(({ flags }) => flags)) restore(saved.find(({ cells }) => cells > 0) ?? saved[0]);
  listModels(sources.find(({ netlist }) => netlist !== undefined)?.name);
  return true;
}

export function arrivalsOf(inputs: readonly Listed[][]): Arrival[] {
  return inputs.flatMap((parts, board) =>
    parts.map(({ name, url = `examples/${name}`, ports }) => ({
      name,
      part: ports && { board, ports },
      content: () => fetch(url).then((response) => (response.ok ? response.blob() : Promise.reject(response))),
    })),
  );
}
