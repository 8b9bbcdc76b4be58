/**
 * A figure as SVG that stands alone: colours are attributes, which every editor and converter keeps, and the classes
 * let a page restyle them for a dark screen.
 */
import { formatNumber } from "../../network/quantity.js";
import { splitSymbol, withUnit } from "../document.js";
import { escaped } from "../markup.js";
import { COLOUR_OF, colourOf } from "./colours.js";
import type { Figure, Series } from "./figure.js";
import { type Frame, frameOf, LETTER, pathOf, unitFor, type View } from "./frame.js";

export const INK = "#1c1c1c";
const GRID = 'class="grid" stroke="#dcdcdc" stroke-width="0.6" fill="none"';
const RULE = 'class="rule" stroke="#555" stroke-width="0.8" fill="none"';

const STROKES: Record<Series["line"], string> = {
  broad: 'stroke-width="4.5" stroke-opacity="0.35"',
  solid: 'stroke-width="1.5"',
  dashed: 'stroke-width="1.1" stroke-dasharray="5 3"',
  dotted: 'stroke-width="1.5" stroke-dasharray="1.5 2.5"',
  points: 'stroke-width="9" stroke-linecap="round"',
};

function round(value: number): number {
  return Math.round(10 * value) / 10;
}

/** A symbol such as L_R gets its subscript. */
export function text(x: number, y: number, content: string, attributes = ""): string {
  const marked = escaped(content).replace(
    /(?<![\w.-])((?:gen_)?[LCRGZVfv]_[A-Za-z0-9]{1,2}|gen_[LC](?:_[a-z]{3})?)(?!\w)([^_]*?(?=$|(?:gen|[LCRGZVfv])_))?/g,
    (_, symbol, rest = "") => {
      const [base, subscript] = splitSymbol(symbol);
      return `${base}<tspan dy="3" font-size="9">${subscript}</tspan><tspan dy="-3">${rest || "&#8203;"}</tspan>`;
    },
  );
  return `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${marked}</text>`;
}

export function svgDocument(width: number, height: number, title: string, body: readonly string[]): string {
  const size = `viewBox="0 0 ${width} ${height}" width="${width}" height="${height}"`;
  const font = `font-family="Helvetica, Arial, sans-serif" font-size="11.5" fill="${INK}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" class="figure" ${size} ${font} role="img" aria-label="${escaped(title)}">\n${body.join("\n")}\n</svg>`;
}

function stroke(
  d: string,
  { colour, rank, faint, line }: { colour?: number; rank?: number; faint?: boolean; line: Series["line"] },
  kind: string,
): string {
  const paint =
    colour === undefined
      ? `class="${kind} ink" stroke="${INK}"`
      : `class="${kind}" stroke="${colourOf({ colour, rank })}"${faint ? ' opacity="0.45"' : ""}`;
  return `<path ${paint} ${STROKES[line]} fill="none" stroke-linejoin="round" d="${d}"/>`;
}

function axes(figure: Figure, { x, y, left, right, top, bottom, height }: Frame): string[] {
  const [across, up] = [unitFor(figure.x, x.domain()), unitFor(figure.y, y.domain())];
  const xTicks = x.ticks(Math.round((right - left) / 70));
  const yTicks = figure.y.period ? [-180, -90, 0, 90, 180] : y.ticks(Math.round((bottom - top) / 40));
  const tick = (value: number): string => formatNumber(value, 7).replace("-", "−");
  const lines = [
    ...xTicks.map((at) => `M${round(x(at))},${top}V${bottom}`),
    ...yTicks.map((at) => `M${left},${round(y(at))}H${right}`),
  ];
  const middle = (top + bottom) / 2;
  return [
    `<path ${GRID} d="${lines.join("")}"/>`,
    `<path ${RULE} d="M${left},${top}H${right}V${bottom}H${left}Z"/>`,
    ...xTicks.map((at) => text(x(at), bottom + 15, tick(at / across.scale), 'text-anchor="middle"')),
    ...yTicks.map((at) => text(left - 5, y(at) + 4, tick(at / up.scale), 'text-anchor="end"')),
    text((left + right) / 2, height - 8, withUnit(figure.x.label, across.unit), 'text-anchor="middle"'),
    text(
      12,
      middle,
      withUnit(figure.y.label, up.unit),
      `text-anchor="middle" transform="rotate(-90 12 ${round(middle)})"`,
    ),
  ];
}

function smithGrid({ x, y }: Frame): string[] {
  const radius = x(1) - x(0);
  const circle = (r: number, style: string): string =>
    `<circle ${style} cx="${round(x(r / (1 + r)))}" cy="${round(y(0))}" r="${round(radius / (1 + r))}"/>`;
  const steps = [0.2, 0.5, 1, 2, 5];
  const arcs = [...steps, ...steps.map((step) => -step)].flatMap((b) => {
    const [re, im, size] = [(b * b - 1) / (b * b + 1), (2 * b) / (b * b + 1), round(radius / Math.abs(b))];
    return [
      `<path ${GRID} d="M${round(x(1))},${round(y(0))}A${size},${size} 0 0 ${Number(b > 0)} ${round(x(re))},${round(y(im))}"/>`,
      text(
        x(re) + 17 * re,
        y(im) - 8 * im + 3,
        `${b < 0 ? "−" : ""}j${Math.abs(b)}`,
        'font-size="9" text-anchor="middle"',
      ),
    ];
  });
  return [
    ...steps.map((r) => circle(r, GRID)),
    ...arcs,
    `<path ${GRID} d="M${round(x(-1))},${round(y(0))}H${round(x(1))}"/>`,
    circle(0, RULE),
    ...steps.map((r) => text(x((r - 1) / (r + 1)) + 2, y(0) - 3, `${r}`, 'font-size="9"')),
  ];
}

function shadesOf({ shades = [] }: Figure, { x, left, right, top, bottom }: Frame): string[] {
  return shades.flatMap(({ from, to, label, colour = COLOUR_OF.neutral }) => {
    const [a, b] = [from, to].map((edge) => Math.max(left, Math.min(right, x(edge))));
    if (!(b > a)) return [];
    const box = `<rect x="${round(a)}" y="${top}" width="${round(b - a)}" height="${bottom - top}" fill="${colourOf({ colour })}" fill-opacity="0.12"/>`;
    return b - a > 0.85 * LETTER * label.length + 4
      ? [box, text((a + b) / 2, bottom - 5, label, 'class="halo" font-size="10" text-anchor="middle"')]
      : [box];
  });
}

/** Labels that would run into each other step down. */
function marksOf({ marks = [] }: Figure, { x, left, right, top, bottom }: Frame): string[] {
  const ends: number[] = [];
  return marks
    .toSorted((a, b) => a.at - b.at)
    .filter(({ at }) => x(at) >= left && x(at) <= right)
    .flatMap(({ at, label }) => {
      const width = LETTER * label.length;
      const start = x(at) + width + 4 > right ? x(at) - width - 3 : x(at) + 3;
      const level = [...ends, -Infinity].findIndex((end) => end < start);
      ends[level] = start + width;
      return [
        `<path ${RULE} stroke-dasharray="2 3" d="M${round(x(at))},${top}V${bottom}"/>`,
        text(start, top + 12 + 14 * level, label, 'class="halo"'),
      ];
    });
}

export function figureSvg(figure: Figure, view: View = {}, frame = frameOf(figure, view)): string {
  const { width, height, left, right, top, bottom, keys } = frame;
  const area = [left, top, right - left, bottom - top];
  const most = Math.floor((width - 20) / 7.2);
  return svgDocument(width, height, figure.title, [
    text(
      12,
      16,
      figure.title.length > most ? `${figure.title.slice(0, most - 1)}…` : figure.title,
      'font-size="13" font-weight="bold"',
    ),
    ...keys.flatMap((key) => [
      stroke(
        `M${round(key.x + (key.line === "points" ? 9 : 0))},${key.y - 4}h${key.line === "points" ? 0 : 18}`,
        key,
        "key",
      ),
      text(key.x + 22, key.y, key.label),
    ]),
    ...(figure.smith ? smithGrid(frame) : [...shadesOf(figure, frame), ...axes(figure, frame)]),
    // An inner viewport clips the curves, and needs no id that could clash on a page of many figures.
    `<svg x="${area[0]}" y="${area[1]}" width="${area[2]}" height="${area[3]}" viewBox="${area.join(" ")}" overflow="hidden">`,
    ...figure.series.map((series) => stroke(pathOf(series, figure, frame), series, "curve")),
    "</svg>",
    ...marksOf(figure, frame),
  ]);
}
