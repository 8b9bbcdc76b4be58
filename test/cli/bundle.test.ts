import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { loadCommand, WRAPPER } from "../../src/cli/bundle.js";
import { MAIN, scratch } from "../helpers.js";

const folder = scratch();

test.each(["main", "thread"])("the bytecode of a %s serves its own source and no other", (user) => {
  const load = (source) => {
    writeFileSync(join(folder, "run.js"), WRAPPER.join(source));
    return loadCommand(folder, undefined, user);
  };
  const source = `module.exports.run = () => "${user} 1";;`;
  load(source).saveBytecode(user);
  expect(load(source).usesBytecode).toBe(true);
  expect(load(source.replace("1", "2")).run()).toBe(`${user} 2`);
  for (const edited of [source.replace("1", "2"), source.slice(0, -1), `${source};`]) {
    expect(load(edited).usesBytecode).toBe(false);
  }
});

test("the built command follows an edit that keeps its bundle's length", () => {
  const copy = join(folder, "cli");
  cpSync(dirname(MAIN), copy, { recursive: true });
  const bundle = join(copy, "run.js");
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("Usage:", "USAGE:"));
  const { stdout } = spawnSync(process.execPath, [join(copy, "main.js"), "--help"], { encoding: "utf8" });
  expect(stdout).toContain("USAGE:");
});
