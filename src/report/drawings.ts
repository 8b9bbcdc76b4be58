/** Every drawing that belongs to a result, in the sections of a report. */
import { withoutFittedFixture } from "../analysis/board.js";
import { dispersion } from "../analysis/dispersion.js";
import type { Tuning } from "../analysis/tune/tune.js";
import { bestValues, circuitOf, type ExtractedCase } from "../io/result.js";
import type { Network } from "../network/network.js";
import { range } from "../network/numbers.js";
import { ifPossible } from "./if-possible.js";
import { crosstalkFigures, designFigures, dispersionFigures } from "./plot/analysis-figures.js";
import type { Figure } from "./plot/figure.js";
import { dataOf, driftFigures, responseFigures, responsesOf } from "./plot/fit-figures.js";
import type { View } from "./plot/frame.js";
import { figureSvg } from "./plot/svg.js";
import { lawFigures } from "./plot/tune-figures.js";
import { schematicSvg } from "./schematic/svg.js";
import { MOST_DRAWN, type Outcome } from "./tabulate.js";

export { ifPossible };

export interface Section {
  /** The case, for a fit. */
  name?: string;
  title: string;
  kind: "schematic" | "plots" | "small";
  drawings: { id: string; svg: string }[];
}

export interface Sources {
  /** The networks that were fitted, one for each case. Without them only the circuits are drawn. */
  data?: readonly (Network | undefined)[];
  /** The 2x-thru that the fit removed. */
  thru?: Network;
}

export const SMALL: View = { width: 320, height: 220 };

function drawn(figures: readonly Figure[], view?: View): Section["drawings"] {
  return figures.map((figure) => ({ id: figure.id, svg: figureSvg(figure, view) }));
}

/** The data of the cells alone. A thru has none. */
export function cellsIn(entry: ExtractedCase, data?: Network): Network | undefined {
  return data && entry.cells > 0 ? ifPossible(() => withoutFittedFixture(entry, data)) : undefined;
}

/** The circuit's dispersion, beside that of the data where the data gives one. */
export function dispersionOf(entry: ExtractedCase, measured?: Network): Figure[] {
  if (entry.cells === 0) return [];
  const data = cellsIn(entry, measured);
  const circuit = { ...circuitOf(entry), name: "circuit" };
  const options = { band: entry.band, cells: entry.cells, ports: data && range(data.ports).map((port) => port + 1) };
  const both = data && ifPossible(() => dispersion([circuit, { ...data, name: "data" }], options));
  const result = both ?? ifPossible(() => dispersion(circuit, options));
  return result ? dispersionFigures(result) : [];
}

function sectionsOfCase(entry: ExtractedCase, input?: Network, thru?: Network): Section[] {
  const data = input && dataOf(entry, input, thru);
  const svg = schematicSvg(entry, bestValues(entry));
  const schematic = svg ? [{ id: "schematic", svg }] : [];
  const sections: Section[] = [
    { title: entry.fixture ? "The board" : "The cell", kind: "schematic", drawings: schematic },
    {
      title: `Data and circuit${entry.fixture ? ", with the fixture" : ""}`,
      kind: "plots",
      drawings: drawn(responseFigures(responsesOf(entry, data))),
    },
    {
      title: "Each extracted value against the frequency at which it is read",
      kind: "small",
      drawings: drawn(data ? driftFigures(entry, data) : [], SMALL),
    },
    { title: "Dispersion of the receptor", kind: "plots", drawings: drawn(dispersionOf(entry, data).slice(0, 2)) },
  ];
  return sections.filter(({ drawings }) => drawings.length > 0).map((section) => ({ ...section, name: entry.name }));
}

function sectionsOfTuning(tuning: Tuning): Section[] {
  const [entry] = tuning.cases;
  const svg = schematicSvg(entry, entry.optimized);
  const sections: Section[] = [
    { title: "Each value against each dimension", kind: "plots", drawings: drawn(lawFigures(tuning)) },
    { title: "The predicted cell", kind: "schematic", drawings: svg ? [{ id: "schematic", svg }] : [] },
    { title: "Its dispersion", kind: "plots", drawings: drawn(dispersionOf(entry).slice(0, 3)) },
  ];
  return sections.filter(({ drawings }) => drawings.length > 0);
}

export function sectionsOf(result: Outcome, { data = [], thru }: Sources): Section[] {
  if (!("kind" in result))
    return result.cases.slice(0, MOST_DRAWN).flatMap((entry, k) => sectionsOfCase(entry, data[k], thru));
  if (result.kind === "tune") return sectionsOfTuning(result);
  if ("targets" in result) return [];
  const figures =
    result.kind === "dispersion"
      ? dispersionFigures(result)
      : result.kind === "crosstalk"
        ? crosstalkFigures(result)
        : designFigures(result);
  return [{ title: "Figures", kind: "plots", drawings: drawn(figures) }];
}
