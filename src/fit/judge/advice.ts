/** What to try when the residual is model error: another band, host, cell or option. */
import { receptorOf } from "../../circuit/models/catalogue.js";
import { readAll } from "../../extract/branches.js";
import type { FittedCase, Verdict } from "../../io/result.js";
import { type Band, bandOf, isComplete, pointsWithin, type Warning } from "../../network/network.js";
import { leastBy, lowerBound, range, sum } from "../../network/numbers.js";
import { bandArgument, formatBand, formatHz, formatNumber, formatPercent } from "../../network/quantity.js";
import { findFor } from "../choose/choose.js";
import { refine, type Solution } from "../find/refine.js";
import { coarsePoints, type Found } from "../find/search.js";
import { branchesFor, halvesFor } from "../find/starts.js";
import type { CaseOptions } from "../options.js";
import { thinned } from "../problem/observations.js";
import { type BlockSums, blockSums, rmsOf } from "../problem/residuals.js";
import { listOf, type Task, valuesOf } from "../problem/task.js";
import { judgeCurves, THRESHOLDS } from "./verdict.js";

const STEPS = 12;
const NARROWEST = 3;
/** A lumped cell is about 1 % off where its line is this many degrees long. */
const LONG = 30;

/** The model's blocks after a refit to part of the band. */
function refitWithin(
  task: Task,
  values: Float64Array,
  band: Band,
  isPromising: (rms: number) => boolean,
): BlockSums[] | undefined {
  const { subject, unknowns, model } = task;
  const [from, to] = pointsWithin(subject.data.frequency, band);
  if (to - from < 8) return undefined;
  const starts = [values];
  const halves = model.form.cells === 1 ? halvesFor(task) : undefined;
  if (halves) {
    const [first, last] = band.map((edge) => lowerBound(halves.omega, 2 * Math.PI * edge));
    starts.push(listOf(task, readAll(branchesFor(task, halves), first, last)));
  }
  const fitTo = (points: number, start: Float64Array, balanced: boolean): Solution =>
    refine([{ ...subject, data: thinned(subject.data, points, from, to) }], unknowns, [start], {
      rounds: 15,
      tolerance: 3e-3,
      balanced,
    });
  const rough = leastBy(
    starts.map((start) => fitTo(coarsePoints(task), start, false)),
    ({ cost }) => cost,
  );
  return isPromising(rmsOf(rough.sums[0]))
    ? blockSums(
        { ...subject, data: thinned(subject.data, 2000, from, to) },
        fitTo(400, rough.values[0], true).values[0],
        false,
      )
    : undefined;
}

/** The widest part of the band, in twelfths, in which a refit earns the verdict. */
export function widestBand(task: Task, values: Float64Array, wanted: Exclude<Verdict, "poor">): Band | undefined {
  const [low, high] = bandOf(task.input.network);
  const edge = (step: number): number =>
    step === 0 ? low : step === STEPS ? high : Number((low + ((high - low) * step) / STEPS).toPrecision(3));
  task.onProgress?.("looking for the band where the model holds");
  for (let width = STEPS - 1; width >= NARROWEST; width--) {
    // Models fail at the top of a band far more often than at its foot.
    for (const first of range(Math.min(3, STEPS - width + 1))) {
      const band: Band = [edge(first), edge(first + width)];
      const blocks = refitWithin(task, values, band, (rms) => rms < 1.3 * THRESHOLDS[wanted].rms);
      // A fit to that band ends a little differently, and must not fall on the other side of the threshold.
      const isClear = blocks && rmsOf(blocks) < 0.98 * THRESHOLDS[wanted].rms;
      if (isClear && [wanted, "good"].includes(judgeCurves(blocks, task.input.health.noise).verdict)) return band;
    }
  }
  return undefined;
}

/** Names the band where the model holds. A user who chose a band and got a usable fit is not sent elsewhere. */
export function bandAdvice(
  task: Task,
  values: Float64Array,
  verdict: Verdict,
  options: CaseOptions,
): Pick<FittedCase, "validBand" | "warnings"> {
  if (verdict === "good" || (verdict === "approximate" && options.band)) return { warnings: [] };
  const wanted = verdict === "poor" ? "approximate" : "good";
  const isActive = (task.input.health.passivity ?? 0) > 1.25 && (task.input.health.reciprocity ?? 0) > 0.1;
  const validBand = isActive ? undefined : widestBand(task, values, wanted);
  const [low, high] = bandOf(task.input.network);
  const whole = formatBand([low, high]);
  const untried = [
    options.cells === undefined && "several cells, add --cells auto",
    !options.feeds && !options.thru && "feed lines, add --feeds auto",
  ];
  const hints = isActive ? "" : untried.map((hint) => (hint ? ` If the data holds ${hint}.` : "")).join("");
  const message = validBand
    ? `The model holds from ${formatBand(validBand)}, with an rms error of at most ${THRESHOLDS[wanted].rms}. Fit again with --band ${bandArgument(validBand)}.${2 * (validBand[1] - validBand[0]) < high - low ? hints : ""}`
    : verdict === "poor"
      ? `The model holds in no sizeable part of the band from ${whole}.${hints}`
      : `The model holds roughly over the whole band from ${whole}, and closely in no sizeable part of it.`;
  return {
    ...(validBand ? { validBand } : {}),
    warnings: [{ code: validBand ? "valid-band" : "no-valid-band", message }],
  };
}

function lengthAdvice({ task }: Found, values: Float64Array): Warning[] {
  const { form } = task.model;
  if (form.host !== "lumped" || !receptorOf(form.model).host) return [];
  const { L_G, C_G, L_R, C_R } = valuesOf(task, values);
  const top = bandOf(task.input.network)[1];
  // A CSRR's C_R is its ring's, so only a generator tells that cell's length.
  const degrees = 360 * top * Math.sqrt(L_G ? L_G * C_G : form.model === "csrr" ? 0 : L_R * C_R);
  if (!(degrees > LONG && degrees < 720)) return [];
  const message = `The cell is too long for a lumped model to be exact: about ${Math.round(degrees)}° at ${formatHz(top)}. Try --host distributed.`;
  return [{ code: "cell-too-long", message }];
}

function lossAdvice({ task }: Found, blocks: readonly BlockSums[]): Warning[] {
  const { network } = task.input;
  if (task.model.form.loss || !isComplete(network)) return [];
  const lost =
    1 - sum(blocks.map(({ power, scatter }) => power + scatter)) / (network.ports * network.frequency.length);
  // Losing a share x of the power shortens S by x/2.
  const matters = lost > 0.002 && lost / 2 / Math.sqrt(network.ports) > 0.4 * rmsOf(blocks);
  return matters
    ? [
        {
          code: "lossy",
          message: `The data loses ${formatPercent(lost)} of the power, and the model none. Try --loss.`,
        },
      ]
    : [];
}

function cellAdvice(found: Found, options: CaseOptions): Warning[] {
  const { input, model } = found.task;
  if (options.cell !== undefined || model.form.cell === "pi" || model.form.host !== "lumped") return [];
  const other = findFor(input, { ...model.form, cell: "pi" }, { ...options, cells: model.form.cells }, "quick", found);
  const rms = rmsOf(other.solution.sums[0]);
  if (!(rms < 0.3 * rmsOf(found.solution.sums[0]))) return [];
  return [
    {
      code: "other-cell",
      message: `A π cell fits far better, with an rms error of ${formatNumber(rms, 2)}. Use --cell pi.`,
    },
  ];
}

export function modelAdvice(
  found: Found,
  values: Float64Array,
  blocks: readonly BlockSums[],
  options: CaseOptions,
): Warning[] {
  if (found.task.model.netlist !== undefined || (found.task.input.health.passivity ?? 0) > 1.25) return [];
  const cell = cellAdvice(found, options);
  if (cell.length > 0) return cell;
  return [...lengthAdvice(found, values), ...lossAdvice(found, blocks)];
}
