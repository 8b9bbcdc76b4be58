/** A cell as data: its values, and the stages from its left ports to its right ones. Everything else is derived from this. */
import type { Parameter } from "./circuit.js";
import { type Branch, elementsIn, extentOf, isElement, mapElements, namesIn, type Side } from "./elements.js";
import type { Form } from "./form.js";
import { shapesOf, USUAL_REFERENCE, withDefaults } from "./form.js";
import { hostLayout, type Slot } from "./host-layout.js";
import { conductorsOf, constantLossOf, withDispersiveLoss } from "./loss.js";
import { areCoupled, COUPLING, inRowOrder, linesOf, MODEL_NAMES } from "./models/catalogue.js";
import { splitPrefix } from "./models/generator.js";
import type { Line } from "./models/line.js";

/** A branch of the line `on`. With `to` it couples two lines: a mutual impedance in series, or a branch between them in shunt. */
export interface Term {
  branch: Branch;
  on: number;
  to?: number;
  /** It lies along the host line, and is no lumped part. */
  isSpread: boolean;
}

/** A `share` of the cell's series terms, or of its shunt terms, or of both spread along a transmission line. */
export interface Stage {
  kind: Side | "line";
  share: number;
  series: Term[];
  shunt: Term[];
}

export interface Cell {
  lines: Line[];
  /** In the order of a table's rows. */
  parameters: Parameter[];
  /** Everything that a whole cell has in series and in shunt. */
  series: Term[];
  shunt: Term[];
  stages: Stage[];
  /** The stages read the same from either end. */
  isSymmetric: boolean;
  /** In Hz. */
  referenceFrequency: number;
}

/** What shapes a cell, apart from its lines. */
export type Shape = Pick<Form, "cell" | "reversed" | "host" | "loss" | "dispersive" | "referenceFrequency">;

const SIDES: Side[] = ["series", "shunt"];

export function namesOf({ series, shunt }: Line): string[] {
  return inRowOrder([...series, ...shunt].flatMap(namesIn));
}

function ownTerms(line: Line, on: number, side: Side, { host, loss, dispersive }: Shape): Term[] {
  const isDistributed = host === "distributed";
  const terms = line[side].flatMap((plain): Term[] => {
    const isSpread = isDistributed && isElement(plain) && (line.host?.spread.includes(plain.name) ?? false);
    const hasResistance = loss && side === "series" && isElement(plain);
    const branch = dispersive ? mapElements(plain, (part) => withDispersiveLoss(part, isSpread, hasResistance)) : plain;
    const parts = side === "series" && !isElement(branch) && branch.join === "series" ? branch.parts : [branch];
    return parts.map((part) => ({ branch: part, on, isSpread }));
  });
  return loss ? [...terms, { branch: constantLossOf(line)[side], on, isSpread: isDistributed }] : terms;
}

function termsOn(lines: readonly Line[], side: Side, shape: Shape): Term[] {
  const own = lines.flatMap((line, on) => ownTerms(line, on, side, shape));
  if (!areCoupled(lines, side)) return own;
  // A mutual inductance has no conductor of its own.
  const branch =
    shape.dispersive && side === "shunt" ? withDispersiveLoss(COUPLING.shunt, false, false) : COUPLING[side];
  return [...own, { branch, on: 0, to: 1, isSpread: shape.host === "distributed" }];
}

function parametersIn(lines: readonly Line[], terms: Record<Side, Term[]>): Parameter[] {
  const own = lines.flatMap(namesOf);
  const sizes = new Map<string, Parameter>();
  const further = new Map<string, Parameter>();
  for (const side of SIDES) {
    for (const { branch, to } of terms[side]) {
      for (const part of elementsIn(branch)) {
        const { name, law } = part;
        const role = to !== undefined ? "mutual" : own.includes(name) ? "own" : "loss";
        sizes.set(name, { name, unit: law.units[0], role, extent: extentOf(part, side) });
        for (const [k, other] of part.further.entries())
          further.set(other, { name: other, unit: law.units[k + 1], role: "loss" });
      }
    }
  }
  const all = new Map([...sizes, ...further]);
  for (const line of lines) {
    for (const [name, lossOf] of conductorsOf(line)) {
      const parameter = all.get(name);
      if (parameter) parameter.lossOf = lossOf;
    }
  }
  return inRowOrder([...own, ...all.keys()]).map((name) => all.get(name) as Parameter);
}

/** The stages from the left ports to the plane of symmetry. */
function halfLayout(lines: readonly Line[], { cell, host }: Shape): Slot[] {
  if (host === "distributed") return hostLayout(lines);
  return (cell === "t" ? SIDES : SIDES.toReversed()).map((kind) => ({ kind, share: 0.5, lines: [...lines.keys()] }));
}

function stagesOf(half: readonly Slot[], terms: Record<Side, Term[]>): Stage[] {
  const stages = half.map(({ kind, share, lines }, k): Stage => {
    const isHere = ({ isSpread, on }: Term): boolean => isSpread === (kind === "line") && lines.includes(on);
    const of = (side: Side): Term[] => (kind === side || kind === "line" ? terms[side].filter(isHere) : []);
    // The two halves of the centre stage are one.
    return { kind, share: k === half.length - 1 ? 2 * share : share, series: of("series"), shunt: of("shunt") };
  });
  return [...stages, ...stages.slice(0, -1).reverse()];
}

function asymmetricStages({ reversed }: Shape, terms: Record<Side, Term[]>): Stage[] {
  const stages = SIDES.map((kind): Stage => ({ kind, share: 1, series: [], shunt: [], [kind]: terms[kind] }));
  return reversed ? stages.toReversed() : stages;
}

export function cellOfLines(lines: Line[], shape: Shape): Cell {
  const terms = { series: termsOn(lines, "series", shape), shunt: termsOn(lines, "shunt", shape) };
  return {
    lines,
    parameters: parametersIn(lines, terms),
    ...terms,
    stages: shape.cell === "l" ? asymmetricStages(shape, terms) : stagesOf(halfLayout(lines, shape), terms),
    isSymmetric: shape.cell !== "l",
    referenceFrequency: shape.referenceFrequency,
  };
}

/** The lines without loss. */
export function plainCell(lines: Line[], { cell = "t", reversed, host = "lumped" }: Partial<Shape> = {}): Cell {
  return cellOfLines(lines, {
    cell,
    reversed,
    host,
    loss: false,
    dispersive: false,
    referenceFrequency: USUAL_REFERENCE,
  });
}

/** A fit asks for its cell many times, which took a twentieth of a lot's time. No caller changes a cell. */
const DESCRIBED = new Map<string, Cell>();

export function cellOf(form: Form): Cell {
  const { model, cell, reversed, host, loss, dispersive, referenceFrequency } = form;
  const key = `${model} ${cell} ${reversed} ${host} ${loss} ${dispersive} ${referenceFrequency}`;
  const described = DESCRIBED.get(key) ?? cellOfLines(linesOf(model, host), form);
  DESCRIBED.set(key, described);
  return described;
}

export function parametersOf(given: Partial<Form> & { model: string }): Parameter[] {
  return cellOf(withDefaults(given)).parameters;
}

/** The unit of a value of any built-in model. */
export function unitOf(name: string): string {
  const all = MODEL_NAMES.flatMap((model) =>
    shapesOf(linesOf(model)).flatMap((shape) => parametersOf({ model, ...shape, loss: true })),
  );
  return all.find((parameter) => parameter.name === splitPrefix(name)[1])?.unit ?? "";
}
