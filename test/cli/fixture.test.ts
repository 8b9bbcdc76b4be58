import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lotWriter } from "../../src/cli/lot-writer.js";
import { read, readResult, simulate, tabulate, writeTouchstone } from "../../src/index.js";
import { commandIn } from "../command.js";
import { caseFor } from "../fitted-boards.js";
import { expectWithin, largestGap, scratch } from "../helpers.js";

const folder = scratch();
const run = commandIn(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
const line = caseFor("crlh");
const cases = [1, 2, 0].map((cells) => ({ ...line, name: `n${cells}`, cells, fittedCells: cells, joint: [1, 2, 0] }));
write("joint.json", tabulate({ format: "cellfit/2", cases }, { format: "json" }));
for (const entry of cases) write(`${entry.name}.s2p`, writeTouchstone(simulate(entry, { withFixture: true })));

test.each([7, 0])("simulate --with-fixture gives a board of %i cells from any case of a joint fit", async (cells) => {
  const [board] = read((await run(`simulate joint.json --cells ${cells} --with-fixture --z0 75`)).stdout, {
    name: "a.s2p",
  });
  expect(largestGap(board.s, simulate({ ...line, cells }, { withFixture: true, z0: 75 }).s)).toBeLessThan(1e-12);
});

test("data beside its case loses the fitted fixture", async () => {
  const { stdout } = await run("dispersion joint.json n1.s2p --case n1 --format json");
  const [circuit, data] = JSON.parse(stdout).cases;
  expect(largestGap(data.attenuation, circuit.attenuation)).toBeLessThan(1e-5);
});

test.each([
  ["simulate joint.json --case n0 --cells 0", /--cells 0: give a whole number from 1/],
  ["spice --model rh --set L_R=1n,C_R=1p --cells 0", /--cells 0: give a whole number from 1/],
  ["simulate --model rh --set L_R=1n,C_R=1p --with-fixture", /no fixture and no feeds/],
  ["dispersion joint.json n1.s2p n2.s2p", /boards of 1 and 2 cells/],
  ["dispersion joint.json n0.s2p", /A thru has no cells/],
  ["dispersion n1.s2p --dispersive", /only data here/],
])("%s is refused", async (words, message) => {
  expect(await run(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a case of an older file is known to be one cell before --cells overrides it", async () => {
  const old = { ...line, fixture: undefined, fittedCells: undefined, residual: "model-error" };
  write("old.json", tabulate({ format: "cellfit/1", cases: [old] }, { format: "json" }));
  expect((await run("spice old.json --cells 7")).stderr).toContain("--joint --fixture");
});

test("--set takes the values of dispersive loss", async () => {
  const { stdout } = await run("simulate joint.json --case n1 --set tan_delta=0.02,R0_R=0.5ohm");
  const values = { ...line.optimized, tan_delta: 0.02, R0_R: 0.5 };
  const wanted = simulate({ model: "crlh", dispersive: true, values, band: line.band });
  expect(largestGap(read(stdout, { name: "a.s2p" })[0].s, wanted.s)).toBeLessThan(1e-12);
});

test("a joint fit takes its flags and all its inputs at once, and its result reads back", async () => {
  const { stdout } = await run(
    "fit n2.s2p n0.s2p --joint --cells 2,0 --model crlh --fixture --layout rows --format json",
  );
  const result = readResult(stdout);
  expect(result).toMatchObject({ format: "cellfit/2", cases: [{ joint: [2, 0] }, { cells: 0 }] });
  expectWithin(result.cases[0].optimized, line.optimized, 0.005);
});

test("a lot's streamed JSON carries the oldest format that holds all its cases", () => {
  const plain = { ...line, fixture: undefined };
  const formatOf = (options, ...entries) => {
    const writer = lotWriter("json", { command: "fit", options }, []);
    return JSON.parse(writer.head + entries.map((entry) => writer.row("a", entry)).join("") + writer.foot()).format;
  };
  expect(formatOf({}, plain)).toBe("cellfit/1");
  expect(formatOf({ fixture: true }, plain, { file: "b", error: "bad" })).toBe("cellfit/1");
  expect(formatOf({ fixture: true }, plain, line, plain)).toBe("cellfit/2");
});
