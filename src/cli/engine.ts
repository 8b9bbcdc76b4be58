/** V8's defaults suit a server. In a run of seconds, a third of the processor time goes on optimising code that is nearly done. */
import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // Optimise a function by the work that it has done, whatever its length.
  "--interrupt-budget=800000 --ticks-before-optimization=1 --bytecode-size-allowance-per-tick=100000",
  // Compile each loop once, and not again within every caller.
  "--max-inlined-bytecode-size=60 --no-turbo-loop-peeling",
  // Waking a thread costs more than the little that there is to collect.
  "--no-parallel-scavenge --no-concurrent-array-buffer-sweeping",
  // Fresh memory costs more than collecting a small young generation often.
  "--semi-space-growth-factor=1",
].join(" ");

/** The flags are those of Node.js 20. Later versions have other flags, and keep their defaults. */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(FLAGS);
}
