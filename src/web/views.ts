/** What each tab shows for the current case. */
import { crosstalk } from "../analysis/crosstalk.js";
import { dispersion } from "../analysis/dispersion.js";
import { TERMINATIONS } from "../analysis/terminated.js";
import { buildModel } from "../io/circuit-spec.js";
import type { ExtractedCase } from "../io/result.js";
import { parseQuantity } from "../io/units.js";
import { range } from "../network/numbers.js";
import { crosstalkSummary } from "../report/crosstalk-tables.js";
import { bandTables } from "../report/dispersion-tables.js";
import { cellsIn, ifPossible } from "../report/drawings.js";
import { fitTables, verdictsOf } from "../report/fit-tables.js";
import { partHtml } from "../report/markup.js";
import { crosstalkFigures, dispersionFigures, withoutGaps } from "../report/plot/analysis-figures.js";
import type { Figure } from "../report/plot/figure.js";
import { driftFigures, gridOf, modelOf, responseFigures, responsesOf } from "../report/plot/fit-figures.js";
import { schematicSvg } from "../report/schematic/svg.js";
import { field, make } from "./dom.js";
import { exportPanel, resultOf } from "./exports.js";
import { editedEntry, type Item, state, valuesOf } from "./state.js";

export interface Content {
  figures?: Figure[];
  details?: HTMLElement;
}

/** A view does the slow work once, and returns what to call each time a value has changed. */
type View = (item: Item, entry: ExtractedCase) => () => Content;

/** The report's own writers have escaped all text in this. */
function fromMarkup(...html: string[]): HTMLElement {
  return make("div", { innerHTML: html.join("") });
}

function inOrder({ data }: Item): number[] | undefined {
  return data && range(data.ports).map((port) => port + 1);
}

const curves: View = (item, entry) => {
  const grid = gridOf(entry, item.data, state.zoom);
  const fitted = responsesOf(entry, item.data, grid);
  const { circuit } = buildModel(entry);
  return () => ({
    figures: responseFigures(
      item.edits
        ? { ...fitted, label: "edited", optimized: modelOf(entry, circuit, valuesOf(item), grid, item.data) }
        : fitted,
    ),
  });
};

const tables: View = (item, entry) => () => {
  const result = resultOf();
  const schematic = schematicSvg(entry, valuesOf(item));
  return { details: fromMarkup(schematic, ...[...fitTables(result.cases), ...verdictsOf(result)].map(partHtml)) };
};

const drift: View = ({ data }, entry) => {
  const figures = data ? driftFigures(entry, data) : [];
  const note =
    figures.length > 0
      ? "What the matrix method reads at each frequency. A flat curve means that the cell is the lumped circuit."
      : entry.cells === 0
        ? "A thru has no cell to read."
        : "The matrix method needs the data, a built-in model, and every entry with its phase.";
  return () => ({ figures, details: make("p", { className: "hint" }, note) });
};

const dispersionView: View = (item, entry) => {
  const data = cellsIn(entry, item.data);
  const options = { band: entry.band, cells: entry.cells, ports: inOrder(item) };
  const measured = (data && ifPossible(() => dispersion({ ...data, name: "data" }, options).cases)) ?? [];
  return () => {
    const result = dispersion({ ...editedEntry(item, entry), name: "circuit" }, options);
    result.cases.push(...measured);
    return { figures: dispersionFigures(result), details: fromMarkup(...bandTables(result).map(partHtml)) };
  };
};

const crosstalkView: View = (item, entry) => {
  const typed = Object.keys(TERMINATIONS).map((key) => [
    key,
    parseQuantity(field(key).value, key === "vs" ? "V" : "Ω", field(key).labels?.[0].textContent?.trim() ?? key),
  ]);
  const options = { ...Object.fromEntries(typed), band: entry.band, ports: inOrder(item) };
  const data = cellsIn(entry, item.data);
  const measured = data && ifPossible(() => crosstalk(data, options).cases[0]);
  return () => {
    const result = crosstalk(editedEntry(item, entry), options);
    const figures = crosstalkFigures(result);
    for (const [k, end] of (measured ? [measured.nearEnd, measured.farEnd] : []).entries()) {
      figures[k].series.unshift({
        label: "data",
        colour: 6,
        line: "broad",
        ...withoutGaps(measured?.frequency ?? [], end.exact),
      });
    }
    return { figures, details: fromMarkup(...crosstalkSummary(result).map(partHtml)) };
  };
};

export const VIEWS = {
  Curves: curves,
  Tables: tables,
  Drift: drift,
  Dispersion: dispersionView,
  Crosstalk: crosstalkView,
  Export: (item, entry) => () => ({ details: exportPanel(item, entry) }),
} satisfies Record<string, View>;
