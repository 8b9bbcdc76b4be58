/** On simulated full-wave data: the sweep in data/s2p, and three cells in test/samples/tuned that it never saw. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { crosstalk, dispersion, readResult, simulate, spice, tune, writeTouchstone } from "../../src/index.js";
import { commandIn } from "../command.js";
import { codes, example, expectWithin, open, scratch, setFlag, valuesFor } from "../helpers.js";
import { casesAt, fittedCase, grid, SWEEP_FORM, stubAndGap, unseen } from "../sweeps.js";

const folder = scratch();
const here = (name) => join(folder, name);
const run = commandIn(folder);
const sweep = tune(
  readdirSync(example("sweep")).map((name) => open(example(`sweep/${name}`))),
  { fit: SWEEP_FORM },
);

test.each([4.75, 9.75])("the cell at m = %d is predicted, and its resonances lead back to it", (m) => {
  const { optimized, frequencies } = unseen(`crlh-m${m}-g0.25`);
  const { values, uncertainty } = tune(sweep, { dims: { m, g: 0.25 } });
  expectWithin(values, optimized, 0.005);
  for (const name of Object.keys(values))
    expect(Math.abs(values[name] - optimized[name])).toBeLessThan(uncertainty[name]);
  const { dimensions } = tune(sweep, { target: { f_se: frequencies.f_se, f_sh: frequencies.f_sh } });
  expect(Math.abs(dimensions.m - m)).toBeLessThan(0.05);
  expect(Math.abs(dimensions.g - 0.25)).toBeLessThan(0.002);
});

test("a saved tuning opens as a result, and its case is a circuit like any other", () => {
  const text = readFileSync("test/samples/tuning-v1.json", "utf8");
  const { values, frequencies } = JSON.parse(text);
  const [cell] = readResult(text).cases;
  const plain = { ...SWEEP_FORM, values };
  expect(simulate(cell).s).toEqual(simulate(plain).s);
  expect(spice(cell)).toContain(".subckt cellfit ");
  expectWithin(dispersion(cell, { points: 3 }).cases[0].frequencies, frequencies, 1e-9);
  expect(tune(JSON.parse(text), { dims: JSON.parse(text).dimensions }).values).toEqual(values);
  const pair = tune(casesAt(grid(), stubAndGap, fittedCase("coupled-crlh", valuesFor("coupled-crlh"))), {
    dims: { m: 14, g: 0.2 },
  });
  const [fromCase, fromValues] = crosstalk([pair.cases[0], { model: "coupled-crlh", values: pair.values }], {
    at: [2e9],
  }).cases;
  expect([fromCase.nearEnd.exact, codes(fromCase)]).toEqual([fromValues.nearEnd.exact, ["approximate-fit"]]);
});

const cellAt = (m) => simulate({ model: "crlh", values: stubAndGap({ m, g: 0.25 }) }, { band: [3e8, 3e9], points: 41 });

test("a sweep's own variable is a dimension, with its unit", async () => {
  const rows = [2, 5, 8].flatMap((m) => {
    const { frequency, s } = cellAt(m);
    return Array.from(frequency, (f, k) =>
      [m, f, ...s.subarray(8 * k, 8 * k + 2), ...s.subarray(8 * k + 4, 8 * k + 6)].join(),
    );
  });
  const table = ['"stub [mm]","Freq [Hz]","re(S(1,1))","im(S(1,1))","re(S(2,1))","im(S(2,1))"', ...rows].join("\n");
  writeFileSync(here("sweep.csv"), table);
  const tuning = JSON.parse(
    (await run("tune sweep.csv --model crlh --cell t --target L_L=2.5nH --format json")).stdout,
  );
  expect([tuning.dimensions.stub, tuning.sweep.axes[0].unit]).toEqual([expect.closeTo(4, 3), "mm"]);
});

test("a table in the folder gives the dimensions, and a broken file is set aside", async () => {
  mkdirSync(here("lot"));
  writeFileSync(here("lot/broken.s2p"), "# GHz S RI R 50\n1 2 x\n");
  for (const m of [2, 5, 8]) writeFileSync(here(`lot/run${m}.s2p`), writeTouchstone(cellAt(m)));
  writeFileSync(here("lot/sizes.csv"), "file,m [mm]\nrun2.s2p,2\nrun5.s2p,5\nrun8.s2p,8\n");
  const { status, stdout, stderr } = await run(
    "tune lot --table lot/sizes.csv --model crlh --cell t --dims m=4000um --tolerance m=0.1 --limit L_L=2.4nH:2.6nH --spice cell.cir",
  );
  expect(stdout).toMatch(/Set aside: lot.broken.s2p/);
  expect(stdout).toMatch(/^L_L \(nH\) +2\.500/m);
  expect(stdout).toMatch(/95(\.\d)? % of the boards meet all the limits/);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/broken.s2p, line \d/)]);
  expect(readFileSync(here("cell.cir"), "utf8")).toContain(".subckt cellfit ");
});

test("fitted cases need no data, and targets that cannot be met set the exit status", async () => {
  writeFileSync(here("cases.json"), JSON.stringify({ format: "cellfit/1", cases: casesAt(grid()) }));
  const { status, stdout, stderr } = await run("tune cases.json --target L_L=2nH,f_sh=1.4GHz --bound m=2:11");
  expect([status, stdout]).toEqual([1, expect.stringContaining("Closest: m=")]);
  expect(stderr).toContain("the target L_L and the target f_sh together");
});

test("design takes a single line and targets with units", async () => {
  const line = `design --model crlh --set ${setFlag(valuesFor("crlh"))} --format json`;
  const { targets } = JSON.parse(
    (await run(`${line} --target balanced,Z_B=50ohm,phase=-30deg@3GHz --limit f_0=:2.5GHz`)).stdout,
  );
  expect(targets.map(({ name, met }) => [name, met])).toEqual(
    ["imbalance", "Z_B", "phase@3GHz", "f_0"].map((name) => [name, true]),
  );
  expect(await run(`${line} --target L_L=3pF`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--target L_L: cannot read "3pF"'),
  });
});
