/** The main job, step by step: prepare, search, refine, and say how far to trust the result. */
import { bandFrequencies } from "../circuit/bands.js";
import { parametersOf } from "../circuit/cell.js";
import type { Parameter } from "../circuit/circuit.js";
import { linesOf, modelsFor } from "../circuit/models/catalogue.js";
import { buildModel, parameterNamed } from "../io/circuit-spec.js";
import { type ExtractedCase, type FittedCase, RESULT_FORMAT, type Result } from "../io/result.js";
import { CellfitError, usageError } from "../network/errors.js";
import { labelOf, type Network, type Warning } from "../network/network.js";
import { choose } from "./choose/choose.js";
import { compareModels } from "./choose/compare.js";
import { byFilePort, extractedCase } from "./extraction.js";
import type { Solution, Unknown } from "./find/refine.js";
import { type Found, polish } from "./find/search.js";
import { fitTogether } from "./find/share.js";
import { bandAdvice, modelAdvice } from "./judge/advice.js";
import { assess } from "./judge/doubts.js";
import { errorsOf, nearEndError } from "./judge/errors.js";
import { type Spread, spreadOf } from "./judge/uncertainty.js";
import { judge, judgeCurves } from "./judge/verdict.js";
import type { CaseOptions, ExtractOptions, FitOptions } from "./options.js";
import { prepare } from "./problem/prepare.js";
import { isExplained } from "./problem/residuals.js";
import { valuesOf } from "./problem/task.js";

/** Every value that the options could mean: the model's, or while it is open, those of all models of that many ports. */
export function possibleParameters(options: FitOptions, ports = 4): Parameter[] {
  const { model, netlist, loss = false } = options;
  if (netlist !== undefined) return buildModel({ model: model ?? "netlist", netlist }).circuit.parameters;
  if (model !== undefined) return parametersOf({ model, loss });
  const all = modelsFor(ports === 2 ? 2 : 4).flatMap((name) => parametersOf({ model: name, loss }));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** Checks what does not depend on the data, and spells the names as the model does. */
export function checkOptions(given: FitOptions, ports?: number): FitOptions {
  const options = given.netlist === undefined ? given : { ...given, model: given.model ?? "netlist" };
  if (options.model !== undefined && options.netlist === undefined) linesOf(options.model);
  buildModel({
    ...options,
    model: options.model ?? "crlh",
    cells: typeof options.cells === "number" ? options.cells : 1,
  });
  const parameters = possibleParameters(options, ports);
  const spelt = <T>(record: Record<string, T> | undefined, flag: string): Record<string, T> | undefined =>
    record &&
    Object.fromEntries(
      Object.entries(record).map(([name, value]) => [parameterNamed(parameters, name, flag).name, value]),
    );
  const [start, fix, bound] = [
    spelt(options.start, "--start"),
    spelt(options.fix, "--fix"),
    spelt(options.bound, "--bound"),
  ];
  for (const [name, [low, high]] of Object.entries(bound ?? {})) {
    const value = fix?.[name] ?? start?.[name] ?? low;
    if (value < low || value > high)
      throw usageError(`--bound: the value that ${name} is given lies outside its bound.`);
  }
  return {
    ...options,
    start,
    fix,
    bound,
    share: options.share?.map((name) => parameterNamed(parameters, name, "--share").name),
  };
}

function find(network: Network, given: CaseOptions): Found {
  const onProgress = given.onProgress && ((step: string): void => given.onProgress?.(`${network.name}: ${step}`));
  const options = { ...checkOptions(given, given.ports?.length ?? network.ports), cells: given.cells, onProgress };
  const found = choose(prepare(network, options), options, (ports) => prepare(network, { ...options, ports }));
  if (Number.isFinite(found.solution.cost)) return found;
  throw new CellfitError(
    `${labelOf(network)}: the model ${found.task.model.form.model} gives no finite S-parameters here. Check its values, and a netlist for floating nodes.`,
  );
}

const MODEL_ERROR: Warning = {
  code: "model-error",
  message:
    "The residual is model error, not noise. The ± figures are widened for it: they give the scale of the doubt, not an accuracy.",
};

interface Outcome {
  unknowns: Unknown[];
  solution: Solution;
  spread: Spread;
}

function outcomeOf(fits: readonly Found[], shared: readonly string[]): Outcome {
  const { unknowns, solution } =
    fits.length > 1 ? fitTogether(fits, shared) : { unknowns: fits[0].task.unknowns, solution: polish(fits[0]) };
  return {
    unknowns,
    solution,
    spread: spreadOf(
      unknowns,
      solution,
      fits.map(({ task }) => task.subject.data.frequency.length),
    ),
  };
}

function fittedCase(
  network: Network,
  found: Found,
  { unknowns, solution, spread }: Outcome,
  subject: number,
  options: CaseOptions,
): FittedCase {
  const { task } = found;
  const [values, blocks] = [solution.values[subject], solution.sums[subject]];
  const { health } = task.input;
  const { warnings: early, ...base } = extractedCase(task, values, blocks, network, options);
  const optimized = valuesOf(task, values);
  const {
    doubts,
    delayUncertainty,
    warnings: doubted,
    ...assessment
  } = assess(found, values, unknowns, spread, subject, Object.keys(options.bound ?? {}));
  const isNoise = isExplained(blocks, health.noise);
  const curves = judgeCurves(blocks, health.noise).verdict;
  const { warnings: banded, ...band } = isNoise ? { warnings: [] } : bandAdvice(task, values, curves, options);
  const errors = { ...errorsOf(task, blocks), ...nearEndError(blocks) };
  const advice = isNoise ? [] : [...modelAdvice(found, values, blocks, options), MODEL_ERROR];
  return {
    ...base,
    frequencies: task.model.netlist === undefined ? bandFrequencies(task.model.form, optimized) : {},
    optimized,
    ...assessment,
    ...(task.subject.feeds ? { feedUncertainty: byFilePort(task, network, delayUncertainty) } : {}),
    fixed: Object.keys(task.fixed),
    shared: (options.share ?? []).filter((name) => name in optimized),
    magnitudeOnly: task.subject.data.magnitudeOnly,
    rms: errors.all,
    errors,
    residual: isNoise ? "noise" : "model-error",
    ...judge(blocks, health, doubts),
    ...band,
    ...(options.compare ? { comparison: compareModels(found, options) } : {}),
    warnings: [...banded, ...early, ...doubted, ...advice],
  };
}

/** Two files of one name, from different folders, must not become one column. */
export function distinctNamer(): <Case extends { name: string }>(entry: Case) => Case {
  const copies = new Map<string, number>();
  return (entry) => {
    let { name } = entry;
    let copy = copies.get(name) ?? 1;
    while (copies.has(name)) name = `${entry.name} (${++copy})`;
    copies.set(name, 1).set(entry.name, copy);
    return { ...entry, name };
  };
}

export function withDistinctNames<Case extends { name: string }>(cases: readonly Case[]): Case[] {
  return cases.map(distinctNamer());
}

function listOfInputs(inputs: Network | readonly Network[]): Network[] {
  const networks = [inputs].flat();
  if (networks.length > 0 && networks.every((network) => network?.s instanceof Float64Array)) return networks;
  throw usageError("Give at least one network, as read() or simulate() returns them.");
}

/** Extracts each input's values by the matrix method and refines them by least squares. It needs no start values. */
export function fit(inputs: Network | readonly Network[], given: FitOptions = {}): Result {
  const networks = listOfInputs(inputs);
  const options = checkOptions(given) as CaseOptions;
  const groups = options.share?.length ? [networks] : networks.map((network) => [network]);
  const cases = groups.flatMap((group) => {
    const fits = group.map((network) => find(network, options));
    const outcome = outcomeOf(fits, options.share ?? []);
    return fits.map((found, subject) => fittedCase(group[subject], found, outcome, subject, options));
  });
  return { format: RESULT_FORMAT, cases: withDistinctNames(cases) };
}

/** The matrix method alone. A fit runs behind it only to settle what is open: the model, the feeds, a board's branch. */
export function extract(inputs: Network | readonly Network[], given: ExtractOptions = {}): Result<ExtractedCase> {
  const options = given as CaseOptions;
  const cases = listOfInputs(inputs).map((network) => {
    const { task, solution } = find(network, options);
    const entry = extractedCase(task, solution.values[0], solution.sums[0], network, options);
    if (!entry.extracted) {
      throw new CellfitError(
        `${labelOf(network)}: the matrix method needs a built-in model, and reflection and transmission with their phases. Use "cellfit fit", which does not.`,
      );
    }
    const { verdict } = judgeCurves(solution.sums[0], task.input.health.noise);
    const message = `No ${entry.model} cell matches this data closely, so the values depend on where they are read. "cellfit fit" gives the best ones, with a verdict.`;
    return verdict === "good" ? entry : { ...entry, warnings: [...entry.warnings, { code: "model-error", message }] };
  });
  return { format: RESULT_FORMAT, cases: withDistinctNames(cases) };
}
