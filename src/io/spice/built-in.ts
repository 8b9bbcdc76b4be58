/** A cell as subcircuits, from the same stages that give its S-parameters. */
import type { Cell, Stage } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import { type Branch, elementsIn, isElement } from "../../circuit/elements.js";
import { ownBranches, presentStage } from "../../circuit/present.js";
import type { Band } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import {
  type Block,
  type Card,
  inCascade,
  LEAK_BESIDE_LADDERS,
  numberText,
  pinsFor,
  repeated,
  withLeaks,
  withoutLoops,
} from "./deck.js";
import { type Cut, finenessFor, sectionOf } from "./fineness.js";
import { ladderValueOf } from "./imitations.js";
import { type Context, lacksPartner, stageCards } from "./stages.js";

export interface CellBlocks {
  /** The last is one cell. */
  blocks: Block[];
  /** With a band: the largest error in S that is to be expected there. */
  error?: number;
  hasNegativeInductor?: boolean;
}

/** SPICE ignores case, so of L_r and L_R the second becomes L_R_. */
function namesFor({ parameters }: Cell): Record<string, string> {
  const taken = new Set<string>();
  const entries = parameters.map(({ name }) => {
    let free = name;
    while (taken.has(free.toLowerCase())) free += "_";
    taken.add(free.toLowerCase());
    return [name, free];
  });
  return Object.fromEntries(entries);
}

function paramsOf(stages: readonly Stage[], { values, names }: Context): Block["params"] {
  const parts = stages
    .flatMap(({ series, shunt }) => [...series, ...shunt])
    .flatMap(({ branch }) => elementsIn(branch));
  const used = new Set(parts.flatMap(({ name, further }) => [name, ...further]));
  return Object.keys(names)
    .filter((name) => used.has(name))
    .map((name) => [names[name], numberText(values[name])]);
}

function hasLadders(stages: readonly Stage[]): boolean {
  const terms = stages.flatMap(({ series, shunt }) => [...series, ...shunt]);
  return terms.some(({ branch }) => elementsIn(branch).some(ladderValueOf));
}

function blocksDc(branch: Branch): boolean {
  if (isElement(branch)) return branch.law.symbol === "C";
  return branch.join === "series" ? branch.parts.some(blocksDc) : branch.parts.every(blocksDc);
}

/**
 * ngspice orders its matrix at DC, where coupled inductors between two capacitors offer no pivot. It then fills the
 * matrix, and a board takes minutes. 2 mΩ is a pivot; the capacitor across it is a short wherever the line's own pass.
 */
function withPivot(cards: readonly Card[], pin: string): Card[] {
  const nodes = [pin, `pivot_${pin}`];
  return [
    ...cards.map((card) => ({ ...card, nodes: card.nodes.map((node) => (node === pin ? nodes[1] : node)) })),
    { label: `Rdc_${pin}`, nodes, rest: "2e-3" },
    { label: `Cdc_${pin}`, nodes, rest: "1e-3" },
  ];
}

/** The inputs of the lines that need a pivot. */
function pivotPins(stages: readonly Stage[], pins: readonly string[]): string[] {
  const series = stages.flatMap((stage) => stage.series);
  const isBlocked = (line: number): boolean => ownBranches(series, line).some(blocksDc);
  const lines = pins.length > 2 ? range(pins.length / 2) : [];
  return lines.filter(isBlocked).map((line) => pins[2 * line]);
}

/** What a piece of line's subcircuits have in common. `suffix` tells their names from another piece's. */
interface Outline {
  pins: string[];
  pivots: string[];
  suffix: string;
}

/** One of `count` sections, with the loss that needs ladders multiplied. */
function sectionBlock(piece: Stage, count: number, times: number, outline: Outline, context: Context): Block {
  const [values, names] = [{ ...context.values }, { ...context.names }];
  const parts = [...piece.series, ...piece.shunt].flatMap(({ branch }) => elementsIn(branch));
  for (const name of new Set(parts.flatMap((part) => ladderValueOf(part) ?? []))) {
    values[name] *= times;
    if (times > 1) names[name] = `${times}*${names[name]}`;
  }
  const present = presentStage(piece, values);
  const { cards } = stageCards(sectionOf(present, count), outline.pins, { ...context, values, names });
  return {
    name: `cellfit_${times === 0 ? "plain" : "section"}${outline.suffix}`,
    pins: outline.pins,
    params: paramsOf([present], context),
    cards: outline.pivots.reduce(withPivot, cards),
  };
}

/** The last is the whole piece. */
function lineBlocks(piece: Stage, { spans, span }: Cut, outline: Outline, context: Context): Block[] {
  const { pins, suffix } = outline;
  const middle = sectionBlock(piece, spans * span, span, outline, context);
  if (span === 1) return [middle, ...repeated(middle, spans, `cellfit_line${suffix}`, pins)];
  const plain = sectionBlock(piece, spans * span, 0, outline, context);
  const flanks = [plain, ...(span > 3 ? repeated(plain, (span - 1) / 2, `cellfit_flank${suffix}`, pins) : [])];
  const flank = flanks[flanks.length - 1];
  const run = inCascade(`cellfit_run${suffix}`, pins, [flank, middle, flank], middle.params);
  return [...flanks, middle, run, ...repeated(run, spans, `cellfit_line${suffix}`, pins)];
}

/** `band` is where a distributed host and dispersive values have to hold. A cell that has neither needs none. */
export function builtInBlocks(cell: Cell, values: Values, cells: number, band?: Band): CellBlocks {
  const pins = pinsFor(2 * cell.lines.length);
  const stages = cell.stages.map((stage) => presentStage(stage, values));
  const pivots = pivotPins(stages, pins);
  const fineness = band && finenessFor(cell, values, cells, band);
  const context: Context = { values, names: namesFor(cell), ladders: fineness?.ladders };

  const pieces = new Map<string, Block[]>();
  const lineFor = (piece: Stage): Block => {
    const cut = fineness?.cutOf(piece) ?? { spans: 1, span: 1 };
    const blocksFor = (suffix: string): Block[] => lineBlocks(piece, cut, { pins, pivots, suffix }, context);
    const key = JSON.stringify(blocksFor(""));
    const blocks = pieces.get(key) ?? blocksFor(pieces.size === 0 ? "" : String(pieces.size + 1));
    pieces.set(key, blocks);
    return blocks[blocks.length - 1];
  };

  const { cards, paths } = stageCards(stages, pins, context, lineFor);
  const whole: Block = { name: "cellfit_cell", pins, params: paramsOf(stages, context), cards };
  return {
    blocks: [
      ...[...pieces.values()].flat(),
      withLeaks(withoutLoops(whole, paths), paths, hasLadders(stages) ? LEAK_BESIDE_LADDERS : undefined),
    ],
    error: fineness?.error,
    hasNegativeInductor: stages.some((stage) => lacksPartner(stage, values)),
  };
}
