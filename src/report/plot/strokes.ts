/** How a curve looks. Its colour comes with a marker, so that it can be told from the others in grey. */
import { colourOf } from "./colours.js";
import type { Figure, Series } from "./figure.js";
import { INK, round } from "./text.js";

export type Point = [x: number, y: number];
/** Without a colour it is drawn in ink. */
export type Look = Partial<Pick<Series, "colour" | "rank" | "faint">> & Pick<Series, "line">;

const STROKES: Record<Series["line"], string> = {
  broad: 'stroke-width="4.5" stroke-opacity="0.4"',
  solid: 'stroke-width="1.5"',
  dashed: 'stroke-width="1.1" stroke-dasharray="5 3"',
  dotted: 'stroke-width="1.5" stroke-dasharray="1.5 2.5"',
  points: 'stroke-width="1"',
};

/** A circle, a square, a triangle, a diamond and so on, each drawn from its centre. */
const MARKERS = [
  "m-3,0a3,3 0 1 0 6,0a3,3 0 1 0 -6,0",
  "m-2.7,-2.7h5.4v5.4h-5.4z",
  "m0,-3.8l3.5,6h-7z",
  "m0,-3.8l3.4,3.8l-3.4,3.8l-3.4,-3.8z",
  "m0,3.8l3.5,-6h-7z",
  "m-3.8,0l6,3.5v-7z",
  "m-3,-3l6,6h-6l6,-6z",
  "m3.8,0l-6,3.5v-7z",
  "m-3,-3l6,6v-6l-6,6z",
  "m0,-5.5l1.3,3.7h3.9l-3.1,2.5l1.1,3.7l-3.2,-2.2l-3.2,2.2l1.1,-3.7l-3.1,-2.5h3.9z",
];

/** Markers would crowd many cases, which their lightness tells apart. Beside single points they would pass for more. */
export function hasMarkers({ series }: Figure): boolean {
  const { size } = new Set(series.map(({ colour }) => colour));
  return size > 1 && size <= MARKERS.length && series.every(({ line }) => line !== "points");
}

export function markersPath(points: readonly Point[], colour = 0): string {
  return points.map(([x, y]) => `M${round(x)},${round(y)}${MARKERS[colour % MARKERS.length]}`).join("");
}

/** `curve` and `markers` are paths. Single points are filled, and the markers of a line are hollow. */
export function strokeSvg(look: Look, curve: string, markers: string, classes = "", attributes = ""): string {
  const { colour, rank, faint, line } = look;
  const own = colour === undefined ? INK : colourOf({ colour, rank });
  const kind = `${colour === undefined ? "ink" : "paint"} ${classes}`.trim();
  const fill = line === "points" ? `class="dots" fill="${own}"` : 'class="paper" fill="#fff"';
  return [
    `<g class="${kind}" color="${own}" stroke="${own}" stroke-linejoin="round"${faint ? ' opacity="0.4"' : ""}${attributes}>`,
    curve && `<path${classes && ' class="curve"'} ${STROKES[line]} fill="none" d="${curve}"/>`,
    markers && `<path ${fill} stroke-width="1.1" d="${markers}"/>`,
    "</g>",
  ].join("");
}
