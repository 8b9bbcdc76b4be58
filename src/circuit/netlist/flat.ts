/** A netlist without its nesting, and with all that is in series or in parallel gathered into trees. */
import { GROUND } from "../engine/plan.js";
import type { Instance, Part } from "./elaborate.js";

/** One element of the whole circuit. A subcircuit that is used twice has each of its elements twice. */
export interface Leaf {
  part: Part;
  /** It runs against the order of its card's nodes. */
  isReversed: boolean;
  /** For a stub: its far end is open, and not shorted. */
  isOpen?: boolean;
  /** No other leaf has it. */
  id: number;
}

export type Tree = Leaf | { join: "series" | "parallel"; parts: Tree[] };

export interface Edge {
  from: number;
  to: number;
  tree: Tree;
}

export interface Flat {
  ports: number[];
  /** What has two ends. A T line is among them if it is a stub. */
  edges: Edge[];
  /** The other T lines, with their four nodes. */
  lines: { leaf: Leaf; nodes: number[] }[];
  /** Each K, with the ids of its inductors. */
  couplings: { leaf: Leaf; between: number[] }[];
}

/** Nesting can describe millions of elements in a few lines. */
const MOST_ELEMENTS = 2000;

export function isLeaf(tree: Tree): tree is Leaf {
  return "part" in tree;
}

export function leavesOf(tree: Tree): Leaf[] {
  return isLeaf(tree) ? [tree] : tree.parts.flatMap(leavesOf);
}

export function partsOf(tree: Tree, join: "series" | "parallel"): Tree[] {
  return !isLeaf(tree) && tree.join === join ? tree.parts : [tree];
}

function turned(tree: Tree): Tree {
  if (isLeaf(tree)) return { ...tree, isReversed: !tree.isReversed };
  const parts = tree.parts.map(turned);
  return { ...tree, parts: tree.join === "series" ? parts.toReversed() : parts };
}

/** The same edge, leading away from one of its ends. */
export function leaving(edge: Edge, node: number): Edge {
  return edge.from === node ? edge : { from: edge.to, to: edge.from, tree: turned(edge.tree) };
}

/**
 * The resistors with which `cellfit spice` helps a simulator. The value counts as well as the name, since Rdc is also
 * what people call a coil's resistance.
 */
function helperKind({ element, values: [{ value, parameters }] }: Part): "short" | "open" | undefined {
  if (parameters.length > 0) return undefined;
  if (/^Rdc\d/i.test(element.label) && value >= 1e12) return "open";
  return /^R(dc|loop|wire)_/i.test(element.label) && value <= 2e-3 ? "short" : undefined;
}

/** What an R, L or C is at the values in hand, if it is no element any more. */
export function standsFor(part: Part): "short" | "open" | undefined {
  if (!"RLC".includes(part.element.kind)) return undefined;
  const { value } = part.values[0];
  if (value !== 0 && Math.abs(value) !== Infinity) return helperKind(part);
  return (part.element.kind === "C") === (value === 0) ? "open" : "short";
}

function expanded(top: Instance): Flat | undefined {
  const flat: Flat = { ports: [], edges: [], lines: [], couplings: [] };
  const same = new Map<number, number>();
  const rootOf = (node: number): number => (same.has(node) ? rootOf(same.get(node) as number) : node);
  const short = (pair: number[]): void => {
    const [a, b] = pair.map(rootOf);
    if (a !== b) same.set(a === GROUND ? b : a, a === GROUND ? a : b);
  };
  let [nodeCount, leafCount] = [0, 0];
  const place = ({ pins, parts }: Instance): number[] => {
    const own = new Map([[GROUND, GROUND]]);
    const nodeOf = (local: number): number => own.get(local) ?? (own.set(local, nodeCount++).get(local) as number);
    const first = leafCount;
    leafCount += parts.length;
    for (const [k, part] of leafCount > MOST_ELEMENTS ? [] : parts.entries()) {
      const { kind } = part.element;
      const leaf = { part, isReversed: false, id: first + k };
      const nodes = kind === "K" ? [] : part.nodes.map(nodeOf);
      if (part.child) for (const [pin, node] of place(part.child).entries()) short([node, nodes[pin]]);
      else if (kind === "K") flat.couplings.push({ leaf, between: part.nodes.map((at) => first + at) });
      else if (kind === "T") flat.lines.push({ leaf, nodes });
      else if (standsFor(part) === "short") short(nodes);
      else if (!standsFor(part)) flat.edges.push({ from: nodes[0], to: nodes[1], tree: leaf });
    }
    return pins.filter((pin) => pin !== GROUND || top.pins !== pins).map(nodeOf);
  };
  const ports = place(top);
  if (leafCount > MOST_ELEMENTS) return undefined;
  return {
    ports: ports.map(rootOf),
    edges: flat.edges.map(({ from, to, tree }) => ({ from: rootOf(from), to: rootOf(to), tree })),
    lines: flat.lines.map(({ leaf, nodes }) => ({ leaf, nodes: nodes.map(rootOf) })),
    couplings: flat.couplings,
  };
}

function joined(join: "series" | "parallel", trees: Tree[]): Tree {
  return { join, parts: trees.flatMap((tree) => partsOf(tree, join)) };
}

function inParallel(edges: readonly Edge[]): Edge[] {
  const byEnds = new Map<string, Edge>();
  for (const edge of edges) {
    const key = `${Math.min(edge.from, edge.to)} ${Math.max(edge.from, edge.to)}`;
    const known = byEnds.get(key);
    byEnds.set(
      key,
      known ? { ...known, tree: joined("parallel", [known.tree, leaving(edge, known.from).tree]) } : edge,
    );
  }
  return [...byEnds.values()];
}

/** Takes out each node at which only two edges meet, and each edge that leads nowhere. The rest keep their order. */
function inSeries(given: readonly Edge[], kept: ReadonlySet<number>, isCoupled: (edge: Edge) => boolean): Edge[] {
  let edges = [...given];
  for (const node of new Set(given.flatMap(({ from, to }) => [from, to]))) {
    const meeting = kept.has(node) ? [] : edges.filter(({ from, to }) => from === node || to === node);
    if (meeting.length === 0 || meeting.length > 2 || meeting.some(({ from, to }) => from === to)) continue;
    if (meeting.length === 1 && isCoupled(meeting[0])) continue;
    const [back, on] = meeting.map((edge) => leaving(edge, node));
    const chain = on ? [{ from: back.to, to: on.to, tree: joined("series", [turned(back.tree), on.tree]) }] : [];
    edges = edges.flatMap((edge) => (edge === meeting[0] ? chain : edge === meeting[1] ? [] : [edge]));
  }
  return edges;
}

/** A T line with one end shorted or left open has two ends, as any element has. */
function withStubs(flat: Flat): Flat {
  const uses = [
    ...flat.ports,
    ...flat.edges.flatMap(({ from, to }) => [from, to]),
    ...flat.lines.flatMap((l) => l.nodes),
  ];
  const isLoose = (node: number): boolean => node !== GROUND && uses.indexOf(node) === uses.lastIndexOf(node);
  const edges = [...flat.edges];
  const lines = flat.lines.filter(({ leaf, nodes }) => {
    const far = [2, 0].find((at) => nodes[at] === nodes[at + 1] || isLoose(nodes[at]));
    if (far === undefined) return true;
    edges.push({ from: nodes[2 - far], to: nodes[3 - far], tree: { ...leaf, isOpen: isLoose(nodes[far]) } });
    return false;
  });
  return { ...flat, edges, lines };
}

/** At the values that the instances' formulas hold. Nothing if the netlist is too large. */
export function flatOf(instances: readonly Instance[]): Flat | undefined {
  const whole = expanded(instances[instances.length - 1]);
  if (!whole) return undefined;
  const flat = withStubs(whole);
  const kept = new Set([GROUND, ...flat.ports, ...flat.lines.flatMap(({ nodes }) => nodes)]);
  const coupled = new Set(flat.couplings.flatMap(({ between }) => between));
  // A closed loop carries no current, unless it is coupled to one, as a split ring is.
  const isCoupled = ({ tree }: Edge): boolean => leavesOf(tree).some(({ id }) => coupled.has(id));
  for (let { edges } = flat; ; ) {
    const fewer = inSeries(
      inParallel(edges.filter((edge) => edge.from !== edge.to || isCoupled(edge))),
      kept,
      isCoupled,
    );
    if (fewer.length === edges.length) return { ...flat, edges };
    edges = fewer;
  }
}
