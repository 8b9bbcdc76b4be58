/** Fits off the page's thread. The page cancels a fit by ending this worker. */
import { fit } from "../fit/fit.js";
import type { FitOptions } from "../fit/options.js";
import type { FittedCase } from "../io/result.js";
import { messageOf } from "../network/errors.js";
import type { Network } from "../network/network.js";

/** The networks of a group are fitted together. */
export interface Request {
  groups: Network[][];
  options: FitOptions;
}

export type Reply = { step: string } | { group: number; cases?: FittedCase[]; error?: string };

function reply(message: Reply): void {
  postMessage(message);
}

addEventListener("message", ({ data: { groups, options } }: MessageEvent<Request>) => {
  groups.forEach((networks, group) => {
    try {
      reply({ group, cases: fit(networks, { ...options, onProgress: (step) => reply({ step }) }).cases });
    } catch (error) {
      reply({ group, error: messageOf(error) });
    }
  });
});
