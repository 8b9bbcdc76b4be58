/** The peak memory of the longest tables that a command can be asked for. */
import { execFileSync } from "node:child_process";
import { linspace } from "../../src/network/numbers.js";
import type { Finding } from "../targets.js";
import { TABLE_2 } from "../thesis/tables.js";
import { ENV } from "./processes.js";

const MOST_MEGABYTES = 300;
const VALUES = Object.entries(TABLE_2[0]).map(([name, value]) => `${name}=${value}`);
const CIRCUIT = ["--model", "coupled-crlh", "--set", VALUES.join(",")];
const SWEEP = ["--sweep", `L_L=${Array.from(linspace(2, 8, 3000), (value) => `${value.toFixed(4)}nH`).join(",")}`];
const MILLION = ["--points", "1000000"];

const TASKS = {
  "crosstalk for 3,000 swept values": ["crosstalk", ...SWEEP],
  "crosstalk at a million points": ["crosstalk", ...MILLION],
  "dispersion with a length, at a million points": ["dispersion", "--length", "20mm", ...MILLION],
};

function megabytesOf(words: readonly string[]): number {
  const command = ["scripts/bench/measure.py", "2", "/dev/null", process.execPath, "dist/cli/main.js", ...words];
  const usage = execFileSync(process.env.PYTHON ?? "/usr/bin/python3", command, { env: ENV, encoding: "utf8" });
  return JSON.parse(usage).megabytes;
}

export function longTables(): Finding[] {
  return Object.entries(TASKS).map(([task, words]) => {
    const [csv, json] = ["csv", "json"].map((format) => megabytesOf([...words, ...CIRCUIT, "--format", format]));
    return {
      what: `Memory of ${task}`,
      target: `${MOST_MEGABYTES} MB`,
      measured: `${csv.toFixed(0)} MB to CSV, ${json.toFixed(0)} MB to JSON`,
      isMet: Math.max(csv, json) < MOST_MEGABYTES,
    };
  });
}
