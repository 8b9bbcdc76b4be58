import fc from "fast-check";
import { expect, test } from "vitest";
import {
  inUnit,
  measureOf,
  readDimensionTable,
  variablesInComments,
  variablesInName,
} from "../../src/io/dimensions.js";

const inComments = (text) => variablesInComments(new TextEncoder().encode(text));

test("CST's and HFSS's comments state the variables as they were written", () => {
  expect(inComments("! CST\r\n! Parameters = {m=5; g=0.2; sub=FR4}\r\n# GHz S RI R 50")).toEqual({
    m: "5",
    g: "0.2",
    sub: "FR4",
  });
  expect(inComments("! Variables:\r\n!  $er = 2.2\r\n!  cc_l = 2mm\r\n!\r\n! Port[1] = 1\r\n! Z = 50")).toEqual({
    er: "2.2",
    cc_l: "2mm",
  });
  expect(inComments("! m = 5\n# GHz S RI R 50")).toBeUndefined();
});

test.each([
  ["m=5_g=0.2", { m: "5", g: "0.2" }],
  ["crlh_m=5mm_g=200um", { m: "5mm", g: "200um" }],
  ["cell stub_len=5 gap='0.2mm'", { stub_len: "5", gap: "0.2mm" }],
  ["L_stub=5p5-w=1e-3", { L_stub: "5.5", w: "1e-3" }],
  ["C=5pF,x=-2 (2)", { C: "5pF", x: "-2" }],
  ["a=1b=2", { a: "1", b: "2" }],
  ["run r=3 mm mil=4", { r: "3mm", mil: "4" }],
  ["table2-case1", {}],
])("the name %s", (name, variables) => {
  expect(variablesInName(name)).toEqual(variables);
});

test("any sizes come back from a name", () => {
  const size = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((x) => x + 0);
  fc.assert(
    fc.property(
      size,
      size,
      fc.constantFrom("_", ",", " ", "-"),
      fc.constantFrom("", "mm", "um"),
      (m, g, mark, unit) => {
        const found = variablesInName(`cell_m=${m}${unit}${mark}g=${g}${unit}`);
        expect([found.m, found.g].map(measureOf)).toEqual([m, g].map((value) => ({ value, unit })));
      },
    ),
  );
});

test("a size goes into another unit of its kind only", () => {
  const converted = (text, unit) => inUnit(measureOf(text), unit);
  expect([converted("250um", "mm"), converted("10mil", "mm"), converted("2nH", "pH"), converted("3", "mm")]).toEqual([
    0.25, 0.254, 2000, 3,
  ]);
  expect([converted("2pF", "mm"), converted("2mm", ""), measureOf("2*g")]).toEqual([undefined, undefined, undefined]);
});

test.each([
  'file,m [mm],g\n"a, b.s2p",5,0.2\n',
  "# sweep\r\nfile;m (mm);g\r\na, b.s2p;5;0,2\r\n;;\r\n",
  "file\tm / mm\tg\na, b.s2p\t5\t0.2",
  'file   m [mm]  g\n"a, b.s2p"  5   0.2',
])("a table in the form %j", (text) => {
  expect(readDimensionTable(text, "t.csv")).toEqual({ "a, b.s2p": { m: "5mm", g: "0.2" } });
});

test.each([
  ["file,m\n", /t.csv: the table has no rows/],
  ["a.s2p,5\nb.s2p,8", /t.csv, line 1: "5" is no name of a dimension/],
  ["file,m,g\na,5", /line 2: this row has 1 dimensions, and the titles name 2/],
  ["file,m\na,5\nb,long", /line 3: "long" under m is not a number/],
  ["file,m\na,5\na,6", /line 3: "a" has a row already/],
])("the table %j is refused", (text, message) => {
  expect(() => readDimensionTable(text, "t.csv")).toThrow(message);
});
