import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { crosstalk, design, dispersion, simulate } from "../../src/index.js";
import { partHtml } from "../../src/report/markup.js";
import { adjusted } from "../../src/report/plot/adjust.js";
import { crosstalkFigures, dispersionFigures } from "../../src/report/plot/analysis-figures.js";
import { colourOf, paintsOfCases } from "../../src/report/plot/colours.js";
import { beforeAndAfterFigures } from "../../src/report/plot/design-figures.js";
import { figureCsv, figureFile } from "../../src/report/plot/export.js";
import { responseFigures } from "../../src/report/plot/fit-figures.js";
import { frameOf } from "../../src/report/plot/frame.js";
import { overlaidFigures } from "../../src/report/plot/overlay.js";
import { withResolution } from "../../src/report/plot/png.js";
import { figureSvg } from "../../src/report/plot/svg.js";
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
  const values = fc.uniqueArray(fc.integer({ min: 200, max: 9000 }), { minLength: 2, maxLength: 10 });
  fc.assert(
    fc.property(values, (picohenries) => {
      const result = crosstalk(pair, { at: [1e9], sweep: { L_L: picohenries.map((value) => value * 1e-12) } });
      const greys = crosstalkFigures(result)[0].series.map((one, k) => [picohenries[k], lightness(one)]);
      const sorted = greys.sort(([a], [b]) => a - b).map(([, grey]) => grey);
      expect(sorted.slice(1).every((grey, k) => grey > sorted[k])).toBe(true);
    }),
    { numRuns: 4 },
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

const textsOf = (svg) =>
  Array.from(svg.matchAll(/<text[^>]*>(.*?)<\/text>/g), ([, text]) => text.replace(/<.*?>/g, ""));
const tracesOf = (svg) => svg.match(/<g [^>]*data-trace.*?<\/g>/g);

/** A resistor and an inductor in series, at a port of 75 Ω. */
function coil() {
  const frequency = Float64Array.from({ length: 201 }, (_, k) => 1e9 + 1e7 * k);
  const s = Array.from(frequency, (f) => {
    const x = 2 * Math.PI * f * 5e-9;
    return [(20 ** 2 - 75 ** 2 + x ** 2) / (95 ** 2 + x ** 2), (150 * x) / (95 ** 2 + x ** 2)];
  });
  const network = { name: "coil", ports: 1, z0: [75], frequency, s: Float64Array.from(s.flat()), warnings: [] };
  return byId(responseFigures({ optimized: network, band: [1e9, 3e9] }), "smith");
}

test("a Smith chart fills a figure's width, marks round frequencies, and lists their impedances below it", () => {
  const frame = frameOf(coil(), { width: 400, height: 270 });
  expect(frame.x(1) - frame.x(-1)).toBeGreaterThan(0.85 * 400);
  const svg = figureSvg(coil(), {}, frame);
  expect(textsOf(svg).filter((text) => text === "2 GHz")).toHaveLength(2);
  const [, y] = /y="([\d.]+)"[^>]*>20\.0 \+ j62\.8 Ω</.exec(svg);
  expect(Number(y)).toBeGreaterThan(frame.y(-1));
  const [, frequency, , , r, x] = figureCsv(coil()).split("\n")[101].split(",").map(Number);
  expect([frequency, r, x]).toEqual([2e9, 20, expect.closeTo(20 * Math.PI, 5)]);
});

test("an unwrapped phase is the line's delay, and a circuit takes the turn of its data", () => {
  const wrapped = (angle) => angle - 360 * Math.round(angle / 360);
  fc.assert(
    fc.property(fc.integer({ min: -170, max: 170 }), fc.integer({ min: 1, max: 50 }), (step, skipped) => {
      const x = Array.from({ length: 100 }, (_, k) => k);
      const data = { label: "S21", colour: 0, line: "broad", x, y: x.map((k) => wrapped(step * k)) };
      const circuit = { ...data, line: "solid", x: x.slice(skipped), y: data.y.slice(skipped) };
      const figure = { ...responseFigures(responses(line))[1], series: [data, circuit] };
      for (const one of adjusted(figure, { unwrap: true }).series) expect(one.y.at(-1)).toBeCloseTo(99 * step, 9);
    }),
    { numRuns: 10 },
  );
});

test("a file holds the traces that show, within the axes that were set, and no title", () => {
  const [whole] = responseFigures(responses(line));
  const figure = adjusted(whole, { hidden: ["S11", "data"], x: [1e9, 2e9], y: [-7, 1] });
  const svg = figureFile(figure);
  expect(tracesOf(svg)).toHaveLength(1);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["S21", "optimized", "1.2", "−6"]));
  expect(svg).not.toContain(whole.title);
  expect(textsOf(svg).join()).not.toMatch(/S11|data|Line|2\.5|−10/);
  expect([svg, figureFile(figure, 2)].map((file) => /width="(\w+)"/.exec(file)[1])).toEqual(["88mm", "181mm"]);
  const rows = figureCsv(figure).trim().split("\n");
  expect(rows[0]).toBe("figure point,Frequency (Hz),Magnitude: S21 optimized (dB)");
  expect(rows).toHaveLength(22);
  const [re, im] = simulate(line, { at: [1e9] }).s.slice(4, 6);
  expect(Number(rows[1].split(",")[2])).toBeCloseTo(10 * Math.log10(re ** 2 + im ** 2), 6);
});

test("without their colours, the traces of a figure still differ", () => {
  const figures = [
    ...responseFigures(responses(pair)),
    ...crosstalkFigures(crosstalk(pair, { band, points: 41 })),
    ...dispersionFigures(dispersion(line, { points: 41 })),
  ];
  for (const figure of figures) {
    const looks = tracesOf(figureFile(figure)).map((trace) => {
      const [, stroke, marker] = /class="curve" (.*?) d=.* d="M[^mM"]*([^M"]*)/.exec(trace);
      return stroke + marker;
    });
    expect(new Set(looks).size, figure.id).toBe(figure.series.length);
  }
});

test("a band has its name however narrow it is", () => {
  const [figure] = responseFigures(responses(line));
  const shades = [
    { from: 5e8, to: 1e9, label: "a band with a name that is longer than itself" },
    { from: 1e9, to: 1.001e9, label: "stop" },
    { from: 1.001e9, to: 1.1e9, label: "right-handed", short: "RH" },
  ];
  expect(textsOf(figureFile({ ...figure, shades }))).toEqual(expect.arrayContaining([shades[0].label, "stop", "RH"]));
});

test("a PNG states 600 dots an inch, under a checksum that zlib agrees with", () => {
  const png = Buffer.from(withResolution(new Uint8Array(40)));
  expect([png.toString("latin1", 37, 41), Math.round(png.readUInt32BE(41) * 0.0254)]).toEqual(["pHYs", 600]);
  expect(png.readUInt32BE(50)).toBe(crc32(png.subarray(37, 50)));
});

test("a wide table goes on below, and every cell stays under its head and beside its name", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 0, max: 15 }), (count, padding) => {
      const heads = Array.from({ length: count }, (_, k) => `c${k}`);
      const rows = ["a", "b"].map((name) => [name, ...heads.map((head) => name + head + "0".repeat(padding))]);
      const blocks = partHtml({ title: "", head: ["", ...heads], rows: [...rows, ["c", "failed"]] }).split("<table>");
      const found = blocks.slice(1).flatMap((block) => {
        const [head, ...body] = block.match(/<tr>.*?<\/tr>/g).map((row) => row.split(/(?:<.*?>)+/).slice(1, -1));
        expect(body[0].join("   ").length).toBeLessThanOrEqual(84);
        return body.flatMap(([name, ...cells]) => cells.map((cell, k) => [cell, name + head[k]]));
      });
      expect(found).toHaveLength(2 * count + 1);
      expect(found.filter(([cell, place]) => !cell.startsWith(place))).toEqual([["failed", "cc0"]]);
    }),
    { numRuns: 20 },
  );
});
