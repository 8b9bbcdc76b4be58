import { expect, test } from "vitest";
import { report, simulate, tabulate } from "../../src/index.js";
import { selectPorts } from "../../src/network/network.js";
import { cellsIn } from "../../src/report/drawings.js";
import { dataOf, driftFigures, responsesOf } from "../../src/report/plot/fit-figures.js";
import { caseFor, fixtureFor, withLoss } from "../fitted-boards.js";
import { largestGap } from "../helpers.js";

const lossless = caseFor("coupled-crlh");
const board = { ...withLoss(lossless), name: "board", ports: [1, 3, 2, 4] };
const resultOf = (...cases) => ({ format: "cellfit/2", cases });
const measured = (entry) => simulate(entry, { withFixture: true, points: 61 });
const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .map((row) => row.split(","));

test("the fixture has a table, with each shared value once and only the parts that are there", () => {
  const text = tabulate(resultOf(board));
  expect(text).toMatch(
    /Fixture, from the analyser inwards \(launch: shunt C, then series L\)\nPart +port 1 +port 3 +port 2/,
  );
  expect(text).toMatch(/^delay \(ps\) +30.00 ± 0.20 +35.00 ± 0.20 +40.00 ± 0.20 +45.00 ± 0.20$/m);
  expect(text).toMatch(/^launch C \(pF\) +0.2000 ± 0.0030( +the same){3}$/m);
  expect(text).toMatch(/^feed delay \(ps\) +80.00 +the same +80.00 +the same$/m);
  expect(text).not.toContain("feed tan δ");
  const fixture = fixtureFor(4, { launch: "series-first", parts: { launchC: "all", launchL: "all" } });
  expect(tabulate(resultOf({ ...board, fixture }))).toMatch(/Part +every port\n.*\nlaunch L .*\nlaunch C /);
});

test("loss is given as Q and tan δ at its frequency, and what the data does not show has no row", () => {
  const text = tabulate(resultOf(board));
  expect(text).toMatch(/Loss at 1 GHz.*\n.*\n.*\nQ of L_R +48.2\ntan δ +0.02000 ± 0.00010\n/);
  expect(text).toContain("Not seen in the data, and so 0: R0_G, Rs_G, R0_R, R0_L, Rs_L.");
  expect(text).not.toMatch(/^R0_R/m);
  const other = { ...board, name: "other", absent: [], optimized: { ...board.optimized, R0_R: 0.3 } };
  expect(tabulate(resultOf(board, other))).toMatch(/^R0_R \(Ω\) +not seen +0.3/m);
  expect(tabulate(resultOf(board), { format: "latex" })).not.toMatch(/[^\n -~]/);
});

test("both kinds of CSV hold the fixture and the loss in SI, and every feed", () => {
  const sheet = rowsOf(tabulate(resultOf({ ...board, feeds: [1, 2, 3, 4, 5, 6e-12] }), { format: "csv" }));
  for (const row of [
    ["fixture", "launchC_4", "F", "2e-13"],
    ["fixture_uncertainty", "delay_1", "s", "2e-13"],
    ["loss", "Q_L_R", "", "48.17"],
    ["feeds", "port 6", "s", "6e-12"],
    ["result", "absent", "", "R0_G Rs_G R0_R R0_L Rs_L"],
  ])
    expect(sheet).toContainEqual(row);
  const [head, row] = rowsOf(tabulate(resultOf(board), { format: "csv", layout: "rows" }));
  expect(Object.fromEntries(head.map((name, k) => [name, row[k]]))).toMatchObject({
    launch: "shunt-first",
    feedImpedance_2: "55",
    sigma_launchC_3: "3e-15",
    feedDielectricLoss_1: "",
    Q_L_R: "48.17",
  });
});

test("a lot has a row for each fixture's ports, and a joint fit one fixture and no spread", () => {
  const other = { ...board, name: "other", fixture: fixtureFor(4, { parts: { launchC: "all" } }) };
  expect(tabulate(resultOf(board, other), { layout: "rows" })).toMatch(/^other, every port +– +0.2000 +–/m);
  const joint = [2, 1, 0].map((cells) => ({ ...board, name: `n${cells}`, cells, joint: [2, 1, 0] }));
  const text = tabulate(resultOf(...joint), { layout: "rows" });
  expect(text).toContain("Joint fit: one cell and one fixture for boards of 1 and 2 cells, and a thru");
  expect(text).toMatch(/^n0: Model: .*with dispersive loss, a thru, in a fitted fixture$/m);
  expect(text.match(/^launch C/gm)).toHaveLength(1);
  expect(text).not.toContain("Spread");
});

test("plots hold the data as measured against the circuit behind its fixture, and drift against the cell alone", () => {
  const data = dataOf(lossless, measured(lossless));
  const { optimized, extracted } = responsesOf(lossless, data);
  expect(largestGap(optimized.s, measured(lossless).s)).toBeLessThan(1e-12);
  expect(largestGap(extracted.s, data.s)).toBeLessThan(1e-6);
  expect(largestGap(cellsIn(lossless, data).s, simulate(lossless, { points: 61 }).s)).toBeLessThan(1e-9);
  const [{ y }] = driftFigures(lossless, data).find(({ id }) => id === "drift-L_R").series;
  for (const value of y) expect(value / lossless.optimized.L_R).toBeCloseTo(1, 2);
});

test.each([{ ports: [1, 2] }, { ports: [1, 2, 3, 4] }])(
  "a two-port thru beside four-port boards is drawn as a two-port",
  ({ ports }) => {
    const thru = { ...board, name: "thru", cells: 0, ports, joint: [1, 0], extracted: null, extraction: null };
    const data = selectPorts(measured(thru), [1, 2]);
    expect(largestGap(responsesOf(thru, data).optimized.s, data.s)).toBeLessThan(1e-12);
    const page = report(resultOf(thru), { data: [data] });
    expect(page).toContain("Line, magnitude");
    expect(page).not.toMatch(/NaN|Dispersion of/);
  },
);
