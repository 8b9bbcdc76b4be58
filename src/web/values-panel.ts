/** A slider and a field for each value, which move the curves, and what a refit should hold or share. */
import type { Parameter } from "../circuit/circuit.js";
import { TAN_DELTA } from "../circuit/loss.js";
import { removes } from "../circuit/removal.js";
import { usualValue } from "../fit/problem/unknowns.js";
import { checkRemovals } from "../io/check-removals.js";
import { buildModel, checkHeldValue } from "../io/circuit-spec.js";
import { bestValues, type ExtractedCase, isFitted } from "../io/result.js";
import { parseValue, shifted, strictNumber } from "../io/units.js";
import { formatNumber, formatPercent } from "../network/quantity.js";
import type { Scale } from "../report/digits.js";
import { NOT_SEEN } from "../report/fit-tables.js";
import { cellHtml } from "../report/markup.js";
import { scalesOfCases } from "../report/scales.js";
import { attempt, button, byId, choice, field, make, refill } from "./dom.js";
import { currentItem, type Item, state, valuesOf } from "./state.js";

export interface ValueActions {
  /** A value is moving; only the curves need to follow. */
  move(): void;
  /** It has come to rest. */
  settle(): void;
  redraw(): void;
  refit(): void;
}

/** A slider reaches this factor either way. */
const REACH = 3;

/** To the digits that the equivalent command shows. */
function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

function doubtOf(entry: ExtractedCase, name: string): string {
  if (!isFitted(entry) || entry.fixed.includes(name)) return "";
  if (entry.absent?.includes(name)) return NOT_SEEN;
  if (entry.undetermined.includes(name)) return "undetermined";
  if (entry.atBound.includes(name)) return "at bound";
  const share = entry.uncertainty[name] / Math.abs(entry.optimized[name]);
  return share >= 0 ? `± ${formatPercent(Math.max(share, 1e-6))}` : "";
}

function rowOf(
  item: Item,
  entry: ExtractedCase,
  parameter: Parameter,
  { unit, scale }: Scale,
  actions: ValueActions,
): HTMLElement {
  const { name } = parameter;
  const best = bestValues(entry)[name] ?? 0;
  const centre = removes(best) ? (best ? 100 : 0.01) * usualValue(parameter.unit, entry.band[1], 50) : best;
  const text = make("input", { id: `value-${name}`, spellcheck: false });
  const slider = make("input", {
    id: `slider-${name}`,
    type: "range",
    min: "-1",
    max: "1",
    step: "0.002",
    ariaLabel: name,
  });
  const show = (): void => {
    const value = valuesOf(item)[name];
    text.value = value === Infinity ? "inf" : formatNumber(value / scale, 5);
    slider.value = `${value / centre > 0 ? Math.min(1, Math.log(value / centre) / Math.log(REACH)) : -1}`;
    slider.ariaValueText = `${text.value} ${unit}`;
  };
  const set = (value: number): void => {
    item.edits = { ...item.edits, [name]: value };
    if (name in state.fix) state.fix[name] = rounded(value);
    field("undo").disabled = false;
  };
  slider.oninput = () => {
    set(centre * REACH ** Number(slider.value));
    show();
    actions.move();
  };
  slider.onchange = actions.settle;
  text.onchange = () => {
    attempt(() => {
      const typed = text.value.trim();
      const value = Number.isNaN(strictNumber(typed))
        ? parseValue(typed, parameter.unit, name)
        : shifted(typed, Math.round(Math.log10(scale)));
      checkHeldValue(parameter, value, "Values", entry.netlist !== undefined);
      checkRemovals(buildModel(entry), { ...valuesOf(item), [name]: value }, "Values");
      set(value);
      actions.settle();
    });
    show();
  };
  const box = (word: string, checked: boolean, disabled: boolean, change: (on: boolean) => void): HTMLElement => {
    const input = make("input", {
      id: `${word}-${name}`,
      type: "checkbox",
      checked,
      disabled,
      ariaLabel: `${word} ${name}`,
    });
    input.onchange = () => {
      change(input.checked);
      actions.settle();
    };
    return make("label", { className: "hint", title: `In the next fit, ${word} ${name} in all cases` }, input, word);
  };
  show();
  return make(
    "div",
    { className: "value" },
    make("label", { htmlFor: text.id, innerHTML: cellHtml(name === TAN_DELTA ? "tan δ" : { symbol: name }) }),
    text,
    make("span", {}, unit),
    box("fix", name in state.fix, !item.network, (on) => {
      if (on) state.fix[name] = rounded(valuesOf(item)[name]);
      else delete state.fix[name];
    }),
    box(
      "share",
      state.share.has(name),
      !item.network || state.items.length < 2,
      (on) => void (on ? state.share.add(name) : state.share.delete(name)),
    ),
    slider,
    make("span", { className: "hint doubt" }, doubtOf(entry, name)),
  );
}

export function showValues(actions: ValueActions): void {
  const item = currentItem();
  byId("values").hidden = !item;
  if (!item) return;
  const cases = make(
    "select",
    { id: "case", ariaLabel: "Case" },
    ...choice(
      state.items.map(({ name }, k) => [`${k}`, name]),
      `${state.current}`,
    ),
  );
  cases.onchange = () => {
    state.current = Number(cases.value);
    actions.redraw();
  };
  const { entry } = item;
  if (!entry) {
    refill(byId("values"), cases);
    return;
  }
  Object.assign(state.units, entry.units);
  const scales = scalesOfCases([entry]);
  const refit = (): void => {
    const usable = Object.entries(valuesOf(item)).filter(([, value]) => value > 0 && value < Infinity);
    state.start = Object.fromEntries(usable.map(([name, value]) => [name, rounded(value)]));
    actions.refit();
  };
  const undo = (): void => {
    item.edits = undefined;
    actions.redraw();
  };
  refill(
    byId("values"),
    cases,
    make(
      "div",
      { className: "row" },
      button("Refit from here", refit, { id: "refit", disabled: !item.network }),
      button("Undo edits", undo, { id: "undo", disabled: !item.edits }),
    ),
    ...buildModel(entry).circuit.parameters.map((parameter) =>
      rowOf(item, entry, parameter, scales.get(parameter.name) ?? { unit: parameter.unit, scale: 1 }, actions),
    ),
  );
}
