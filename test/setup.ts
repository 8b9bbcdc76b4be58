import fc from "fast-check";
import { tuneForShortRun } from "../src/cli/engine.js";

// As in the command, optimising would otherwise take much of the time.
tuneForShortRun();
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 2013), numRuns: Number(process.env.FC_RUNS ?? 30) });
