/** Simulated circuits, whose true values are known. */
import { joinParts } from "../../src/index.js";
import { indexOf, magnitudesOf } from "../../src/network/network.js";
import { median, range, sum } from "../../src/network/numbers.js";
import { formatPercent } from "../../src/network/quantity.js";
import { measured, randomBoard } from "../random-boards.js";
import type { Finding } from "../targets.js";
import { TABLE_2, TABLE_3 } from "../thesis/tables.js";
import { atMost, isMutual, isOwn, load, one, worst } from "./checks.js";

function tables(): Finding[] {
  const tables = [...TABLE_2, TABLE_3];
  const cases = ["table2-case1", "table2-case2", "table2-case3", "table3-csrr"].map((name) => one(load(`${name}.s4p`)));
  const gap = (key: "extracted" | "optimized"): number[] => [
    Math.max(...cases.map((entry, k) => worst(entry[key], tables[k]))),
  ];
  return [
    atMost("table2-case1…3 and table3-csrr, no flags: extracted", 1e-3, gap("extracted"), formatPercent),
    atMost("the same, optimized", 1e-5, gap("optimized"), formatPercent),
  ];
}

function randomBoards(): Finding[] {
  const trials = range(200).map((seed) => {
    const { spec, network } = randomBoard(seed + 1);
    const started = performance.now();
    const entry = one(network, { cells: spec.cells });
    const seconds = (performance.now() - started) / 1000;
    const isRecovered =
      worst(entry.optimized, spec.values, isOwn) <= 0.005 && worst(entry.optimized, spec.values, isMutual) <= 0.03;
    const held = Object.entries(spec.values).map(
      ([name, value]) => Math.abs(entry.optimized[name] - value) <= 1.96 * entry.uncertainty[name],
    );
    return { entry, seconds, isRecovered, held };
  });
  const recovered = trials.filter(({ isRecovered }) => isRecovered).length;
  const held = trials.flatMap((trial) => trial.held);
  const coverage = sum(held.map(Number)) / held.length;
  return [
    {
      what: "200 random boards, model left out: recovered",
      target: "at least 199",
      measured: `${recovered}`,
      isMet: recovered >= 199,
    },
    atMost("misses that are called good", 0, [
      trials.filter(({ entry, isRecovered }) => !isRecovered && entry.verdict === "good").length,
    ]),
    {
      what: "95 % intervals that hold the truth",
      target: "92 to 98 %",
      measured: `${(100 * coverage).toFixed(1)} %`,
      isMet: coverage >= 0.92 && coverage <= 0.98,
    },
    atMost("median time for a board, in seconds", 1, [median(trials.map(({ seconds }) => seconds))]),
  ];
}

function boardInParts(): Finding[] {
  const parts = Object.entries({ near: [1, 3], far: [1, 4], generator: [1, 2], receptor: [3, 4] });
  const board = joinParts(parts.map(([part, ports]) => ({ network: load(`board7-${part}.s2p`), ports })));
  const { optimized, feeds = [] } = one(board, { cells: 7, feeds: "auto" });
  const errors = [60, 70, 50, 80].map((delay, port) => Math.abs(1e12 * feeds[port] - delay));
  return [
    atMost(
      "board7 in four parts, feeds fitted: own values",
      0.005,
      [worst(optimized, TABLE_2[1], isOwn)],
      formatPercent,
    ),
    atMost("mutual values", 0.03, [worst(optimized, TABLE_2[1], isMutual)], formatPercent),
    atMost("delays, in ps", 1, [Math.max(...errors)]),
  ];
}

function nearEndAlone(): Finding {
  const all = magnitudesOf(measured({ model: "coupled-crlh", values: TABLE_2[1] }, 3e-4));
  const trace = {
    ...all,
    assigned: true,
    s: all.s.map((value, i) => ((i % 32) >> 1 === indexOf(all, 0, 2, 0) / 2 ? value : Number.NaN)),
  };
  const { undetermined, verdict } = one(trace, { model: "coupled-crlh", start: TABLE_2[1] });
  return {
    what: "the magnitude of S31 of one noisy cell",
    target: "flagged",
    measured: `${undetermined.length} of 8 undetermined; ${verdict}`,
    isMet: undetermined.length > 0 && verdict !== "good",
  };
}

export function roundTrips(): Finding[] {
  return [...tables(), ...randomBoards(), ...boardInParts(), nearEndAlone()];
}
