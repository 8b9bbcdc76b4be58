/** A built-in cell as subcircuits, from the same stages that give its S-parameters. */
import { cellOf, type Stage } from "../../circuit/cell.js";
import type { Values } from "../../circuit/circuit.js";
import type { Branch } from "../../circuit/elements.js";
import { isElement, namesIn } from "../../circuit/elements.js";
import type { Form } from "../../circuit/form.js";
import { linesOf } from "../../circuit/models/catalogue.js";
import { CellfitError } from "../../network/errors.js";
import { range } from "../../network/numbers.js";
import { type Block, type Card, instanceOf, numberText, repeated, withLeaks } from "./deck.js";

/** The phase error, in radians, that the sections of a distributed host may add up to over the whole board. */
const PHASE_ERROR = 1e-4;
/** In a π cascade two shunt inductors meet, and a loop of inductors has no operating point. */
const LOOP_BREAK = "1e-9";

/** A share of an impedance in series, or of an admittance in shunt. */
function valueText(name: string, side: "series" | "shunt", share: number): string {
  const parts = Math.round(1 / share);
  if (name[0] === "G") return `{${parts}/${name}}`;
  const grows = (name[0] === "C") === (side === "series");
  return parts === 1 ? `{${name}}` : grows ? `{${parts}*${name}}` : `{${name}/${parts}}`;
}

function blockOf(
  name: string,
  pins: string[],
  stages: readonly Stage[],
  values: Values,
  form: Form,
  line?: Block,
): Block {
  const cards: Card[] = [];
  const paths: string[][] = [];
  const isPresent = (branch: Branch): boolean => !isElement(branch) || values[branch.name] !== 0;
  const at = range(pins.length / 2).map((index) => pins[2 * index]);
  const lastMove = stages.findLastIndex(({ kind }) => kind !== "shunt");
  let nodes = 0;
  const newNode = (): string => `n${++nodes}`;
  stages.forEach(({ kind, share, series, shunt }, k) => {
    const labelOf = (element: string): string => `${element[0] === "G" ? "R" : ""}${element}_${k + 1}`;
    const place = (branch: Branch, from: string, to: string): void => {
      if (isElement(branch)) {
        cards.push({
          label: labelOf(branch.name),
          nodes: [from, to],
          rest: valueText(branch.name, kind === "series" ? kind : "shunt", share),
        });
        return;
      }
      branch.parts.reduce((start: string, part, i) => {
        const end = branch.join === "parallel" || i === branch.parts.length - 1 ? to : newNode();
        place(part, start, end);
        return branch.join === "parallel" ? start : end;
      }, from);
    };
    if (kind === "shunt") {
      for (const { branch, on, to } of shunt.filter((term) => isPresent(term.branch))) {
        const foot =
          to !== undefined
            ? at[to]
            : form.cell === "pi" && isElement(branch) && branch.name === "L_L"
              ? newNode()
              : "0";
        place(branch, at[on], foot);
        if (to === undefined && foot !== "0")
          cards.push({ label: `Rloop_${k + 1}`, nodes: [foot, "0"], rest: LOOP_BREAK });
      }
      return;
    }
    const before = [...at];
    at.forEach((from, index) => {
      const parts = series
        .filter(({ on, to, branch }) => on === index && to === undefined && isPresent(branch))
        .map(({ branch }) => branch);
      if (parts.length === 0 && kind === "series") return;
      at[index] = k === lastMove ? pins[2 * index + 1] : newNode();
      if (kind === "line") paths.push([from, at[index]]);
      else place({ join: "series", parts: k > stages.length / 2 ? parts.toReversed() : parts }, from, at[index]);
    });
    if (kind === "line" && line)
      cards.push(
        instanceOf(
          line,
          `Xline_${k + 1}`,
          before.flatMap((from, index) => [from, at[index]]),
        ),
      );
    else if (series.some(({ to, branch }) => to !== undefined && isPresent(branch))) {
      cards.push({ label: `K_GR_${k + 1}`, nodes: [labelOf("L_G"), labelOf("L_R")], rest: "{L_GR/sqrt(L_G*L_R)}" });
    }
  });
  const used = new Set(
    stages.flatMap(({ series, shunt }) => [...series, ...shunt]).flatMap(({ branch }) => namesIn(branch)),
  );
  const params = Object.entries(values).filter(([key, value]) => value !== 0 && used.has(key));
  const block: Block = { name, pins, params: params.map(([key, value]) => [key, numberText(value)]), cards };
  return name === "cellfit_section" ? block : withLeaks(block, paths);
}

/**
 * ngspice orders its matrix at DC, where a ladder of inductors between two capacitors offers no pivot. It then fills
 * the matrix, and a board takes minutes. 2 mΩ is a pivot; the capacitor across it is a short wherever C_L passes.
 */
function withPivot(section: Block): Block {
  const cards = section.cards.map((card) =>
    card.label.startsWith("L_R") ? { ...card, nodes: ["pivot", card.nodes[1]] } : card,
  );
  const nodes = ["p3", "pivot"];
  return {
    ...section,
    cards: [...cards, { label: "Rdc", nodes, rest: "2e-3" }, { label: "Cdc", nodes, rest: "1e-3" }],
  };
}

/** A piece of line as π sections. A ladder's phase is off by δ²/24 of itself, where δ is one section's. */
function lineBlocks(piece: Stage, pins: string[], values: Values, form: Form, top: number): Block[] {
  const total = (terms: Stage["series"], letter: string): number =>
    Math.max(
      ...terms.map(({ branch }) => (isElement(branch) && branch.name[0] === letter ? values[branch.name] : 0)),
      0,
    );
  const omega = 2 * Math.PI * top;
  const z = omega * total(piece.series, "L") + total(piece.series, "R");
  const y = omega * (total(piece.shunt, "C") + Math.abs(values.C_GR ?? 0)) + total(piece.shunt, "G");
  const length = Math.sqrt(z * y);
  // Between 50 Ω ports, a line of another impedance is off by more than its own phase suggests.
  const reach = Math.max(z / 50, y * 50);
  const sections = Math.max(1, Math.ceil(piece.share * length * Math.sqrt((form.cells * reach) / 24 / PHASE_ERROR)));
  const share = piece.share / sections;
  const half: Stage = { kind: "shunt", share: share / 2, series: [], shunt: piece.shunt };
  const section = blockOf(
    "cellfit_section",
    pins,
    [half, { ...piece, kind: "series", share, shunt: [] }, half],
    values,
    { ...form, cell: "t" },
  );
  const usable = pins.length === 4 && "C_L" in values ? withPivot(section) : section;
  return [usable, ...repeated(usable, sections, "cellfit_line", pins)];
}

/** The last block is one cell, of that name. */
export function builtInBlocks(form: Form, values: Values, name: string, top: number): Block[] {
  if (values.L_GR ** 2 > values.L_G * values.L_R) {
    throw new CellfitError("L_GR is above √(L_G·L_R). No pair of inductors has that, and SPICE cannot express it.");
  }
  const pins = range(2 * linesOf(form.model).length).map((port) => `p${port + 1}`);
  const stages = cellOf(form).stages;
  const piece = stages.find(({ kind }) => kind === "line");
  const lines = piece ? lineBlocks(piece, pins, values, form, top) : [];
  return [...lines, blockOf(name, pins, stages, values, form, lines.at(-1))];
}
