/** Builds dist/: the library, the command with a chunk for each job, and the workbench as static files. */
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { EXAMPLES } from "../src/web/examples.js";

/** The licences of the packages that a bundle holds, which have to travel with it. */
function noticesFor({ inputs }: Metafile): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file
      ? readFileSync(`${folder}/${file}`, "utf8")
      : readFileSync(`${folder}/README.md`, "utf8").replace(/^.*#+ licen[cs]e/is, "");
    return `${folder.replace(/.*node_modules\//, "")}\n\n${text.trim()}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n`);
}

async function bundle(outdir: string, options: BuildOptions): Promise<void> {
  const { metafile } = await build({
    bundle: true,
    target: "es2023",
    logLevel: "warning",
    ...options,
    outdir,
    metafile: true,
  });
  const notices = noticesFor(metafile);
  if (notices) writeFileSync(`${outdir}/third-party-licences.txt`, notices);
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle("dist", { entryPoints: ["src/index.ts"], format: "esm", platform: "neutral", packages: "external" }),
  bundle("dist/cli", {
    entryPoints: ["src/cli/main.ts", "src/cli/worker.ts"],
    format: "esm",
    platform: "node",
    splitting: true,
    minifySyntax: true,
    minifyWhitespace: true,
    external: ["tinypool", "tinyglobby"],
    // commander is CommonJS, and asks for Node's own modules with require.
    banner: { js: 'import{createRequire as __require_}from"node:module";const require=__require_(import.meta.url);' },
  }),
  bundle("dist/web", {
    entryPoints: ["src/web/app.ts", "src/web/worker.ts", "src/web/style.css"],
    format: "iife",
    minify: true,
  }),
]);
chmodSync("dist/cli/main.js", 0o755);
copyFileSync("src/web/index.html", "dist/web/index.html");
writeFileSync("dist/web/inputs.json", "[]\n");
mkdirSync("dist/web/examples");
for (const { name } of EXAMPLES.flatMap(({ inputs }) => inputs.flat()))
  copyFileSync(`data/s2p/${name}`, `dist/web/examples/${name}`);
