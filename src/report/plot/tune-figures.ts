/** Each value against each dimension, with its law. */
import { type Axis, dimensionsText, pointOf } from "../../analysis/tune/axes.js";
import { lawAt } from "../../analysis/tune/choose-law.js";
import type { Sample } from "../../analysis/tune/members.js";
import type { Law } from "../../analysis/tune/sweep.js";
import type { Tuning } from "../../analysis/tune/tune.js";
import { linspace, spread } from "../../network/numbers.js";
import { withUnit } from "../document.js";
import { slugsOf } from "../shell.js";
import { COLOUR_OF, colourOfValue, paintsOfCases } from "./colours.js";
import type { Figure, Series } from "./figure.js";

/** The cases get a curve for each setting of the other dimensions, if there are no more than this. */
const MOST_CURVES = 5;
const MOST_POINTS = 300;
const CURVE_POINTS = 41;
/** Of the x range, so that the points at its ends show whole. */
const MARGIN = 0.04;

function groupsOf(samples: readonly Sample[], others: readonly Axis[]): Map<string, Sample[]> {
  const groups = new Map<string, Sample[]>();
  for (const sample of samples) {
    const label = dimensionsText(others, sample.dimensions, 6);
    if (!groups.get(label)?.push(sample)) groups.set(label, [sample]);
  }
  return groups;
}

function figureOf({ sweep: { axes, samples }, dimensions, values }: Tuning, law: Law, d: number): Omit<Figure, "id"> {
  const { name, unit, range } = axes[d];
  const [low, high] = [Math.min(range[0], dimensions[name]), Math.max(range[1], dimensions[name])];
  const x = linspace(low, high, CURVE_POINTS);
  const here = pointOf(axes, dimensions);
  const curve = (point: number[]): Pick<Series, "x" | "y"> => ({
    x,
    y: x.map((size) => lawAt(law.terms, point.with(d, size))),
  });
  const dots = (some: readonly Sample[], heightOf: (sample: Sample) => number): Pick<Series, "line" | "x" | "y"> => {
    const shown = spread(some.length, MOST_POINTS).map((k) => some[k]);
    return { line: "points", x: shown.map((sample) => sample.dimensions[name]), y: shown.map(heightOf) };
  };
  /** Where the case would be with the other dimensions at the answer's: the law there, and what it misses the case by. */
  const moved = (sample: Sample): number => {
    const point = pointOf(axes, sample.dimensions);
    return sample.values[law.name] - lawAt(law.terms, point) + lawAt(law.terms, here.with(d, point[d]));
  };
  const groups = [...groupsOf(samples, axes.toSpliced(d, 1))];
  const own = { colour: colourOfValue(law.unit) };
  const paints =
    groups.length > 1
      ? paintsOfCases(
          groups.map(([setting]) => setting),
          true,
        )
      : [own];
  const series: Series[] =
    groups.length > MOST_CURVES
      ? [
          { label: "cases, moved to the other dimensions here", ...own, ...dots(samples, moved) },
          { label: "law", ...own, line: "solid", ...curve(here) },
        ]
      : groups.flatMap(([setting, some], k): Series[] => [
          { label: setting || "law", ...paints[k], line: "solid", ...curve(pointOf(axes, some[0].dimensions)) },
          { label: setting || "cases", ...paints[k], ...dots(some, (sample) => sample.values[law.name]) },
        ]);
  const margin = MARGIN * (high - low);
  return {
    title: `${law.name} against ${name}${law.independentOf.includes(name) ? ", on which it does not depend" : ""}`,
    // The unit is part of the label, so that it gets no prefix.
    x: { label: withUnit(name, unit), unit: "", range: [low - margin, high + margin] },
    y: { label: law.name, unit: law.unit },
    series: [
      ...series,
      { label: "predicted", colour: COLOUR_OF.answer, line: "points", x: [dimensions[name]], y: [values[law.name]] },
    ],
  };
}

export function lawFigures(tuning: Tuning): Figure[] {
  const { axes, laws } = tuning.sweep;
  const pairs = laws
    .filter(({ terms }) => terms.some(({ coefficient }) => coefficient !== 0 && Number.isFinite(coefficient)))
    .flatMap((law) => axes.map((_, d) => ({ law, d })));
  const ids = slugsOf(pairs.map(({ law, d }) => `${law.name}-${axes[d].name}`));
  return pairs.map(({ law, d }, k) => ({ id: ids[k], ...figureOf(tuning, law, d) }));
}
