import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { noisyCell, typicalValues } from "../../scripts/random-cells.js";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { formOf } from "../../src/circuit/form.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { convert, fit, simulate } from "../../src/index.js";
import { selectPorts } from "../../src/network/network.js";
import { BAND, codes, expectWithin, load, valuesFor } from "../helpers.js";

const auto = (network, options = {}) => fit(network, { auto: true, ...options }).cases[0];
const CRLH = valuesFor("crlh");
const cell = (changes = {}, seed = 1) =>
  withNoise(simulate({ model: "crlh", values: CRLH, ...changes }, { band: BAND, points: 101 }), 3e-4, seed);

describe("exact circuits", () => {
  test.each([
    ["table2-case1.s4p", "coupled-crlh", TABLE_2[0]],
    ["table3-csrr.s4p", "coupled-csrr", TABLE_3],
  ])("%s gets nothing added", (file, model, values) => {
    const entry = auto(load(file));
    expect(entry.flags).toEqual(["--model", model, "--cell", "t", "--host", "lumped", "--cells", "1"]);
    expect(entry.warnings).toEqual([]);
    expectWithin(entry.optimized, values, 1e-5);
  });

  test("a noisy cell of the catalogue gets its own name", () => {
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(LINES)), fc.nat(1e4), (model, seed) => {
        const { cell, host } = formOf({ model });
        const entry = auto(noisyCell({ model, cell, host, seed }).network);
        expect(entry).toMatchObject({ model, cell, host, cells: 1, loss: false, points: 401, residual: "noise" });
      }),
      { numRuns: 10 },
    );
  });

  test("loss, a count and feeds are added where the data has them", () => {
    const lossy = auto(cell({ loss: true, values: { ...CRLH, R_R: 2, G_R: 5e-4 } }));
    expect(lossy).toMatchObject({ model: "crlh", loss: true, cells: 1, verdict: "good" });
    const board = auto(convert(cell({ cells: 3 }), { feeds: [-6e-11, -8e-11] }));
    expect(board).toMatchObject({ model: "crlh", loss: false, cells: 3, verdict: "good" });
    expectWithin(board.optimized, CRLH, 0.005);
    expectWithin(board.feeds, [6e-11, 8e-11], 0.01);
  });

  test("the plainer line is the generator, wherever the file has it", () => {
    const model = "coupled-dual-crlh";
    const values = typicalValues({ model });
    const entry = auto(selectPorts(simulate({ model, values }, { band: BAND, points: 101 }), [3, 4, 1, 2]));
    expect(entry).toMatchObject({ model, ports: [3, 4, 1, 2] });
    expectWithin(entry.optimized, values, 1e-4);
  });

  test("a cell that no catalogue has is discovered", () => {
    const netlist =
      ".subckt c a b\nL1 a m 2n\nL2 m b 2n\nL3 m x 3n\nC3 x 0 4p\nL4 m y 2n\nC4 y 0 2p\nC5 m 0 1p\n.ends\n";
    const data = simulate({ model: "c.cir", netlist, values: {} }, { band: BAND, points: 201 });
    const entry = auto(withNoise(data, 3e-4, 2));
    expect(entry).toMatchObject({ model: "discover", verdict: "good", flags: ["--model", "discover"] });
    expect(Object.keys(entry.optimized)).toHaveLength(6);
  });
});

describe("what is given", () => {
  test("is held, and not among the flags", () => {
    const given = { model: "csrr", cell: "pi", cells: 1, loss: false, fixture: false, band: [5e8, 2e9] };
    const entry = auto(cell(), { ...given, fix: { C_c: 1e-10 } });
    expect(entry).toMatchObject({ model: "csrr", cell: "pi", loss: false, fixed: ["C_c"] });
    expect(entry.band[0]).toBeGreaterThanOrEqual(5e8);
    expect(entry.flags).toEqual(["--host", "lumped"]);
  });

  test("keeps loss out, even where discovery would find it", () => {
    const entry = auto(cell({ loss: true, values: { ...CRLH, R_R: 0.5, G_R: 1e-4 } }), { loss: false, cells: 1 });
    expect(entry).toMatchObject({ model: "crlh", loss: false, residual: "model-error" });
  });

  test("may name a value of any line", () => {
    const values = typicalValues({ model: "dual-crlh" });
    const [name] = Object.keys(values)
      .filter((one) => !(one in CRLH))
      .concat("L_R");
    const entry = auto(cell({ model: "dual-crlh", values }), { fix: { [name]: values[name] } });
    expect(entry).toMatchObject({ model: "dual-crlh", fixed: [name] });
  });
});

describe("several inputs", () => {
  test("of one cell in two lengths are advised to be joined, and can be", () => {
    const boards = [1, 3].map((cells) => cell({ cells }));
    expect(fit(boards, { auto: true }).cases[0].warnings[0].message).toContain("--joint --cells 1,3");
    const { cases } = fit(boards, { auto: true, joint: true });
    expect(cases.map(({ cells }) => cells)).toEqual([1, 3]);
    expectWithin(cases[1].optimized, CRLH, 0.005);
  });

  test("in a lot, a bad part stands out", () => {
    const lot = Array.from({ length: 10 }, (_, k) => cell(k === 9 ? { cells: 2 } : {}, k));
    const { cases } = fit(lot, { auto: true });
    expect(cases.map(({ verdict }) => verdict)).toEqual([...Array(9).fill("good"), "poor"]);
    expect(codes(cases[0])).toEqual([]);
  });
});

test("a long line's matrix method is read where the line is short", () => {
  const values = { L_R: 30e-9, C_R: 12e-12 };
  const line = simulate({ model: "rh", host: "distributed", values }, { band: [5e7, 3e9], points: 201 });
  const entry = auto(line);
  expectWithin(entry.optimized, values, 1e-6);
  expectWithin(entry.extracted, values, 0.06);
  expect(() => fit([line, line], { auto: true, joint: true })).toThrow("ratio of their lengths");
});
