/** What a figure's colours and kinds of line mean: drawn into it, or beside it as boxes that hide a trace. */
import { spread } from "../../network/numbers.js";
import { widthOf } from "../latex-text.js";
import type { Figure, Series } from "./figure.js";
import { hasMarkers, type Look, markersPath, strokeSvg } from "./strokes.js";
import { text, textHtml } from "./text.js";

export interface Key extends Look {
  label: string;
  isMarked: boolean;
}

export interface PlacedKey extends Key {
  x: number;
  y: number;
}

/** Of a longer sweep, the legend names cases that are spread over it. */
export const MOST_KEYS = 20;
const MOST_LETTERS = 48;
/** The text's size, and a little more for the widest font that stands in for Helvetica. */
const EM = 12.2;
const [SAMPLE, ROW] = [22, 15];

function distinct(keys: readonly Key[]): Key[] {
  return [...new Map(keys.filter(({ label }) => label).map((key) => [key.label, key])).values()];
}

export function keysOf(figure: Figure): Key[] {
  const { series } = figure;
  const isMarked = hasMarkers(figure);
  const isPlain = series.every(({ label }) => !label);
  const variants = distinct(
    series.map(({ variant = "", line, colour }) => ({
      label: variant,
      line,
      isMarked: false,
      colour: isPlain ? colour : undefined,
    })),
  );
  const colours = distinct(
    series.map(({ label, colour, rank, line, variant }) => ({
      label,
      colour,
      rank,
      isMarked,
      line: variant && line !== "points" ? "solid" : line,
    })),
  ).sort((a, b) => (a.rank ?? 2) - (b.rank ?? 2));
  return [...spread(colours.length, MOST_KEYS - variants.length).map((k) => colours[k]), ...variants];
}

export function isKeyOf({ label, variant }: Series, key: string): boolean {
  return key !== "" && (key === label || key === variant);
}

/** Both ends of a long name stay, since cases often differ only in their last letters. */
function shortened(label: string): string {
  return label.length > MOST_LETTERS
    ? `${label.slice(0, MOST_LETTERS / 2 - 1)}…${label.slice(-MOST_LETTERS / 2)}`
    : label;
}

/** The keys of the traces that show, in rows from the top. */
export function placedKeys(figure: Figure, left: number, right: number): PlacedKey[] {
  const keys = keysOf(figure).filter(({ label }) => figure.series.some((one) => !one.hidden && isKeyOf(one, label)));
  const widths = keys.map(({ label }) => SAMPLE + 11 + EM * widthOf(shortened(label)));
  // Keys that fit on one row stand over the axes, and others use the whole width.
  const start = widths.reduce((x, width) => x + width, left) <= right + 14 ? left : 4;
  let [x, y] = [start, 13];
  return keys.map((key, k) => {
    if (x > start && x + widths[k] > right + 14) [x, y] = [start, y + ROW];
    x += widths[k];
    return { ...key, label: shortened(key.label), x: x - widths[k], y };
  });
}

function sample(key: Key, x: number, y: number): string {
  const isPoint = key.line === "points";
  const marker = key.isMarked || isPoint ? markersPath([[x + SAMPLE / 2, y]], key.colour) : "";
  return strokeSvg(key, isPoint ? "" : `M${x.toFixed(1)},${y}h${SAMPLE}`, marker);
}

export function legendSvg(keys: readonly PlacedKey[]): string[] {
  return keys.map((key) => sample(key, key.x, key.y - 4) + text(key.x + SAMPLE + 4, key.y, key.label));
}

/** A box for each key. That of class `k3` stands for the traces of that class. */
export function legendHtml(figure: Figure): string {
  const boxes = keysOf(figure).map((key, k) => {
    const swatch = `<svg width="${SAMPLE}" height="12" aria-hidden="true">${sample(key, 0, 6)}</svg>`;
    return `<label title="Show or hide"><input type="checkbox" class="k${k}" checked>${swatch}<span>${textHtml(key.label)}</span></label>`;
  });
  return boxes.join("");
}
