import fc from "fast-check";
import { expect, test } from "vitest";
import { linesOf } from "../../src/circuit/models/catalogue.js";
import { generatorPart, prefixed } from "../../src/circuit/models/generator.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { fit, readResult, simulate, spice, tabulate } from "../../src/index.js";
import { selectPorts } from "../../src/network/network.js";
import { seededRandom } from "../../src/network/numbers.js";
import { BAND, entry, expectWithin, largestGap, load, near, pairValues } from "../helpers.js";

const CRLH = LINES.crlh.typical;
const twins = (changes = {}) => ({ ...pairValues("crlh+crlh"), ...prefixed(CRLH), ...CRLH, ...changes });
const one = (network, options) => fit(network, options).cases[0];

/** With noise of σ 3e-4, and its ports in this order. */
function measured(circuit, order = [1, 2, 3, 4]) {
  const random = seededRandom(5);
  const network = selectPorts(simulate(circuit, { band: BAND, points: 121 }), order);
  return { ...network, assigned: undefined, s: network.s.map((value) => value + 1.04e-3 * (random() - 0.5)) };
}

test("two simulated CRLH lines share their values, which are the single line's", () => {
  const options = { host: "distributed", band: [3e8, 2.5e9] };
  const result = fit(load("crlh-pair.s4p"), { ...options, model: "crlh+crlh" });
  const [pair] = result.cases;
  const { L_R, C_L, L_L } = one(load("crlh-case2.s4p"), options).optimized;
  expect(pair).toMatchObject({ likeLines: "shared", residual: "model-error", ports: [1, 2, 3, 4], correlated: [] });
  expect(pair.rms).toBeLessThanOrEqual(0.008);
  expectWithin(pair.optimized, { L_R, C_L, L_L }, 0.01);
  // From a fit by SciPy.
  expectWithin(pair.optimized, { C_R: 2.23e-12, L_GR: 0.554e-9, C_GR: 0.168e-12 }, 0.01);
  for (const values of [pair.optimized, pair.uncertainty]) expect(values).toMatchObject(generatorPart(values));
  expect(readResult(tabulate(result, { format: "json" }))).toMatchObject({
    format: "cellfit/2",
    cases: [{ likeLines: "shared" }],
  });
  expect(tabulate(result)).toContain("they share their values");
  expect(tabulate(result, { format: "latex" })).toContain("$L_{R,gen}$ (nH)");
});

test("any two lines come back without start values", () => {
  const kind = fc.constantFrom(...Object.keys(LINES));
  const pair = fc.tuple(kind, kind, fc.constantFrom({ cell: "t" }, { cell: "pi" }, { host: "distributed" }));
  const circuit = pair.chain(([first, second, shape]) => {
    const model = `${first}+${second}`;
    const form = linesOf(model).every(({ host }) => host) || !shape.host ? shape : { cell: "t" };
    return near(pairValues(model)).map((values) => ({ form: { model, ...form }, values }));
  });
  const property = fc.property(circuit, ({ form, values }) => {
    const found = one(simulate({ ...form, values }, { band: [1e8, 6e9], points: 81 }), form);
    expectWithin(found.optimized, values, 1e-3);
  });
  fc.assert(property, { numRuns: 6 });
});

test("on a common host, each line's parts keep their places", () => {
  const hosted = Object.keys(LINES).filter((name) => name !== "rh" && LINES[name].host);
  const at = (model, values) => simulate({ model, host: "distributed", values }, { at: [1.7e9] });
  const ownOf = (network, port) => [...entry(network, 0, port, port), ...entry(network, 0, port + 1, port)];
  const alone = Object.fromEntries(hosted.map((name) => [name, ownOf(at(name, LINES[name].typical), 1)]));
  for (const [first, second] of hosted.flatMap((a) => hosted.map((b) => [a, b]))) {
    const values = { ...prefixed(LINES[first].typical), ...LINES[second].typical, L_GR: 0, C_GR: 0 };
    const pair = at(`${first}+${second}`, values);
    expect(largestGap([...ownOf(pair, 1), ...ownOf(pair, 3)], [...alone[first], ...alone[second]])).toBeLessThan(1e-9);
  }
});

test.each([
  ["shared", {}],
  ["separate", { gen_L_L: 1.005 * CRLH.L_L }],
])("the values of like lines in noise are %s: %j", (likeLines, changes) => {
  const found = one(measured({ model: "crlh+crlh", values: twins(changes) }), { model: "crlh+crlh" });
  expect(found.likeLines).toBe(likeLines);
  expectWithin(found.optimized, twins(changes), 1e-3, 0.02);
});

test.each([
  ["shared", 1],
  ["separate", 1.03],
])("under a large model error they are %s if the stubs differ by a factor of %d", (likeLines, factor) => {
  const values = twins({ L_R: 6e-9, gen_L_R: 6e-9, gen_L_L: factor * CRLH.L_L });
  const found = one(measured({ model: "crlh+crlh", host: "distributed", values }), { model: "crlh+crlh" });
  expect(found).toMatchObject({ likeLines, residual: "model-error" });
});

test("what is fixed or bounded on one of two like lines holds for both, unless the two conflict", () => {
  const data = measured({ model: "crlh+crlh", values: twins() });
  const given = (options) => one(data, { model: "crlh+crlh", ...options });
  const held = given({ fix: { GEN_L_L: CRLH.L_L }, start: { gen_C_L: 1e-12 }, bound: { C_R: [1e-12, 2e-12] } });
  expect(held).toMatchObject({ likeLines: "shared", fixed: ["gen_L_L", "L_L"], optimized: { L_L: CRLH.L_L } });
  expect(given({ fix: { L_L: 3e-9, gen_L_L: 3.3e-9 } }).likeLines).toBe("separate");
  const bounded = given({ bound: { gen_C_R: [1.7e-12, 2e-12] } });
  expect(bounded).toMatchObject({ likeLines: "separate", atBound: ["gen_C_R"] });
});

test("a lossy board behind feeds shares its loss too", () => {
  const loss = { R_R: 0.8, G_R: 2e-4 };
  const values = twins({ ...loss, ...prefixed(loss) });
  const form = { model: "crlh+crlh", loss: true, cells: 3 };
  const found = one(measured({ ...form, values }), { ...form, feeds: "auto" });
  expect(found.likeLines).toBe("shared");
  expect(found.optimized.gen_R_R).toBe(found.optimized.R_R);
  expectWithin(found.optimized, values, 0.02);
});

test("like lines keep the file's order, and unlike ones are tried both ways round", () => {
  // Only the receptor passes the lowest frequencies.
  const values = twins({ C_L: 3e-11, L_L: 6e-8 });
  const like = one(measured({ model: "crlh+crlh", values }, [1, 3, 2, 4]), { model: "crlh+crlh" });
  expect(like.ports).toEqual([1, 3, 2, 4]);
  expectWithin(like.optimized, values, 0.02);
  for (const cells of [1, 3]) {
    const form = { model: "csrr+dual-crlh", cells };
    const unlike = one(measured({ ...form, values: pairValues(form.model) }, [3, 4, 1, 2]), form);
    expect(unlike).toMatchObject({ ports: [3, 4, 1, 2], residual: "noise" });
  }
});

test("rh+crlh is coupled-crlh", () => {
  const data = load("table2-case1.s4p");
  expect(fit(data, { model: "rh+crlh" })).toEqual(fit(data, { model: "coupled-crlh" }));
});

test.each(["coupled-lh", "dual-crlh+crlh"])("%s has no mutual inductance, and a passive netlist", (model) => {
  const values = pairValues(model);
  expect(values).not.toHaveProperty("L_GR");
  expect(spice({ model, values })).not.toMatch(/^K|Not passive/m);
});

test("a pair that does not exist is refused", () => {
  const data = load("crlh-pair.s4p");
  for (const model of ["crlh+", "crlh+crlh+crlh", "coupled-crlh+crlh"])
    expect(() => fit(data, { model })).toThrow(/no model.*side by side/);
  expect(() => fit(data, { model: "lh+crlh", host: "distributed" })).toThrow(/one line of the lh\+crlh model/);
});
