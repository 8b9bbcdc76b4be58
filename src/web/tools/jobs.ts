/** The work that may take long. Each job takes and gives plain data, so that it can run in a worker. */
import { type CrosstalkOptions, crosstalk } from "../../analysis/crosstalk.js";
import { type DesignOptions, design } from "../../analysis/design.js";
import type { TargetDesignOptions } from "../../analysis/design-targets.js";
import { info } from "../../analysis/info.js";
import type { TuneInput } from "../../analysis/tune/inputs.js";
import { learn, type TuneOptions, tuneOn } from "../../analysis/tune/tune.js";
import { fit } from "../../fit/fit.js";
import type { FitOptions } from "../../fit/options.js";
import type { ExtractedCase } from "../../io/result.js";
import type { Network } from "../../network/network.js";

type Progress = (step: string) => void;

export function jobsWith(onProgress: Progress) {
  return {
    info,
    rank: (network: Network, options: FitOptions) => fit(network, { ...options, compare: true, onProgress }).cases[0],
    crosstalk: (entry: ExtractedCase, options: CrosstalkOptions) => crosstalk(entry, options),
    leastCrosstalk: (entry: ExtractedCase, options: DesignOptions) => design(entry, options),
    meetTargets: (entry: ExtractedCase, options: TargetDesignOptions) => design(entry, options),
    learn: (inputs: TuneInput[], options: TuneOptions) =>
      learn(inputs, { ...options, fit: { ...options.fit, onProgress } }),
    tune: tuneOn,
  };
}

export type Jobs = ReturnType<typeof jobsWith>;

export interface Request {
  job: keyof Jobs;
  inputs: unknown[];
}

export type Reply = { step: string } | { result: unknown } | { error: string };
