/** Loads the bundled command. Compiling it takes longer than a fit, so the build leaves V8's bytecode beside it. */
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

type Bundle = typeof import("./run.js");

/** Threads start after V8's flags have changed, and bytecode holds only for the flags under which it was made. */
type User = "main" | "thread";

/** Bytecode serves only the Node.js that made it. Any other compiles the source. */
function cachePath(folder: string, user: User): string {
  return join(folder, `${user}-${process.version}-${process.platform}-${process.arch}.cache`);
}

const PIECE = 2 ** 16;

/**
 * V8 knows a source only by its length, and would run old bytecode for an edited bundle. So a cache starts with the
 * source that it was made from. Comparing that is exact, and quicker than loading node:crypto for a hash. It goes piece
 * by piece, since a short run spends more on fresh memory than on filling it.
 */
function bytecodeFor(source: Buffer, path: string): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  const cache = openSync(path, "r");
  try {
    const piece = Buffer.allocUnsafe(PIECE);
    for (let from = 0; from < source.length; from += PIECE) {
      const own = source.subarray(from, from + PIECE);
      if (!own.equals(piece.subarray(0, readSync(cache, piece, 0, own.length, null)))) return undefined;
    }
    const bytecode = Buffer.allocUnsafeSlow(fstatSync(cache).size - source.length);
    readSync(cache, bytecode);
    return bytecode;
  } finally {
    closeSync(cache);
  }
}

/** The bundle is one function. The build wraps it, which spares each run two copies of the source. */
export const WRAPPER = ["(function (module, require, __dirname) {", "})"];

interface Command extends Bundle {
  usesBytecode: boolean;
  /** Saves what has been compiled so far. */
  saveBytecode(user: User): void;
}

export function loadCommand(folder: string, require: NodeJS.Require, user: User): Command {
  const filename = join(folder, "run.js");
  const source = readFileSync(filename);
  const cachedData = bytecodeFor(source, cachePath(folder, user));
  const script = new Script(source.toString("latin1"), { filename, cachedData });
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, require, folder);
  return {
    ...module.exports,
    usesBytecode: script.cachedDataRejected === false,
    saveBytecode: (reader) =>
      writeFileSync(cachePath(folder, reader), Buffer.concat([source, script.createCachedData()])),
  };
}
