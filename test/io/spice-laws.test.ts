import fc from "fast-check";
import { expect, test } from "vitest";
import { DIELECTRIC, DISPERSIVE_INDUCTOR, SKIN } from "../../src/circuit/elements.js";
import { simulate } from "../../src/index.js";
import { blockText } from "../../src/io/spice/deck.js";
import { laddersFor, lawCards } from "../../src/io/spice/laws.js";
import { entry } from "../helpers.js";

/** The impedance of one element's cards, at 25 frequencies from `low` to `top`. */
function impedances(law, values, [low, top], sections) {
  const cards = lawCards(law, `${law.symbol}1`, ["p1", "0"], ["a/2+a/2", "b"], laddersFor([low, top], 1e9, sections));
  const params = [
    ["a", String(values[0])],
    ["b", String(values[1] ?? 1)],
  ];
  const netlist = `*\n${blockText({ name: "cellfit", pins: ["p1"], params, cards })}`;
  const at = Array.from({ length: 25 }, (_, k) => low * (top / low) ** (k / 24));
  const network = simulate({ model: "one.cir", netlist, values: {} }, { at });
  return at.map((f, k) => {
    const [re, im] = entry(network, k, 1, 1);
    const scale = 50 / ((1 - re) ** 2 + im ** 2);
    return { x: f / 1e9, omega: 2 * Math.PI * f, re: scale * (1 - re * re - im * im), im: scale * 2 * im };
  });
}

const BAND = [5e7, 3e9];

test.each([
  [3, 0.15],
  [5, 0.015],
  [8, 6e-4],
])("%i sections give the skin and the dielectric within %f of their loss", (sections, bound) => {
  for (const { x, re, im } of impedances(SKIN, [0.4], BAND, sections))
    expect(Math.hypot(re / (0.4 * x ** 0.5) - 1, im / (0.4 * x ** 0.5) - 1) / Math.SQRT2).toBeLessThan(bound);
  for (const { x, omega, re, im } of impedances(DIELECTRIC, [2e-12, 0.02], BAND, sections)) {
    const scale = (re * re + im * im) * omega * 2e-12;
    const gap = Math.hypot(re / scale - 0.02, -im / scale - (1 - (2 / Math.PI) * 0.02 * Math.log(x)));
    expect(gap / 0.02).toBeLessThan(bound);
  }
});

test("a dispersive inductor is off by a sixteenth of the square of its rise", () => {
  for (const { x, omega, im } of impedances(DISPERSIVE_INDUCTOR, [5e-9, 0.003], BAND, 1))
    expect(Math.abs(im - omega * 5e-9 * (1 + 0.003 * x * x))).toBeLessThan((2 * Math.PI * 15 * 0.027 ** 2) / 16);
});

test("every ladder is positive, in any band", () => {
  const bands = fc.tuple(fc.integer({ min: 0, max: 999 }), fc.integer({ min: 3, max: 12 }));
  fc.assert(
    fc.property(bands, fc.integer({ min: 1, max: 16 }), ([part, decade], sections) => {
      const { skin, dielectric } = laddersFor([(part / 1000) ** 3 * 10 ** decade, 10 ** decade], 1e9, sections);
      const all = [...skin, ...dielectric.pairs].flatMap(Object.values);
      expect(all.filter((value) => value > 0 && value < Infinity)).toHaveLength(4 * sections);
    }),
    { seed: 1, numRuns: 40 },
  );
});
