/** V8's defaults suit a server. In a run of seconds, a third of the processor time goes on optimising code that is nearly done. */
import { setFlagsFromString } from "node:v8";

const FLAGS = "--interrupt-budget=250000 --max-inlined-bytecode-size=60 --no-turbo-loop-peeling --no-parallel-scavenge";

/** The flags are those of Node.js 20. Later versions have a cheaper optimiser of their own, and other flags. */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString(FLAGS);
}
