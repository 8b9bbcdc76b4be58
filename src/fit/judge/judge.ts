/** How far to trust a fit's values, step by step: their errors, what else could move them, the verdict, and advice. */
import type { Values } from "../../circuit/circuit.js";
import type { FittedCase } from "../../io/result.js";
import type { Warning } from "../../network/network.js";
import { leastBy } from "../../network/numbers.js";
import { explains, type Found } from "../find/search.js";
import { rmsOf } from "../problem/residuals.js";
import { fitsPlanes, valuesOf } from "../problem/task.js";
import { autoAdvice, lineAdvice, modelAdvice } from "./advice.js";
import { bandAdvice } from "./band-advice.js";
import { type Assessment, assess, type CaseSpread } from "./doubts.js";
import { missingLoss } from "./missing-loss.js";
import { planeAdvice } from "./plane-advice.js";
import { arePlanesInDoubt, hiddenError, planeDoubt } from "./planes.js";
import { judge, judgeCurves, ownShares } from "./verdict.js";

export interface Judged
  extends Omit<Assessment, "doubts" | "warnings">,
    Pick<FittedCase, "residual" | "verdict" | "reason" | "validBand"> {
  /** What goes before the warnings on the data, and what goes after them. */
  first: Warning[];
  last: Warning[];
}

const MODEL_ERROR: Warning = {
  code: "model-error",
  message:
    "The residual is model error, not noise. The ± figures are widened for it: they give the scale of the doubt, not an accuracy.",
};

const CELLS_DIFFER: Warning = {
  code: "cells-differ",
  message: "The board's cells differ from each other, which accounts for the misfit. The values are their means.",
};

/** With more rms error than this the fit is in a false minimum, and its planes are the least of its troubles. */
const WORTH_DOUBT = 0.15;

function inQuadrature(...all: (Values | undefined)[]): Values {
  const names = Object.keys(Object.assign({}, ...all));
  return Object.fromEntries(names.map((name) => [name, Math.hypot(...all.map((one) => one?.[name] ?? 0))]));
}

/** `found` holds the final values, on every point. Boards that share their values share the verdict of the worst. */
export function judgeFit(found: Found, errors: CaseSpread): Judged {
  const { task, solution } = found;
  const { health } = task.input;
  const [list] = solution.values;
  const values = valuesOf(task, list);
  const isNoise = explains(task, solution);
  const blocks = leastBy(solution.sums, (one) => -rmsOf(one));
  const curves = judgeCurves(blocks, health.noise).verdict;

  const loss = isNoise ? undefined : missingLoss(found);
  const isUsable = (loss?.verdict ?? curves) !== "poor" || rmsOf(blocks) < WORTH_DOUBT;
  // With its cells free to differ the board left only noise, so nothing hides at its ports.
  const planes = isUsable && !found.isMean && arePlanesInDoubt(task, isNoise) ? planeDoubt(task, list) : undefined;
  const {
    doubts,
    warnings: doubted,
    ...assessment
  } = assess(found, errors, inQuadrature(planes?.added, loss?.moved, found.doubt), planes ? hiddenError(found) : 1);

  const judgement = judge(blocks, health, {
    ...doubts,
    shares: ownShares(task, values, assessment.uncertainty),
    arePlanesInDoubt: planes !== undefined,
    arePlanesFitted: planes !== undefined && fitsPlanes(task),
    isJoint: task.input.others?.some(({ cells }) => cells !== task.model.form.cells) ?? false,
    loss: loss && { verdict: loss.verdict, moved: ownShares(task, values, loss.moved) },
  });
  // Where loss is the cause, a narrower band would only hide it.
  const advises = !isNoise && !found.isMean && !task.options.isSettled;
  const isBandAtFault = advises && (!loss || loss.verdict === curves);
  const { warnings: first, ...band } = isBandAtFault ? bandAdvice(task, list, curves) : { warnings: [] };
  const advice = advises ? [...modelAdvice(found, values), ...(loss ? [loss.warning] : [])] : [];
  return {
    ...assessment,
    residual: isNoise ? "noise" : "model-error",
    ...judgement,
    ...band,
    first: [...autoAdvice(task, judgement.verdict), ...first],
    last: [
      ...doubted,
      ...(found.isMean ? [CELLS_DIFFER] : []),
      ...(planes ? planeAdvice(task, values, planes) : []),
      ...advice,
      ...(isNoise || judgement.verdict === "poor" ? [] : lineAdvice(task)),
      ...(isNoise ? [] : [MODEL_ERROR]),
    ],
  };
}
