/** A netlist as stages, if it is a ladder: one or two lines, with trees of elements along them, to ground and between them. */
import type { Stage, Term } from "../cell.js";
import type { Values } from "../circuit.js";
import { type Branch, C, type Element, element, L, RESISTOR } from "../elements.js";
import type { Quantity } from "../engine/immittance.js";
import { GROUND } from "../engine/plan.js";
import type { Elaborated } from "./circuit.js";
import { type Edge, type Flat, flatOf, isLeaf, type Leaf, leavesOf, leaving, partsOf, type Tree } from "./flat.js";

/** What a reader knows an element by: the fitted value of which it is this many times, or else its card's label. */
export interface Origin {
  name: string;
  times: number;
}

/** The formula of an element's size. A mutual inductance has the sign −1 if one of its coils runs backwards. */
export interface Source {
  quantity: Quantity;
  sign: number;
}

export interface Ladder {
  ports: 1 | 2 | 4;
  /** Each has the share 1. A one-port's last stage ends it. */
  stages: Stage[];
  /** The stages' elements have names of their own, since one card can stand in several places. */
  values: Values;
  origins: Record<string, Origin>;
}

export interface NetlistLadder extends Ladder {
  sources: Record<string, Source>;
}

/** What a line meets on its way. Both lines meet a `joint`, which is a branch between them or a mutual inductance. */
interface Step {
  kind: Stage["kind"];
  trees: Tree[];
  joint?: Edge | Flat["couplings"][number];
}

/** No drawing of more can be read. */
const MOST_ELEMENTS = 200;

/** Bounds the search for the lines in a mesh. A ladder needs a few steps for each node. */
const MOST_STEPS = 20_000;

const isLine = (tree: Tree): tree is Leaf => isLeaf(tree) && tree.part.element.kind === "T";
const touches = ({ from, to }: Edge, node: number): boolean => from === node || to === node;

/** The nodes of each line from its input on, such that every node lies on one. A one-port's line ends where it will. */
function railsOf(edges: readonly Edge[], ports: readonly number[]): number[][] | undefined {
  const nodes = new Set([...ports, ...edges.flatMap(({ from, to }) => [from, to])]);
  nodes.delete(GROUND);
  let steps = 0;
  const extend = (rails: number[][]): number[][] | undefined => {
    const [done, rail] = [rails.slice(0, -1), rails[rails.length - 1]];
    const [node, seen] = [rail[rail.length - 1], rails.flat()];
    if (++steps > MOST_STEPS || node === GROUND || seen.indexOf(node) < seen.length - 1) return undefined;
    if (ports.length === 1 ? seen.length === nodes.size : node === ports[2 * rails.length - 1]) {
      if (2 * rails.length < ports.length) return extend([...rails, [ports[2 * rails.length]]]);
      return seen.length === nodes.size ? rails : undefined;
    }
    for (const edge of edges.filter((each) => touches(each, node))) {
      const found = extend([...done, [...rail, edge.from + edge.to - node]]);
      if (found) return found;
    }
    return undefined;
  };
  return extend([[ports[0]]]);
}

function stepsAlong(rail: readonly number[], others: readonly number[], edges: readonly Edge[], flat: Flat): Step[] {
  return rail.flatMap((node, k) => {
    const to = (ends: readonly number[]): Edge[] =>
      edges.filter((edge) => touches(edge, node) && ends.includes(edge.from + edge.to - node));
    const trees = (end: number): Tree[] => to([end]).map((edge) => leaving(edge, node).tree);
    const rungs = to(others).sort(
      (a, b) => others.indexOf(a.from + a.to - node) - others.indexOf(b.from + b.to - node),
    );
    const along = trees(rail[k + 1]).slice(0, 1);
    return [
      ...trees(GROUND).map((tree): Step => ({ kind: "shunt", trees: partsOf(tree, "parallel") })),
      ...rungs.map((joint): Step => ({ kind: "shunt", trees: [], joint })),
      ...along
        .flatMap((tree) => partsOf(tree, "series"))
        .map((tree): Step => {
          const joint = flat.couplings.find(({ between }) => isLeaf(tree) && between.includes(tree.id));
          return { kind: isLine(tree) ? "line" : "series", trees: [tree], joint };
        }),
    ];
  });
}

/** The steps that are drawn above each other, one of each line at most. Nothing if two joints cross. */
function columnsOf(lines: readonly Step[][]): (Step | undefined)[][] | undefined {
  const left = lines.map((steps) => [...steps]);
  const columns: (Step | undefined)[][] = [];
  while (left.some((steps) => steps.length > 0)) {
    const heads = left.map((steps) => steps.at(0));
    const lead = heads.find((step) => step && !step.joint) ?? heads.find(Boolean);
    const isTaken = heads.map((step) => step?.kind === lead?.kind && step?.joint === lead?.joint);
    if (lead?.joint && isTaken.filter(Boolean).length !== 2) return undefined;
    columns.push(left.map((steps, line) => (isTaken[line] ? steps.shift() : undefined)));
  }
  return columns;
}

/** In a drawing, a mutual inductance needs its two inductors to itself. */
const isUncoupled = ({ kind, series }: Stage): boolean => kind !== "line" && series.every(({ to }) => to === undefined);

/** Neighbours of one kind are one stage, if both are plain. */
export function gathered(stages: readonly Stage[], isPlain = isUncoupled): Stage[] {
  const out: Stage[] = [];
  for (const stage of stages) {
    const last = out.at(-1);
    if (last?.kind !== stage.kind || !isPlain(last) || !isPlain(stage)) out.push(stage);
    else
      out[out.length - 1] = { ...last, [stage.kind]: [...last.series, ...last.shunt, ...stage.series, ...stage.shunt] };
  }
  return out;
}

function originOf({ part: { element: card, values } }: Leaf, { parameters }: Elaborated, list: number[]): Origin {
  const [{ value, slopes, parameters: behind }] = values;
  const isShare = "RLC".includes(card.kind) && behind.length === 1 && parameters[behind[0]].unit !== "";
  return isShare && Math.abs((slopes[0] * list[behind[0]]) / value - 1) < 1e-9
    ? { name: parameters[behind[0]].name, times: slopes[0] }
    : { name: card.label, times: 1 };
}

function ladderFrom(
  columns: (Step | undefined)[][],
  rails: number[][],
  origin: (leaf: Leaf) => Origin,
): Omit<NetlistLadder, "ports"> {
  const [values, origins, sources]: [Values, Ladder["origins"], NetlistLadder["sources"]] = [{}, {}, {}];
  const elementOf = (leaf: Leaf, item = 0, sign = 1): Element => {
    const { law, values: own } = leaf.part.items[item];
    const name = `${law.symbol}${leaf.id}`;
    [values[name], origins[name]] = [sign * own[0].value, origin(leaf)];
    sources[name] = { quantity: own[0], sign };
    return { L: L(name), C: C(name), R: element(RESISTOR, name) }[law.symbol];
  };
  const branchOf = (tree: Tree): Branch =>
    isLeaf(tree) ? elementOf(tree) : { ...tree, parts: tree.parts.map(branchOf) };
  const stages = columns.map((column): Stage => {
    const { kind, joint } = column.find(Boolean) as Step;
    const own = column.flatMap((step, on) => (step?.trees ?? []).map((tree) => ({ tree, on })));
    const term = (branch: Branch, on: number): Term => ({ branch, on, isSpread: kind === "line" });
    if (kind === "line") {
      const [series, shunt] = [0, 1].map((item) => own.map(({ tree, on }) => term(elementOf(tree as Leaf, item), on)));
      return { kind, share: 1, series, shunt };
    }
    const terms = own.map(({ tree, on }) => term(branchOf(tree), on));
    const sign = own.filter(({ tree }) => (tree as Leaf).isReversed).length === 1 ? -1 : 1;
    const joints = !joint
      ? []
      : "leaf" in joint
        ? [elementOf(joint.leaf, 0, sign)]
        : [branchOf(leaving(joint, rails[0].includes(joint.from) ? joint.from : joint.to).tree)];
    const all = [...terms, ...joints.map((branch) => ({ ...term(branch, 0), to: 1 }))];
    return { kind, share: 1, series: [], shunt: [], [kind]: all };
  });
  return { stages: gathered(stages), values, origins, sources };
}

/** Nothing if the netlist is no ladder. A value that is left out is the netlist's own. */
export function ladderOf(netlist: Elaborated, given: Values = {}): NetlistLadder | undefined {
  const list = netlist.parameters.map(({ name }) => ({ ...netlist.given, ...given })[name] ?? 0);
  netlist.formulas.update(list);
  const whole = flatOf(netlist.instances);
  const ports = whole?.ports.length;
  if (!whole || (ports !== 1 && ports !== 2 && ports !== 4)) return undefined;
  const leaves = whole.edges.flatMap(({ tree }) => leavesOf(tree));
  const isOverGround = whole.lines.every(({ nodes }) => nodes[1] === GROUND && nodes[3] === GROUND);
  if (leaves.length + whole.lines.length > MOST_ELEMENTS || leaves.some(isLine) || !isOverGround) return undefined;
  const couplings = whole.couplings.filter(
    ({ leaf, between }) =>
      leaf.part.values[0].value !== 0 && between.every((id) => leaves.some((one) => one.id === id)),
  );
  const edges = [
    ...whole.edges,
    ...whole.lines.map(({ leaf, nodes }) => ({ from: nodes[0], to: nodes[2], tree: leaf })),
  ];
  const rails = railsOf(edges, whole.ports);
  const steps = rails?.map((rail, line) => stepsAlong(rail, rails[1 - line] ?? [], edges, { ...whole, couplings }));
  const columns = steps && columnsOf(steps);
  if (!rails || !columns) return undefined;
  const ladder = ladderFrom(columns, rails, (leaf) => originOf(leaf, netlist, list));
  // A bridge across several stages, or a coupling within one line, has found no place in them.
  const isWhole = Object.keys(ladder.values).length === leaves.length + 2 * whole.lines.length + couplings.length;
  return isWhole ? { ports, ...ladder } : undefined;
}
