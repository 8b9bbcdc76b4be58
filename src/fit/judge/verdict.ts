/** How far to trust a fit. docs/trust.md states these thresholds. */
import type { Verdict } from "../../io/result.js";
import type { Health } from "../../network/health.js";
import { formatNumber, formatPercent } from "../../network/quantity.js";
import { BLOCKS } from "../problem/observations.js";
import { type BlockSums, EXACT, isExplained, rmsOf, smoothShare } from "../problem/residuals.js";

/** The most that each verdict allows: the rms error in S, and a block's smooth error as a share of its own size. */
export const THRESHOLDS = {
  good: { rms: 0.01, share: 0.25 },
  approximate: { rms: 0.05, share: 0.6 },
} as const;

/** A good fit's noise leaves at most this relative standard deviation in a value. */
export const PRECISION = { own: 0.01, mutual: 0.1 } as const;

export interface Judgement {
  verdict: Verdict;
  reason: string;
}

function worstBlock(blocks: readonly BlockSums[]): { name: string; share: number } {
  const shares = blocks.map((block) => Math.sqrt((smoothShare(block) * block.squares) / block.power) || 0);
  const share = Math.max(...shares);
  const isAlone = blocks.filter(({ entries }) => entries > 0).length === 1;
  return { name: isAlone ? "data" : BLOCKS[shares.indexOf(share)], share };
}

/** The verdict on the curves alone. */
export function judgeCurves(blocks: readonly BlockSums[], noise: number | null): Judgement {
  const rms = rmsOf(blocks);
  const figure = `rms error ${formatNumber(rms, 2)}`;
  const { name, share } = worstBlock(blocks);
  const within = (verdict: "good" | "approximate"): boolean =>
    rms <= THRESHOLDS[verdict].rms && share <= THRESHOLDS[verdict].share;
  if (rms < EXACT) return { verdict: "good", reason: `The circuit matches the data to its last digits (${figure}).` };
  if (
    isExplained(blocks, noise) &&
    rms <= Math.max(THRESHOLDS.good.rms, Math.min(THRESHOLDS.approximate.rms, 2 * (noise ?? 0)))
  ) {
    return { verdict: "good", reason: `The circuit matches the data down to its noise (${figure}).` };
  }
  if (within("good")) return { verdict: "good", reason: `The circuit follows the data closely (${figure}).` };
  const missed = (verdict: "good" | "approximate"): string =>
    rms <= THRESHOLDS[verdict].rms
      ? `it misses the ${name} by ${formatPercent(share)}`
      : `${figure}, where ${verdict} needs ${THRESHOLDS[verdict].rms}`;
  return within("approximate")
    ? {
        verdict: "approximate",
        reason: `The circuit follows the data only roughly (${missed("good")}), so take the values as estimates.`,
      }
    : {
        verdict: "poor",
        reason: `The circuit does not describe the data (${missed("approximate")}). Do not use these values.`,
      };
}

/** What the fit says of its own and mutual values. Loss values and feeds may vanish without harm. */
export interface Doubts {
  fitted: number;
  undetermined: string[];
  atBound: string[];
  imprecise: string[];
}

export function judge(blocks: readonly BlockSums[], health: Health, doubts: Doubts): Judgement {
  const curves = judgeCurves(blocks, health.noise);
  if (curves.verdict === "poor") {
    const causes = [
      (health.passivity ?? 0) > 1.25 && "has gain",
      (health.reciprocity ?? 0) > 0.1 && "is not reciprocal",
    ].filter(Boolean);
    return causes.length === 0
      ? curves
      : { ...curves, reason: `The data ${causes.join(" and ")}, so it is no passive cell. ${curves.reason}` };
  }
  const { fitted, undetermined, atBound, imprecise } = doubts;
  if (undetermined.length > 0 && 2 * undetermined.length >= fitted) {
    return {
      verdict: "poor",
      reason: `The curves fit, but the data does not determine ${undetermined.join(", ")}. Do not use these values.`,
    };
  }
  const doubt = [
    undetermined.length > 0 && `the data does not determine ${undetermined.join(", ")}`,
    atBound.length > 0 && `a bound holds ${atBound.join(", ")}`,
    imprecise.length > 0 && `noise leaves ${imprecise.join(", ")} imprecise`,
  ].find(Boolean);
  return doubt
    ? { verdict: "approximate", reason: `${curves.reason} ${curves.verdict === "good" ? "But" : "Also,"} ${doubt}.` }
    : curves;
}
