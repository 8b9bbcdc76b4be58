/** `--auto` and nothing else. */
import { formOf } from "../../src/circuit/form.js";
import { MODEL_NAMES } from "../../src/circuit/models/catalogue.js";
import type { Band, FittedCase } from "../../src/index.js";
import { median, range } from "../../src/network/numbers.js";
import { counted, formatBand, formatNumber, formatPercent } from "../../src/network/quantity.js";
import { benchBoard } from "../bench-boards.js";
import { noisyCell } from "../random-cells.js";
import type { Finding } from "../targets.js";
import { atMost, isOwn, load, one, worst } from "./checks.js";

interface Wanted {
  model: string;
  cells?: number;
  isGood?: boolean;
  rms?: number;
  band?: Band;
}

const CRLH: Wanted = { model: "coupled-crlh", band: [9e8, 2.3e9] };
const ONE_CRLH: Wanted = { ...CRLH, isGood: true, rms: 0.01 };

export const LAYOUTS: Record<string, Wanted> = {
  "crlh-case1.s4p": ONE_CRLH,
  "crlh-case2.s4p": ONE_CRLH,
  "crlh-case3.s4p": ONE_CRLH,
  "crlh-case2-2cells.s4p": { ...CRLH, cells: 2, rms: 0.015 },
  "crlh-case2-7cells.s4p": { ...CRLH, cells: 7, rms: 0.035 },
  "csrr.s4p": { model: "coupled-csrr", rms: 0.025, band: [9e8, 2e9] },
  "rh-s5.s4p": { model: "coupled-rh" },
  "crlh-pair.s4p": { model: "crlh+crlh" },
  "crlh-via.s2p": { model: "crlh" },
  "dgs.s2p": { model: "dgs" },
  "csrr-gapless.s2p": { model: "csrr-gapless" },
};

export function tryLayout(name: string): Finding {
  const { model, cells = 1, isGood, rms = Infinity, band = [Infinity, 0] } = LAYOUTS[name];
  const entry = one(load(name), { auto: true });
  const isTrusted = isGood ? entry.verdict === "good" : entry.verdict !== "poor";
  const holdsBand = entry.band[0] <= band[0] && entry.band[1] >= band[1];
  return {
    what: name,
    target: `${model}, ${counted(cells, "cell")}, ${isGood ? "good" : "not poor"}`,
    measured: `${entry.model}, ${counted(entry.cells, "cell")}, ${entry.verdict}, rms ${formatNumber(entry.rms, 2)}, ${formatBand(entry.band)}`,
    isMet: entry.model === model && entry.cells === cells && isTrusted && entry.rms <= rms && holdsBand,
  };
}

const REPEATS = 10;

function ownNames(): Finding {
  const right = range(REPEATS * MODEL_NAMES.length).filter((k) => {
    const { model, cell, host } = formOf({ model: MODEL_NAMES[k % MODEL_NAMES.length] });
    const entry = one(noisyCell({ model, cell, host, seed: k + 1 }).network, { auto: true });
    return entry.model === model && entry.cells === 1;
  });
  const all = REPEATS * MODEL_NAMES.length;
  const what = `${all} noisy cells of the catalogue: their own name`;
  return { what, target: "all", measured: `${right.length}`, isMet: right.length === all };
}

export function automatic(): Finding[] {
  return [...Object.keys(LAYOUTS).map(tryLayout), ownNames()];
}

const BOARDS = 50;

export function automaticBoards(): Finding[] {
  const trials = range(BOARDS).map((seed): { entry: FittedCase; error: number } => {
    const { network, cells, values } = benchBoard(seed, 0.005);
    const entry = one(network, { auto: true });
    return { entry, error: entry.cells === cells ? worst(entry.optimized, values, isOwn) : Infinity };
  });
  const misses = trials.filter(({ error }) => !(error <= 0.04));
  return [
    atMost(`${BOARDS} boards with 0.5 % scatter: a wrong count, or an own value over 4 % off`, 2, [misses.length]),
    atMost("of those, called good", 0, [misses.filter(({ entry }) => entry.verdict === "good").length]),
    {
      what: "the worst own value",
      target: "none",
      measured: `${formatPercent(median(trials.map(({ error }) => error)))} at the median, ${formatPercent(Math.max(...trials.map(({ error }) => error)))} at most`,
    },
  ];
}
