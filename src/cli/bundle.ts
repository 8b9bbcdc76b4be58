/** Loads the bundled command. Compiling it takes longer than a fit, so the build leaves V8's bytecode beside it. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

type Bundle = typeof import("./run.js");

/** Threads start after V8's flags have changed, and bytecode holds only for the flags under which it was made. */
type User = "main" | "thread";

/** Bytecode serves only the Node.js that made it. Any other compiles the source. */
export function cachePath(folder: string, user: User): string {
  return join(folder, `${user}-${process.version}-${process.platform}-${process.arch}.cache`);
}

export function loadCommand(folder: string, require: NodeJS.Require, user: User): Bundle & { script: Script } {
  const [filename, cache] = [join(folder, "run.js"), cachePath(folder, user)];
  const source = `(function (module, require, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, require, folder);
  return { ...module.exports, script };
}
