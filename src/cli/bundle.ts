/** Loads the bundled command. Compiling it takes longer than a fit, so the build leaves V8's bytecode beside it. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type { run } from "./run.js";

/** Bytecode serves only the Node.js that made it. Any other compiles the source. */
export function cachePath(folder: string): string {
  return join(folder, `run-${process.version}-${process.platform}-${process.arch}.cache`);
}

export function loadCommand(folder: string, require: NodeJS.Require): { run: typeof run; script: Script } {
  const [filename, cache] = [join(folder, "run.js"), cachePath(folder)];
  const source = `(function (module, require, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  const module = { exports: {} as { run: typeof run } };
  script.runInThisContext()(module, require, folder);
  return { run: module.exports.run, script };
}
