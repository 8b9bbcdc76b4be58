/** The worker pool. It is bundled apart, because cached bytecode cannot import an ES module such as tinypool. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Tinypool } from "tinypool";

export async function startThreads(count: number): Promise<Tinypool> {
  const { Tinypool } = await import("tinypool");
  return new Tinypool({
    filename: pathToFileURL(join(__dirname, "worker.js")).href,
    name: "work",
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: 2,
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
}
