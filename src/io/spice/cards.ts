/** A netlist's text as cards: words, with the settings and the nodes among them. */
import { constantOf, type Expression } from "../../circuit/netlist/expression.js";
import type { Definitions } from "../../circuit/netlist/netlist.js";
import { errorAt, quote } from "../../network/errors.js";
import { parseExpression } from "./expression.js";

export interface Card {
  words: string[];
  line: number;
  fail(message: string): Error;
  parse(text: string): Expression;
}

const NUMBER = /^[{']?[+-]?[\d.]+(e[+-]?\d+)?[a-z]*[}']?$/i;

/** ngspice puts its own variables in their place, whatever a .param says. */
const SIMULATORS_OWN = ["time", "temper", "hertz"];

/** Splits at blanks and around "=", but not within brackets or quotes. */
function wordsOf(text: string): string[] {
  const words = [""];
  let depth = 0;
  let quoted = false;
  for (const piece of text.match(/[^\s=,'"(){}]+|./gs) ?? []) {
    if (piece === "'" || piece === '"') quoted = !quoted;
    else if (piece === "(" || piece === "{") depth++;
    else if (piece === ")" || piece === "}") depth--;
    if (depth > 0 || quoted || !/^[\s=,]/.test(piece)) words[words.length - 1] += piece;
    else if (piece === "=") words.push("=", "");
    else words.push("");
  }
  return words.map((word) => word.replace(/^params?:/i, "")).filter((word) => word !== "");
}

/** Each `name = value`, as texts. */
function pairsIn(words: readonly string[]): { start: number; label: string; value: string }[] {
  const starts = words.map((_, i) => i - 1).filter((start) => words[start + 1] === "=");
  return starts.map((start, k) => ({
    start,
    label: words[start] ?? "",
    value: words.slice(start + 2, starts[k + 1]).join(" "),
  }));
}

/** ngspice has no pi, so a netlist may bring its own. That is a constant, and never fitted. */
function piIn(cards: readonly Omit<Card, "parse">[]): number {
  let own: number | undefined;
  for (const { words, fail } of cards) {
    for (const { value } of pairsIn(words).filter(({ label }) => label.toLowerCase() === "pi")) {
      const pi = constantOf(parseExpression(value, fail));
      own ??= pi;
      if (pi !== own) throw fail("pi must be one number throughout the netlist. Give this parameter another name.");
    }
  }
  return own ?? Math.PI;
}

/** Up to .end. */
export function cardsOf(text: string, file: string): Card[] {
  const texts: { text: string; line: number }[] = [];
  text.split(/\r\n?|\n/).forEach((raw, index) => {
    const content = raw.replace(/(;|\s\$|\/\/).*/, "").trim();
    if (content === "" || content[0] === "*" || content[0] === "$") return;
    if (content[0] === "+" && texts.length > 0) texts[texts.length - 1].text += ` ${content.slice(1)}`;
    // The first line of a deck is its title.
    else if (index > 0 || content[0] === ".") texts.push({ text: content, line: index + 1 });
  });
  const all = texts
    .map(({ text: card, line }) => ({
      words: wordsOf(card),
      line,
      fail: (message: string) => errorAt(file, line, message),
    }))
    .filter(({ words }) => words.length > 0);
  const end = all.findIndex(({ words }) => words[0].toLowerCase() === ".end");
  const cards = end < 0 ? all : all.slice(0, end);
  const pi = piIn(cards);
  return cards.map((card) => ({ ...card, parse: (value) => parseExpression(value, card.fail, pi) }));
}

/** The words before the first `name = value`, and those settings. */
export function splitSettings(card: Card, into: Definitions = new Map()): { plain: string[]; settings: Definitions } {
  const pairs = pairsIn(card.words);
  for (const { start, label, value } of pairs) {
    const name = label.toLowerCase();
    if (start < 1 || !/^[a-z]\w*$/.test(name)) throw card.fail(`${quote(label)} is no parameter name.`);
    if (SIMULATORS_OWN.includes(name))
      throw card.fail(`${label} is a variable of ngspice's own, which no parameter can set. Give it another name.`);
    if (into.has(name)) throw card.fail(`${label} is set twice. Keep one.`);
    if (name !== "pi")
      into.set(name, { label, value: card.parse(value), isNumber: NUMBER.test(value), line: card.line });
  }
  return { plain: card.words.slice(1, pairs.at(0)?.start), settings: into };
}

/** Brackets around nodes mean nothing, as in ".subckt cell (in out)". */
export function namesIn(card: Card, words: readonly string[]): string[] {
  const names = words.join(" ").match(/[^\s(),]+/g) ?? [];
  const odd = names.find((name) => /[={}'"]/.test(name));
  if (odd)
    throw card.fail(`${quote(odd)} is no name for a node. Parameters go after the nodes, outside their brackets.`);
  return names;
}
