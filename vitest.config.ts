import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { defineConfig, type Plugin } from "vitest/config";
import { COMPILED, SOURCES } from "./test/compile.js";

/** Vitest's own module runner reads every import through a getter, which slows a fit down. */
const compiledSources: Plugin = {
  name: "compiled-sources",
  enforce: "pre",
  resolveId(id, importer) {
    if (!importer || !id.startsWith(".")) return;
    const path = relative(SOURCES, resolve(dirname(importer), id));
    const compiled = resolve(COMPILED, path).replaceAll("\\", "/");
    if (!path.startsWith("..") && existsSync(compiled)) return compiled;
  },
};

const shared = {
  setupFiles: ["test/setup.ts"],
  server: { deps: { external: [/\/out\/compiled\//] } },
  // A fit makes much short-lived garbage.
  execArgv: ["--max-semi-space-size=64", "--single-threaded-gc"],
  testTimeout: 120_000,
  hookTimeout: 300_000,
};

const project = (test: object) => ({ plugins: [compiledSources], test: { ...shared, ...test } });

export default defineConfig({
  test: {
    globalSetup: "test/compile.ts",
    // The sources are compiled once for a run.
    watch: false,
    // The unit tests share one process, so that V8 optimises each function once.
    maxWorkers: 1,
    projects: [
      project({ name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/external/**"], isolate: false }),
      project({ name: "external", include: ["test/external/**/*.test.ts"] }),
    ],
  },
});
