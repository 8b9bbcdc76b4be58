/** The main job, step by step: prepare the data, choose and find the circuit, refine it, and judge the values. */
import { type ExtractedCase, type FittedCase, type Result, resultFormatOf } from "../io/result.js";
import { CellfitError, usageError } from "../network/errors.js";
import { labelOf, type Network } from "../network/network.js";
import { counted } from "../network/quantity.js";
import { fitAutomatically } from "./auto/auto.js";
import { withDistinctNames } from "./case-names.js";
import { checkOptions } from "./check-options.js";
import { compareModels } from "./choose/compare.js";
import { find } from "./choose/find.js";
import { extractedCase } from "./extraction.js";
import { FINAL } from "./find/refine.js";
import { descend } from "./find/search.js";
import { shareAmongTwins } from "./find/twins.js";
import { caseOf, finish, fittedCase } from "./fitted-case.js";
import { spreadsOf } from "./judge/doubts.js";
import { judgeFit } from "./judge/judge.js";
import { judgeCurves } from "./judge/verdict.js";
import type { CaseOptions, ExtractOptions, FitOptions } from "./options.js";
import { withPlainLines } from "./plain-lines.js";
import { type Board, fewBeside, leadOf, withOthers } from "./problem/joint.js";
import { makeTask, retask } from "./problem/task.js";

function fitSharing(networks: readonly Network[], options: CaseOptions): FittedCase[] {
  const alone = networks.map((network) => find(network, options, options.cells));
  const { fits, unknowns, solution } = shareAmongTwins(alone, options.share ?? []);
  const spreads = spreadsOf(
    unknowns,
    solution,
    fits.map(({ task }) => task.subject),
  );
  return fits.map((found, k) => {
    const own = { cost: solution.cost, values: [solution.values[k]], sums: [solution.sums[k]] };
    return caseOf(networks[k], { ...found, solution: own }, spreads[k]);
  });
}

function boardsOf(networks: readonly Network[], options: FitOptions): Board[] {
  const { cells = 1 } = options;
  if (Array.isArray(cells) && cells.length !== networks.length) {
    throw usageError(
      `--cells ${cells.join(",")}: ${counted(cells.length, "count")} for ${counted(networks.length, "input")}. Give one for each input, and 0 for a thru.`,
    );
  }
  const countOf = (network: Network, k: number): number =>
    cells === "auto" ? find(network, options, cells).task.model.form.cells : Array.isArray(cells) ? cells[k] : cells;
  return networks.map((network, k) => ({ network, cells: countOf(network, k) }));
}

/** A few of the boards find the circuit, and all of them refine it. */
function fitJointly(networks: readonly Network[], options: FitOptions): FittedCase[] {
  const boards = boardsOf(networks, options);
  const lead = leadOf(boards);
  const few = find(lead.network, options, lead.cells, fewBeside(lead, boards));
  const rest = boards.filter((board) => board !== lead);
  const task = makeTask(withOthers(few.task.input, rest, few.task.options), few.task.model, few.task.options);
  const found = { ...few, task, solution: descend(task, (data) => data, few.solution.values[0], FINAL) };
  const [spread] = spreadsOf(task.unknowns, found.solution, task.subjects);
  const judged = judgeFit(found, spread);
  const inputs = [task.input, ...(task.input.others ?? []).map(({ input }) => input)];
  const shared = {
    joint: boards.map(({ cells }) => cells),
    ...(options.compare ? { comparison: compareModels(few) } : {}),
  };
  const cases = new Map(
    [lead, ...rest].map((board, k) => {
      const alone = retask({ ...task, input: { ...inputs[k], others: [] } }, { cells: board.cells });
      const entry = fittedCase(board.network, alone, found.solution.values[0], found.solution.sums[k], judged);
      const counts = options.cells === "auto" ? ["cells"] : [];
      return [board, { ...withPlainLines(entry, task, spread), chosen: [...entry.chosen, ...counts], ...shared }];
    }),
  );
  return boards.map((board) => cases.get(board) as FittedCase);
}

function listOfInputs(inputs: Network | readonly Network[]): Network[] {
  const networks = [inputs].flat();
  if (networks.length > 0 && networks.every((network) => network?.s instanceof Float64Array)) return networks;
  throw usageError("Give at least one network, as read() or simulate() returns them.");
}

function casesOf(networks: readonly Network[], options: FitOptions): FittedCase[] {
  if (options.auto) return fitAutomatically(networks, options, casesOf);
  if (options.joint) return fitJointly(networks, options);
  // A count for each input has been refused.
  const single = options as CaseOptions;
  if (options.share?.length && networks.length > 1) return fitSharing(networks, single);
  return networks.map((network) => finish(network, find(network, single, single.cells)));
}

/** Extracts each input's values by the matrix method and refines them by least squares. It needs no start values. */
export function fit(inputs: Network | readonly Network[], options: FitOptions = {}): Result {
  const cases = withDistinctNames(casesOf(listOfInputs(inputs), checkOptions(options)));
  return { format: resultFormatOf(cases), cases };
}

/** The matrix method alone. A fit runs behind it only to settle what is open: the model, the feeds, a board's branch. */
export function extract(inputs: Network | readonly Network[], options: ExtractOptions = {}): Result<ExtractedCase> {
  const cases = listOfInputs(inputs).map((network) => {
    const { task, solution } = find(network, { ...options, host: "lumped" }, (options as CaseOptions).cells);
    const entry = extractedCase(task, solution.values[0], solution.sums[0], network);
    if (!entry.extracted) {
      throw new CellfitError(
        `${labelOf(network)}: the matrix method needs a built-in model, and reflection and transmission with their phases. Use "cellfit fit", which does not.`,
      );
    }
    const { verdict } = judgeCurves(solution.sums[0], task.input.health.noise);
    const message = `No ${entry.model} cell matches this data closely, so the values depend on where they are read. "cellfit fit" gives the best ones, with a verdict.`;
    return verdict === "good" ? entry : { ...entry, warnings: [...entry.warnings, { code: "model-error", message }] };
  });
  return { format: resultFormatOf(cases), cases: withDistinctNames(cases) };
}
