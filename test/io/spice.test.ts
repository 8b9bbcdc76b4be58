import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MODEL_NAMES } from "../../src/circuit/models/catalogue.js";
import { fit, simulate, spice } from "../../src/index.js";
import { BAND, expectWithin, largestGap, valuesFor } from "../helpers.js";

const sweep = { band: BAND, points: 15 };
const own = (netlist, values = {}) => ({ model: "cell.cir", netlist, values });
const FORMS = [
  { cell: "t" },
  { cell: "pi", cells: 7, loss: true },
  { cells: 22 },
  { host: "distributed" },
  { host: "distributed", cells: 7, loss: true },
];

test.each(
  MODEL_NAMES.flatMap((model) =>
    FORMS.filter(({ host }) => !host || model !== "lh").map((form) => ({ model, ...form })),
  ),
)("a written netlist reads back as the same circuit: %o", (spec) => {
  const circuit = { ...spec, values: valuesFor(spec.model, spec.loss) };
  const back = simulate(own(spice(circuit, { band: BAND })), sweep);
  expect(largestGap(back.s, simulate(circuit, sweep).s)).toBeLessThan(spec.host ? 1e-3 : 1e-6);
});

test("a written netlist can be fitted, and keeps the model's names", () => {
  const values = valuesFor("coupled-crlh");
  const netlist = spice({ model: "coupled-crlh", values: { ...values, L_L: 5e-9, C_GR: 1e-14 } });
  expectWithin(
    fit(simulate({ model: "coupled-crlh", values }, { band: BAND, points: 61 }), { netlist }).cases[0].optimized,
    values,
    1e-5,
  );
});

test("a netlist with K, T and nesting is fitted from values that are off, and written with the new ones", () => {
  const netlist = readFileSync("test/samples/mixed.cir", "utf8");
  const values = { Ls: 3.1e-9, Cs: 1e-12, Td: 55e-12, k: 0.2 };
  const data = simulate(own(netlist, values), { band: BAND, points: 61 });
  const [entry] = fit(data, { netlist }).cases;
  expectWithin(entry.optimized, values, 1e-6);
  expect(largestGap(simulate(own(spice(entry)), { band: BAND, points: 61 }).s, data.s)).toBeLessThan(1e-6);
});

test.each([
  ["D1 a b diode", /cell\.cir, line 3: "D1" is not supported/],
  [".include other.cir", /line 3: "\.include" is not supported/],
  ["R1 a b {process.exit(1)}", /line 3: cannot read the value/],
  ["R1 a b {missing}", /line 3: .*missing/],
  ["X1 a b cell", /line \d: .*cell/],
])("%s is refused by name and line", (line, message) => {
  expect(() => simulate(own(`* title\n.subckt cell a b params: x=1\n${line}\n.ends`), sweep)).toThrow(message);
});

test("a name cannot leave its comment", () => {
  const text = spice({ model: "rh", name: "a\n.control\nshell x", values: valuesFor("rh") });
  expect(text).not.toMatch(/^(\.control|shell)/m);
});
