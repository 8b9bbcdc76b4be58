/** Full-wave simulations, which no equivalent circuit went into. */
import { type FitOptions, fit } from "../../src/index.js";
import { formatPercent } from "../../src/network/quantity.js";
import type { Finding } from "../targets.js";
import { atMost, CRLH_BAND, CSRR_BAND, deepestNotch, load, one, pick, worst } from "./checks.js";

/** The file of this model's name, fitted with no other option. */
function notch(model: string, most: number): Finding[] {
  const data = load(`${model}.s2p`);
  const { rms, host, frequencies } = one(data, { model });
  return [
    atMost(`${model}, which takes a ${host} host: rms`, most, [rms]),
    atMost("its zero against the data's", 0.01, [worst(frequencies, { f_z: deepestNotch(data) })], formatPercent),
  ];
}

export function fullWave(): Finding[] {
  const cells = [1, 2, 3].map((k) => load(`crlh-case${k}.s4p`));
  const [lumped, spread] = (["lumped", "distributed"] as const).map(
    (host) => fit(cells, { band: CRLH_BAND, host }).cases,
  );
  const board = one(load("crlh-case2-7cells.s4p"), { band: CRLH_BAND, host: "distributed", cells: 7 });
  const pair = one(load("crlh-pair.s4p"), { band: CRLH_BAND, host: "distributed", model: "crlh+crlh" });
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
    atMost("crlh-pair, crlh+crlh, distributed: rms", 0.008, [pair.rms]),
    atMost(
      "L_R, C_L and L_L against case 2's",
      0.01,
      [worst(pair.optimized, pick(spread[1].optimized, "L_R", "C_L", "L_L"))],
      formatPercent,
    ),
    atMost("csrr, 0.5–2 GHz, lumped: rms", 0.04, ring("lumped")),
    atMost("distributed: rms", 0.018, ring("distributed")),
    ...notch("dgs", 0.03),
    ...notch("csrr-gapless", 0.04),
  ];
}
