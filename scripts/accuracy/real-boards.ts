/** Boards behind connectors and feeds, with loss. */
import { convert, type FittedCase, fit, simulate, type Values } from "../../src/index.js";
import { median, range, sum } from "../../src/network/numbers.js";
import { formatNumber, formatPercent } from "../../src/network/quantity.js";
import { benchBoard } from "../bench-boards.js";
import type { Finding } from "../targets.js";
import { TABLE_2 } from "../thesis/tables.js";
import { atMost, CRLH_BAND, isMutual, isOwn, load, one, PUBLIC, worst } from "./checks.js";

const REAL = { fixture: true, dispersive: true };
const BOARDS = 100;

/** The values of crlh-via's cell between its own planes, by the method of the openEMS tutorial that it comes from. */
const VIA: Values = { L_R: 4.149e-9, C_L: 0.991e-12, L_L: 1.946e-9, C_R: 2.09e-12 };

function exactBoard(): Finding[] {
  const { optimized } = one(load("bench-board7.s4p"), { cells: 7, ...REAL });
  return [
    atMost(
      "bench-board7, `--fixture --dispersive`: own values",
      0.005,
      [worst(optimized, TABLE_2[1], isOwn)],
      formatPercent,
    ),
    atMost("mutual values", 0.03, [worst(optimized, TABLE_2[1], isMutual)], formatPercent),
  ];
}

function scatteredBoards(): Finding[] {
  const trials = range(BOARDS).map((seed) => {
    const { network, cells, values } = benchBoard(seed, 0.01);
    return { entry: one(network, { cells, ...REAL }), values };
  });
  const each = trials.flatMap(({ entry, values }) =>
    Object.keys(values)
      .filter(isOwn)
      .map((name) => ({
        error: Math.abs(entry.optimized[name] / values[name] - 1),
        sigma: entry.uncertainty[name] / values[name],
      })),
  );
  const errors = trials.map(({ entry, values }) => worst(entry.optimized, values, isOwn));
  const covered = each.filter(({ error, sigma }) => error <= 2 * sigma).length / each.length;
  const good = errors.filter((_, k) => trials[k].entry.verdict === "good");
  return [
    atMost(`${BOARDS} boards with 1 % scatter: median of the worst own value`, 0.03, [median(errors)], formatPercent),
    { what: "own values within 2σ", target: "at least 90 %", measured: formatPercent(covered), isMet: covered >= 0.9 },
    atMost("median σ", 0.03, [median(each.map(({ sigma }) => sigma))], formatPercent),
    {
      what: "the worst own value of those called good",
      target: "none",
      measured: `${formatPercent(Math.max(0, ...good))}, of ${good.length}`,
    },
  ];
}

function delaysAlone(): Finding[] {
  const boards = [
    ...range(BOARDS).map((seed) => benchBoard(seed, 0.01)),
    { network: load("crlh-via-feeds.s2p"), cells: 1, values: VIA },
  ];
  const chains = boards.map(({ network, cells, values }) => {
    const fits: FittedCase[] = [one(network, { cells, feeds: "auto" })];
    for (let band = fits[0].validBand; band; band = fits[fits.length - 1].validBand)
      fits.push(one(network, { cells, feeds: "auto", band }));
    return fits.map(({ verdict, optimized }) => ({ verdict, error: worst(optimized, values, isOwn) }));
  });
  const wrong = chains.flat().filter(({ verdict, error }) => verdict === "good" && !(error <= 0.03));
  const worsened = chains.flatMap(([first, ...advised]) => advised.map(({ error }) => error - first.error));
  return [
    atMost("those and crlh-via-feeds with `--feeds auto` alone: good, and over 3 % off", 0, [wrong.length]),
    atMost(
      `what an advised band adds to the worst error (${worsened.length} advised)`,
      0.03,
      [Math.max(0, ...worsened)],
      formatPercent,
    ),
  ];
}

function prediction(): Finding {
  const boards = ["crlh-case2.s4p", "crlh-case2-2cells.s4p"].map((name) => load(name));
  const [cell] = fit(boards, { joint: true, cells: [1, 2], fixture: true, host: "distributed", band: CRLH_BAND }).cases;
  const { s, frequency } = convert(load("crlh-case2-7cells.s4p"), { band: CRLH_BAND });
  const predicted = simulate({ ...cell, cells: 7 }, { at: Array.from(frequency), withFixture: true });
  const rms = Math.sqrt((2 * sum(s.map((value, i) => (value - predicted.s[i]) ** 2))) / s.length);
  return atMost("full-wave boards of 1 and 2 cells, `--joint --fixture`, predict 7 cells: rms", 0.03, [rms]);
}

export function realBoards(): Finding[] {
  return [...exactBoard(), prediction(), ...scatteredBoards(), ...delaysAlone()];
}

export function measuredLines(): Finding[] {
  const lines = [100, 200].map((length) => load(`microstrip-fr4-${length}mm-anritsu.s2p`, PUBLIC));
  const { cases } = fit(lines, {
    joint: true,
    cells: [1, 2],
    model: "rh",
    host: "distributed",
    band: [5e7, 3e9],
    ...REAL,
  });
  const { L_R, C_R } = cases[0].optimized;
  const permittivity = L_R * C_R * (299_792_458 / 0.1) ** 2;
  return [
    atMost(
      "FR-4 microstrips of 100 and 200 mm, fitted jointly: rms",
      0.01,
      cases.map(({ rms }) => rms),
    ),
    {
      what: "ε_eff from L_R·C_R",
      target: "3.33 ± 0.06",
      measured: formatNumber(permittivity),
      isMet: Math.abs(permittivity - 3.33) <= 0.06,
    },
  ];
}
