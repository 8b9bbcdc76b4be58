import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CellfitError, convert, info, read } from "../../src/index.js";
import { readTogether } from "../../src/io/read.js";
import { codes, entry, largestGap } from "../helpers.js";

const sample = (name) => readFileSync(`test/samples/${name}`);

function open(argument, options = {}) {
  const files = argument.split("+").map((name) => ({ name, content: sample(`exports/${name}`) }));
  return files.length > 1 ? readTogether(files, options) : read(files[0].content, { name: argument, ...options });
}

/** The files that cannot say what they hold, with what their user would say. */
const NAMED = {
  "headerless-hz-a.txt": "f:Hz,S11:mag,S11:deg,S21:mag,S21:deg,S12:mag,S12:deg,S22:mag,S22:deg",
  "headerless-re-im-a.txt": "f:GHz,S11:re,S11:im",
};

const ROWS = sample("exports/EXPECTED.tsv")
  .toString()
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"));

test.each(ROWS)("%s", (file, cases, ports, points, name, at, re, im, ohms, right) => {
  if (right === "refuse") return expect(() => open(file)).toThrow(CellfitError);
  if (NAMED[file]) {
    expect(right).toBe("read or refuse");
    expect(() => open(file)).toThrow(/--columns f:/);
  }
  const networks = open(file, { columns: NAMED[file] });
  const network = convert(networks[0], { z0: Number(ohms) });
  expect([networks.length, network.ports, network.frequency.length]).toEqual([cases, ports, points].map(Number));
  const found = entry(network, network.frequency.indexOf(Number(at)), Number(name[1]), Number(name[2]));
  expect(network.magnitudeOnly === true).toBe(im === "-");
  expect(largestGap(found, [Number(re), im === "-" ? 0 : Number(im)])).toBeLessThan(1e-6);
  if (right === "read and warn") expect(codes(network)).toContain("reference-unknown");
});

test.each([
  ["hfss-wide-sweep-a.csv", "gap=0.2mm", "gap=0.3mm"],
  ["sonnet-sweep-a.csv", "gap=0.2", "gap=0.3"],
  ["sweep-column-after-frequency-a.csv", "gap=0.2", "gap=0.3"],
  ["mdif-noise-block-a.mdf", "VG=-0.2", "VG=-0.1"],
])("%s names its cases by the swept variable", (file, ...settings) => {
  expect(open(file).map(({ name }) => name)).toEqual(settings.map((one) => `${file.slice(0, -4)} ${one}`));
});

const fault = (name) => read(sample(`faults/${name}`), { name });

test.each(["other-package", "state-package", "unknown-keyword"])("%s.cti is read past what is not S data", (name) => {
  const networks = fault(`${name}.cti`);
  expect(networks.map((network) => network.name)).toEqual([name]);
  expect(entry(networks[0], 0, 1, 1)).toEqual([0.1, 0.2]);
});

test("a comment that only mentions Sdd11 leaves the data single-ended", () => {
  const [network] = fault("comment-names-sdd.s4p");
  expect([info(network).modes, codes(network)]).toEqual([null, []]);
});

test("MDIF keeps a reference for each port", () => {
  expect(fault("two-references.mdf")[0].z0).toEqual([50, 75]);
});
