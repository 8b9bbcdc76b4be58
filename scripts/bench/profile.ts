/** Where the main thread's time goes, from V8's sampling profiler. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { join } from "node:path";
import { sum } from "../../src/network/numbers.js";
import type { Finding } from "../targets.js";
import { ENV, FIT } from "./processes.js";

/** A sample belongs to the innermost of these functions on its stack. */
const OWNERS: Record<string, string> = {
  fitCommand: "output and the rest",
  rowsOf: "output and the rest",
  loadData: "reading",
  fit: "health, matrix method and uncertainty",
  respond: "the model",
  blockSums: "residuals",
  levenbergMarquardt: "ml-levenberg-marquardt",
  evaluate: "residuals",
  "(garbage collector)": "garbage collection",
};

function sharesOf(folder: string, what: string, inputs: string[]): Finding {
  const [node, ...command] = FIT;
  const flags = ["--cpu-prof", "--cpu-prof-interval=200", `--cpu-prof-dir=${folder}`, "--cpu-prof-name=run.json"];
  const started = performance.now();
  execFileSync(node, [...flags, ...command, ...inputs, "--jobs", "1"], { stdio: "ignore", env: ENV });
  const wall = 1000 * (performance.now() - started);
  const {
    nodes,
    samples = [],
    timeDeltas = [],
    startTime,
    endTime,
  }: Profiler.Profile = JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
  const byId = new Map(nodes.map((one) => [one.id, one]));
  const owners = new Map<number, string>();
  const walk = (id: number, outer: string): void => {
    const { callFrame, children = [] } = byId.get(id) as Profiler.ProfileNode;
    const name = callFrame.functionName.replace(/\d+$/, "");
    const owner = Object.hasOwn(OWNERS, name) ? OWNERS[name] : outer;
    owners.set(id, owner);
    for (const child of children) walk(child, owner);
  };
  walk(nodes[0].id, "start-up");
  // Node's own start and exit lie outside the profile.
  const times = new Map([["start-up", wall - (endTime - startTime)]]);
  for (const [k, id] of samples.entries())
    times.set(owners.get(id) ?? "", (times.get(owners.get(id) ?? "") ?? 0) + timeDeltas[k]);
  const total = sum(times.values());
  const shares = [...times]
    .sort((a, b) => b[1] - a[1])
    .map(([name, time]) => `${name} ${((100 * time) / total).toFixed(0)} %`);
  return { what, target: "none", measured: shares.join(", ") };
}

export function profile(folder: string): Finding[] {
  return [
    sharesOf(folder, "one file", [join(folder, "lot100", "0.s4p")]),
    sharesOf(folder, "100 files", [join(folder, "lot100")]),
  ];
}
