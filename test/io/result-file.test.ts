import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dispersion, fit, readResult, report, spice, tabulate } from "../../src/index.js";
import { load } from "../helpers.js";

const text = readFileSync("test/samples/result-v1.json", "utf8");

test("a file of format cellfit/1 opens whole, and every case is a usable circuit", () => {
  const result = readResult(text);
  expect(result).toEqual(JSON.parse(text));
  for (const entry of result.cases) expect(spice(entry)).toContain(".subckt cellfit ");
  expect(dispersion(result.cases[0]).cases[0].frequencies.f_0 / result.cases[0].frequencies.f_0).toBeCloseTo(1, 6);
  expect(report(result)).toContain(result.cases[0].name);
});

test("a new result reads back the same", () => {
  const result = fit(load("crlh-case1.s4p"), { compare: true });
  expect(readResult(tabulate(result, { format: "json" }))).toEqual(result);
});

test("a newer format and a damaged value are refused with the place", () => {
  expect(() => readResult(text.replace("cellfit/1", "cellfit/3"), { name: "r.json" })).toThrow(/r\.json: .*upgrade/);
  expect(() => readResult(text.replace(/"rms": [^,]+/, '"rms": "x"'), { name: "r.json" })).toThrow(
    /r\.json, case 1: rms should be/,
  );
});
