import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { BAND, valuesFor } from "./helpers.js";

const { CellfitError, ...functions } = library;
const { crosstalk, design, extract, fit, info, read, simulate, tabulate, writeTouchstone } = functions;
const circuit = { model: "crlh", values: valuesFor("crlh") };
const pair = { model: "coupled-crlh", values: valuesFor("coupled-crlh") };
const network = simulate(circuit, { band: BAND, points: 11 });
const result = fit(network, { model: "crlh" });

const INPUTS = {
  ...{ read: writeTouchstone(network), readResult: tabulate(result, { format: "json" }) },
  ...{ info: network, convert: network, writeTouchstone: network, extract: network, fit: network },
  ...{ simulate: circuit, spice: circuit, dispersion: circuit, crosstalk: pair, design: pair },
  ...{ tabulate: result, report: result, tune: result.cases },
};

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test.each(Object.keys(functions).filter((name) => name !== "joinParts"))("%s names an unknown option", (name) => {
  expect(errorOf(() => functions[name](INPUTS[name], { bnad: BAND }))).toMatchObject({
    name: "CellfitError",
    kind: "usage",
    message: expect.stringMatching(`^${name}: options.bnad is unknown. There are \\w`),
  });
});

test.each([
  [() => fit(network, { band: "1GHz:2GHz" }), 'options.band should be [low, high], and is the text "1GHz:2GHz"'],
  [() => fit(network, { band: [1, 2, 3] }), "options.band should be [low, high], and is a list of 3"],
  [() => fit(network, { fix: { L_R: "2.3nH" } }), "options.fix.L_R should be a number in SI units"],
  [() => fit(network, { fix: new Map() }), "options.fix should be an object"],
  [() => fit(network, { loss: "false" }), "options.loss should be true or false"],
  [() => fit(network, { cells: "7" }), "options.cells should be a whole number"],
  [() => fit(network, { host: "spread" }), 'options.host should be "lumped" or "distributed"'],
  [() => fit(network, "crlh"), "options should be an object"],
  [() => fit([network, result]), "input[1] should be one network"],
  [() => info([network]), "and is a list of 1"],
  [() => info({ ...network, ports: 4 }), "a z0 for each port"],
  [() => read(Promise.resolve("")), "and is a promise"],
  [() => simulate(circuit, { cells: 7 }), "options.cells is unknown"],
  [() => simulate({ ...circuit, cels: 7 }), "input.cels is unknown"],
  [() => simulate({ model: "crlh" }), "input.values is missing"],
  [() => simulate({ ...result.cases[0], host: "spread" }), "input.host should be"],
  [() => simulate(result), "one of a result's cases"],
  [() => crosstalk(pair, { at: [1e9, Number.NaN] }), "options.at[1] should be a number"],
  [() => design(pair), "--bound"],
  [() => library.joinParts([{ network }]), "input[0].ports is missing"],
  [() => tabulate({ cases: [{}] }), "as cellfit returned it"],
])("a wrong argument is named: %#", (call, message) => {
  expect(errorOf(call)).toBeInstanceOf(CellfitError);
  expect(call).toThrow(message);
});

test("whatever a function is given, it throws nothing but a CellfitError", () => {
  const damaged = (input) =>
    fc.tuple(fc.constantFrom(...Object.keys(input)), fc.anything()).map(([key, value]) => ({ ...input, [key]: value }));
  for (const [name, work] of Object.entries(functions)) {
    const input = INPUTS[name] ?? { network, ports: [1, 2] };
    const inputs = typeof input === "string" ? fc.anything() : fc.oneof(fc.anything(), damaged(input));
    fc.assert(
      fc.property(inputs, fc.option(fc.anything(), { freq: 2 }), (first, second) => {
        expect(errorOf(() => work(first, second)) ?? new CellfitError("")).toBeInstanceOf(CellfitError);
      }),
    );
  }
});

test("what is undefined or null counts as left out, and a typed array as a list", () => {
  const options = { model: "crlh", band: undefined, thru: null, later: undefined, fix: { L_R: undefined } };
  expect(fit(network, options).cases[0].optimized).toEqual(result.cases[0].optimized);
  expect(extract(network, { model: "crlh", compare: false }).cases).toHaveLength(1);
  expect(simulate(circuit, { at: network.frequency }).s).toEqual(network.s);
});

test("a function may be handed to map, whose index is no option", () => {
  expect([network, network].map(info).map(({ points }) => points)).toEqual([11, 11]);
});

test("what the caller's own onProgress throws comes back as it is", () => {
  const stop = new Error("enough");
  const onProgress = () => {
    throw stop;
  };
  expect(errorOf(() => fit(network, { cells: "auto", onProgress }))).toBe(stop);
});
