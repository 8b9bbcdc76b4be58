/** A user's netlist as a circuit that can be fitted. */
import { errorAt } from "../../network/errors.js";
import { range } from "../../network/numbers.js";
import { CHUNK } from "../chunk.js";
import { type Circuit, NEARLY_DC, newResponse, type Parameter, type Values } from "../circuit.js";
import { elaborate, GROUND, type Instance } from "./elaborate.js";
import { type Dual, evaluate, isConstant } from "./expression.js";
import type { Definition, Netlist } from "./netlist.js";
import { type Point, solveInstance } from "./nodal.js";

export interface NetlistCircuit extends Circuit {
  /** The values that the netlist itself gives. */
  given: Values;
}

const UNITS: Record<string, string[]> = { R: ["Ω"], L: ["H"], C: ["F"], T: ["Ω", "s"] };

function seeded(
  definitions: readonly Definition[],
  values: ArrayLike<number>,
  withSlopes: boolean,
): Map<Definition, Dual> {
  return new Map(
    definitions.map((definition, p) => [
      definition,
      { value: values[p], slopes: withSlopes ? range(p + 1).map((q) => Number(q === p)) : [] },
    ]),
  );
}

function constantOf({ value }: Definition): number {
  return evaluate(value, () => ({ value: Number.NaN, slopes: [] })).value;
}

/** Every .param and default of the top subcircuit that is a plain number and that some element depends on. */
export function fittedDefinitions(netlist: Netlist): { definition: Definition; parameter: Parameter }[] {
  const { globals, top, subcircuits } = netlist;
  const owned = [
    ...[globals, top.defaults, top.locals].flatMap((group) =>
      [...group.values()].map((definition) => ({ definition, owner: top })),
    ),
    ...[...subcircuits.values()].flatMap((owner) =>
      owner === top ? [] : [...owner.locals.values()].map((definition) => ({ definition, owner })),
    ),
  ].filter(({ definition }) => isConstant(definition.value));
  if (owned.length > 100)
    throw errorAt(netlist.file, owned[100].definition.line, "a netlist may have at most 100 values to fit.");
  const definitions = owned.map(({ definition }) => definition);
  const starts = definitions.map(constantOf);
  const parts = elaborate(netlist, seeded(definitions, starts, true)).flatMap((instance) => instance.parts);
  const bad = parts.find(({ values }) => values.some(({ value }) => !Number.isFinite(value)));
  if (bad) throw errorAt(netlist.file, bad.element.line, `the value of ${bad.element.label} is not a finite number.`);
  const uses = parts.flatMap(({ element, values }) =>
    values.map((dual, i) => ({ ...dual, unit: UNITS[element.kind]?.[i] ?? "" })),
  );
  const used = owned.map((entry, p) => ({ ...entry, p })).filter(({ p }) => uses.some(({ slopes }) => slopes[p]));
  return used.map(({ definition, owner, p }) => {
    // A parameter has an element's unit if that element is proportional to it and to nothing else.
    const proportional = uses.find(
      ({ value, slopes, unit }) =>
        unit &&
        slopes.every((slope, q) => (q === p ? Math.abs((slope * starts[p]) / value - 1) < 1e-9 : slope === 0)) &&
        slopes[p],
    );
    const isTwin = used.some(
      (other) => other.p !== p && other.definition.label.toLowerCase() === definition.label.toLowerCase(),
    );
    const name = isTwin && owner !== top ? `${owner.label.replace(/\W/g, "_")}_${definition.label}` : definition.label;
    return { definition, parameter: { name, unit: proportional?.unit ?? "", role: "own" } };
  });
}

/** Adds `count` of the last instance in cascade, each odd port to the even one before it, by doubling. */
function withCascade(instances: Instance[], count: number): Instance[] {
  const cell = instances[instances.length - 1];
  const ports = cell.pins.filter((node) => node !== GROUND).length;
  const join = (left: Instance, right: Instance): Instance => {
    const parts = [left, right].map((child, side) => {
      let port = 0;
      const nodes = child.pins
        .map((node) => (node === GROUND ? GROUND : port++))
        .map((at) => (at === GROUND || at % 2 === side ? at : ports + (at >> 1)));
      return { element: { kind: "X" as const, label: "", line: 0, nodes: [], values: [] }, nodes, values: [], child };
    });
    instances.push({ pins: range(ports), nodes: 1.5 * ports, parts });
    return instances[instances.length - 1];
  };
  const repeat = (n: number): Instance => {
    if (n === 1) return cell;
    const half = repeat(n >> 1);
    return n % 2 === 1 ? join(join(half, half), cell) : join(half, half);
  };
  repeat(count);
  return instances;
}

export function netlistCircuit(netlist: Netlist, cells: number): NetlistCircuit {
  const fitted = fittedDefinitions(netlist);
  const definitions = fitted.map(({ definition }) => definition);
  const build = (values: ArrayLike<number>, withSlopes: boolean): Instance[] =>
    withCascade(elaborate(netlist, seeded(definitions, values, withSlopes)), cells);
  const ports = elaborate(netlist, new Map())
    .slice(-1)[0]
    .pins.filter((node) => node !== GROUND).length;
  if (ports === 0 || (cells > 1 && ports % 2 === 1)) {
    throw errorAt(
      netlist.file,
      netlist.top.line,
      `${netlist.top.label} needs a pin for each port, and for --cells an in and an out pin for each line.`,
    );
  }
  const entryOf = (row: number, column: number): number =>
    (Math.max(row, column) * (Math.max(row, column) + 1)) / 2 + Math.min(row, column);
  const response = newResponse((ports * (ports + 1)) / 2, fitted.length);
  return {
    ports,
    parameters: fitted.map(({ parameter }) => parameter),
    given: Object.fromEntries(fitted.map(({ definition, parameter }) => [parameter.name, constantOf(definition)])),
    entryOf,
    respond(values, frequency, z0, withSlopes) {
      const instances = build(values, withSlopes);
      const top = instances[instances.length - 1];
      const live = range(top.pins.length).filter((pin) => top.pins[pin] !== GROUND);
      frequency.forEach((f, k) => {
        const point: Point = {
          omega: 2 * Math.PI * Math.max(f, NEARLY_DC),
          z0,
          parameters: withSlopes ? fitted.length : 0,
          solved: new Map(),
        };
        for (const instance of instances.slice(0, -1)) point.solved.set(instance, solveInstance(instance, point));
        const { s, slopes } = solveInstance(top, point);
        [s, ...slopes].forEach((matrix, p) => {
          const out = p === 0 ? response.value : response.slopes[p - 1];
          for (let row = 0; row < ports; row++) {
            for (let column = 0; column <= row; column++) {
              const from = 2 * (live[row] * top.pins.length + live[column]);
              out[2 * (entryOf(row, column) * CHUNK + k)] = matrix[from];
              out[2 * (entryOf(row, column) * CHUNK + k) + 1] = matrix[from + 1];
            }
          }
        });
      });
      return response;
    },
  };
}
