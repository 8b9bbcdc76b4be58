/** A built-in cell as a drawing with its values, from the same stages that give its S-parameters. */
import { cellOf, type Stage, unitOf } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import type { Branch } from "../../circuit/elements.js";
import { isElement, namesIn } from "../../circuit/elements.js";
import type { Form } from "../../circuit/form.js";
import { COUPLING, linesOf } from "../../circuit/models/catalogue.js";
import { sum } from "../../network/numbers.js";
import { counted, formatQuantity } from "../../network/quantity.js";
import { INK, svgDocument, text } from "./svg.js";

/** The room of one element: along its own length, and beside it for its label. */
const [LONG, WIDE, TALL] = [76, 84, 52];
const MIDDLE = 'text-anchor="middle"';

/** Each symbol is 28 long, and starts at the origin. */
const SYMBOLS: Record<string, string> = {
  L: "M0,0a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0a3.5,5 0 0 1 7,0",
  C: "M0,0h11m0,-9v18m6,0v-18m0,9h11",
  R: "M0,0l2.3,-5l4.7,10l4.7,-10l4.7,10l4.7,-10l4.7,10l2.2,-5",
};

function depthOf(branch: Branch): number {
  if (isElement(branch)) return TALL;
  return branch.join === "series" ? sum(branch.parts.map(depthOf)) : Math.max(...branch.parts.map(depthOf));
}

function widthOf(branch: Branch): number {
  if (isElement(branch)) return WIDE;
  return branch.join === "parallel" ? sum(branch.parts.map(widthOf)) : Math.max(...branch.parts.map(widthOf));
}

class Drawing {
  readonly strokes: string[] = [];
  readonly labels: string[] = [];
  private readonly values: Values;

  constructor(values: Values) {
    this.values = values;
  }

  wire(d: string, attributes = ""): void {
    this.strokes.push(`<path d="${d}"${attributes && ` ${attributes}`}/>`);
  }

  /** The element's share by name, and its value as drawn. */
  label(name: string, side: "series" | "shunt", share: number, x: number, y: number, attributes = ""): void {
    const parts = Math.round(1 / share);
    const grows = (name[0] === "C") === (side === "series") && name[0] !== "G";
    const symbol = parts === 1 ? name : grows ? `${parts} ${name}` : `${name}/${parts}`;
    const value = formatQuantity(this.values[name] * (grows ? parts : share), unitOf(name));
    this.labels.push(text(x, y, symbol, attributes), text(x, y + 14, value, `font-size="10.5" ${attributes}`));
  }

  element(name: string, x: number, y: number, length: number, turn: number): void {
    const lead = (length - 28) / 2;
    this.wire(
      `M${-lead},0H0${SYMBOLS[name[0]] ?? SYMBOLS.R}h${lead}`,
      `transform="translate(${x},${y}) rotate(${turn}) translate(${lead},0)"`,
    );
  }

  /** From (x, y) up or down by `depth`. */
  shunt(branch: Branch, share: number, x: number, y: number, depth: number): void {
    if (isElement(branch)) {
      this.element(branch.name, x, y, Math.abs(depth), Math.sign(depth) * 90);
      this.label(branch.name, "shunt", share, x + 13, y + depth / 2 - 3);
      return;
    }
    let [across, along] = [x, y];
    for (const part of branch.parts) {
      if (branch.join === "series") {
        const step = (depth * depthOf(part)) / depthOf(branch);
        this.shunt(part, share, x, along, step);
        along += step;
      } else {
        this.wire(`M${x},${y}H${across}M${x},${y + depth}H${across}`);
        this.shunt(part, share, across, y, depth);
        across += widthOf(part);
      }
    }
  }
}

/** Draws one stage from `x` on, and returns where it ends. The first line's ground is above it if there is a second. */
function drawStage(
  drawing: Drawing,
  { kind, share, series, shunt }: Stage,
  x: number,
  rails: number[],
  isMirrored: boolean,
): number {
  const own = (terms: Stage["series"], line: number): Branch[] =>
    terms.filter(({ on, to }) => on === line && to === undefined).map(({ branch }) => branch);
  const outward = (line: number): number => (line === 0 && rails.length > 1 ? -1 : 1);
  const middle = (rails[0] + rails[rails.length - 1]) / 2;
  const hasMutual = [...series, ...shunt].some(({ to }) => to !== undefined);
  if (kind === "shunt") {
    const branches = rails.map((_, line): Branch => ({ join: "parallel", parts: own(shunt, line) }));
    const end = x + 14 + Math.max(...branches.map(widthOf));
    rails.forEach((y, line) => {
      drawing.wire(`M${x},${y}H${end}`);
      if (own(shunt, line).length === 0) return;
      const depth = outward(line) * (depthOf(branches[line]) + 10);
      drawing.shunt(branches[line], share, x + 18, y, depth);
      drawing.wire(
        `M${x + 18},${y + depth}v${7 * outward(line)}m-9,0h18m-15,${4 * outward(line)}h12m-9,${4 * outward(line)}h6`,
      );
    });
    if (hasMutual) drawing.shunt(COUPLING.shunt, share, x + 18, rails[0], rails[1] - rails[0]);
    return end;
  }
  if (kind === "line") {
    rails.forEach((y) => void drawing.wire(`M${x},${y}h8m0,-7h60v14h-60zm60,7h8`));
    const length = `line/${Math.round(1 / share)}`.replace("/1", "");
    drawing.labels.push(text(x + LONG / 2, rails.length > 1 ? middle + 4 : middle - 14, length, MIDDLE));
    if (hasMutual)
      drawing.wire(
        `M${x + LONG / 2},${rails[0] + 9}V${middle - 11}M${x + LONG / 2},${middle + 11}V${rails[1] - 9}`,
        'stroke-dasharray="2 3"',
      );
    return x + LONG;
  }
  const arms = rails.map((_, line) =>
    own(series, line)
      .flatMap(namesIn)
      .sort((a, b) => Number(a[0] === "L") - Number(b[0] === "L")),
  );
  const slots = Math.max(...arms.map(({ length }) => length));
  const at = (slot: number): number => x + LONG * (isMirrored ? slots - 1 - slot : slot);
  arms.forEach((arm, line) => {
    // The inductors take the last slot, so that they face each other.
    for (let slot = 0; slot < slots; slot++) {
      const name = arm[slot - slots + arm.length];
      if (!name) drawing.wire(`M${at(slot)},${rails[line]}h${LONG}`);
      else {
        drawing.element(name, at(slot), rails[line], LONG, 0);
        drawing.label(name, "series", share, at(slot) + LONG / 2, rails[line] + (line === 0 ? -28 : 24), MIDDLE);
      }
    }
  });
  if (hasMutual) {
    const centre = at(slots - 1) + LONG / 2;
    drawing.wire(
      `M${centre},${rails[0] + 5}V${middle - 17}M${centre},${middle + 17}V${rails[1] - 9}`,
      'stroke-dasharray="2 3"',
    );
    drawing.label("L_GR", "series", share, centre, middle - 3, MIDDLE);
  }
  return x + LONG * slots;
}

export function schematicSvg(form: Form, values: Values): string {
  const stages = cellOf(form).stages;
  const first = form.host === "lumped" ? 92 : 24;
  const rails = linesOf(form.model).length > 1 ? [first, first + 84] : [52];
  const drawing = new Drawing(values);
  const start = 104;
  const end = stages.reduce((x, stage, k) => drawStage(drawing, stage, x, rails, 2 * k > stages.length), start);
  const ports = rails.length > 1 ? ["1 generator in", "2 generator out", "3 near end", "4 far end"] : ["1 in", "2 out"];
  rails.forEach((y, line) => {
    drawing.wire(`M${start},${y}a3,3 0 1 0 -6,0a3,3 0 1 0 6,0M${end},${y}a3,3 0 1 0 6,0a3,3 0 1 0 -6,0`);
    drawing.labels.push(
      text(start - 11, y + 4, ports[2 * line], 'text-anchor="end"'),
      text(end + 11, y + 4, ports[2 * line + 1]),
    );
  });
  const depth = Math.max(
    0,
    ...stages.flatMap(({ kind, shunt }) => (kind === "shunt" ? shunt.map(({ branch }) => depthOf(branch)) : [])),
  );
  const piece = stages.find(({ kind }) => kind === "line");
  const spread = [...(piece?.series ?? []), ...(piece?.shunt ?? [])].flatMap(({ branch }) => namesIn(branch));
  const totals = spread.map((name) => `${name} ${formatQuantity(values[name], unitOf(name))}`);
  const notes = [
    ...(piece ? [`The whole line: ${totals.slice(0, 5).join(", ")}`, totals.slice(5).join(", ")] : []),
    form.cells > 1 ? `One of ${counted(form.cells, "cell")} in cascade` : "",
  ].filter(Boolean);
  const foot = rails[rails.length - 1] + depth + 46;
  return svgDocument(Math.max(end + 114, piece ? 540 : 0), foot + 17 * notes.length - 8, `The ${form.model} cell`, [
    `<g class="ink" stroke="${INK}" stroke-width="1.3" fill="none" stroke-linejoin="round">${drawing.strokes.join("")}</g>`,
    ...drawing.labels,
    ...notes.map((note, k) => text(12, foot + 17 * k, note)),
  ]);
}
