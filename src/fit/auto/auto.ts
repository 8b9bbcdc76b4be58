/** `fit` with `auto`: for one input, for several, and for a lot. */
import type { FittedCase } from "../../io/result.js";
import { CellfitError, usageError } from "../../network/errors.js";
import type { Network } from "../../network/network.js";
import { leastBy, spread } from "../../network/numbers.js";
import { casesOf } from "../cases.js";
import { finish } from "../fitted-case.js";
import type { CaseOptions, FitOptions } from "../options.js";
import { agreed, commonOptions, jointAdvice } from "./agree.js";
import { type Explanation, explain, flagsOf } from "./explain.js";
import { isFeatureless } from "./merit.js";
import { type Settled, settle } from "./settle.js";

/** More inputs than this are a lot, which a few of them settle for all. */
export const MOST_SEARCHED = 8;
const SAMPLES = 3;
/** Each case of a lot lists so many of the candidates that lost. */
const TRIED_IN_LOT = 5;

/** The options of an ordinary fit, and how they came about. It can go to another thread. */
export interface Plan {
  options: FitOptions;
  explanation: Explanation;
  /** Of the inputs that settled it. */
  ports: number;
}

function withExplanation(entry: FittedCase, { chosen, warnings, ...rest }: Explanation): FittedCase {
  return {
    ...entry,
    chosen: [...new Set([...chosen, ...entry.chosen])],
    ...rest,
    warnings: [...warnings, ...entry.warnings],
  };
}

/** The places of the inputs that settle a lot. */
export function samplesAmong(count: number): number[] {
  return spread(count, SAMPLES);
}

/** Nothing if none of the samples can be fitted. */
export function planFor(samples: readonly Network[], given: FitOptions): Plan | undefined {
  const all = samples.flatMap((network) => {
    try {
      return [{ ...settle(network, { ...given, share: undefined }), ports: network.ports }];
    } catch (error) {
      // It fails again in its own turn.
      if (error instanceof CellfitError) return [];
      throw error;
    }
  });
  if (all.length === 0) return undefined;
  const common = commonOptions(all);
  const nearest = leastBy(
    all,
    ({ options }) => Number(options.model !== common.model) + Number(options.cells !== common.cells),
  );
  const { warnings, tried, ...choices } = explain({ ...nearest, options: common }, given);
  const explanation = {
    ...choices,
    tried: tried.slice(0, TRIED_IN_LOT),
    warnings: warnings.filter(({ code }) => code !== "no-such-cell"),
  };
  return { options: { ...common, share: given.share, onProgress: undefined }, explanation, ports: nearest.ports };
}

function fitEach(networks: readonly Network[], given: FitOptions): FittedCase[] {
  const each = networks.map((network) => settle(network, given));
  const all = networks.length > 1 ? agreed(networks, each) : each;
  const cases = all.map((settled, k) => withExplanation(finish(networks[k], settled.found), explain(settled, given)));
  return cases.map((entry, k) => {
    const own = all[k].found.task.model.circuit.parameters.filter(({ role }) => role === "own").map(({ name }) => name);
    return { ...entry, warnings: [...jointAdvice(entry, cases, own), ...entry.warnings] };
  });
}

/** An input with other ports than the samples' is another kind of thing, and gets a search of its own. */
export function fitByPlan(network: Network, plan: Plan, given: FitOptions): FittedCase {
  if (network.ports !== plan.ports) return fitEach([network], given)[0];
  return withExplanation(casesOf([network], { ...plan.options, onProgress: given.onProgress })[0], plan.explanation);
}

/** Every board settles its own count, and together they settle the form. A second length is there to settle a fixture. */
function jointPlan(networks: readonly Network[], given: FitOptions): Plan {
  const stated = (k: number): CaseOptions["cells"] => (Array.isArray(given.cells) ? given.cells[k] : given.cells);
  const each = networks.map((network, k) =>
    stated(k) === 0 ? undefined : settle(network, { ...given, joint: false, cells: stated(k) }),
  );
  const boards = each.filter((settled) => settled !== undefined);
  const cells = each.map((settled) => settled?.found.task.model.form.cells ?? 0);
  const isLine = ({ found: { task } }: Settled): boolean =>
    isFeatureless(task) && task.model.form.host === "distributed";
  if ((given.cells ?? "auto") === "auto" && boards.length > 1 && boards.every(isLine))
    throw usageError("--joint: plain lines have no cells to count. Give the ratio of their lengths, like --cells 1,2.");
  const longest = leastBy(boards, ({ found }) => -found.task.model.form.cells);
  const arePlanesOpen = given.feeds === undefined && !given.thru && new Set(cells).size > 1 && !longest.found.explained;
  const planes = arePlanesOpen ? { fixture: given.fixture ?? true, feeds: undefined } : {};
  const options = {
    ...commonOptions(boards),
    ...planes,
    cells: Array.isArray(given.cells) ? given.cells : cells,
    joint: true,
  };
  const explanation = explain(longest, { ...given, cells: 1, ...planes });
  return {
    options,
    explanation: { ...explanation, flags: flagsOf(options, given) },
    ports: longest.input.network.ports,
  };
}

export function fitAutomatically(networks: readonly Network[], given: FitOptions): FittedCase[] {
  const isTied = given.joint || (given.share?.length && networks.length > 1);
  if (!isTied && networks.length <= MOST_SEARCHED) return fitEach(networks, given);
  const plan = given.joint
    ? jointPlan(networks, given)
    : planFor(
        samplesAmong(networks.length).map((k) => networks[k]),
        given,
      );
  if (!plan) return fitEach(networks, given);
  if (isTied)
    return casesOf(networks, { ...plan.options, onProgress: given.onProgress }).map((entry) =>
      withExplanation(entry, plan.explanation),
    );
  return networks.map((network) => fitByPlan(network, plan, given));
}
