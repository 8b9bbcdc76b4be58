/** How the time grows with the points, the cells and the inputs, within one warm process. */
import { CHUNK } from "../../src/circuit/chunk.js";
import { sweep, valueList } from "../../src/circuit/circuit.js";
import { type FitOptions, fit } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { linspace, median, range } from "../../src/network/numbers.js";
import { measured } from "../random-boards.js";
import type { Finding } from "../targets.js";
import { TABLE_2 } from "../thesis/tables.js";

const SPEC = { model: "coupled-crlh", values: TABLE_2[1] };

type Pair = [label: string, small: () => unknown, large: () => unknown];

function timed(work: () => unknown): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

function processorTime(work: () => unknown): number {
  const started = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(started);
  return user + system;
}

type Ratio = (small: () => unknown, large: () => unknown) => number;

const byClock: Ratio = (small, large) => median(range(21).map(() => timed(large) / timed(small)));

/** The small job runs ten times over, so that both sides last as long and meet as many garbage collections. */
const byEqualWork: Ratio = (small, large) =>
  median(range(7).map(() => (10 * processorTime(large)) / processorTime(() => range(10).map(small))));

function growth(what: string, most: number, pairs: Pair[], ratioOf = byClock): Finding {
  const ratios = pairs.map(([, small, large]) => ratioOf(small, large));
  const text = ratios.map((ratio, k) => `${ratio.toFixed(1)} (${pairs[k][0]})`).join(", ");
  return { what, target: `at most ${most} times`, measured: text, isMet: Math.max(...ratios) <= most };
}

function fitting(points: number): () => unknown {
  const network = measured(SPEC, 3e-4, 1, points);
  return () => fit(network, { model: SPEC.model });
}

function simulating(cells: number): () => unknown {
  const { circuit, values } = buildCircuit({ ...SPEC, cells });
  const frequency = linspace(1e8, 3e9, 401);
  return () => range(20).map(() => sweep(circuit, values, frequency));
}

function differentiating(cells: number): () => unknown {
  const { circuit, values } = buildCircuit({ ...SPEC, cells });
  const [list, frequency] = [valueList(circuit, values), linspace(1e8, 3e9, CHUNK)];
  return () => range(25).map(() => circuit.respond(list, frequency, 50, true));
}

/** One fit of many measurements of a cell, which `flag` and its `options` tie together. */
function byInputs(flag: string, options: FitOptions): Finding {
  const networks = range(300).map((seed) => measured(SPEC, 3e-4, seed));
  const together = (count: number) => (): unknown => fit(networks.slice(0, count), { model: SPEC.model, ...options });
  const pairs = [10, 30].map((count): Pair => [`${count} to ${10 * count}`, together(count), together(10 * count)]);
  return growth(`ten times the files, time of a fit with ${flag}`, 12, pairs, byEqualWork);
}

export function scaling(): Finding[] {
  const byCells = (work: (cells: number) => () => unknown): Pair[] =>
    [1, 2, 7, 10, 100].map((cells) => [`${cells} to ${10 * cells}`, work(cells), work(10 * cells)]);
  return [
    growth(
      "ten times the points, time of a fit",
      12,
      [401, 4010].map((points) => [`${points} to ${10 * points}`, fitting(points), fitting(10 * points)]),
    ),
    byInputs("--share", { share: ["L_G", "C_G"] }),
    byInputs("--joint", { joint: true }),
    growth("ten times the cells, time of a model evaluation", 3, byCells(simulating)),
    { ...growth("the same with all eight derivatives", 3, byCells(differentiating)), target: "none", isMet: undefined },
  ];
}
