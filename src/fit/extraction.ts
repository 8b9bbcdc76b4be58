/** The matrix method on a task's data, for one cell or a board, and the part of a result that comes from it. */
import { bandFrequencies } from "../circuit/bands.js";
import { builtInCircuit } from "../circuit/built-in.js";
import { sweep, type Values } from "../circuit/circuit.js";
import { linesOf } from "../circuit/models/catalogue.js";
import { cellOfBoard } from "../extract/board.js";
import { branchesOf } from "../extract/branches.js";
import { halvesOf } from "../extract/halves.js";
import { MatrixMethod } from "../extract/matrix-method.js";
import type { ExtractedCase } from "../io/result.js";
import { delaysFor, removeDelays } from "../network/deembed.js";
import { usageError } from "../network/errors.js";
import { healthOf, healthWarnings } from "../network/health.js";
import { bandOf, labelOf, type Network, type Warning } from "../network/network.js";
import { formatBand, formatHz } from "../network/quantity.js";
import { branchesFor, halvesFor } from "./find/starts.js";
import { errorsOf } from "./judge/errors.js";
import type { CaseOptions } from "./options.js";
import { thinned } from "./problem/observations.js";
import { type BlockSums, blockSums, isExplained } from "./problem/residuals.js";
import { type Task, valuesOf } from "./problem/task.js";

/** The fitted delays in the cell's port order, or none. */
export function delaysOf({ subject }: Task, values: Float64Array): number[] {
  return Array.from(values.subarray(subject.circuit.parameters.length));
}

/** The data without the fitted feeds. */
export function cellData(task: Task, values: Float64Array): Network {
  return removeDelays(task.input.network, delaysOf(task, values));
}

/** `guide` holds roughly right values. Only a board needs them, to pick the branch of its root. */
export function matrixMethodFor(task: Task, network: Network, guide: Values): MatrixMethod | undefined {
  const halves = halvesFor(task, network);
  if (!halves) return undefined;
  const { form } = task.model;
  const { z0 } = task.subject.data;
  const noise = task.input.health.noise ?? 0;
  if (form.cells === 1) return new MatrixMethod(branchesFor(task, halves), halves.omega, noise);
  const frequency = halves.omega.map((omega) => omega / (2 * Math.PI));
  const cell = halvesOf(sweep(builtInCircuit({ ...form, cells: 1 }), guide, frequency, z0));
  const shake = Math.min(1e-3, Math.max(noise, 1e-9));
  const root = cellOfBoard(halves, cell, form.cell, form.cells, shake, network.ports / 2);
  return new MatrixMethod(branchesOf(root, linesOf(form.model), z0), halves.omega, shake);
}

/** From the cell's port order to the file's. */
export function byFilePort(task: Task, original: Network, perPort: readonly number[]): number[] {
  return original.z0.map((_, port) => perPort[task.input.order.indexOf(port + 1)] ?? 0);
}

function checkAt(network: Network, at?: number): void {
  const band = bandOf(network);
  if (at === undefined || (at > 0 && at >= band[0] && at <= band[1])) return;
  throw usageError(
    `--at ${formatHz(at)} lies outside the band of ${labelOf(network)}, which runs from ${formatBand(band)}.`,
  );
}

/** Where a lumped cell explains the data, the two methods differ by noise alone, and the fit suffers far less from it. */
function noiseWarnings(task: Task, extracted: Values, fitted: Values): Warning[] {
  const { host, loss } = task.model.form;
  const off = Object.keys(extracted).filter(
    (name) => Math.abs(extracted[name] / fitted[name] - 1) > (name.endsWith("_GR") ? 0.3 : 0.1),
  );
  if (host !== "lumped" || loss || off.length === 0) return [];
  const message = `Noise puts the extracted ${off.join(", ")} far from the least-squares result. Use the optimized values of "cellfit fit".`;
  return [{ code: "noisy-extraction", message }];
}

/** `blocks` are the residuals that `values` leave. */
export function extractedCase(
  task: Task,
  values: Float64Array,
  blocks: readonly BlockSums[],
  original: Network,
  options: CaseOptions,
): ExtractedCase {
  const { input, model, subject } = task;
  const { form, netlist } = model;
  const network = cellData(task, values);
  checkAt(network, options.at);
  const health = subject.feeds ? healthOf(network) : input.health;
  const extraction = matrixMethodFor(task, network, valuesOf(task, values))?.extract(options.at) ?? null;
  // The matrix method reads a lumped, lossless cell, so that is the circuit whose error it gets.
  const plain = { ...form, host: "lumped", loss: false, dispersive: false } as const;
  const errorsFor = (found: Values): ExtractedCase["extraction"] => {
    const circuit = builtInCircuit(plain);
    const list = Float64Array.from([...circuit.parameters.map(({ name }) => found[name]), ...delaysOf(task, values)]);
    const errors = errorsOf(
      task,
      blockSums({ ...subject, circuit, data: { ...thinned(subject.data, 2000), nearEnd: undefined } }, list, false),
    );
    return (
      extraction && {
        at: extraction.at,
        drift: extraction.drift,
        asymmetry: health.symmetry,
        errors: Number.isFinite(errors.all) ? errors : null,
      }
    );
  };
  const given =
    options.feeds === undefined || options.feeds === "auto" ? undefined : delaysFor(original, options.feeds);
  const feeds = subject.feeds ? byFilePort(task, original, delaysOf(task, values)) : given;
  const chosen = {
    model: options.model === undefined,
    cell: options.cell === undefined && form.cell === "pi",
    cells: options.cells === "auto",
    ports: !options.ports && original.ports === 4 && !original.assigned,
  };
  // A user's own circuit need not be symmetric.
  const healthNotes = healthWarnings(health).filter(({ code }) => code !== "not-symmetric" || netlist === undefined);
  const noisy =
    extraction && isExplained(blocks, input.health.noise)
      ? noiseWarnings(task, extraction.values, valuesOf(task, values))
      : [];
  return {
    name: network.name,
    model: form.model,
    ...(netlist === undefined ? {} : { netlist }),
    cell: form.cell,
    host: form.host,
    loss: form.loss,
    cells: form.cells,
    ports: input.order,
    band: bandOf(network),
    points: network.frequency.length,
    chosen: Object.entries(chosen).flatMap(([key, isChosen]) => (isChosen ? [key] : [])),
    units: Object.fromEntries(subject.circuit.parameters.map(({ name, unit }) => [name, unit])),
    ...(feeds ? { feeds } : {}),
    extracted: extraction?.values ?? null,
    extraction: extraction && errorsFor(extraction.values),
    frequencies: extraction ? bandFrequencies(plain, extraction.values) : {},
    warnings: [...network.warnings, ...healthNotes, ...(extraction?.warnings ?? []), ...noisy],
  };
}
