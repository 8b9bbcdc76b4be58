/** npm run accuracy [-- FOLDER]: the figures of docs/accuracy.md. FOLDER holds the public files that the page names. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  type Band,
  type FitOptions,
  type FittedCase,
  fit,
  joinParts,
  type Network,
  read,
  type Values,
} from "../src/index.js";
import { indexOf, magnitudesOf } from "../src/network/network.js";
import { median, range, sum } from "../src/network/numbers.js";
import { formatNumber, formatPercent } from "../src/network/quantity.js";
import { measured, randomBoard } from "./random-boards.js";
import { type Finding, printFindings } from "./targets.js";
import { TABLE_2, TABLE_3 } from "./thesis/tables.js";

const PUBLIC = process.argv[2] ?? "../shared/data/public";
const CRLH_BAND: Band = [3e8, 2.5e9];
const CSRR_BAND: Band = [5e8, 2e9];

const load = (name: string, folder = "data/s2p"): Network => read(readFileSync(join(folder, name)), { name })[0];
const one = (network: Network, options: FitOptions = {}): FittedCase => fit(network, options).cases[0];

function atMost(
  what: string,
  most: number,
  found: number[],
  shown = (value: number) => formatNumber(value, 2),
): Finding {
  return {
    what,
    target: `at most ${shown(most)}`,
    measured: found.map(shown).join(", "),
    isMet: found.every((value) => value <= most),
  };
}

/** The largest relative error among the wanted values. */
function worst(found: Values | null, wanted: Values, counts = (_: string) => true): number {
  return Math.max(
    ...Object.keys(wanted)
      .filter(counts)
      .map((name) => Math.abs((found?.[name] ?? Number.NaN) / wanted[name] - 1)),
  );
}

const isMutual = (name: string): boolean => name.endsWith("_GR");
const isOwn = (name: string): boolean => !isMutual(name);
const pick = (values: Values, ...names: string[]): Values =>
  Object.fromEntries(names.map((name) => [name, values[name]]));

function roundTrips(): Finding[] {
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

function fullWave(): Finding[] {
  const cells = [1, 2, 3].map((k) => load(`crlh-case${k}.s4p`));
  const [lumped, spread] = (["lumped", "distributed"] as const).map(
    (host) => fit(cells, { band: CRLH_BAND, host }).cases,
  );
  const board = one(load("crlh-case2-7cells.s4p"), { band: CRLH_BAND, host: "distributed", cells: 7 });
  const ring = (host: FitOptions["host"]): number[] => [one(load("csrr.s4p"), { band: CSRR_BAND, host }).rms];
  return [
    atMost(
      "crlh-case1…3, 0.3–2.5 GHz, lumped: rms",
      0.05,
      lumped.map(({ rms }) => rms),
    ),
    atMost(
      "distributed: rms",
      0.008,
      spread.map(({ rms }) => rms),
    ),
    atMost(
      "near end, in dB rms",
      1.3,
      spread.map(({ errors }) => errors.nearEndDb ?? Number.NaN),
    ),
    atMost(
      "L_R, C_L and C_R of case 1 against case 2",
      0.02,
      [worst(spread[0].optimized, pick(spread[1].optimized, "L_R", "C_L", "C_R"))],
      formatPercent,
    ),
    atMost("crlh-case2-7cells, distributed: rms", 0.035, [board.rms]),
    atMost(
      "L_L and C_L against the single cell's",
      0.05,
      [worst(board.optimized, pick(spread[1].optimized, "L_L", "C_L"))],
      formatPercent,
    ),
    atMost("csrr, 0.5–2 GHz, lumped: rms", 0.04, ring("lumped")),
    atMost("distributed: rms", 0.018, ring("distributed")),
  ];
}

function published(): Finding[] {
  const against = (what: string, most: number, file: string, options: FitOptions, wanted: Values): Finding =>
    atMost(what, most, [worst(one(load(file, PUBLIC), options).optimized, wanted)], formatPercent);
  const netlist = "* series\n.param L=72n C=23.3p\n.subckt lc in out\nL1 in m {L}\nC1 m out {C}\n.ends\n";
  return [
    against(
      "a π band-pass filter against its designer's values",
      1e-3,
      "lc-bandpass-pi-crlh-topology-designer.s2p",
      { model: "crlh", cell: "pi" },
      { L_R: 43.636e-9, C_L: 2.419e-12, L_L: 2.077e-9, C_R: 50.812e-12 },
    ),
    against(
      "a series LC, from a netlist a factor of 3 off",
      1e-3,
      "lc-series-24nh-70pf-designer.s2p",
      { netlist },
      { L: 24e-9, C: 70e-12 },
    ),
    against(
      "a coupled microstrip against Cadence PowerSI's values",
      5e-3,
      "coupled-microstrip-500mil-polar.s4p",
      { model: "coupled-rh", host: "distributed", loss: true, band: [7.5e8, 1.25e9] },
      { L_G: 5.30985e-9, L_GR: 1.96723e-9, C_G: 0.76169e-12, C_GR: 0.256309e-12 },
    ),
  ];
}

printFindings("Round trips on simulated circuits", [
  ...roundTrips(),
  ...randomBoards(),
  ...boardInParts(),
  nearEndAlone(),
]);
printFindings("Full-wave simulations", fullWave());
if (existsSync(PUBLIC)) printFindings("Published values", published());
else console.log(`The published values are left out, since there is no folder ${PUBLIC}.`);
