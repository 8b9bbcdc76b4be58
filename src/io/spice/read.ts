/** Parses a SPICE subcircuit of R, L, C, K, T and X elements. Anything else is refused by name and line. */
import { isGround, MOST } from "../../circuit/netlist/elaborate.js";
import type { Expression } from "../../circuit/netlist/expression.js";
import type { Definitions, Element, Netlist, Subcircuit } from "../../circuit/netlist/netlist.js";
import { CellfitError, errorAt, quote } from "../../network/errors.js";
import { range } from "../../network/numbers.js";
import { type Card, cardsOf, namesIn, splitSettings } from "./cards.js";

const LONGEST = 2 ** 20;
const MOST_PINS = 64;
const MOST_ELEMENTS = 1000;

function lineValues(card: Card, settings: Definitions): Expression[] {
  const given = (name: string): Expression | undefined => settings.get(name)?.value;
  const [impedance, frequency] = [given("z0") ?? given("zo"), given("f")];
  const delay =
    given("td") ?? (frequency === undefined ? undefined : { operation: "/", of: [given("nl") ?? 0.25, frequency] });
  const isKnown = [...settings.keys()].every((name) => /^(z[0o]|td|f|nl)$/.test(name));
  if (impedance !== undefined && delay !== undefined && isKnown) return [impedance, delay];
  throw card.fail(`${card.words[0]} needs four nodes, Z0= and TD= (or F= and NL=), and takes nothing else.`);
}

function elementOf(card: Card): Element {
  const [label] = card.words;
  const kind = label[0].toUpperCase();
  if (kind !== "R" && kind !== "L" && kind !== "C" && kind !== "K" && kind !== "T" && kind !== "X") {
    throw card.fail(`${quote(label)} is not supported. A model has R, L, C, K, T and X elements, .param and .subckt.`);
  }
  const { plain, settings } = splitSettings(card);
  const common = { kind, label, line: card.line } as const;
  const nodesIn = (words: string[]): string[] => namesIn(card, words).map((name) => name.toLowerCase());
  if (kind === "X" || kind === "T") {
    const nodes = nodesIn(plain);
    if (kind === "X") return { ...common, nodes: nodes.slice(0, -1), values: [], target: nodes.at(-1), settings };
    return { ...common, nodes, values: lineValues(card, nodes.length === 4 ? settings : new Map()) };
  }
  // Both nodes may stand in one pair of brackets.
  const count = nodesIn(plain.slice(0, 1)).length === 2 ? 1 : 2;
  const [nodes, rest] = [nodesIn(plain.slice(0, count)), plain.slice(count)];
  const named = settings.get(kind.toLowerCase())?.value;
  if (nodes.length === 2 && rest.length + settings.size === 1 && (rest.length === 1 || named !== undefined))
    return { ...common, nodes, values: [named ?? card.parse(rest[0])] };
  const extra = rest[1] ?? [...settings.values()][0]?.label;
  throw card.fail(
    `${label} takes two ${kind === "K" ? "inductors" : "nodes"} and a value${extra ? `; ${quote(extra)} is not supported` : ""}.`,
  );
}

function subcircuitOf(card: Card): Subcircuit {
  const { plain, settings } = splitSettings(card);
  const [label = "", ...names] = namesIn(card, plain);
  const pins = names.map((pin) => pin.toLowerCase());
  if (pins.length === 0 || pins.length > MOST_PINS + 1)
    throw card.fail(`.subckt needs a name and its pins, at most ${MOST_PINS}.`);
  const twice = pins.find((pin, at) => !isGround(pin) && pins.indexOf(pin) < at);
  if (twice)
    throw card.fail(
      `the pin ${quote(twice)} stands twice, and SPICE connects only the first. Join two with a resistor.`,
    );
  return { label, line: card.line, pins, defaults: settings, locals: new Map(), elements: [] };
}

/** A subcircuit's key is its name, after the names of those that it is defined in. */
function keyOf(path: readonly Subcircuit[]): string {
  return path.map(({ label }) => label.toLowerCase()).join(" ");
}

/**
 * Makes each instance's target a key: that of the innermost definition around it, or else of the only one of that name.
 */
function resolveTargets(subcircuits: ReadonlyMap<string, Subcircuit>): void {
  const onlyOf = new Map<string, string | undefined>();
  for (const [key, { label }] of subcircuits)
    onlyOf.set(label.toLowerCase(), onlyOf.has(label.toLowerCase()) ? undefined : key);
  for (const [key, { elements }] of subcircuits) {
    const path = key.split(" ");
    for (const element of elements) {
      const { target } = element;
      if (target === undefined) continue;
      const around = range(path.length + 1).map((depth) => [...path.slice(0, depth), target].join(" "));
      element.target = around.findLast((one) => subcircuits.has(one)) ?? onlyOf.get(target) ?? target;
    }
  }
}

/** ngspice tells local subcircuits of one name apart, but gives them all the parameters of the first. */
function checkNamesakes(subcircuits: ReadonlyMap<string, Subcircuit>, file: string): void {
  const firstOf = new Map<string, Subcircuit>();
  for (const subcircuit of subcircuits.values()) {
    const { label, line } = subcircuit;
    const first = firstOf.get(label.toLowerCase());
    if (!first) firstOf.set(label.toLowerCase(), subcircuit);
    else if ([first, subcircuit].some(({ defaults, locals }) => defaults.size + locals.size > 0)) {
      const cause = "simulators differ on the parameters of two subcircuits of one name";
      throw errorAt(file, line, `${label} is also defined in line ${first.line}, and ${cause}. Rename one.`);
    }
  }
}

/** The subcircuit named cellfit, or else the only one that no other uses or holds. */
function topOf(subcircuits: Map<string, Subcircuit>, file: string): Subcircuit {
  const used = new Set([...subcircuits.values()].flatMap(({ elements }) => elements.map(({ target }) => target)));
  const roots = [...subcircuits].flatMap(([key, subcircuit]) => (used.has(key) || key.includes(" ") ? [] : subcircuit));
  const top =
    roots.length === 1
      ? roots[0]
      : (subcircuits.get("cellfit") ?? (roots.length === 0 ? [...subcircuits.values()][0] : undefined));
  if (top) return top;
  if (roots.length === 0)
    throw errorAt(file, 1, 'there is no subcircuit. Put the circuit between ".subckt cell p1 p2" and ".ends".');
  throw errorAt(
    file,
    roots[1].line,
    `${roots[0].label} and ${roots[1].label} could both be the cell. Name the right one cellfit.`,
  );
}

export function readNetlist(text: string, file: string): Netlist {
  if (text.length > LONGEST)
    throw new CellfitError(`${file}: a netlist may be at most 1 MB. Describe one cell and use --cells.`);
  const globals: Definitions = new Map();
  const subcircuits = new Map<string, Subcircuit>();
  const open: Subcircuit[] = [];
  for (const card of cardsOf(text, file)) {
    const word = card.words[0].toLowerCase();
    const current = open.at(-1);
    if (word === ".subckt") {
      const subcircuit = subcircuitOf(card);
      if (open.push(subcircuit) > MOST.depth) throw card.fail("the definitions of subcircuits nest too deeply.");
      if (subcircuits.has(keyOf(open))) throw card.fail(`the subcircuit ${quote(subcircuit.label)} is defined twice.`);
      subcircuits.set(keyOf(open), subcircuit);
    } else if (word === ".ends") {
      if (!current) throw card.fail(".ends has no .subckt before it.");
      for (const name of current.locals.keys()) current.defaults.delete(name);
      open.pop();
    } else if (word === ".param" || word === ".params") {
      if (splitSettings(card, current?.locals ?? globals).plain.length > 0)
        throw card.fail('.param reads like ".param L1=2.3n C1=1p".');
    } else {
      const element = elementOf(card);
      if (!current)
        throw card.fail(`${element.label} stands outside any subcircuit. Put it between .subckt and .ends.`);
      if (current.elements.length >= MOST_ELEMENTS)
        throw card.fail(
          `${current.label} has too many elements: the limit is ${MOST_ELEMENTS}. Describe one cell and use --cells.`,
        );
      if (current.elements.some(({ label }) => label.toLowerCase() === word))
        throw card.fail(`${element.label} is named twice.`);
      current.elements.push(element);
    }
  }
  if (open.length > 0) throw errorAt(file, open[0].line, `the subcircuit ${quote(open[0].label)} has no .ends.`);
  checkNamesakes(subcircuits, file);
  resolveTargets(subcircuits);
  return { file, globals, subcircuits, top: topOf(subcircuits, file) };
}
