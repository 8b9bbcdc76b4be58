/** The values under the cursor: in a box on a plot, and under a Smith chart, which it would cover. */
import { formatHz, formatNumber } from "../../network/quantity.js";
import { type Figure, nameOf, nearest, type Series } from "../../report/plot/figure.js";
import { type Frame, unitFor } from "../../report/plot/frame.js";
import { readingAt } from "../../report/plot/smith.js";
import { make } from "../dom.js";

/** More lines than this would not fit the plot. */
const MOST_LINES = 12;

function readable({ series }: Figure): Series[] {
  const shown = series.filter(({ hidden, x }) => !hidden && x.length > 0);
  return (shown.length > MOST_LINES ? shown.filter(({ faint }) => !faint) : shown).slice(0, MOST_LINES);
}

/** The point of the last curve that lies nearest. */
function snapped(series: readonly Series[], at: number): number {
  const last = series.findLast(({ line }) => line !== "points");
  return last ? (last.frequency ?? last.x)[nearest(last, at)] : at;
}

export function valuesText(figure: Figure, frame: Frame, at: number): string {
  const { unit, scale } = unitFor(figure.y, frame.y.domain());
  const series = readable(figure);
  const x = snapped(series, at);
  const lines = series.flatMap((one) => {
    const k = nearest(one, at);
    const y = one.y[k] ?? Number.NaN;
    // A curve has no value beyond its ends, and a point none but its own.
    const isNear = Math.abs(frame.x(one.x[k]) - frame.x(at)) < 8;
    const isWithin = one.line !== "points" && at >= one.x[0] && at <= one.x[one.x.length - 1];
    return Number.isFinite(y) && (isNear || isWithin)
      ? `${nameOf(one) || figure.y.label}: ${formatNumber(y / scale, 4)} ${unit}`
      : [];
  });
  return [figure.x.unit === "Hz" ? formatHz(x) : `${figure.x.label}: ${formatNumber(x, 4)}`, ...lines].join("\n");
}

export function impedancesAt(figure: Figure, at: number): HTMLElement[] {
  const series = readable(figure);
  return [
    make("strong", {}, `Impedance at ${formatHz(snapped(series, at))}`),
    ...series.map((one) => make("div", {}, make("span", {}, nameOf(one)), " ", readingAt(one, at).impedance)),
  ];
}

/** A ring on each trace of a Smith chart. */
export function ringsAt(figure: Figure, { x, y }: Frame, at: number): HTMLElement[] {
  return readable(figure).map((series) => {
    const [re, im] = readingAt(series, at).reflection;
    const ring = make("span", { className: "figure-ring" });
    Object.assign(ring.style, { left: `${x(re)}px`, top: `${y(im)}px` });
    return ring;
  });
}

/** The frequency of the point that lies nearest to a place on a Smith chart, within the band that shows. */
export function frequencyNear(figure: Figure, re: number, im: number, [low, high]: readonly number[]): number {
  let [least, found] = [Infinity, low];
  for (const { x, y, frequency = [] } of readable(figure)) {
    for (let k = 0; k < frequency.length; k++) {
      const distance = (x[k] - re) ** 2 + ((y[k] ?? Number.NaN) - im) ** 2;
      if (distance < least && frequency[k] >= low && frequency[k] <= high) [least, found] = [distance, frequency[k]];
    }
  }
  return found;
}
