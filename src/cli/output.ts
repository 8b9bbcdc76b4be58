/** Results on their way out: to standard output, or to a file that appears whole or not at all, and never over an input. */
import { once } from "node:events";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CellfitError, usageError } from "../network/errors.js";
import { isInput, onFile, statOf } from "./files.js";
import { clearProgress, say } from "./terminal.js";

export interface Sink {
  write(text: string): Promise<void>;
  close(): void;
}

const unfinished = new Set<string>();
const written = new Set<string>();
let isWatching = false;

function removeUnfinishedAtExit(): void {
  if (isWatching) return;
  isWatching = true;
  process.on("exit", () => {
    for (const path of unfinished) rmSync(path, { force: true });
  });
  for (const [signal, status] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
    process.on(signal, () => {
      say("cellfit: stopped.");
      process.exit(status);
    });
  }
}

/** Called before the work too, so that a long fit does not end in a refusal. */
export function checkOutputs(paths: readonly (string | undefined)[]): void {
  const seen = new Set(written);
  for (const path of paths) {
    if (path === undefined || path === "-") continue;
    if (path === "") throw usageError("An output needs a file's name.");
    const stats = statOf(path);
    if (stats && isInput(stats))
      throw usageError(`${path}: this is an input, and would be lost. Choose another name for the output.`);
    if (stats?.isDirectory()) throw new CellfitError(`${path}: cannot write it: this is a folder. Name a file.`);
    if (stats && !stats.isFile()) continue;
    if (seen.has(resolve(path))) throw usageError(`${path}: two outputs have this name. Give each its own.`);
    seen.add(resolve(path));
    onFile(path, "write", () => accessSync(stats ? path : dirname(path), constants.W_OK));
  }
}

const STANDARD_OUTPUT: Sink = {
  async write(text) {
    clearProgress();
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  },
  close() {},
};

export function openSink(path?: string): Sink {
  if (path === undefined || path === "-" || path === "/dev/stdout") return STANDARD_OUTPUT;
  checkOutputs([path]);
  const guarded = <T>(work: () => T): T => onFile(path, "write", work);
  const stats = statOf(path);
  // A device or a pipe cannot be replaced, only written to.
  const target = stats?.isFile() === false ? undefined : stats ? realpathSync(path) : path;
  const draft = target && join(dirname(target), `.cellfit-${process.pid}-${written.size}.tmp`);
  removeUnfinishedAtExit();
  const descriptor = guarded(() => openSync(draft ?? path, draft ? "wx" : "w"));
  if (draft) unfinished.add(draft);
  written.add(resolve(path));
  return {
    write: async (text) => guarded(() => writeFileSync(descriptor, text)),
    close: () =>
      guarded(() => {
        if (draft && stats) fchmodSync(descriptor, stats.mode);
        if (draft) fsyncSync(descriptor);
        closeSync(descriptor);
        if (!draft || !target) return;
        renameSync(draft, target);
        unfinished.delete(draft);
      }),
  };
}

export async function emit(path: string | undefined, content: string | Iterable<string>): Promise<void> {
  const sink = openSink(path);
  for (const piece of typeof content === "string" ? [content] : content) await sink.write(piece);
  sink.close();
}
