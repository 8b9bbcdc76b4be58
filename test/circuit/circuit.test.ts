import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2, TABLE_3 } from "../../scripts/thesis/tables.js";
import { CHUNK } from "../../src/circuit/chunk.js";
import { valueList } from "../../src/circuit/circuit.js";
import { MODEL_NAMES } from "../../src/circuit/models/catalogue.js";
import { info, simulate } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { BAND, entry, largestGap, load, near, valuesFor } from "../helpers.js";

const FORMS = [{ cell: "t" }, { cell: "pi" }, { host: "distributed" }];
const specs = MODEL_NAMES.flatMap((model) =>
  FORMS.filter(({ host }) => !host || model !== "lh").map((form) => ({ model, ...form })),
);

test.each([
  ["table2-case1.s4p", "coupled-crlh", TABLE_2[0]],
  ["table2-case3.s4p", "coupled-crlh", TABLE_2[2]],
  ["table3-csrr.s4p", "coupled-csrr", TABLE_3],
])("the circuit gives ngspice's %s", (file, model, values) => {
  const data = load(file);
  expect(largestGap(simulate({ model, values }, { at: [...data.frequency] }).s, data.s)).toBeLessThan(1e-8);
});

function expectExactSlopes(spec) {
  const { circuit, values } = buildCircuit(spec);
  const list = valueList(circuit, values);
  const frequency = Float64Array.of(3e8, 1.1e9, 2.7e9);
  const used = (block) => [...block].filter((_, i) => i % (2 * CHUNK) < 6);
  const slopes = circuit.respond(list, frequency, 50, true).slopes.map(used);
  list.forEach((value, p) => {
    const [up, down] = [1 + 1e-6, 1 - 1e-6].map((k) =>
      used(circuit.respond(list.with(p, value * k), frequency, 50, false).value),
    );
    expect(
      largestGap(
        up.map((high, i) => (high - down[i]) / 2e-6),
        slopes[p].map((slope) => slope * value),
      ),
    ).toBeLessThan(1e-6);
  });
}

test.each(specs)("derivatives are exact: %o", (spec) => {
  for (const cells of [1, 2, 11])
    expectExactSlopes({ ...spec, cells, loss: true, values: valuesFor(spec.model, true) });
});

test("a netlist's derivatives are exact", () => {
  expectExactSlopes({
    model: "mixed.cir",
    netlist: readFileSync("test/samples/mixed.cir", "utf8"),
    cells: 3,
    values: {},
  });
});

test.each(specs)("a lossless board keeps all power, at 0 Hz too: %o", (spec) => {
  fc.assert(
    fc.property(near(valuesFor(spec.model)), fc.constantFrom(1, 2, 7, 1000), (values, cells) => {
      const network = simulate({ ...spec, cells, values }, { band: [0, BAND[1]], points: 21 });
      for (let at = 0; at < network.s.length; at += 2 * network.ports) {
        expect(Math.hypot(...network.s.subarray(at, at + 2 * network.ports))).toBeCloseTo(1, 7);
      }
      expect(info(network).health.reciprocity).toBe(0);
    }),
    { numRuns: 6 },
  );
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
