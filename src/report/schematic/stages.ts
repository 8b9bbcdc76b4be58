/** A cell's stages, drawn from left to right along its lines. */
import type { Stage, Term } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import { type Branch, type Element, elementsIn, inSeries, namesIn, type Side } from "../../circuit/elements.js";
import type { Origin } from "../../circuit/netlist/ladder-of.js";
import { asFraction, factorOf, ownBranches, partnerOn } from "../../circuit/present.js";
import { range, sum } from "../../network/numbers.js";
import { formatNumber, formatQuantity } from "../../network/quantity.js";
import { drawBranch, drawGround, drawPart, type Outward, type Pen, reversed, sizeOf, sizeOfPart } from "./branches.js";
import {
  addCaption,
  addWire,
  BODY,
  HALF_WIDTH,
  LINE_HEIGHT,
  type Scales,
  type Sketch,
  textWidth,
  valueText,
} from "./layout.js";

/** One line's height, and the sides on which its series parts rise and its shunt parts hang. */
export interface Rail {
  y: number;
  series: Outward;
  shunt: Outward;
}

export interface Board {
  sketch: Sketch;
  rails: Rail[];
  values: Values;
  scales?: Scales;
  /** For a netlist's elements, whose names are not the user's. */
  origins?: Record<string, Origin>;
}

/** The least distance between two lines, and the length of a piece of line. */
const [GAP, PIECE] = [84, 76];
/** The wire before a stage's first shunt branch, what the last needs less than the others, and the room of a ground. */
const [INSET, TRIM, FOOT] = [22, 14, 24];

function shareText(name: string, factor: number): string {
  const { times, over } = asFraction(factor);
  return `${times === 1 ? "" : `${formatNumber(times)} `}${name}${over === 1 ? "" : `/${over}`}`;
}

/** Its captions give an element's share by name, and its value as drawn. */
function penFor(
  { sketch, values, origins, scales }: Omit<Board, "rails">,
  side: Side,
  share: number,
  outward: Outward,
): Pen {
  const captionOf = (part: Element): string[] => {
    const factor = factorOf(part, side, share);
    const { name, times } = origins?.[part.name] ?? { name: part.name, times: factor };
    return [shareText(name, times), valueText(values[part.name] * factor, part.law.units[0], scales?.get(name))];
  };
  return { sketch, isHung: side === "shunt", outward, captionOf };
}

/** The first of several lines is drawn upwards, so that only their coupling lies between two lines. */
export function railsFor(lines: number, stages: readonly Stage[], board: Omit<Board, "rails">): Rail[] {
  if (lines === 1) return [{ y: 0, series: -1, shunt: 1 }];
  const gapBelow = (line: number): number => {
    const needs = stages.flatMap(({ series, shunt, share }) => {
      const size = (branch: Branch, side: Side) => sizeOf(branch, penFor(board, side, share, 1));
      const own = (terms: Term[]): Branch[] => (line === 0 ? [] : ownBranches(terms, line));
      return [
        ...shunt.filter(({ to }) => to !== undefined).map(({ branch }) => size(branch, "shunt").along),
        ...own(shunt).map((branch) => size(branch, "shunt").along + 2 * FOOT),
        ...own(series).map((branch) => size(branch, "series").across + GAP),
      ];
    });
    return Math.max(GAP, ...needs);
  };
  return range(lines).map((line) => {
    const outward = line === 0 ? -1 : 1;
    return { y: sum(range(line).map(gapBelow)), series: outward, shunt: outward };
  });
}

/** Each pair of lines that a term joins, as their heights from the top. */
function spansOf(terms: readonly Term[], rails: readonly Rail[]): { term: Term; top: number; bottom: number }[] {
  return terms.flatMap((term) => {
    if (term.to === undefined) return [];
    const [top, bottom] = [rails[term.on].y, rails[term.to].y].sort((a, b) => a - b);
    return [{ term, top, bottom }];
  });
}

/** A dashed line from one rail to another, with a caption in it. `clear` is what it leaves free at each. */
function drawLink(sketch: Sketch, caption: string[], x: number, top: number, bottom: number, clear: number): void {
  const middle = (top + bottom) / 2;
  const half = (LINE_HEIGHT * caption.length) / 2 + 3;
  sketch.links.push(
    { from: [x, top + clear], to: [x, middle - half] },
    { from: [x, middle + half], to: [x, bottom - clear] },
  );
  addCaption(sketch, caption, [x, middle], "middle");
}

function drawShunt(board: Board, { shunt, share }: Stage, x: number): number {
  const { sketch, rails } = board;
  const ends = rails.map(({ y, shunt: outward }, line) => {
    const pen = penFor(board, "shunt", share, outward);
    const branches = ownBranches(shunt, line);
    const depth = Math.max(...branches.map((branch) => sizeOf(branch, pen).along)) + 6;
    return branches.reduce((at, branch) => {
      drawBranch(branch, [at, y], depth, pen);
      drawGround(sketch, [at, y + outward * depth], outward);
      return at + sizeOf(branch, pen).across;
    }, x + INSET);
  });
  const pen = penFor(board, "shunt", share, 1);
  const last = spansOf(shunt, rails).reduce(
    (at, { term, top, bottom }) => {
      drawBranch(term.branch, [at, top], bottom - top, pen);
      return at + sizeOf(term.branch, pen).across;
    },
    rails.length > 2 ? Math.max(...ends) : x + INSET,
  );
  const end = Math.max(last, ...ends) - TRIM;
  for (const { y } of rails) addWire(sketch, [x, y], [end, y]);
  return end;
}

/** Coupled inductors stand at the arm's inner end, so that they face each other. */
function drawSeries(board: Board, { series, share }: Stage, x: number, isMirrored: boolean): number {
  const { sketch, rails, values } = board;
  const spans = spansOf(series, rails);
  const arms = rails.map((rail, line) => {
    const isCoupled = spans.some(({ term }) => term.on === line || term.to === line);
    const partner = isCoupled ? partnerOn(series, line, values) : undefined;
    const rest = inSeries(...ownBranches(series, line).filter((branch) => branch !== partner));
    return { rail, partner, rest, pen: penFor(board, "series", share, rail.series) };
  });
  const captions = spans.map(({ term }) => elementsIn(term.branch).flatMap(arms[0].pen.captionOf));
  const hasRest = series.some(({ to, branch }) => to === undefined && !arms.some(({ partner }) => partner === branch));
  const restLength = hasRest ? Math.max(...arms.map(({ rest, pen }) => sizeOf(rest, pen).along)) : 0;
  const coilLength = Math.max(
    0,
    ...arms.map(({ partner, pen }) => (partner ? sizeOf(partner, pen).along : 0)),
    ...captions.map((caption) => textWidth(...caption) + 16),
  );
  const [restAt, coilAt] = isMirrored ? [x + coilLength, x] : [x, x + restLength];
  const centre = coilAt + coilLength / 2;
  for (const { rail, partner, rest, pen } of arms) {
    drawBranch(isMirrored ? reversed(rest) : rest, [restAt, rail.y], restLength, pen);
    drawBranch(partner ?? inSeries(), [coilAt, rail.y], coilLength, pen);
    if (partner && arms.filter((arm) => arm.partner).length > 1)
      sketch.couplingDots.push([centre - BODY / 2 - 4, rail.y - 7 * rail.series]);
  }
  for (const [k, { top, bottom }] of spans.entries()) drawLink(sketch, captions[k], centre, top, bottom, HALF_WIDTH);
  return x + restLength + coilLength;
}

function drawLine({ sketch, rails }: Board, { series, shunt, share }: Stage, x: number): number {
  const terms = [...series, ...shunt];
  const caption = [shareText("line", share)];
  const [span] = spansOf(terms, rails);
  rails.forEach(({ y, series: outward }, line) => {
    const isLine = ownBranches(terms, line).length > 0;
    if (isLine) sketch.parts.push({ symbol: "line", from: [x, y], to: [x + PIECE, y] });
    else addWire(sketch, [x, y], [x + PIECE, y]);
    if (isLine && !span) addCaption(sketch, caption, [x + PIECE / 2, y + 18 * outward], "middle");
  });
  if (span) drawLink(sketch, caption, x + PIECE / 2, rails[0].y, rails[rails.length - 1].y, HALF_WIDTH);
  return x + PIECE;
}

/** A netlist's T lines, each with its own impedance and delay. */
function drawOwnLines(board: Board, { series, shunt }: Stage, x: number): number {
  const { sketch, rails, values, origins } = board;
  const captions = rails.map((_, line) => {
    const [l, c] = ownBranches([...series, ...shunt], line).flatMap(namesIn);
    if (!l) return undefined;
    const [impedance, delay] = [Math.sqrt(values[l] / values[c]), Math.sqrt(values[l] * values[c])];
    return [origins?.[l].name ?? l, `${formatQuantity(impedance, "Ω")}, ${formatQuantity(delay, "s")}`];
  });
  const length = Math.max(PIECE, ...captions.map((caption) => (caption ? sizeOfPart(caption, false).along : 0)));
  rails.forEach(({ y, series: outward }, line) => {
    const caption = captions[line];
    if (caption) drawPart("line", caption, [x, y], length, { sketch, isHung: false, outward });
    else addWire(sketch, [x, y], [x + length, y]);
  });
  return x + length;
}

/** From x = 0. Returns where they end. */
export function drawStages(board: Board, stages: readonly Stage[]): number {
  return stages.reduce((x, stage, k) => {
    if (stage.series.length + stage.shunt.length === 0) return x;
    if (stage.kind === "line") return (board.origins ? drawOwnLines : drawLine)(board, stage, x);
    const isMirrored = !board.origins && 2 * k > stages.length;
    return stage.kind === "shunt" ? drawShunt(board, stage, x) : drawSeries(board, stage, x, isMirrored);
  }, 0);
}
