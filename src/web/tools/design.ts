/** New values for the current circuit: those with the least crosstalk, or those that meet targets. */
import type { Design, DesignOptions } from "../../analysis/design.js";
import type { Range } from "../../analysis/design-space.js";
import type { TargetDesign } from "../../analysis/design-targets.js";
import { type Built, build } from "../../analysis/subject.js";
import { LOSS } from "../../analysis/targets/quantities.js";
import type { WorstCaseOptions } from "../../analysis/worst-case.js";
import { type ExtractedCase, isFitted } from "../../io/result.js";
import type { Band } from "../../network/network.js";
import { designTables, designVerdict } from "../../report/crosstalk-tables.js";
import type { Notes } from "../../report/document.js";
import { designFigures } from "../../report/plot/analysis-figures.js";
import { beforeAndAfterFigures } from "../../report/plot/design-figures.js";
import { targetDesignTables, targetDesignVerdict } from "../../report/target-tables.js";
import { designedCase } from "./designed-case.js";
import { type Content, type Desk, toolOf } from "./desk.js";
import { bandFields, rangeFields, terminationFields } from "./fields.js";
import type { Choices, Form } from "./form.js";
import {
  choicesOf,
  elementsOf,
  frequenciesOf,
  INSERTION_LOSS,
  limitable,
  limitFields,
  named,
  targetFields,
} from "./goals.js";
import { banner, partsElement, warningList } from "./parts.js";
import { usefulBand } from "./pass-band.js";

/** A value is first allowed to move by this factor either way. */
const REACH = 2;

const AIMS: Choices = [
  ["crosstalk", "The least crosstalk"],
  ["targets", "Targets for the receptor"],
];
const ENDS: Choices = [
  ["both", "The worse end"],
  ["near", "The near end"],
  ["far", "The far end"],
];

function boundFields(form: Form, key: string, built: Built, usual: string[], most?: number): Record<string, Range> {
  const elements = elementsOf(built);
  const bounds = form.list(key, { choices: choicesOf(elements), usual, adding: "Add an element", most }, (name) => {
    const value = built.values[name];
    return [name, rangeFields(form, `bound ${name}`, [value / REACH, value * REACH], named(elements, name).unit)];
  });
  return Object.fromEntries(bounds);
}

function leastCrosstalk(desk: Desk, entry: ExtractedCase, built: Built, useful: Band): void {
  const { form } = desk;
  const end = form.pick("end", "Measured at", ENDS) as DesignOptions["end"];
  form.row("band", "Band to protect");
  const band = bandFields(form, "band", useful);
  form.group("Elements to vary", { flags: ["bound"] });
  const names = elementsOf(built).map(({ name }) => name);
  const usual = ["L_L", "C_L"].every((name) => names.includes(name)) ? ["L_L", "C_L"] : names.slice(0, 2);
  const bound = boundFields(form, "varied", built, usual, 2);
  if (Object.keys(bound).length === 0) form.refuse("Add one or two elements.");
  form.group("Limits", { flags: ["limit", "pass-band"] });
  const quantities = [INSERTION_LOSS, ...frequenciesOf(built)];
  const offered = { built, band: band.every(Number.isFinite) ? band : useful, quantities, usual: [LOSS] };
  const { limit, passBand } = limitFields(form, "crosstalk limits", offered);
  const options = { ...terminationFields(form), band, end, bound, passBand, limit: limit as DesignOptions["limit"] };
  const found = desk.ask("leastCrosstalk", entry, options);
  if (found) desk.show(found, () => contentOf(desk, entry, found, options));
}

function meetTargets(desk: Desk, entry: ExtractedCase, built: Built, band: Band): void {
  const { form } = desk;
  form.group("Targets", { flags: ["target"] });
  const target = targetFields(form, built, band);
  if (Object.keys(target).length === 0) form.refuse("Add at least one target.");
  form.group("Elements to vary", { flags: ["bound"], hint: "With none listed, all move, as little as will do." });
  const bound = boundFields(form, "moved", built, []);
  form.group("Limits", { flags: ["limit", "pass-band"] });
  const limits = limitFields(form, "limits", { built, band, quantities: limitable(built) });
  const terminations = built.circuit.ports === 4 ? terminationFields(form) : {};
  const options = { ...terminations, ...limits, target, bound: Object.keys(bound).length > 0 ? bound : undefined };
  const found = desk.ask("meetTargets", entry, options);
  const protectedBand = Array.isArray(target.crosstalk) ? target.crosstalk : undefined;
  if (found) desk.show(found, () => contentOf(desk, entry, found, { ...options, band: protectedBand }));
}

function contentOf(
  desk: Desk,
  entry: ExtractedCase,
  design: Design | TargetDesign,
  options: WorstCaseOptions,
): Content {
  const isForTargets = "targets" in design;
  const verdict = (isForTargets ? targetDesignVerdict(design) : designVerdict(design)) as Notes;
  const tables = isForTargets ? targetDesignTables(design) : designTables(design);
  // The trade-off's long table stands behind the figures.
  const end = !isForTargets && design.against ? -1 : tables.length;
  // A design is no better than the fit that it starts from.
  const grade = isFitted(entry) ? entry.verdict : "approximate";
  const label = design.feasible ? "Add this design as a case" : "Add the closest design as a case";
  const add = desk.addButton(label, designedCase(entry, design));
  return {
    lead: [
      banner(design.feasible ? grade : "poor", verdict, warningList(design.warnings), add),
      partsElement(tables.slice(0, end)),
    ],
    figures: [...beforeAndAfterFigures(design, entry, options), ...(isForTargets ? [] : designFigures(design))],
    details: [partsElement(tables.slice(end))],
  };
}

function draw(desk: Desk): void {
  const [{ form }, entry] = [desk, desk.circuit()];
  if (!entry) return;
  const built = build(entry);
  if (elementsOf(built).length === 0) {
    desk.explain("This circuit has no element to vary. In a netlist, make those that may change parameters.");
    return;
  }
  const isPair = built.circuit.ports === 4;
  if (isPair) form.group("Aim", { flags: ["band", "end"] });
  const search = isPair && form.pick("aim", "Design for", AIMS) === "crosstalk" ? leastCrosstalk : meetTargets;
  search(desk, entry, built, usefulBand(built, entry.band));
}

export const design = toolOf(
  "Design",
  "Finds new element values for this circuit. The fields start from what it has now.",
  (desk) => () => draw(desk),
);
