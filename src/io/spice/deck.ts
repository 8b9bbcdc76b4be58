/** Subcircuits on their way to text, in the plain SPICE that ngspice and LTspice share. */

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
const FLAT = 8;

export function settings(pairs: readonly [string, string][]): string {
  return pairs.map(([name, value]) => `${name}=${value}`).join(" ");
}

/** An instance that is handed each of the block's parameters, which every simulator scopes alike. */
export function instanceOf({ name, params }: Block, label: string, nodes: string[]): Card {
  const passed = settings(params.map(([own]) => [own, `{${own}}`]));
  return { label, nodes, rest: passed ? `${name} params: ${passed}` : name };
}

/** A resistor to ground for each group of nodes that has no DC path. `paths` are the node pairs that instances join. */
export function withLeaks(block: Block, paths: readonly string[][] = []): Block {
  const groups = new Map<string, string>([["gnd", "0"]]);
  const rootOf = (node: string): string => (groups.has(node) ? rootOf(groups.get(node) as string) : node);
  const conducting = block.cards.filter(({ label }) => /^[RL]/i.test(label)).map(({ nodes }) => nodes);
  for (const pair of [...conducting, ...paths]) {
    const [a, b] = pair.map(rootOf);
    if (a !== b) groups.set(a === "0" ? b : a, a === "0" ? a : b);
  }
  const nodes = block.cards.flatMap((card) => (/^K/i.test(card.label) ? [] : card.nodes));
  const floating = [...new Set([...block.pins, ...nodes].map(rootOf))].filter((root) => root !== "0");
  const taken = new Set(block.cards.map(({ label }) => label.toLowerCase()));
  const leaks = floating.map((node, k): Card => {
    let label = `Rdc${k + 1}`;
    while (taken.has(label.toLowerCase())) label += "_";
    return { label, nodes: [node, "0"], rest: LEAK };
  });
  return { ...block, cards: [...block.cards, ...leaks] };
}

/** Pins alternate in and out, line by line. */
function inCascade(name: string, pins: string[], parts: readonly Block[]): Block {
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
  return { name, pins, params: parts[0].params, cards };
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
