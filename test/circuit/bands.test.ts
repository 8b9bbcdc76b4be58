import fc from "fast-check";
import { expect, test } from "vitest";
import { lineFrequencies, passBands } from "../../src/circuit/bands.js";
import { plainCell } from "../../src/circuit/cell.js";
import { receptorOf } from "../../src/circuit/models/catalogue.js";
import { expectWithin, near } from "../helpers.js";
import { LINES } from "../lines.js";

const resonance = (l, c) => 1 / (2 * Math.PI * Math.sqrt(l * c));

/** The two frequencies whose ω² solves a·x² − b·x + c = 0. */
const edges = (a, b, c) =>
  [-1, 1].map((sign) => Math.sqrt((b + sign * Math.sqrt(b * b - 4 * a * c)) / (2 * a)) / (2 * Math.PI));

/** Thesis chapter 2 and section 5.3. */
const CLOSED_FORMS = {
  rh: ({ L_R, C_R }) => ({ f_CR: 2 * resonance(L_R, C_R) }),
  lh: ({ L_L, C_L }) => ({ f_CL: resonance(L_L, C_L) / 2 }),
  crlh({ L_R, C_L, L_L, C_R }) {
    const [f_se, f_sh] = [resonance(L_R, C_L), resonance(L_L, C_R)];
    const [f_CL, f_CR] = edges(L_R * C_L * L_L * C_R, L_R * C_L + L_L * C_R + 4 * L_L * C_L, 1);
    return { f_CL, f_CL_LH: resonance(L_L, C_L) / 2, f_0: Math.sqrt(f_se * f_sh), f_se, f_sh, f_CR };
  },
  csrr({ L_R, C_L, L_L, C_R, C_c }) {
    const [f_c, f_H, ratio] = [resonance(L_R, C_L), resonance(L_L, C_R), (4 * C_L) / C_c];
    const [f_L, f_CR] = edges(L_R * C_L * L_L * C_R, L_R * C_L + L_L * C_R + ratio * L_L * (C_R + C_c), 1 + ratio);
    const f_L_LH = resonance(L_L, C_R + 4 / (1 / C_L + 4 / C_c));
    return { f_z: resonance(L_L, C_R + C_c), f_L, f_L_LH, f_H, f_0: Math.sqrt(f_c * f_H), f_c, f_CR };
  },
};

test.each(Object.entries(CLOSED_FORMS))("the band frequencies of %s are the thesis's closed forms", (model, closed) => {
  const line = receptorOf(model);
  fc.assert(
    fc.property(near(line.typical), (values) => {
      const found = lineFrequencies(line, "lumped", values);
      expect(Object.keys(found)).toEqual(Object.keys(closed(values)));
      expectWithin(found, closed(values), 1e-12);
    }),
  );
});

test("a dual CRLH line is right-handed below its gap and left-handed above, and gets the usual names", () => {
  const line = LINES["dual-crlh"];
  const { L_1, C_1, L_2, C_2 } = line.typical;
  const [f_CR, f_CL] = edges(L_1 * C_1 * L_2 * C_2, L_1 * C_1 + L_2 * C_2 + (L_1 * C_2) / 4, 1);
  const found = lineFrequencies(line, "lumped", line.typical);
  expect(Object.keys(found)).toEqual(["f_z1", "f_z2", "f_CL", "f_CR"]);
  expectWithin(found, { f_z1: resonance(L_1, C_1), f_z2: resonance(L_2, C_2), f_CL, f_CR }, 1e-12);
  expect(passBands(plainCell([line]), line.typical)).toEqual([
    { kind: "right-handed", from: 0, to: found.f_CR },
    { kind: "left-handed", from: found.f_CL, to: null },
  ]);
});

test("a value that is not positive leaves no bands", () => {
  const line = receptorOf("crlh");
  expect(passBands(plainCell([line]), { ...line.typical, L_L: -1e-9 })).toEqual([]);
});
