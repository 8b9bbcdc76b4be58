/** Each value's standard deviation, and the values that deserve doubt. */
import type { Parameter, Values } from "../../circuit/circuit.js";
import type { FittedCase } from "../../io/result.js";
import type { Warning } from "../../network/network.js";
import { formatNumber } from "../../network/quantity.js";
import type { Unknown } from "../find/refine.js";
import type { Found } from "../find/search.js";
import type { Spread } from "./uncertainty.js";
import { type Doubts, PRECISION } from "./verdict.js";

export interface Assessment extends Pick<FittedCase, "uncertainty" | "undetermined" | "atBound" | "correlated"> {
  /** In the cell's port order. */
  delayUncertainty: number[];
  doubts: Doubts;
  warnings: Warning[];
}

/** A value is undetermined if noise alone leaves it this uncertain, or if with the model error it could as well be zero. */
const UNDETERMINED = { byNoise: 0.2, inAll: 1 };
const STRONGLY_CORRELATED = 0.99;

/** `subject` is this case's place among those that were fitted together. */
export function assess(
  found: Found,
  values: Float64Array,
  unknowns: readonly Unknown[],
  spread: Spread,
  subject: number,
  bounded: readonly string[],
): Assessment {
  const { parameters } = found.task.subject.circuit;
  const own = unknowns.flatMap((unknown, u) =>
    unknown.places
      .filter(([k]) => k === subject)
      .map(([, index]) => {
        const value = values[index];
        const parameter: Parameter | undefined = parameters[index];
        // A second minimum that fits as well is a doubt that the curvature at this one cannot show.
        const rival = Math.max(0, ...found.rivals.map((other) => Math.abs(other[index] - value)));
        const hasRival = rival > 5 * spread.resolution[u] && rival > 0.02 * Math.abs(value);
        const sigma = Math.max(spread.sigma[u], hasRival ? rival : 0);
        const isAtLimit = [unknown.lower, unknown.upper].some(
          (limit) => Math.abs(value - limit) <= 1e-9 * Math.abs(value),
        );
        const name = parameter?.name ?? `feed ${found.task.input.order[index - parameters.length]}`;
        // A loss or a feed may well be nothing, so what counts for them is whether the data would notice one.
        const size =
          !parameter || parameter.role === "loss" ? Math.max(Math.abs(value), unknown.scale) : Math.abs(value);
        const isHeld = isAtLimit && (bounded.includes(name) || !unknown.logarithmic);
        const isLost =
          hasRival || spread.resolution[u] > UNDETERMINED.byNoise * size || sigma > UNDETERMINED.inAll * size;
        const isUndetermined = isAtLimit && unknown.logarithmic ? !isHeld : isLost;
        const isCore = parameter !== undefined && parameter.role !== "loss";
        const isImprecise =
          isCore && spread.resolution[u] > PRECISION[parameter.role === "own" ? "own" : "mutual"] * size;
        return { u, name, sigma, isDelay: !parameter, isCore, isHeld, isUndetermined, isImprecise };
      }),
  );
  const names = (test: (entry: (typeof own)[number]) => boolean): string[] => own.filter(test).map(({ name }) => name);
  const known = own.filter(({ isUndetermined }) => !isUndetermined);
  const correlated = known
    .flatMap((a, i) =>
      known
        .slice(i + 1)
        .map((b) => ({ values: [a.name, b.name] as [string, string], correlation: spread.correlation(a.u, b.u) })),
    )
    .filter(({ correlation }) => Math.abs(correlation) > STRONGLY_CORRELATED);
  const uncertainty: Values = Object.fromEntries(
    parameters.map(({ name }) => [name, own.find((entry) => entry.name === name)?.sigma ?? 0]),
  );
  const [undetermined, atBound] = [names((entry) => entry.isUndetermined), names((entry) => entry.isHeld)];
  const pairs = correlated
    .slice(0, 6)
    .map(({ values: pair, correlation }) => `${pair.join(" and ")} (${formatNumber(correlation, 4)})`);
  const warnings = [
    {
      code: "undetermined",
      of: undetermined,
      message: `The data does not determine ${undetermined.join(", ")}: other values fit as well. Measure more entries or a wider band, or --fix what you know.`,
    },
    { code: "at-bound", of: atBound, message: `At a bound, and so not a free result: ${atBound.join(", ")}.` },
    {
      code: "correlated",
      of: pairs,
      message: `Strongly correlated, so an error in one hides in the other: ${pairs.join("; ")}.`,
    },
  ];
  return {
    uncertainty,
    undetermined,
    atBound,
    correlated,
    delayUncertainty: own.filter(({ isDelay }) => isDelay).map(({ sigma }) => sigma),
    doubts: {
      fitted: names(({ isCore }) => isCore).length,
      undetermined: names(({ isCore, isUndetermined }) => isCore && isUndetermined),
      atBound: names(({ isCore, isHeld, name }) => isHeld && (isCore || bounded.includes(name))),
      imprecise: names(({ isImprecise }) => isImprecise),
    },
    warnings: warnings.filter(({ of }) => of.length > 0).map(({ code, message }) => ({ code, message })),
  };
}
