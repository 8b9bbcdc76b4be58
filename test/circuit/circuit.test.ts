import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { simulate } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { entry, expectExactSlopes, largestGap, load, valuesFor } from "../helpers.js";

test.each([
  ["table2-case1.s4p", "coupled-crlh", TABLE_2[0]],
  ["table2-case3.s4p", "coupled-crlh", TABLE_2[2]],
  ["table3-csrr.s4p", "coupled-csrr", TABLE_3],
])("the circuit gives ngspice's %s", (file, model, values) => {
  const data = load(file);
  expect(largestGap(simulate({ model, values }, { at: [...data.frequency] }).s, data.s)).toBeLessThan(1e-8);
});

test("a netlist's derivatives are exact", () => {
  const { circuit, values } = buildCircuit({
    model: "mixed.cir",
    netlist: readFileSync("test/samples/mixed.cir", "utf8"),
    cells: 3,
    values: {},
  });
  expectExactSlopes(circuit, values);
});

test("deep in a stop band, each further cell costs the Bloch attenuation", () => {
  const { L_R, C_L, L_L, C_R } = TABLE_2[0];
  const omega = 2 * Math.PI * 1e8;
  const alpha = Math.acosh(Math.abs(1 - ((omega * L_R - 1 / (omega * C_L)) * (omega * C_R - 1 / (omega * L_L))) / 2));
  const through = (cells) =>
    Math.hypot(...entry(simulate({ model: "crlh", cells, values: valuesFor("crlh") }, { at: [1e8] }), 0, 2, 1));
  expect(through(40)).toBeLessThan(1e-100);
  expect(Math.log(through(40) / through(41))).toBeCloseTo(alpha, 9);
});

test("a matched distributed line is a pure delay", () => {
  const line = simulate({ model: "rh", host: "distributed", values: { L_R: 5e-9, C_R: 2e-12 } }, { at: [2e9] });
  const turn = 2 * Math.PI * 2e9 * 1e-10;
  expect(
    largestGap([...entry(line, 0, 2, 1), ...entry(line, 0, 1, 1)], [Math.cos(turn), -Math.sin(turn), 0, 0]),
  ).toBeLessThan(1e-12);
});

test("what is no circuit is refused by name", () => {
  expect(() => simulate({ model: "crlh", values: { L_R: 1e-9 } })).toThrow(/also needs C_L, L_L, C_R/);
  expect(() => simulate({ model: "rh", values: { L_R: -1, C_R: 1 } })).toThrow(/L_R is -1/);
  expect(() => simulate({ model: "rh", cells: 1001, values: valuesFor("rh") })).toThrow(/1,000/);
});
