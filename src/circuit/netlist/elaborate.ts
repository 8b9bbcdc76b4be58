/** From a parsed netlist and values for its parameters to numbered nodes and element values with derivatives. */
import { errorAt, quote } from "../../network/errors.js";
import { apply, type Dual, type Expression, evaluate } from "./expression.js";
import type { Definition, Definitions, Element, Netlist, Subcircuit } from "./netlist.js";

export const GROUND = -1;

export interface Part {
  element: Element;
  /** Node numbers; for K, the places of its two inductors among the parts. */
  nodes: number[];
  /** For K, the mutual inductance. */
  values: Dual[];
  child?: Instance;
}

export interface Instance {
  pins: number[];
  nodes: number;
  parts: Part[];
}

/** Bounds on the work that one frequency takes. Equal instances count once, so nesting goes a long way. */
const MOST = { instances: 500, depth: 40, unknowns: 600 };

type LookUp = (name: string, line: number) => Dual;

export function isGround(node: string): boolean {
  return node === "0" || node === "gnd";
}

export function currentsOf({ element, nodes }: Part): number {
  return { R: 1, L: 1, C: 0, K: 0, T: 2, X: nodes.length }[element.kind];
}

/** `fitted` replaces the values of the definitions that it holds. Children come before their parents, and the top is last. */
export function elaborate(netlist: Netlist, fitted: ReadonlyMap<Definition, Dual>): Instance[] {
  const fail = (line: number, message: string): Error => errorAt(netlist.file, line, message);
  const instances = new Map<string, Instance>();

  const scope = (definitions: Definitions, given: ReadonlyMap<string, Dual>, outer: LookUp): LookUp => {
    const known = new Map(given);
    const pending = new Set<string>();
    const lookUp: LookUp = (name, line) => {
      const definition = definitions.get(name);
      if (!definition || pending.has(name)) return outer(name, line);
      if (pending.size > MOST.depth) throw fail(line, "the parameters here refer to each other too deeply.");
      pending.add(name);
      const value =
        known.get(name) ??
        fitted.get(definition) ??
        evaluate(definition.value, (other) => lookUp(other, definition.line));
      pending.delete(name);
      known.set(name, value);
      return value;
    };
    return lookUp;
  };

  const globals = scope(netlist.globals, new Map(), (name, line) => {
    throw fail(
      line,
      `the parameter ${quote(name)} is ${netlist.globals.has(name) ? "defined by itself" : "not defined. Add a .param for it"}.`,
    );
  });

  const childOf = (
    element: Element,
    evaluateHere: (value: Expression) => Dual,
    outer: LookUp,
    path: Subcircuit[],
  ): Instance => {
    const { label, line, target = "", settings = new Map<string, Definition>() } = element;
    const subcircuit = netlist.subcircuits.get(target);
    if (!subcircuit)
      throw fail(line, `${label} uses the subcircuit ${quote(target)}, which this file does not define.`);
    if (path.includes(subcircuit) || path.length > MOST.depth)
      throw fail(line, `${label} nests ${subcircuit.label} within itself, or too deeply.`);
    if (subcircuit.pins.length !== element.nodes.length) {
      throw fail(
        line,
        `${label} has ${element.nodes.length} nodes, and ${subcircuit.label} has ${subcircuit.pins.length} pins.`,
      );
    }
    const unknown = [...settings].find(([name]) => !subcircuit.defaults.has(name) && !subcircuit.locals.has(name));
    if (unknown) throw fail(line, `${label} sets ${unknown[1].label}, which ${subcircuit.label} does not have.`);
    return instantiate(
      subcircuit,
      new Map([...settings].map(([name, { value }]) => [name, evaluateHere(value)])),
      outer,
      path,
    );
  };

  /** A subcircuit sees the parameters of those that hold it, as in ngspice and LTspice. */
  const inherited = new Map<Subcircuit, Set<string>>();

  const instantiate = (
    subcircuit: Subcircuit,
    given: Map<string, Dual>,
    outer: LookUp,
    path: Subcircuit[],
  ): Instance => {
    const needs = inherited.get(subcircuit) ?? new Set<string>();
    inherited.set(subcircuit, needs);
    const keyOf = (): string =>
      JSON.stringify([subcircuit.line, [...given], [...needs].map((name) => outer(name, subcircuit.line))]);
    const cached = instances.get(keyOf());
    if (cached) return cached;
    const lookUp = scope(new Map([...subcircuit.defaults, ...subcircuit.locals]), given, (name, line) => {
      const value = outer(name, line);
      needs.add(name);
      return value;
    });
    const numbers = new Map<string, number>();
    const numberOf = (node: string): number => {
      if (!isGround(node) && !numbers.has(node)) numbers.set(node, numbers.size);
      return numbers.get(node) ?? GROUND;
    };
    const pins = subcircuit.pins.map(numberOf);
    const parts = subcircuit.elements.map((element): Part => {
      const evaluateHere = (value: Expression): Dual => evaluate(value, (name) => lookUp(name, element.line));
      const child = element.kind === "X" ? childOf(element, evaluateHere, lookUp, [...path, subcircuit]) : undefined;
      return {
        element,
        nodes: element.kind === "K" ? [] : element.nodes.map(numberOf),
        values: element.values.map(evaluateHere),
        child,
      };
    });
    for (const part of parts) if (part.element.kind === "K") couple(part, parts, fail);
    if (
      instances.size >= MOST.instances ||
      parts.reduce((total, part) => total + currentsOf(part), numbers.size) > MOST.unknowns
    ) {
      throw fail(
        subcircuit.line,
        `${subcircuit.label} is too large to fit. Describe one cell and use --cells, or nest equal subcircuits.`,
      );
    }
    const instance = { pins, nodes: numbers.size, parts };
    instances.set(keyOf(), instance);
    return instance;
  };

  instantiate(netlist.top, new Map(), globals, []);
  return [...instances.values()];
}

/** M = k·√(L1·L2) */
function couple(part: Part, parts: readonly Part[], fail: (line: number, message: string) => Error): void {
  const { label, line, nodes } = part.element;
  part.nodes = nodes.map((name) =>
    parts.findIndex(({ element }) => element.kind === "L" && element.label.toLowerCase() === name),
  );
  if (part.nodes.includes(-1) || nodes[0] === nodes[1])
    throw fail(line, `${label} must name two inductors of its own subcircuit.`);
  const inductances = part.nodes.map((place) => parts[place].values[0]);
  part.values = [apply("*", [part.values[0], apply("sqrt", [apply("*", inductances)])])];
}
