/** The fast path for a netlist that is a mirror-symmetric cell. The ladder sees its elements, and the chain rule does the rest. */
import { range } from "../../network/numbers.js";
import { plainCell } from "../cell.js";
import { CHUNK } from "../chunk.js";
import { type Circuit, newResponse, type Parameter, type Response } from "../circuit.js";
import { namesIn } from "../elements.js";
import { cellEntry, ladderCircuit } from "../ladder/ladder.js";
import { withStandIns } from "../removal.js";
import type { Elaborated } from "./circuit.js";
import type { Part } from "./elaborate.js";
import { standsFor } from "./flat.js";
import { lumpedCellOf, termsOf } from "./lumped-cell.js";

const ENTRIES = 6;

/** Whether the ladder that is found at the netlist's own values has this part right at any others. */
function isKept(part: Part): boolean {
  const [size] = part.values;
  if (!size) return true;
  if (size.parameters.length > 0) return size.value !== 0 && standsFor(part) === undefined;
  return standsFor(part) !== "short" || size.value === 0;
}

/** Where each distinct entry starts in the ladder's response, and in the general engine's. */
function entriesOf(general: Circuit): [ladder: number, general: number][] {
  const places = range(general.ports).flatMap((row) =>
    range(row + 1).map((column): [number, number] => [
      2 * CHUNK * cellEntry(row, column),
      2 * CHUNK * general.entryOf(row, column),
    ]),
  );
  return [...new Map(places)];
}

function addTimes(out: Float64Array, k: number, slope: Float64Array, from: number, to: number): void {
  for (let i = from; i < to; i++) out[i] += k * slope[i];
}

/** Nothing if the netlist is no such cell. `general` serves for values at which an element is 0, infinite or active. */
export function onLadder(netlist: Elaborated, cells: number, general: Circuit): Circuit | undefined {
  const { parameters, formulas, instances } = netlist;
  if (parameters.some(({ role }) => role === "loss")) return undefined;
  const cell = lumpedCellOf(netlist);
  if (!cell?.isSymmetric || !instances.every(({ parts }) => parts.every(isKept))) return undefined;
  const names = cell.half.flatMap(termsOf).flatMap(({ branch }) => namesIn(branch));
  const sources = names.map((name) => cell.sources[name]);
  const mutual = cell.half.flatMap(({ series }) => series.flatMap(({ branch, to }) => (to ? namesIn(branch) : [])));
  const elements = names.map((name): Parameter => ({ name, unit: "", role: "own" }));
  const ladder = ladderCircuit(
    { ...plainCell([]), parameters: elements, stages: cell.stages.with(2, cell.half[0]) },
    cells,
  );
  const entries = entriesOf(general);
  const own = newResponse(ENTRIES, parameters.length);

  const gathered = ({ value, slopes }: Response): Response => {
    const out = { value: own.value, slopes: own.slopes.slice(0, slopes.length) };
    [value, ...slopes].forEach((block, k) => {
      for (const [to, from] of entries)
        (out.slopes[k - 1] ?? out.value).set(block.subarray(from, from + 2 * CHUNK), to);
    });
    return out;
  };
  const chained = ({ value, slopes }: Response, points: number): Response => {
    for (const slope of own.slopes) for (const [at] of entries) slope.fill(0, at, at + 2 * points);
    sources.forEach(({ quantity, sign }, e) => {
      quantity.parameters.forEach((p, k) => {
        const factor = sign * quantity.slopes[k];
        if (factor !== 0) for (const [at] of entries) addTimes(own.slopes[p], factor, slopes[e], at, at + 2 * points);
      });
    });
    return { value, slopes: own.slopes };
  };
  return {
    ports: general.ports,
    parameters,
    entryOf: cellEntry,
    respond(values, frequency, z0, withSlopes) {
      formulas.update(withStandIns(parameters, values));
      const sizes = sources.map(({ quantity, sign }) => sign * quantity.value);
      if (!sizes.every((size, e) => Number.isFinite(size) && (size > 0 || mutual.includes(names[e]))))
        return gathered(general.respond(values, frequency, z0, withSlopes));
      const response = ladder.respond(sizes, frequency, z0, withSlopes);
      return withSlopes ? chained(response, frequency.length) : response;
    },
  };
}
