/** What each tab shows for the current case, and for those that are laid over it. */
import { crosstalk } from "../../analysis/crosstalk.js";
import { dispersion } from "../../analysis/dispersion.js";
import { TERMINATIONS } from "../../analysis/terminated.js";
import { buildModel } from "../../io/circuit-spec.js";
import type { ExtractedCase } from "../../io/result.js";
import { parseQuantity } from "../../io/units.js";
import { type Band, bandOf } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { crosstalkSummary } from "../../report/crosstalk-tables.js";
import { bandTables } from "../../report/dispersion-tables.js";
import { cellsIn } from "../../report/drawings.js";
import { fitTables, verdictsOf } from "../../report/fit-tables.js";
import { ifPossible } from "../../report/if-possible.js";
import { partHtml } from "../../report/markup.js";
import { crosstalkFigures, dispersionFigures, withoutGaps } from "../../report/plot/analysis-figures.js";
import { COLOUR_OF } from "../../report/plot/colours.js";
import type { Figure } from "../../report/plot/figure.js";
import {
  driftFigures,
  gridOf,
  modelOf,
  type Responses,
  responseFigures,
  responsesOf,
} from "../../report/plot/fit-figures.js";
import { overlaidFigures } from "../../report/plot/overlay.js";
import { scalesOfCases } from "../../report/scales.js";

import { field, fromMarkup, make } from "../dom.js";
import { schematicElement } from "../figure/schematic.js";
import { type Case, casesOf, editedEntry, type Fit, portsOf, valuesOf, type Work } from "../work/work.js";
import { exportPanel, resultOf } from "./exports.js";

export interface Content {
  figures?: Figure[];
  details?: HTMLElement;
}

export type Fitted = Case & { fit: Fit };

/** A view does the slow work once, and returns what to call with the case each time that a value has changed. */
type View = (shown: Fitted, work: Work) => (one: Case) => Content;

/** The current case and those that are overlaid, in the list's order. */
function comparedWith({ key }: Case, work: Work): Fitted[] {
  return casesOf(work).filter(
    (one): one is Fitted => one.fit !== undefined && (one.key === key || one.isOverlaid === true),
  );
}

/** Their circuits, with the one that is being edited as it is now. */
function circuitsOf(all: readonly Fitted[], now: Case): ExtractedCase[] {
  return all.map((one) => ({ ...editedEntry(one.key === now.key ? now : one, one.fit.entry), name: one.name }));
}

function inOrder({ data }: Fit): number[] | undefined {
  return data && range(data.ports).map((port) => port + 1);
}

function responder({ entry, data }: Fit, zoom?: Band): (one: Case) => Responses {
  const grid = gridOf(entry, data, zoom);
  const fitted = responsesOf(entry, data, grid);
  const { circuit } = buildModel(entry);
  return (one) =>
    one.edits ? { ...fitted, label: "edited", optimized: modelOf(entry, circuit, valuesOf(one), grid, data) } : fitted;
}

const curves: View = (shown, work) => {
  const respond = responder(shown.fit, work.zoom);
  const all = comparedWith(shown, work);
  if (all.length === 1) return (one) => ({ figures: responseFigures(respond(one)) });
  const still = all.map((one) => (one.key === shown.key ? undefined : responder(one.fit, work.zoom)(one)));
  const emphasised = still.indexOf(undefined);
  return (one) => ({
    figures: overlaidFigures(
      all.map(({ name }, k) => ({ ...(still[k] ?? respond(one)), name })),
      { emphasised },
    ),
  });
};

const tables: View = ({ fit: { entry } }, work) => {
  // The controls show the choices, and other views the command and the candidates that lost.
  const result = resultOf(work, () => ({ choices: undefined, flags: undefined, tried: undefined }));
  const parts = [...fitTables(result.cases), ...verdictsOf(result)].map(partHtml);
  const [listed, scales] = [fromMarkup(...parts), scalesOfCases(result.cases)];
  return (one) => ({ details: make("div", {}, schematicElement(entry, valuesOf(one), scales), listed) });
};

const drift: View = ({ fit: { entry, data } }) => {
  const figures = data ? driftFigures(entry, data) : [];
  const note =
    figures.length > 0
      ? "What the matrix method reads at each frequency. A flat curve means that the cell is the lumped circuit."
      : entry.cells === 0
        ? "A thru has no cell to read."
        : "The matrix method needs the data, a built-in model, and every entry with its phase.";
  return () => ({ figures, details: make("p", { className: "hint" }, note) });
};

const dispersionView: View = (shown, work) => {
  const { entry } = shown.fit;
  const all = comparedWith(shown, work);
  const data = all.length === 1 ? cellsIn(entry, shown.fit.data) : undefined;
  const options = { band: entry.band, cells: entry.cells, ports: inOrder(shown.fit) };
  const measured = (data && ifPossible(() => dispersion({ ...data, name: "data" }, options).cases)) ?? [];
  return (one) => {
    const circuits = circuitsOf(all, one);
    const result =
      all.length > 1
        ? dispersion(circuits, { band: entry.band })
        : dispersion({ ...circuits[0], name: "circuit" }, options);
    result.cases.push(...measured);
    return { figures: dispersionFigures(result), details: fromMarkup(...bandTables(result).map(partHtml)) };
  };
};

const crosstalkView: View = (shown, work) => {
  const { entry } = shown.fit;
  if (portsOf(entry) !== 4)
    return () => ({
      details: make("p", { className: "pending" }, "Crosstalk needs two lines side by side, and so four ports."),
    });
  const typed = Object.keys(TERMINATIONS).map((key) => [
    key,
    parseQuantity(field(key).value, key === "vs" ? "V" : "Ω", field(key).labels?.[0].textContent?.trim() ?? key),
  ]);
  const all = comparedWith(shown, work).filter(({ fit }) => portsOf(fit.entry) === 4);
  const options = { ...Object.fromEntries(typed), band: entry.band, ports: inOrder(shown.fit) };
  const data = all.length === 1 ? cellsIn(entry, shown.fit.data) : undefined;
  const measured = data && ifPossible(() => crosstalk(data, options).cases[0]);
  return (one) => {
    const result = crosstalk(circuitsOf(all, one), options);
    const figures = crosstalkFigures(result);
    for (const [k, end] of (measured ? [measured.nearEnd, measured.farEnd] : []).entries()) {
      figures[k].series.unshift({
        label: "data",
        colour: COLOUR_OF.neutral,
        line: "broad",
        ...withoutGaps(measured?.frequency ?? [], end.exact),
      });
    }
    return { figures, details: fromMarkup(...crosstalkSummary(result).map(partHtml)) };
  };
};

/** While a case has no fit. */
export function dataAlone({ name, network }: Case): Content {
  return {
    figures: network && !network.modes ? overlaidFigures([{ name, data: network, band: bandOf(network) }]) : [],
  };
}

export const VIEWS: Record<string, View> = {
  Curves: curves,
  Tables: tables,
  Dispersion: dispersionView,
  Crosstalk: crosstalkView,
  Drift: drift,
  Export: (shown, work) => (one) => ({ details: exportPanel(work, one, shown.fit.entry) }),
};
