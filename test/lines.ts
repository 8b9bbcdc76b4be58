/** Lines under names that no code in src/ knows, to show that a description is all that a line needs. */
import { C, inParallel, inSeries, L } from "../src/circuit/elements.js";

const tank = (n) => inParallel(L(`L_${n}`), C(`C_${n}`));
const trap = (n) => inSeries(L(`L_${n}`), C(`C_${n}`));

/** In nH and pF. */
const line = (series, shunt, typical, host?) => ({
  series,
  shunt,
  typical: Object.fromEntries(
    Object.entries(typical).map(([name, value]) => [name, value * (name[0] === "L" ? 1e-9 : 1e-12)]),
  ),
  host,
});

export const LINES = {
  "dual-crlh": line([tank(1)], [trap(2)], { L_1: 4, C_1: 2.6, L_2: 5, C_2: 1.7 }),
  "extended-crlh": line([L("L_a"), C("C_a"), tank(1)], [L("L_b"), C("C_b"), trap(2)], {
    ...{ L_a: 6, C_a: 2.2, L_1: 2, C_1: 6 },
    ...{ L_b: 5, C_b: 2.5, L_2: 14, C_2: 0.8 },
  }),
  "csrr-gapless": line([L("L_a")], [inSeries(C("C_b"), tank(1))], { L_a: 5, C_b: 2, L_1: 2, C_1: 3.5 }),
  "csrr-stub": line([L("L_a"), C("C_a")], [L("L_b"), inSeries(C("C_b"), tank(1))], {
    ...{ L_a: 5, C_a: 1.3 },
    ...{ L_b: 6, C_b: 4, L_1: 2, C_1: 3 },
  }),
  srr: line([L("L_a"), tank(1)], [C("C_b")], { L_a: 4, L_1: 1, C_1: 9, C_b: 1.8 }),
  "srr-lh": line([L("L_a"), tank(1)], [L("L_b"), C("C_b")], { L_a: 4, L_1: 1.5, C_1: 9, L_b: 2.5, C_b: 1.8 }),
  osrr: line([L("L_a"), C("C_a")], [C("C_b")], { L_a: 8, C_a: 1.5, C_b: 1 }),
  ocsrr: line([L("L_a")], [L("L_b"), C("C_b")], { L_a: 2, L_b: 3, C_b: 4 }),
  dgs: line(
    [L("L_a"), tank(1)],
    [C("C_b")],
    { L_a: 4, L_1: 2.8, C_1: 2.2, C_b: 1.6 },
    { spread: ["L_a", "C_b"], half: ["line", "series"] },
  ),
  "twin traps": line([L("L_a")], [C("C_b"), trap(1), trap(2)], {
    ...{ L_a: 3, C_b: 1 },
    ...{ L_1: 16, C_1: 1.2, L_2: 9, C_2: 0.6 },
  }),
};
