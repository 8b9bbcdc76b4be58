/** `tune` on a large sweep, against the fits that it cannot do without. */
import { fit, tune } from "../../src/index.js";
import { range, seededRandom, sum } from "../../src/network/numbers.js";
import { measured } from "../random-boards.js";
import type { Finding } from "../targets.js";

const CASES = 1000;
const FORM = { model: "crlh", host: "distributed" } as const;

/** Five dimensions, with laws of each kind that `tune` knows. */
function caseOf(seed: number) {
  const random = seededRandom(Math.imul(seed, 7919));
  const [m, g, w, h, d] = [
    [2, 11],
    [0.2, 0.3],
    [3, 5],
    [1, 2],
    [0.3, 0.8],
  ].map(([low, high]) => low + (high - low) * random());
  const values = {
    L_R: 14e-9 * h ** 0.5 * w ** -0.7,
    C_L: (0.15 / g + 0.08 * w) * 1e-12,
    L_L: (0.4 + 0.5 * m + 0.01 * m * m + (0.1 * h) / d) * 1e-9,
    C_R: (1 + (0.5 * w) / h) * 1e-12,
  };
  return { ...measured({ ...FORM, values }, 3e-4, seed), name: `case${seed}`, variables: { m, g, w, h, d } };
}

export function tuning(): Finding[] {
  const networks = range(CASES).map(caseOf);
  const options = {
    fit: FORM,
    target: { balanced: true, f_0: 2.1e9 },
    limit: { f_0: [2.05e9, 2.15e9] as [number, number], imbalance: 0.03 },
    tolerance: { m: 0.1, g: 0.01, w: 0.02, h: 0.02, d: 0.02 },
  };
  // The first run only warms up the fit, for both sides.
  const [, fitting, whole] = [
    () => fit(networks.slice(0, 100), FORM),
    () => fit(networks, FORM),
    () => tune(networks, options),
  ].map((work) => {
    const before = process.cpuUsage();
    work();
    return sum(Object.values(process.cpuUsage(before))) / 1e6;
  });
  return [
    {
      what: "tune, with its fits, on 1,000 cases in 5 dimensions and 10,000 boards, against the fits alone",
      target: "at most 2 times",
      measured: `${(whole / fitting).toFixed(2)} times (${whole.toFixed(1)} s; the fits ${fitting.toFixed(1)} s)`,
      isMet: whole <= 2 * fitting,
    },
  ];
}
