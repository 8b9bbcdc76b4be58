/** A design's curves, as the circuit was given and at the answer. */
import { crosstalk } from "../../analysis/crosstalk.js";
import type { Design } from "../../analysis/design.js";
import type { TargetDesign } from "../../analysis/design-targets.js";
import { dispersion } from "../../analysis/dispersion.js";
import { respond } from "../../analysis/simulate.js";
import { type Built, build, type CircuitInput, gridFor } from "../../analysis/subject.js";
import { terminationsOf } from "../../analysis/terminated.js";
import type { WorstCaseOptions } from "../../analysis/worst-case.js";
import { circuitOf } from "../../io/result.js";
import { type Band, bandOf } from "../../network/network.js";
import { ifPossible } from "../if-possible.js";
import { crosstalkFigures, dispersionFigures } from "./analysis-figures.js";
import type { Figure, Series } from "./figure.js";
import { responseFigures } from "./fit-figures.js";

const SHOWN = /^(near-end|far-end|(line|receptor)-(magnitude|phase)|dispersion|bloch-impedance)$/;
/** A netlist has no band of its own, and is shown this far to either side of the frequencies that its design names. */
const AROUND = 1.5;

function bandFor(circuits: readonly Built[], result: Design | TargetDesign, asked: readonly number[]): Band {
  const own = ifPossible(() => [...gridFor(circuits, { points: 2 })]);
  const named = Object.keys(result.units).flatMap((name) => (result.units[name] === "Hz" ? result.best[name] : []));
  const needed = [...asked, ...named].filter((frequency) => frequency > 0 && frequency < Infinity);
  const edges = own ? [...own, ...needed] : needed.flatMap((frequency) => [frequency / AROUND, frequency * AROUND]);
  return [Math.min(...edges), Math.max(...edges)];
}

/**
 * The crosstalk of a pair, and the line's S-parameters, dispersion and Bloch impedance. `circuit` and `options` are
 * those that `design` was given. The pass bands that are shaded are the answer's.
 */
export function beforeAndAfterFigures(
  result: Design | TargetDesign,
  circuit: CircuitInput,
  options: WorstCaseOptions = {},
): Figure[] {
  const given = "values" in circuit ? circuit : circuitOf(circuit);
  const { form } = build(circuit);
  const specs = [given.values, result.values].map((values) => ({ ...given, cells: form.cells, values }));
  const guarded = "band" in result ? result.band : options.band;
  const passBand = "passBand" in result ? result.passBand : options.passBand;
  const built = specs.map((spec) => build(spec));
  const band = bandFor(built, result, [...(guarded ?? []), ...(passBand ?? [])]);
  const [before, after] = specs.map((spec, k) => {
    const network = ifPossible(() => respond(built[k], gridFor([built[k]], { band })));
    return [
      ...(ifPossible(() => crosstalkFigures(crosstalk(spec, { ...terminationsOf(options), band }))) ?? []),
      ...(network ? responseFigures({ optimized: network, band: bandOf(network) }) : []),
      ...(ifPossible(() => dispersionFigures(dispersion(spec, { band }))) ?? []),
    ].filter(({ id }) => SHOWN.test(id));
  });
  const shade = (edges: Band | undefined, label: string): Figure["shades"] =>
    edges ? [{ from: edges[0], to: edges[1], label }] : [];
  return after.map((figure) => {
    const isEnd = figure.id.endsWith("-end");
    const styled = (own: Figure | undefined, variant: string, line: Series["line"]): Series[] =>
      (own?.series ?? []).slice(0, isEnd ? 1 : undefined).map((series) => {
        return { ...series, label: isEnd ? "" : series.label, variant, line };
      });
    const earlier = before.find(({ id }) => id === figure.id);
    const series = [...styled(earlier, "before", "dashed"), ...styled(figure, "after", "solid")];
    if (isEnd) return { ...figure, series, marks: [], shades: shade(guarded, "protected band") };
    if (figure.id.endsWith("-magnitude")) return { ...figure, series, shades: shade(passBand, "pass band") };
    return { ...figure, series, shades: figure.shades?.map((one) => ({ ...one, label: `${one.label}, after` })) };
  });
}
