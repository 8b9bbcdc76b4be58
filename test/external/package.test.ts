import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratch } from "../helpers.js";

const folder = scratch();
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

const PROGRAM = `import { readFileSync } from "node:fs";
import { fit, type Result, read } from "cellfit";
const result: Result = fit(read(readFileSync("node_modules/cellfit/data/s2p/table3-csrr.s4p")));
console.log(result.cases[0].model);`;

/** The tracked files as they stand, so that packing cannot rebuild dist/ under the other tests. */
function copyOfProject(name) {
  const copy = join(folder, name);
  for (const file of run(".", "git", "ls-files").trim().split("\n")) cpSync(file, join(copy, file));
  return copy;
}

function expectUsable(name, source) {
  const user = join(folder, name);
  mkdirSync(user);
  writeFileSync(join(user, "package.json"), '{ "type": "module" }');
  run(user, "npm", "install", "--no-audit", source);
  const lot = run(
    user,
    "npx",
    "--no",
    "--",
    "cellfit",
    "fit",
    "node_modules/cellfit/data/s2p/table2-*.s4p",
    "--jobs",
    "2",
    "--report",
    "a.html",
  );
  expect(lot).toContain("3 cases: 3 good");
  expect(readFileSync(join(user, "node_modules/cellfit/dist/web/index.html"), "utf8")).toContain("workbench");
  writeFileSync(join(user, "use.ts"), PROGRAM);
  run(
    user,
    resolve("node_modules/.bin/tsc"),
    "use.ts",
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
  );
  expect(run(user, process.execPath, "use.js")).toBe("coupled-csrr\n");
}

test("the package installs from npm pack", { timeout: 900_000 }, () => {
  const copy = copyOfProject("packed");
  const tarball = run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1);
  expectUsable("from-pack", join(copy, tarball));
});

test("a fresh clone installs itself as a global command", { timeout: 900_000 }, () => {
  const prefix = join(folder, "global");
  run(copyOfProject("clone"), "npm", "install", "--global", "--prefix", prefix, ".");
  expect(run(folder, join(prefix, "bin/cellfit"), "--help")).toContain("crosstalk");
});

test("the package installs from a git URL", { timeout: 900_000 }, () => {
  const copy = copyOfProject("repository");
  run(copy, "git", "init");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.test", "commit", "-m", "Copy");
  expectUsable("from-git", `git+${pathToFileURL(copy)}`);
});
