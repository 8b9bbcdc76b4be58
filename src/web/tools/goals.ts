/** The fields for targets and limits, which a design and a tuning share. Each starts from what the cell has now. */
import { namedFrequencies, ownValues, type Range } from "../../analysis/design-space.js";
import type { Built } from "../../analysis/subject.js";
import { imbalanceOf } from "../../analysis/targets/balance.js";
import { gaugeFor } from "../../analysis/targets/gauge.js";
import { BALANCED, type Limits, type Targets } from "../../analysis/targets/goals.js";
import { CROSSTALK, IMBALANCE, IMPEDANCE, LOSS, PHASE, TRANSITION } from "../../analysis/targets/quantities.js";
import type { Band } from "../../network/network.js";
import { ifPossible } from "../../report/if-possible.js";
import { bandFields, quantityField, rangeFields } from "./fields.js";
import type { Choices, Form } from "./form.js";
import { frequencyLabel } from "./words.js";

export interface Quantity {
  name: string;
  label: string;
  unit: string;
  /** The limit that a new row offers, given the present value. */
  around(now: number): Range;
}

const USUAL_IMPEDANCE = 50;
const USUAL_LOSS = 3;
const USUAL_IMBALANCE = 0.03;
const LEEWAY = 0.05;
/** In degrees. */
const PHASE_LEEWAY = 5;
/** A line that cannot be balanced is offered this move of a frequency, so that the design has something to do. */
const USUAL_MOVE = 1.1;

const near = (now: number): Range => [now - LEEWAY * Math.abs(now), now + LEEWAY * Math.abs(now)];

export const INSERTION_LOSS: Quantity = {
  name: LOSS,
  label: "Insertion loss, at its worst",
  unit: "dB",
  around: (now) => [-Infinity, Math.max(USUAL_LOSS, Math.ceil(now) || 0)],
};

export function frequenciesOf(built: Built): Quantity[] {
  return Object.keys(namedFrequencies(built)).map((name) => ({
    name,
    label: frequencyLabel(name),
    unit: "Hz",
    around: near,
  }));
}

export function elementsOf({ circuit: { parameters }, values }: Built): Quantity[] {
  const own = ownValues(parameters);
  return parameters
    .filter(({ name }) => own.includes(name) && values[name] > 0 && values[name] < Infinity)
    .map(({ name, unit }) => ({ name, label: name, unit, around: near }));
}

function aimsOf(built: Built): Quantity[] {
  const waves: Quantity[] = [
    { name: IMPEDANCE, label: "Bloch impedance", unit: "Ω", around: near },
    {
      name: PHASE,
      label: "Phase lead of one cell",
      unit: "°",
      around: (now) => [now - PHASE_LEEWAY, now + PHASE_LEEWAY],
    },
  ];
  return [...frequenciesOf(built), ...(built.circuit.ports > 1 ? waves : []), ...elementsOf(built)];
}

export function choicesOf(quantities: readonly Quantity[]): Choices {
  return quantities.map(({ name, label }) => [name, label]);
}

export function named(quantities: readonly Quantity[], name: string): Quantity {
  return quantities.find((one) => one.name === name) as Quantity;
}

function canBalance(built: Built): boolean {
  return !Number.isNaN(imbalanceOf(built));
}

function readingOf(built: Built, name: string, band?: Band): number {
  return ifPossible(() => gaugeFor(built, { band })(built.values, [name])[name]) ?? Number.NaN;
}

/** A wave's quantity gets a field for its frequency, which becomes part of its name. */
function fullName(form: Form, key: string, { name }: Quantity, built: Built, [low, high]: Band): string {
  if (name in built.values || (name !== IMPEDANCE && name !== PHASE)) return name;
  const isAtTransition = name === IMPEDANCE && TRANSITION in namedFrequencies(built);
  const place = isAtTransition
    ? form.pick(`${key} place`, "Where", [
        ["", `at ${TRANSITION}`],
        ["at", "elsewhere"],
      ])
    : "at";
  return place ? `${name}@${quantityField(form, `${key} at`, "At", (low + high) / 2, "Hz")}` : name;
}

/** `band` is where the cell passes a signal. At first the list has at most `offered` targets. */
export function targetFields(form: Form, built: Built, band: Band, offered = 2): Targets {
  const quantities = aimsOf(built);
  const wishes: Choices = [
    ...(canBalance(built) ? [[BALANCED, "Balanced: no gap between the bands"] as [string, string]] : []),
    ...(built.circuit.ports === 4 ? [[CROSSTALK, "The least crosstalk"] as [string, string]] : []),
  ];
  const isBalancing = canBalance(built) && TRANSITION in namedFrequencies(built);
  const usual = isBalancing ? [BALANCED, TRANSITION] : quantities.slice(0, 1).map(({ name }) => name);
  const list = {
    choices: [...wishes, ...choicesOf(quantities)],
    usual: usual.slice(0, offered),
    adding: "Add a target",
  };
  const targets = form.list("targets", list, (name): [string, Targets[string]] => {
    const key = `target ${name}`;
    if (name === BALANCED) return [name, true];
    if (name === CROSSTALK) return [name, bandFields(form, key, band)];
    const quantity = named(quantities, name);
    const full = fullName(form, key, quantity, built, band);
    const move = !isBalancing && quantity.unit === "Hz" ? USUAL_MOVE : 1;
    const wanted = name === IMPEDANCE ? USUAL_IMPEDANCE : move * readingOf(built, full);
    return [full, quantityField(form, key, "Wanted", wanted, quantity.unit)];
  });
  return Object.fromEntries(targets);
}

/** All that a design with targets or a tuning can limit. */
export function limitable(built: Built): Quantity[] {
  const imbalance: Quantity = {
    name: IMBALANCE,
    label: "Imbalance of the two resonances",
    unit: "%",
    around: () => [-USUAL_IMBALANCE, USUAL_IMBALANCE],
  };
  const crosstalk: Quantity = {
    name: CROSSTALK,
    label: "Crosstalk, at its worst",
    unit: "dB",
    around: (now) => [-Infinity, Math.ceil(now)],
  };
  return [
    ...(built.circuit.ports > 1 ? [INSERTION_LOSS] : []),
    ...(built.circuit.ports === 4 ? [crosstalk] : []),
    ...(canBalance(built) ? [imbalance] : []),
    ...aimsOf(built),
  ];
}

/** Also the band in which the insertion loss counts, if that is limited. */
export function limitFields(
  form: Form,
  key: string,
  { built, band, quantities, usual = [] }: { built: Built; band: Band; quantities: Quantity[]; usual?: string[] },
): { limit: Limits; passBand?: Band } {
  let passBand: Band | undefined;
  const limits = form.list(key, { choices: choicesOf(quantities), usual, adding: "Add a limit" }, (name) => {
    const [quantity, own] = [named(quantities, name), `${key} ${name}`];
    const full = fullName(form, own, quantity, built, band);
    const offered = quantity.around(readingOf(built, full, name === LOSS ? band : undefined));
    if (name !== LOSS) return [full, rangeFields(form, own, offered, quantity.unit, true)];
    const most = quantityField(form, own, "At most", offered[1], quantity.unit);
    passBand = bandFields(form, "pass band", band);
    return [full, most];
  });
  return { limit: Object.fromEntries(limits), passBand };
}
