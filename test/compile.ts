/** Compiles src/ before the tests, so that Node.js runs it as it runs the built library. */
import { readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

export const SOURCES = resolve(import.meta.dirname, "../src");
export const COMPILED = resolve(import.meta.dirname, "../out/compiled");

export async function setup() {
  // The command is left to Vitest, which can load it anew for each run.
  const folders = readdirSync(SOURCES).filter((name) => name !== "cli");
  rmSync(COMPILED, { recursive: true, force: true });
  await build({
    entryPoints: folders.map((name) => `${SOURCES}/${name.endsWith(".ts") ? name : `${name}/**/*.ts`}`),
    outbase: SOURCES,
    outdir: COMPILED,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    target: "es2023",
    sourcemap: true,
    logLevel: "error",
  });
}
