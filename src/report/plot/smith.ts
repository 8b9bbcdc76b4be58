/** A Smith chart's grid, its frequency marks and its impedances. */
import { scaleLinear } from "d3-scale";
import { Complex } from "../../network/complex.js";
import type { Band } from "../../network/network.js";
import { leastBy, lowerBound } from "../../network/numbers.js";
import { formatHz, formatNumber } from "../../network/quantity.js";
import { type Figure, nameOf, nearest, type Series } from "./figure.js";
import type { Frame } from "./frame.js";
import type { Point } from "./strokes.js";
import { GRID, note, noteWidth, RULE, round, text } from "./text.js";

const STEPS = [0.2, 0.5, 1, 2, 5];
const MARKS = 5;
/** Only this many traces have their marks named and listed. */
const MOST_NAMED = 2;
/** Among marks that lie this close, nobody could tell whose a name is. */
const CROWDED = 14;
export const TABLE_ROW = 13;
/** In ohms. Beyond it the digits are those of rounding. */
const OPEN = 1e6;

export function smithGrid({ x, y }: Frame): string[] {
  const radius = x(1) - x(0);
  const circle = (r: number, style: string): string =>
    `<circle ${style} cx="${round(x(r / (1 + r)))}" cy="${round(y(0))}" r="${round(radius / (1 + r))}"/>`;
  const arcs = [...STEPS, ...STEPS.map((step) => -step)].flatMap((b) => {
    const [re, im, size] = [(b * b - 1) / (b * b + 1), (2 * b) / (b * b + 1), round(radius / Math.abs(b))];
    const label = `${b < 0 ? "−" : ""}j${Math.abs(b)}`;
    return [
      `<path ${GRID} d="M${round(x(1))},${round(y(0))}A${size},${size} 0 0 ${Number(b > 0)} ${round(x(re))},${round(y(im))}"/>`,
      text(x(re) + 17 * re, y(im) - 9 * im + 3, label, 'font-size="9" text-anchor="middle"'),
    ];
  });
  return [
    ...STEPS.map((r) => circle(r, GRID)),
    ...arcs,
    `<path ${GRID} d="M${round(x(-1))},${round(y(0))}H${round(x(1))}"/>`,
    circle(0, RULE),
    ...STEPS.map((r) => text(x((r - 1) / (r + 1)) + 2, y(0) - 3, `${r}`, 'font-size="9"')),
  ];
}

/** The frequencies that the chart shows. */
export function sweptBand({ series }: Figure, zoom?: Band): Band {
  const ends = series.flatMap(({ frequency = [] }) =>
    frequency.length > 0 ? [frequency[0], frequency[frequency.length - 1]] : [],
  );
  const [low, high] = zoom ?? [0, Infinity];
  return [Math.max(low, Math.min(...ends)), Math.min(high, Math.max(...ends))];
}

export function markedFrequencies(figure: Figure, zoom?: Band): number[] {
  const [low, high] = sweptBand(figure, zoom);
  return low < high ? scaleLinear([low, high], [0, 1]).ticks(MARKS) : [];
}

/** Between its two neighbours, so that a mark stands at its own frequency. Nothing outside the trace. */
function reflectionAt({ x, y, frequency = [] }: Series, at: number): Point | undefined {
  const k = lowerBound(frequency, at);
  if (k === frequency.length || at < frequency[0]) return undefined;
  const share = k === 0 ? 0 : (frequency[k] - at) / (frequency[k] - frequency[k - 1]);
  const between = (list: Series["y"]): number =>
    (1 - share) * (list[k] ?? Number.NaN) + share * (list[Math.max(k - 1, 0)] ?? Number.NaN);
  return [between(x), between(y)];
}

export function markedPoints(series: Series, { x, y, marked }: Frame): (Point | undefined)[] {
  return marked.map((at) => reflectionAt(series, at)).map((point) => point && [x(point[0]), y(point[1])]);
}

export function impedanceOf([re, im]: Point, z0 = 50): Point {
  const ratio = new Complex(1 + re, im).over(new Complex(1 - re, -im));
  return [z0 * ratio.re, z0 * ratio.im];
}

/** To three digits of its larger part. */
function impedanceText(reflection: Point, z0?: number): string {
  const [r, x] = impedanceOf(reflection, z0);
  const size = Math.max(Math.abs(r), Math.abs(x));
  if (!(size < OPEN)) return "open";
  const places = Math.max(0, Math.min(3, 2 - Math.floor(Math.log10(size))));
  const [real, imaginary] = [r, x].map((part) => Number(part.toFixed(places)));
  return `${real < 0 ? "−" : ""}${Math.abs(real).toFixed(places)} ${imaginary < 0 ? "−" : "+"} j${Math.abs(imaginary).toFixed(places)} Ω`;
}

/** At the trace's own point that lies nearest to a frequency. */
export function readingAt(series: Series, at: number): { reflection: Point; impedance: string } {
  const k = nearest(series, at);
  const reflection: Point = [series.x[k], series.y[k] ?? Number.NaN];
  return { reflection, impedance: impedanceText(reflection, series.z0) };
}

/** Of each entry, the data, or else the last of its circuits. */
export function namedSeries({ series }: Figure): Series[] {
  const shown = series.filter(({ hidden, faint }) => !hidden && !faint);
  return [...new Set(shown.map(({ label }) => label))].slice(0, MOST_NAMED).map((label) => {
    const own = shown.filter((one) => one.label === label);
    return own.find(({ line }) => line === "broad") ?? own[own.length - 1];
  });
}

/** Each name takes the side of its mark where it covers the least, and is left out where there is none. */
export function frequencyLabels(figure: Figure, frame: Frame): { series: Series; svg: string }[] {
  const boxes: [left: number, right: number, y: number][] = [];
  const named = namedSeries(figure);
  const dots = named.flatMap((series) => markedPoints(series, frame).flatMap((point) => (point ? [point] : [])));
  return named.map((series) => {
    const labels = markedPoints(series, frame).map((point, k) => {
      const isNear = (dot: Point): boolean => !!point && Math.hypot(dot[0] - point[0], dot[1] - point[1]) < CROWDED;
      if (!point || dots.filter(isNear).length > 2) return "";
      const label = formatHz(frame.marked[k]);
      const width = noteWidth(label);
      const sides = [-5, 13].flatMap((down) =>
        [5, -width - 5].map((across): Point => [point[0] + across, point[1] + down]),
      );
      const cost = ([x, y]: Point): number => {
        if (boxes.some(([left, right, level]) => left < x + width && x < right && Math.abs(level - y) < 12))
          return Infinity;
        const covered = dots.filter((dot) => dot[0] > x - 3 && dot[0] < x + width + 3 && Math.abs(dot[1] - y + 3) < 8);
        const reach = Math.max(...[x, x + width].map((end) => Math.hypot(frame.x.invert(end), frame.y.invert(y - 3))));
        return covered.length + 20 * Math.max(0, reach - 0.98);
      };
      const [x, y] = leastBy(sides, cost) ?? sides[0];
      if (cost([x, y]) === Infinity) return "";
      boxes.push([x, x + width, y]);
      return note(x, y, label);
    });
    return { series, svg: labels.join("") };
  });
}

/** Under the chart: a row for each mark, and a column for each trace that is named. */
export function impedanceTable(figure: Figure, { marked, width, bottom }: Frame): string[] {
  const named = namedSeries(figure);
  const step = named.length > 1 ? 125 : 150;
  const first = (width - step * named.length + 70) / 2;
  const row = (cells: readonly string[], k: number, style = ""): string[] =>
    cells.map((cell, column) =>
      text(first + step * column, bottom + TABLE_ROW * (k + 1), cell, `font-size="10" text-anchor="end"${style}`),
    );
  const rows = marked.map((at) => [
    formatHz(at),
    ...named.map((series) => {
      const reflection = reflectionAt(series, at);
      return reflection ? impedanceText(reflection, series.z0) : "–";
    }),
  ]);
  const references = new Set(named.map(({ z0 = 50 }) => formatNumber(z0, 4)));
  const head = [`Z_0 = ${[...references].join(", ")} Ω`, ...named.map((series) => nameOf(series).slice(-22))];
  return [...row(head, 0, ' font-weight="bold"'), ...rows.flatMap((cells, k) => row(cells, k + 1))];
}
