/** Subcircuits on their way to text, in the plain SPICE that ngspice and LTspice share. */
import { range } from "../../network/numbers.js";

export interface Card {
  /** Its first letter says what it is. */
  label: string;
  nodes: string[];
  /** Everything after the nodes. */
  rest: string;
}

export interface Block {
  name: string;
  pins: string[];
  /** Names with their default values, as text. */
  params: [string, string][];
  locals?: [string, string][];
  cards: Card[];
}

const LEAK = "1e12";
/** Beside the milliohms of a loss ladder, the usual leak is lost in rounding, and the matrix is singular at DC. */
export const LEAK_BESIDE_LADDERS = "1e9";
/** Smaller, and rounding would cost more than the resistance does. */
const WIRE = "1e-7";
const FLAT = 8;

export function pinsFor(ports: number): string[] {
  return range(ports).map((port) => `p${port + 1}`);
}

/** SPICE has no short. */
export function wire(label: string, nodes: string[]): Card {
  return { label, nodes, rest: WIRE };
}

export function settings(pairs: readonly [string, string][]): string {
  return pairs.map(([name, value]) => `${name}=${value}`).join(" ");
}

/** An instance that is handed each of the block's parameters, which every simulator scopes alike. */
export function instanceOf({ name, params }: Block, label: string, nodes: string[]): Card {
  const passed = settings(params.map(([own]) => [own, `{${own}}`]));
  return { label, nodes, rest: passed ? `${name} params: ${passed}` : name };
}

/** Groups of nodes, each known by one of them: by ground, if that is in it. */
type Groups = ReadonlyMap<string, string>;

function rootOf(groups: Groups, node: string): string {
  const next = groups.get(node);
  return next === undefined ? node : rootOf(groups, next);
}

function joined(groups: Groups, pair: readonly string[]): Groups {
  const [a, b] = pair.map((node) => rootOf(groups, node));
  return a === b ? groups : new Map(groups).set(a === "0" ? b : a, a === "0" ? a : b);
}

const GROUNDS: Groups = new Map([["gnd", "0"]]);

/**
 * A loop of inductors has no operating point, so the one that would close it gets a resistor. A cascade has such a loop
 * too if inductors short both ends of its cell. Pins alternate in and out, and `paths` count as inductors.
 */
export function withoutLoops(block: Block, paths: readonly string[][]): Block {
  const ends = [0, 1].map((end) => ["0", ...block.pins.filter((_, pin) => pin % 2 === end)]);
  let groups = paths.reduce(joined, GROUNDS);
  const cards = block.cards.flatMap((card): Card[] => {
    if (!/^L/i.test(card.label)) return [card];
    const next = joined(groups, card.nodes);
    const isShorted = (end: string[]): boolean => new Set(end.map((node) => rootOf(next, node))).size < end.length;
    if (next !== groups && !ends.every(isShorted)) {
      groups = next;
      return [card];
    }
    const foot = `loop_${card.label.toLowerCase()}`;
    return [{ ...card, nodes: [card.nodes[0], foot] }, wire(`Rloop_${card.label}`, [foot, card.nodes[1]])];
  });
  return { ...block, cards };
}

/** A resistor to ground for each group of nodes that has no DC path. `paths` are the node pairs that instances join. */
export function withLeaks(block: Block, paths: readonly string[][] = [], leak = LEAK): Block {
  const conducting = block.cards.filter(({ label }) => /^[RL]/i.test(label)).map(({ nodes }) => nodes);
  const groups = [...conducting, ...paths].reduce(joined, GROUNDS);
  const nodes = block.cards.flatMap((card) => (/^K/i.test(card.label) ? [] : card.nodes));
  const floating = [...new Set([...block.pins, ...nodes].map((node) => rootOf(groups, node)))].filter(
    (root) => root !== "0",
  );
  const taken = new Set(block.cards.map(({ label }) => label.toLowerCase()));
  const leaks = floating.map((node, k): Card => {
    let label = `Rdc${k + 1}`;
    while (taken.has(label.toLowerCase())) label += "_";
    return { label, nodes: [node, "0"], rest: leak };
  });
  return { ...block, cards: [...block.cards, ...leaks] };
}

/** Pins alternate in and out, line by line. */
export function inCascade(name: string, pins: string[], parts: readonly Block[], params = parts[0].params): Block {
  const cards = parts.map((part, k) => {
    const nodes = pins.map((pin, at) => {
      const joint = k + (at % 2);
      return joint === 0 || joint === parts.length ? pin : `j${joint}_${(at >> 1) + 1}`;
    });
    let port = 0;
    return instanceOf(
      part,
      `X${k + 1}`,
      part.pins.map((pin) => (pin === "0" || pin === "gnd" ? "0" : nodes[port++])),
    );
  });
  return { name, pins, params, cards };
}

/** The blocks that make `count` of one in cascade, the whole last. Long runs nest, so the text stays short. */
export function repeated(block: Block, count: number, name: string, pins: string[]): Block[] {
  if (count <= FLAT) return [inCascade(name, pins, Array(count).fill(block))];
  const run = inCascade(`${name}_x${count}`, pins, Array(FLAT / 2).fill(block));
  const blocks = repeated(
    run,
    Math.floor(count / (FLAT / 2)),
    count % (FLAT / 2) === 0 ? name : `${name}_y${count}`,
    pins,
  );
  const rest: Block[] = Array(count % (FLAT / 2)).fill(block);
  return [run, ...blocks, ...(rest.length > 0 ? [inCascade(name, pins, [blocks[blocks.length - 1], ...rest])] : [])];
}

export function blockText({ name, pins, params, locals = [], cards }: Block): string {
  return [
    `.subckt ${name} ${pins.join(" ")}${params.length > 0 ? ` params: ${settings(params)}` : ""}`,
    ...locals.map((local) => `.param ${settings([local])}`),
    ...cards.map(({ label, nodes, rest }) => `${label} ${nodes.join(" ")} ${rest}`),
    `.ends ${name}`,
  ].join("\n");
}

/** With every digit, and with no suffix that a simulator could read differently. */
export function numberText(value: number): string {
  return value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e6)
    ? String(value)
    : value.toExponential().replace("e+", "e");
}
