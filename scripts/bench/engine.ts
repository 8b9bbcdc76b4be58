/** A model's exported netlist against the built-in model: on the path that its structure selects, and on the general engine. */
import { CHUNK } from "../../src/circuit/chunk.js";
import { type Circuit, type Values, valueList } from "../../src/circuit/circuit.js";
import { elaborated, generalNetlist } from "../../src/circuit/netlist/circuit.js";
import { type CircuitSpec, fit, spice } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { readNetlist } from "../../src/io/spice/read.js";
import { linspace, median, range } from "../../src/network/numbers.js";
import { measured } from "../random-boards.js";
import type { Finding } from "../targets.js";
import { TABLE_2 } from "../thesis/tables.js";

const SPEC = { model: "coupled-crlh", values: TABLE_2[1] };
const BAND: [number, number] = [1e8, 3e9];

type Work = () => unknown;

function processorTime(work: Work): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

function ratio(what: string, most: number | undefined, [netlist, builtIn]: Work[], rounds: number): Finding {
  // The first rounds warm the compiler up.
  const all = range(rounds + 4).map(() => processorTime(netlist) / processorTime(builtIn));
  const times = median(all.slice(4));
  const target = most === undefined ? "none" : `at most ${most} times`;
  return { what, target, measured: times.toFixed(1), isMet: most === undefined ? undefined : times <= most };
}

function differentiating({ circuit, values }: { circuit: Circuit; values: Values }): Work {
  const [list, frequency] = [valueList(circuit, values), linspace(...BAND, CHUNK)];
  return () => range(20).map(() => circuit.respond(list, frequency, 50, true));
}

function evaluations(spec: CircuitSpec): Work[] {
  const netlist = spice(spec, { band: BAND });
  return [{ model: "exported.cir", netlist, values: {} }, spec].map(buildCircuit).map(differentiating);
}

/** As any netlist runs that is no symmetric cell. */
function generalEvaluations(spec: CircuitSpec): Work[] {
  const builtIn = buildCircuit(spec);
  const own = elaborated(readNetlist(spice(spec, { band: BAND }), "exported.cir"), false);
  return [{ circuit: generalNetlist(own, { ...builtIn.form, cells: 1 }), values: own.given }, builtIn].map(
    differentiating,
  );
}

/** The netlist starts from the values that it was exported with. */
function fits(cells: number, start: Values): Work[] {
  const network = measured({ ...SPEC, cells }, 3e-4);
  const netlist = spice({ ...SPEC, values: start }, { band: BAND });
  return [{ netlist }, { model: SPEC.model }].map((model) => () => fit(network, { ...model, cells }));
}

export function engine(): Finding[] {
  const distributed = { ...SPEC, host: "distributed" as const };
  return [
    ratio("S and derivatives, one cell", 5, evaluations(SPEC), 21),
    ratio("the same, seven cells", 8, evaluations({ ...SPEC, cells: 7 }), 21),
    ratio("the same on the general engine, one cell", 5, generalEvaluations(SPEC), 21),
    ratio("the same, seven cells", 8, generalEvaluations({ ...SPEC, cells: 7 }), 21),
    ratio("the same, one distributed cell, exported as sections", undefined, evaluations(distributed), 7),
    ratio("the same, seven of those", undefined, evaluations({ ...distributed, cells: 7 }), 7),
    ratio("a whole fit, one cell, from the right values", 3, fits(1, SPEC.values), 41),
    ratio("the same, seven cells", 3, fits(7, SPEC.values), 21),
    ratio("a whole fit, one cell, from another cell's values", 3, fits(1, TABLE_2[0]), 41),
    ratio("the same, seven cells", 3, fits(7, TABLE_2[0]), 11),
  ];
}
