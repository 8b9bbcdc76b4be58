import { expect, test } from "vitest";
import { scalesOf } from "../../src/report/scales.js";
import { warningLines } from "../../src/report/warnings.js";

const warned = (name, ...pairs) => ({ name, warnings: pairs.map(([code, message]) => ({ code, message })) });

test("warnings that differ in a figure become one, and what matters comes first", () => {
  const cases = [
    warned("a", ["not-passive", "S21 is 1.8 % high."], ["valid-band", "Fit with --band 1GHz:2GHz."]),
    warned("b", ["not-passive", "S21 is 12 % high."], ["valid-band", "Fit with --band 1GHz:3GHz."]),
    warned("c", ["not-passive", "S31 is 2 % high."], ["try-auto", "Try it."]),
  ];
  expect(warningLines(cases)).toEqual([
    "c: Try it.",
    "a: Fit with --band 1GHz:2GHz. Likewise, with other figures: b.",
    "a, b: S21 is 1.8–12 % high.",
    "c: S31 is 2 % high.",
  ]);
});

test("one case's like warnings stay apart", () => {
  expect(warningLines([warned("a", ["x", "At 1 GHz."], ["x", "At 2 GHz."])])).toEqual(["At 1 GHz.", "At 2 GHz."]);
});

test("a row's unit suits its own values", () => {
  const units = { C_L: "F", C_R: "F", L_R: "H", L_L: "H" };
  const values = { C_L: 3e-4, C_R: 2e-12, L_R: 4e-9, L_L: 5e-3 };
  const scales = scalesOf([{ units, values, undetermined: ["C_L", "L_L"] }]);
  expect(Object.fromEntries([...scales].map(([name, { unit }]) => [name, unit]))).toEqual({
    L_R: "nH",
    C_L: "mF",
    L_L: "mH",
    C_R: "pF",
  });
});
