import fc from "fast-check";
import { expect, test } from "vitest";
import { gaussian } from "../../scripts/random-boards.js";
import { chooseLaw, lawAt } from "../../src/analysis/tune/choose-law.js";
import { formulaOf } from "../../src/analysis/tune/formula.js";
import { tune } from "../../src/index.js";
import { range, seededRandom } from "../../src/network/numbers.js";
import { codes, factor } from "../helpers.js";
import { casesAt, grid, stubAndGap } from "../sweeps.js";

const POINTS = grid([2, 4, 6, 8, 11]).map(({ m, g }) => [m, g]);
const lawFor = (law, points = POINTS) => chooseLaw(points, points.map(law), 1e-5);
const printed = ({ terms }, centre = [5, 0.25]) => formulaOf(terms, ["m", "g"], centre, "");

test.each([
  ["3", () => 3],
  ["0.5 + 2·m", ([m]) => 0.5 + 2 * m],
  ["2·m^0.7·g^-0.4", ([m, g]) => 2 * m ** 0.7 * g ** -0.4],
  ["1 + 0.2/g", ([, g]) => 1 + 0.2 / g],
  ["1 + 0.1·m/g", ([m, g]) => 1 + (0.1 * m) / g],
  ["-4 + 1·m + 0.1·m^2", ([m]) => -4 + m + 0.1 * m * m],
])("the law %s is found and printed", (formula, law) => {
  expect(printed(lawFor(law))).toBe(formula);
});

test("a point's miss is that of a straight line through the others", () => {
  const { misses, terms } = chooseLaw([[-1], [0], [1]], [-1, 0.01, 1], 1e-5);
  expect(terms).toEqual([{ coefficient: expect.closeTo(1, 12), powers: [1] }]);
  expect(misses).toEqual([0, 0.01, 0].map((miss) => expect.closeTo(miss, 12)));
});

test("any low polynomial is predicted between its points", () => {
  fc.assert(
    fc.property(factor(3), factor(3), factor(3), (a, b, c) => {
      const law = ([m, g]) => a + b * m + 0.05 * c * m * m + 4 * g + a * m * g;
      expect(lawAt(lawFor(law).terms, [3.3, 0.22]) / law([3.3, 0.22])).toBeCloseTo(1, 3);
    }),
    { numRuns: 15 },
  );
});

test("noise seldom buys a dimension a term", () => {
  const random = seededRandom(5);
  const laws = range(40).map(() =>
    chooseLaw(
      POINTS,
      POINTS.map(([m]) => (1 + m) * (1 + 0.01 * gaussian(random))),
      0.01,
    ),
  );
  expect(laws.filter(({ terms }) => terms.some(({ powers }) => powers[1] !== 0)).length).toBeLessThanOrEqual(2);
});

test("terms that cancel are printed with the digits that they need", () => {
  const points = range(7).map((k) => [100 + k / 7, 1]);
  const law = ([m]) => 1 + (m - 100.123) ** 2;
  const formula = printed(chooseLaw(points, points.map(law), 1e-5), [100.5, 1]);
  const [a, b, c] = formula
    .replaceAll(" ", "")
    .match(/[+-]?[\d.]+(?=·|[+-])/g)
    .map(Number);
  expect(a + b * 100.5 + c * 100.5 ** 2).toBeCloseTo(law([100.5]), 2);
});

test("a value says what it does not depend on, and what never changes is no dimension", () => {
  const { sweep, warnings } = tune(casesAt(grid().map((point) => ({ ...point, h: 1.5 }))));
  expect(sweep.axes.map(({ name }) => name)).toEqual(["m", "g"]);
  expect(sweep.laws.map(({ formula, independentOf }) => [formula, `${independentOf}`])).toEqual([
    ["6 nH", "m,g"],
    ["0.25/g pF", "m"],
    ["(0.5 + 0.5·m) nH", "g"],
    ["2.4 pF", "m,g"],
  ]);
  expect(warnings).toEqual([]);
});

test("two cases give a line, and say what they cannot show", () => {
  const tuning = tune(casesAt(grid([2, 8], [0.25])), { dims: { m: 5 } });
  expect(tuning.values.L_L / 3e-9).toBeCloseTo(1, 9);
  expect(tuning.sweep.laws[2].error).toBeNull();
  expect(codes(tuning)).toEqual(["few-cases", "two-sizes"]);
});

test("the uncertainty covers a bend that two sizes hide, and grows beyond the sweep", () => {
  const law = (point) => ({ ...stubAndGap(point), L_L: 1e-9 * (1 + point.m ** 1.3) });
  const two = tune(casesAt(grid([2, 8], [0.25]), law), { dims: { m: 5 } });
  expect(Math.abs(two.values.L_L - law({ m: 5 }).L_L)).toBeLessThan(2 * two.uncertainty.L_L);
  const all = tune(casesAt(grid(), law));
  const [within, beyond] = [6, 16].map((m) => tune(all, { dims: { m, g: 0.25 } }));
  expect(beyond.uncertainty.L_L / beyond.values.L_L).toBeGreaterThan((3 * within.uncertainty.L_L) / within.values.L_L);
  expect(Math.abs(beyond.values.L_L - law({ m: 16 }).L_L)).toBeLessThan(2 * beyond.uncertainty.L_L);
  expect([codes(within), codes(beyond), beyond.cases[0].verdict]).toEqual([[], ["outside-sweep"], "approximate"]);
});

test.each([
  ["poor", { verdict: "poor" }, /fit is poor/],
  ["of another form", { cell: "pi" }, /pi cell\) is not that of the others/],
  ["of another band", { band: [1e9, 2e9] }, /fitted from 1 GHz to 2 GHz/],
  ["without a dimension", { name: "m=5" }, /Nothing gives its g/],
  ["outlying", { optimized: stubAndGap({ m: 7, g: 0.25 }) }, /L_L is 4 nH, where the other cases give 3 nH/],
])("a case that is %s is set aside by name", (_, change, reason) => {
  const cases = casesAt(grid());
  const odd = { ...cases[4], ...change };
  const tuning = tune(cases.with(4, odd), { dims: { m: 5, g: 0.25 } });
  expect(tuning.sweep.setAside).toEqual([{ name: odd.name, reason: expect.stringMatching(reason) }]);
  expect(codes(tuning)).toEqual(["case-set-aside"]);
  expect(tuning.values.L_L / 3e-9).toBeCloseTo(1, 9);
});

test("two files with each other's names are both set aside", () => {
  const cases = casesAt(grid());
  const swapped = cases.with(4, { ...cases[4], name: cases[7].name }).with(7, { ...cases[7], name: cases[4].name });
  expect(
    tune(swapped)
      .sweep.setAside.map(({ name }) => name)
      .sort(),
  ).toEqual([cases[4].name, cases[7].name]);
});

test("values that follow no law get a warning, and no case is blamed", () => {
  const random = seededRandom(2);
  expect(codes(tune(casesAt(grid(), () => ({ L_L: 3e-9 * (1 + random()) }))))).toEqual(["poor-law"]);
});

test("a variable that follows the others is left out, unless it is the one asked for", () => {
  const cases = casesAt(grid().map(({ m, g }) => ({ m, g, width: 3 + 9 * g, reach: m + 9 * g })));
  const names = ({ sweep }) => sweep.axes.map(({ name }) => name);
  expect([names(tune(cases)), codes(tune(cases))]).toEqual([
    ["m", "g"],
    ["dimensions-tied", "dimensions-tied"],
  ]);
  expect(names(tune(cases, { dims: { m: 4, width: 5 } }))).toEqual(["m", "width"]);
});

test("comments come before names, units stay as given, and a table overrides both", () => {
  const cases = casesAt(grid([2, 5, 8], [0.25])).map((entry, k) => ({
    ...entry,
    variables: { m: ["2mm", "5000um", "8mm"][k], metal: ["gold", "copper", "gold"][k] },
  }));
  const tuning = tune(cases, { dims: { M: "0.4cm" } });
  expect([tuning.dimensions, tuning.sweep.axes[0].unit, codes(tuning)]).toEqual([{ m: 4 }, "mm", ["dimension-unused"]]);
  const stale = cases.map((entry, k) => ({ ...entry, variables: { m: [2, 5, 9][k] } }));
  expect(codes(tune(stale))).toContain("dimension-differs");
  const table = Object.fromEntries(cases.map(({ name }, k) => [`${name}.s2p`, { stub: 10 * k }]));
  expect(tune(cases, { table }).dimensions).toEqual({ stub: 10 });
});

const sweep = tune(casesAt(grid()));

test("a dimension that is left out takes the middle of the sweep", () => {
  const tuning = tune(sweep, { dims: { m: 3 } });
  expect([tuning.dimensions, codes(tuning)]).toEqual([{ m: 3, g: 0.25 }, ["dimension-not-given"]]);
});

test.each([
  [() => tune(casesAt(grid([2], [0.2]))), /at least two cases/],
  [
    () =>
      tune(
        casesAt([
          { m: 2, g: 0.2 },
          { m: 2, g: 0.2 },
        ]),
      ),
    /state no dimension that changes/,
  ],
  [
    () => tune(casesAt(grid()).map((entry) => ({ ...entry, verdict: "poor" }))),
    /two usable cases.*m=2 g=0.2. Its fit is poor/,
  ],
  [() => tune([{ model: "crlh" }, {}]), /input\[0\] should be a network, or one of fit's cases/],
  [() => tune(sweep, { dims: { w: 1 } }), /--dims: "w" is no dimension.*Choose from m, g/],
  [() => tune(sweep, { dims: { m: "4mm" } }), /files give it no unit/],
  [() => tune(sweep, { dims: { m: -3 } }), /law of L_L gives -1 nH, which no cell has/],
  [() => tune(sweep, { dims: { g: 0 } }), /law of C_L gives no value/],
  [() => tune(sweep, { bound: { m: [2, 5] } }), /--bound says where to look/],
  [() => tune(sweep, { tolerance: { m: -1 } }), /not negative/],
])("refusal %#", (work, message) => {
  expect(work).toThrow(message);
});
