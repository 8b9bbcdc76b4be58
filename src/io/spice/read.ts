/** Parses a SPICE subcircuit of R, L, C, K, T and X elements. Anything else is refused by name and line. */
import type { Expression } from "../../circuit/netlist/expression.js";
import type { Definitions, Element, Netlist, Subcircuit } from "../../circuit/netlist/netlist.js";
import { CellfitError, errorAt, quote } from "../../network/errors.js";
import { parseExpression } from "./expression.js";

interface Card {
  words: string[];
  line: number;
  fail(message: string): Error;
}

const LONGEST = 2 ** 20;

/** Splits at blanks and around "=", but not within brackets or quotes. */
function wordsOf(text: string): string[] {
  const words = [""];
  let depth = 0;
  let quoted = false;
  for (const letter of text) {
    if (letter === "'" || letter === '"') quoted = !quoted;
    else if ("({".includes(letter)) depth++;
    else if (")}".includes(letter)) depth--;
    if (depth > 0 || quoted || !/[\s=,]/.test(letter)) words[words.length - 1] += letter;
    else words.push(letter === "=" ? "=" : "", "");
  }
  return words
    .flatMap((word) => word.split(/(?<=^params?:)/i))
    .filter((word) => word !== "" && !/^params?:$/i.test(word));
}

function cardsOf(text: string, file: string): Card[] {
  const cards: { text: string; line: number }[] = [];
  text.split(/\r\n?|\n/).forEach((raw, index) => {
    const content = raw.replace(/(;|\s\$|\/\/).*/, "").trim();
    if (content === "" || content[0] === "*" || content[0] === "$") return;
    if (content[0] === "+" && cards.length > 0) cards[cards.length - 1].text += ` ${content.slice(1)}`;
    // The first line of a deck is its title.
    else if (index > 0 || content[0] === ".") cards.push({ text: content, line: index + 1 });
  });
  return cards
    .map(({ text: card, line }) => ({
      words: wordsOf(card),
      line,
      fail: (message: string) => errorAt(file, line, message),
    }))
    .filter(({ words }) => words.length > 0);
}

/** The words before the first `name = value`, and those settings. */
function splitSettings(card: Card, into: Definitions = new Map()): { plain: string[]; settings: Definitions } {
  const { words } = card;
  const starts = words.flatMap((word, i) => (word === "=" ? [i - 1] : []));
  starts.forEach((start, k) => {
    const label = words[start] ?? "";
    if (start < 1 || !/^[a-z]\w*$/i.test(label)) throw card.fail(`${quote(label)} is no parameter name.`);
    if (into.has(label.toLowerCase())) throw card.fail(`${label} is set twice. Keep one.`);
    if (label.toLowerCase() !== "pi") {
      into.set(label.toLowerCase(), {
        label,
        value: parseExpression(words.slice(start + 2, starts[k + 1]).join(" "), card.fail),
        line: card.line,
      });
    }
  });
  return { plain: words.slice(1, starts[0]), settings: into };
}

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
  const nodes = plain.map((word) => word.toLowerCase());
  const common = { kind, label, line: card.line } as const;
  if (kind === "X") return { ...common, nodes: nodes.slice(0, -1), values: [], target: nodes.at(-1), settings };
  if (kind === "T") return { ...common, nodes, values: lineValues(card, nodes.length === 4 ? settings : new Map()) };
  const named = settings.size === 1 && plain.length === 2 ? settings.get(kind.toLowerCase()) : undefined;
  if (named) return { ...common, nodes, values: [named.value] };
  if (plain.length === 3 && settings.size === 0)
    return { ...common, nodes: nodes.slice(0, 2), values: [parseExpression(plain[2], card.fail)] };
  const extra = plain[3] ?? [...settings.values()][0]?.label;
  throw card.fail(
    `${label} takes two ${kind === "K" ? "inductors" : "nodes"} and a value${extra ? `; ${quote(extra)} is not supported` : ""}.`,
  );
}

/** The subcircuit named cellfit, or else the only one that no other uses. */
function topOf(subcircuits: Map<string, Subcircuit>, file: string): Subcircuit {
  const used = new Set([...subcircuits.values()].flatMap(({ elements }) => elements.map(({ target }) => target)));
  const roots = [...subcircuits].filter(([name]) => !used.has(name)).map(([, subcircuit]) => subcircuit);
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
    if (word === ".end") break;
    if (word === ".subckt") {
      const { plain, settings } = splitSettings(card);
      const [label = "", ...pins] = plain;
      if (pins.length === 0 || pins.length > 65) throw card.fail(".subckt needs a name and its pins, at most 64.");
      if (subcircuits.has(label.toLowerCase())) throw card.fail(`the subcircuit ${quote(label)} is defined twice.`);
      open.push({
        label,
        line: card.line,
        pins: pins.map((pin) => pin.toLowerCase()),
        defaults: settings,
        locals: new Map(),
        elements: [],
      });
      subcircuits.set(label.toLowerCase(), open[open.length - 1]);
    } else if (word === ".ends") {
      if (!open.pop()) throw card.fail(".ends has no .subckt before it.");
    } else if (word === ".param" || word === ".params") {
      if (splitSettings(card, current?.locals ?? globals).plain.length > 0)
        throw card.fail('.param reads like ".param L1=2.3n C1=1p".');
    } else {
      const element = elementOf(card);
      if (!current)
        throw card.fail(`${element.label} stands outside any subcircuit. Put it between .subckt and .ends.`);
      if (current.elements.length >= 1000)
        throw card.fail(`${current.label} has too many elements. Describe one cell and use --cells.`);
      if (current.elements.some(({ label }) => label.toLowerCase() === word))
        throw card.fail(`${element.label} is named twice.`);
      current.elements.push(element);
    }
  }
  if (open.length > 0) throw errorAt(file, open[0].line, `the subcircuit ${quote(open[0].label)} has no .ends.`);
  return { file, globals, subcircuits, top: topOf(subcircuits, file) };
}
