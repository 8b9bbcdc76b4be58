import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 2013), numRuns: Number(process.env.FC_RUNS ?? 30) });
