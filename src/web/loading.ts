/** Files on their way into the page. A bad one is reported, and the rest still load. */
import { UnclearColumns } from "../io/table/meaning.js";
import { CellfitError, messageOf } from "../network/errors.js";
import { checkSize } from "../network/limits.js";
import { clearErrors, showError } from "./dom.js";
import type { Listed } from "./examples.js";
import { askAbout } from "./panels/file-dialog.js";
import { isAboutReading } from "./work/advice.js";
import { gathered } from "./work/arrivals.js";
import { type HeldFile, type Source, sourceOf } from "./work/sources.js";

/** Nothing, and a message on the page, if it fails. */
async function reported<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    showError(messageOf(error), "file");
    return undefined;
  }
}

async function held(name: string, content: Promise<Blob>): Promise<HeldFile> {
  const unreadable = (): never => {
    throw new CellfitError(`${name}: cannot read it. If it is a folder, drop the files in it.`);
  };
  const blob = await content.catch(unreadable);
  checkSize(name, blob.size);
  return { name, content: new Uint8Array(await blob.arrayBuffer().catch(unreadable)) };
}

/** Asks the user for what the files do not say. */
async function readOrAsk(files: HeldFile[]): Promise<Source | undefined> {
  try {
    return sourceOf(files);
  } catch (error) {
    const fault = messageOf(error);
    if (error instanceof UnclearColumns || isAboutReading(fault)) return askAbout({ files, reading: {} }, fault);
    throw error;
  }
}

export async function loadFiles(dropped: readonly File[]): Promise<Source[]> {
  clearErrors("file");
  const files = await Promise.all(dropped.map((file) => reported(() => held(file.name, Promise.resolve(file)))));
  const sources: (Source | undefined)[] = [];
  for (const one of gathered(files.filter((file) => file !== undefined)))
    sources.push("id" in one ? one : await reported(() => readOrAsk([one])));
  return sources.filter((source) => source !== undefined);
}

function fetched({ name, url }: Listed["files"][0]): Promise<HeldFile> {
  return held(
    name,
    fetch(url).then((response) => (response.ok ? response.blob() : Promise.reject(response))),
  );
}

export async function loadListed(inputs: readonly Listed[][]): Promise<Source[]> {
  clearErrors("file");
  const sources: Source[] = [];
  for (const parts of inputs) {
    let board: string | undefined;
    for (const { files, ports } of parts) {
      const source = await reported(async () => readOrAsk(await Promise.all(files.map(fetched))));
      board ??= source?.id;
      if (source && board) sources.push({ ...source, part: ports && { board, ports } });
    }
  }
  return sources;
}
