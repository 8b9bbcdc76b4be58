import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { crosstalk, design, simulate } from "../../src/index.js";
import { crosstalkFigures } from "../../src/report/plot/analysis-figures.js";
import { colourOf, paintsOfCases } from "../../src/report/plot/colours.js";
import { beforeAndAfterFigures } from "../../src/report/plot/design-figures.js";
import { responseFigures } from "../../src/report/plot/fit-figures.js";
import { overlaidFigures } from "../../src/report/plot/overlay.js";
import { valuesFor } from "../helpers.js";

const band: [number, number] = [5e8, 3e9];
const pair = { model: "coupled-crlh", values: TABLE_2[0] };
const line = { model: "crlh", values: valuesFor("crlh") };
const responses = (circuit) => {
  const network = simulate(circuit, { band, points: 51 });
  return { data: network, optimized: network, band };
};
const byId = (figures, id) => figures.find((figure) => figure.id === id);

/** As a printer makes it grey. */
function lightness(paint) {
  const [red, green, blue] = colourOf(paint).match(/\d+/g).map(Number);
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

test("an entry has one colour in every figure, and no other entry has it", () => {
  const series = [pair, line].flatMap((circuit) => responseFigures(responses(circuit))).flatMap((one) => one.series);
  const entries = series.filter(({ label }) => /^S\d\d$/.test(label));
  expect(new Set(entries.map((one) => `${one.label} ${colourOf(one)}`)).size).toBe(6);
  expect(new Set(entries.map(colourOf)).size).toBe(6);
  const ends = crosstalkFigures(crosstalk(pair, { band, points: 5 })).map((figure) => colourOf(figure.series[0]));
  expect(ends).toEqual(["S31", "S41"].map((name) => colourOf(entries.find(({ label }) => label === name))));
});

test("a sweep grows lighter with its value, in whatever order and prefix it is given", () => {
  const values = fc.uniqueArray(fc.integer({ min: 200, max: 9000 }), { minLength: 2, maxLength: 14 });
  fc.assert(
    fc.property(values, (picohenries) => {
      const result = crosstalk(pair, { at: [1e9], sweep: { L_L: picohenries.map((value) => value * 1e-12) } });
      const greys = crosstalkFigures(result)[0].series.map((one, k) => [picohenries[k], lightness(one)]);
      const sorted = greys.sort(([a], [b]) => a - b).map(([, grey]) => grey);
      expect(sorted.slice(1).every((grey, k) => grey > sorted[k])).toBe(true);
    }),
    { numRuns: 8 },
  );
});

test.each([3, 6, 7, 40])("%i cases never share a colour", (count) => {
  const paints = paintsOfCases(Array.from({ length: count }, (_, k) => `board ${k}`));
  expect(new Set(paints.map(colourOf)).size).toBe(count);
});

test("overlaid cases keep their colours, and all but one step back", () => {
  const cases = [pair, line].map((circuit) => ({ ...responses(circuit), name: circuit.model }));
  const figures = overlaidFigures(cases, { emphasised: 1 });
  const shown = (id) => byId(figures, id).series.map(({ label, colour, faint }) => `${label} ${colour} ${faint}`);
  expect(new Set(shown("s21-magnitude"))).toEqual(new Set(["coupled-crlh 0 true", "crlh 1 false"]));
  expect(new Set(shown("s31-magnitude"))).toEqual(new Set(["coupled-crlh 0 true"]));
  expect(byId(figures, "s21-magnitude").series[3].y).toEqual(responseFigures(cases[1])[0].series[2].y);
});

test("a design's curves before and after peak where its table says, between its own terminations", () => {
  const options = { band: [1.4e9, 1.9e9], points: 41, rl: 200, end: "near", bound: { L_L: [2e-9, 8e-9] } };
  const result = design(pair, options);
  const { series, shades } = byId(beforeAndAfterFigures(result, pair, options), "near-end");
  const peaks = series.map(({ x, y }) => Math.max(...y.filter((_, k) => x[k] >= 1.4e9 && x[k] <= 1.9e9)));
  expect(series.map(({ variant }) => variant)).toEqual(["before", "after"]);
  expect(Math.abs(peaks[0] - result.start.crosstalk)).toBeLessThan(0.2);
  expect(Math.abs(peaks[1] - result.best.crosstalk)).toBeLessThan(0.2);
  expect(peaks[0] - peaks[1]).toBeGreaterThan(1);
  expect(shades).toEqual([{ from: 1.4e9, to: 1.9e9, label: "protected band" }]);
});

test("after a design for balance, β passes 0 at the target", () => {
  const result = design(line, { target: { balanced: true, f_0: 2.1e9 } });
  const [, { x, y }] = byId(beforeAndAfterFigures(result, line), "dispersion").series;
  expect(x[y.findIndex((beta) => beta > 0)] / 2.1e9).toBeCloseTo(1, 1);
});
