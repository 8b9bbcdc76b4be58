import { resolve } from "node:path";
import { expect, test } from "vitest";
import { dispersion } from "../../src/index.js";
import { crop } from "../../src/network/network.js";
import { cellfit, expectWithin, open } from "../helpers.js";

const path = (name) => resolve("../shared/data/public", name);
const ON_CHIP = path("on-chip-line-880um.s2p");
/** What the file's author gives at 100.1 GHz. */
const PUBLISHED = { inductance: 310.8e-9, capacitance: 130.7e-12 };
const valuesIn = ({ cases: [{ medium }] }) => ({
  inductance: medium.inductance[0],
  capacitance: medium.capacitance[0],
});

test("an on-chip line gives its author's inductance and capacitance", () => {
  const { stdout } = cellfit(["dispersion", ON_CHIP, "--length", "880um", "--at", "100.1GHz", "--format", "json"]);
  expectWithin(valuesIn(JSON.parse(stdout)), PUBLISHED, 0.01);
});

test("the same, from a sweep that starts beyond half a wave", () => {
  const late = crop(open(ON_CHIP), [95e9, 110e9]);
  expectWithin(valuesIn(dispersion(late, { length: 880e-6, at: [100.1e9] })), PUBLISHED, 0.01);
});

test("a measured line has one permittivity, wherever its sweep starts", () => {
  const data = open(path("microstrip-fr4-200mm-anritsu.s2p"));
  const [whole, late] = [data, crop(data, [2e9, 5e9])].map(
    (network) => dispersion(network, { length: 0.2, at: [3e9] }).cases[0].medium.effectivePermittivity[0],
  );
  expect(late).toBeCloseTo(whole, 9);
  expect(whole).toBeGreaterThan(3.3);
  expect(whole).toBeLessThan(4);
});
