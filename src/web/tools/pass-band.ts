/** The band that a design's fields start from. */
import { bandsOf } from "../../analysis/circuit-waves.js";
import type { Built } from "../../analysis/subject.js";
import type { Band } from "../../network/network.js";
import { linspace } from "../../network/numbers.js";
import { ifPossible } from "../../report/if-possible.js";

/** A line is badly matched near its cut-offs, so this share of the band is left off at each end. */
const MARGIN = 0.25;
const POINTS = 201;

/** The middle of the first pass band within `fitted`, or else of `fitted` itself. */
export function usefulBand(built: Built, fitted: Band): Band {
  const isLine = built.circuit.ports > 1;
  const bands = (isLine && ifPossible(() => bandsOf(built, linspace(...fitted, POINTS)).bands)) || [];
  const [low, high] =
    bands
      .filter(({ kind }) => kind !== "stop")
      .map(({ from, to }) => [Math.max(from, fitted[0]), Math.min(to ?? Infinity, fitted[1])])
      .find(([from, to]) => from < to) ?? fitted;
  const ends = [low + MARGIN * (high - low), high - MARGIN * (high - low)] as Band;
  const rounded = ends.map((end) => Number(end.toPrecision(3))) as Band;
  return rounded[0] < rounded[1] ? rounded : ends;
}
