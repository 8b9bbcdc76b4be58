/** A user's netlist as a circuit that can be fitted. */
import { errorAt } from "../../network/errors.js";
import { range } from "../../network/numbers.js";
import type { Circuit, Parameter, Values } from "../circuit.js";
import { blockAt, connect, repeated } from "../engine/network.js";
import { plannedOnce, reciprocalEntry, solverOf } from "../engine/solver.js";
import { Tape } from "../engine/tape.js";
import type { Form } from "../form.js";
import { withStandIns } from "../removal.js";
import { type Instance, tooLarge } from "./elaborate.js";
import { MOST_VALUES, withFitted } from "./fitted.js";
import type { Formulas } from "./formulas.js";
import { addLoss } from "./loss.js";
import type { Netlist } from "./netlist.js";
import { onLadder } from "./on-ladder.js";
import { portsOf, solveInstances } from "./pieces.js";

export interface NetlistCircuit extends Circuit {
  /** The values that the netlist itself gives. */
  given: Values;
}

/** A netlist with its parameters in place. `formulas` sets their values. */
export interface Elaborated {
  netlist: Netlist;
  instances: Instance[];
  formulas: Formulas;
  parameters: Parameter[];
  given: Values;
}

type Run = Pick<Form, "cells" | "referenceFrequency">;

/** Steps for each point. A fit runs them hundreds of times, with the derivatives. */
const MOST_WORK = { simulate: 500_000, fit: 300_000 };

/**
 * A negative resistance can cancel the engine's loads exactly: −50 Ω does. An active circuit is therefore solved for a
 * reference this many times its own, which no round value cancels.
 */
const DETUNING = Math.E / 2;

export function elaborated(netlist: Netlist, dispersive: boolean): Elaborated {
  const { own, formulas, instances } = withFitted(netlist);
  const losses = dispersive ? addLoss(netlist, instances, formulas, own) : [];
  const parameters = [...own.map(({ parameter }) => parameter), ...losses];
  if (parameters.length > MOST_VALUES) {
    throw errorAt(
      netlist.file,
      netlist.top.line,
      `with --dispersive there are ${parameters.length} values to fit, and the limit is ${MOST_VALUES}. Inductors that one .param sets share their loss.`,
    );
  }
  const given = Object.fromEntries(own.map(({ parameter, quantity }) => [parameter.name, quantity.value]));
  return { netlist, instances, formulas, parameters, given };
}

/** On the general engine, whatever its structure. */
export function generalNetlist(
  { netlist, instances, formulas, parameters }: Elaborated,
  { cells, referenceFrequency }: Run,
): Circuit {
  const ports = portsOf(instances[instances.length - 1]).length;
  if (ports === 0 || (cells > 1 && ports % 2 === 1)) {
    throw errorAt(
      netlist.file,
      netlist.top.line,
      `${netlist.top.label} needs a pin for each port, and for --cells an in and an out pin for each line.`,
    );
  }
  const resistors = instances.flatMap(({ parts }) => parts).filter(({ element }) => element.kind === "R");
  // Planning waits until it is needed: many a circuit is only asked for its parameters.
  const solver = plannedOnce((isActive, withSlopes) => {
    const tape = new Tape(withSlopes, (steps) => {
      if (steps > MOST_WORK[withSlopes ? "fit" : "simulate"])
        throw tooLarge(netlist, netlist.top, "too many of its nodes are joined to each other");
    });
    const board = repeated(tape, solveInstances(tape, instances, referenceFrequency), cells);
    if (!isActive) return solverOf(tape, board, parameters.length);
    const pins = range(ports);
    return solverOf(tape, connect(tape, [blockAt(board, pins)], pins, DETUNING), parameters.length, DETUNING);
  });
  return {
    ports,
    parameters,
    work: () => solver(0, true).work,
    entryOf: reciprocalEntry,
    respond(values, frequency, z0, withSlopes) {
      formulas.update(withStandIns(parameters, values));
      const isActive = resistors.some((resistor) => resistor.values[0].value < 0);
      return solver(Number(isActive), withSlopes).respond(frequency, isActive ? DETUNING * z0 : z0);
    },
  };
}

export function netlistCircuit(own: Elaborated, run: Run): NetlistCircuit {
  const general = generalNetlist(own, run);
  let chosen: Circuit | undefined;
  const circuit = (): Circuit => (chosen ??= onLadder(own, run.cells, general) ?? general);
  return {
    ...general,
    given: own.given,
    work: () => circuit().work?.() ?? 0,
    entryOf: (row, column) => circuit().entryOf(row, column),
    respond: (...call) => circuit().respond(...call),
  };
}
