/** Discovery on simulated cells that no built-in model is. */
import { median, range } from "../../src/network/numbers.js";
import { isFound, namelessCell } from "../nameless-cells.js";
import type { Finding } from "../targets.js";
import { atMost, one } from "./checks.js";

const CELLS = 100;

export function discovery(): Finding[] {
  const trials = range(CELLS).map((seed) => {
    const cell = namelessCell(seed + 1);
    const before = process.cpuUsage();
    const entry = one(cell.network, { model: "discover" });
    const { user, system } = process.cpuUsage(before);
    return { isFound: isFound(cell, entry), isGood: entry.verdict === "good", seconds: (user + system) / 1e6 };
  });
  const misses = trials.filter((trial) => !trial.isFound);
  return [
    {
      what: `${CELLS} nameless T and π cells of 3 to 8 elements, σ 3e-4: found to the noise, with no element to spare`,
      target: "at least 95",
      measured: `${CELLS - misses.length}`,
      isMet: CELLS - misses.length >= 95,
    },
    atMost("misses that are called good", 0, [misses.filter(({ isGood }) => isGood).length], String),
    atMost("median seconds of processor time", 1, [median(trials.map(({ seconds }) => seconds))]),
  ];
}
