import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { identityOf, statOf } from "../../src/cli/files.js";
import { guardFiles } from "../../src/cli/guard.js";
import { tellingFolders } from "../../src/fit/case-names.js";
import {
  crosstalk,
  design,
  dispersion,
  extract,
  fit,
  info,
  simulate,
  tabulate,
  writeTouchstone,
} from "../../src/index.js";
import { commandIn } from "../command.js";
import { BAND, MAIN, scratch, setFlag, valuesFor } from "../helpers.js";

const folder = scratch();
const here = (name) => join(folder, name);
const run = commandIn(folder);
const textOf = (name) => readFileSync(here(name), "utf8");
function put(name, content) {
  mkdirSync(dirname(here(name)), { recursive: true });
  writeFileSync(here(name), content);
  return here(name);
}

const CELL = `--model crlh --set ${setFlag(valuesFor("crlh"))}`;
const network = simulate({ model: "crlh", values: valuesFor("crlh") }, { band: BAND, points: 21 });
const MEASURED = writeTouchstone(network).replace(/.*/, "! From the analyser");
const NETLIST = "* mine\n.subckt cell a b\nL1 a b 1n\n.ends\n";
for (const name of ["a.s2p", "b.s2p", "x/c.s2p", "y/c.s2p"]) put(name, MEASURED);
put("mine.cir", NETLIST);

test.each([
  ["fit --report a.s2p b.s2p", /a\.s2p: this file holds S-parameters.*--force/],
  ["fit missing.s2p -o b.s2p", /b\.s2p: this file holds S-parameters/],
  ["fit a.s2p --spice b.s2p", /b\.s2p: this file holds S-parameters/],
  ["fit --plots a.s2p missing.s2p", /a\.s2p is a file/],
  ["fit x -o x/c.s2p --force", /this is an input/],
  ["models -o a.s2p", /holds S-parameters/],
  ["convert a.s2p mine.cir", /holds a netlist/],
  [`spice ${CELL} -o mine.cir`, /a netlist that cellfit did not write/],
  ["info missing.s2p -o nowhere/out.txt", /nowhere\/out\.txt: cannot write/],
  ["info a.s2p -o info.html", /info has no HTML report/],
])("%s is refused before the work, and loses nothing", async (line, message) => {
  const { status, stdout, stderr } = await run(line);
  expect([status > 0, stdout, stderr]).toEqual([true, "", expect.stringMatching(message)]);
  expect(["a.s2p", "b.s2p", "x/c.s2p", "mine.cir"].map(textOf)).toEqual([MEASURED, MEASURED, MEASURED, NETLIST]);
});

test.each([
  ["Touchstone", MEASURED],
  ["UTF-16", Buffer.from(`\ufeff${MEASURED}`, "utf16le")],
  ["a long header", `${"! a solver's remark\n".repeat(5000)}${MEASURED}`],
  ["CITIfile", readFileSync("test/samples/sweep.cti")],
  ["MDIF", readFileSync("test/samples/sweep.mdf")],
  ["a ruled export", "Cell\nFrequency / GHz  S1,1/abs,dB\n---------------  -----------\n1  -3.5\n2  -4.5\n"],
  ["a swept table", 'case,"Freq [GHz]","dB(S(1,1)) []"\nwide,1,-3.5\nwide,2,-4.5\n'],
  ["decimal commas", "1,5;0,25;-0,5\r2,5;0,35;-0,4\r"],
  ["complex numbers", "% freq S11\n1 GHz 0.1+0.2i\n2 GHz 0.3-1e-2i\n"],
  ["a number on each line", "<indep frequency 2>\n  +1e9\n  +2e9\n</indep>\n"],
  ["a netlist", NETLIST],
  ["a thesis", "% mine\n\\documentclass{book}\n"],
  ["a workbook", Buffer.from("PK\x03\x04\x14\x00")],
])("%s is known by its content, under any name", (_, content) => {
  const path = put("precious.txt", content);
  for (const kind of ["tables", "page", "netlist", "figure"]) {
    expect(() => guardFiles([path], kind, {})).toThrow("would be lost");
    expect(() => guardFiles([path], kind, { force: true })).not.toThrow();
  }
});

test("tables of every command, in every format, give way to the next run's but not to a report", () => {
  const pair = { model: "coupled-crlh", values: valuesFor("coupled-crlh") };
  const fitted = fit(network, { model: "crlh" });
  const outcomes = [
    fitted,
    { ...fitted, cases: Array(9).fill(fitted.cases[0]) },
    extract(network, { model: "crlh" }),
    info(network),
    [info(network), info(network)],
    dispersion(pair, { points: 5 }),
    dispersion(network, { at: [1e9, 2e9] }),
    crosstalk(pair, { points: 5 }),
    crosstalk(pair, { at: [1e9, 2e9], sweep: { L_L: [3e-9, 4e-9] } }),
    design(pair, { band: [1.5e9, 2e9], points: 3, bound: { L_L: [2e-9, 8e-9] } }),
  ];
  for (const outcome of outcomes) {
    for (const format of ["text", "json", "csv", "markdown", "latex"]) {
      const text = tabulate(outcome, { format });
      const path = put("earlier", text);
      expect(() => guardFiles([path], "tables", {}), text).not.toThrow();
      expect(() => guardFiles([path], "page", {})).toThrow("would be lost");
    }
  }
});

test("convert and simulate keep others' data under a backup name, and replace their own", async () => {
  put("kept/old.s2p", MEASURED);
  expect(await run("convert a.s2p kept/old.s2p")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("old.s2p.bak"),
  });
  expect(await run("convert a.s2p kept/old.s2p")).toMatchObject({ status: 0, stderr: "" });
  put("kept/old.s2p", `! second\n${MEASURED}`);
  expect((await run(`simulate ${CELL} --points 3 -o kept/old.s2p`)).stderr).toContain("old.s2p.2.bak");
  expect(["kept/old.s2p.bak", "kept/old.s2p.2.bak"].map(textOf)).toEqual([MEASURED, `! second\n${MEASURED}`]);
  put("kept/old.s2p", MEASURED);
  await run("convert a.s2p kept/old.s2p --force");
  expect(textOf("kept/old.s2p")).toContain("written by cellfit");
  expect(readdirSync(here("kept"))).toHaveLength(3);
});

test("a run may be repeated, but a file that takes a case's name is as safe as any", async () => {
  const line = "fit a.s2p b.s2p --model crlh -o again.html --spice again.cir --plots again";
  for (const _ of [1, 2]) expect(await run(line)).toMatchObject({ status: 0, stdout: "" });
  expect(textOf("again.html")).toMatch(/^<!doctype html>.*<svg/s);
  for (const name of ["again/b-smith.svg", "again-b.cir"]) {
    put(name, MEASURED);
    expect((await run(line)).stderr).toContain("would be lost");
    expect(textOf(name)).toBe(MEASURED);
  }
  expect((await run(`${line} --force`)).status).toBe(0);
  expect(textOf("again-b.cir")).toContain(".subckt cellfit");
});

test.each(["fit x y --model crlh", `dispersion ${CELL} --points 5`])(
  "%s -o out.html writes the report",
  async (line) => {
    put("out.html", "");
    expect(await run(`${line} -o out.html`)).toMatchObject({ status: 0, stdout: "" });
    expect(textOf("out.html")).toMatch(/^<!doctype html>.*<svg/s);
  },
);

test.each(["rows", "columns"])("a closed pipe drops no file, with the cases in %s", async (layout) => {
  const words = `fit a.s2p b.s2p --format csv --layout ${layout} --report ${layout}.html --spice ${layout}.cir`;
  const child = spawn(process.execPath, [MAIN, ...words.split(" ")], { cwd: folder });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect([`${layout}.html`, `${layout}-b.cir`].map((name) => existsSync(here(name)))).toEqual([true, true]);
});

test("a result records each input's path, and namesakes are told apart by their folders", async () => {
  const { cases } = JSON.parse((await run("fit x/c.s2p y/c.s2p a.s2p --model crlh --format json")).stdout);
  expect(cases.map(({ name, file }) => `${name} ${file}`)).toEqual(["x/c x/c.s2p", "y/c y/c.s2p", "a a.s2p"]);
  const foldersOf = (...paths) => [...tellingFolders(paths).values()];
  expect(foldersOf("/run/x/s/c.s2p", "/run/y/s/c.csv", "/run/z/d.s2p")).toEqual(["x/s/", "y/s/"]);
  expect(foldersOf("./c.s2p", "old\\c.s2p")).toEqual(["", "old/"]);
  expect(foldersOf("x/c.s2p", "x/c.csv")).toEqual(["", ""]);
});

test("files whose numbers differ only beyond 2^53 are different files", () => {
  const stats = statOf(here("a.s2p"));
  expect(typeof stats.ino).toBe("bigint");
  expect(identityOf({ ...stats, ino: 2n ** 60n })).not.toBe(identityOf({ ...stats, ino: 2n ** 60n + 1n }));
});
