/** test/samples/release-1.json was written by release 1 itself, and never changes. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import * as library from "../../src/index.js";
import { command } from "../command.js";
import { flagsIn, leavesOf, RUNS } from "./surface.js";

const release = JSON.parse(readFileSync("test/samples/release-1.json", "utf8"));

test("every export and type is still there", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(release.exports));
  const declarations = readFileSync("dist/types/index.d.ts", "utf8");
  expect(declarations.match(/\w+/g)).toEqual(expect.arrayContaining(release.types));
});

test.each(Object.keys(release.flags))("%s keeps its flags", (command) => {
  const help = buildProgram([command])
    .commands.find((one) => one.name() === command)
    .helpInformation();
  expect(flagsIn(help)).toEqual(expect.arrayContaining(release.flags[command]));
});

/** An rms of an exact circuit is rounding, and so is the real part of a reactance. */
const isRounding = (path, value) =>
  /rms|errors|asymmetry|Impedance|attenuation|eta\./.test(path) && Math.abs(value) < 1e-6;

test.each(Object.keys(release.runs))("the run %s keeps its keys and values", async (name) => {
  const now = leavesOf(JSON.parse((await command([...RUNS[name], "--format", "json"])).stdout));
  for (const [path, value] of Object.entries(release.runs[name])) {
    // Advice comes only where it is due.
    if (/\.(warnings|validBand|correlated)\./.test(path)) continue;
    expect(now, path).toHaveProperty([path]);
    if (typeof value !== "number") expect(now[path], path).toBe(value);
    else if (isRounding(path, value)) expect(Math.abs(now[path]), path).toBeLessThan(2e-6);
    else expect(Math.abs(now[path] - value), path).toBeLessThanOrEqual(1e-3 * Math.abs(value));
  }
});
