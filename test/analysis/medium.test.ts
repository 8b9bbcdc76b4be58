import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { dispersion, report, simulate, tabulate } from "../../src/index.js";
import { Complex, ONE } from "../../src/network/complex.js";
import { linspace } from "../../src/network/numbers.js";
import { codes, factor, valuesFor } from "../helpers.js";

const [LIGHT, VACUUM] = [299792458, 376.730313];
const pointOf = ({ re, im }, k) => new Complex(re[k], im[k]);
const worst = ({ frequency }, errorAt) => Math.max(...frequency.map(errorAt));
const off = (curve, k, truth) => pointOf(curve, k).minus(truth).abs() / truth.abs();

/** Fresnel's reflection at each face, and the sum of the echoes between them. `at` gives Z_0 and γ·length. */
function slab([low, high], points, z0, at) {
  const frequency = linspace(low, high, points);
  const s = new Float64Array(8 * points);
  frequency.forEach((f, k) => {
    const [z, gamma] = at(f);
    const [r, p] = [z.minus(new Complex(z0)).over(z.plus(new Complex(z0))), gamma.scaled(-1).exp()];
    const echoes = ONE.minus(r.times(r).times(p).times(p));
    const s11 = r.times(ONE.minus(p.times(p))).over(echoes);
    const s21 = p.times(ONE.minus(r.times(r))).over(echoes);
    for (const [i, entry] of [s11, s21, s21, s11].entries()) entry.store(s, 8 * k + 2 * i);
  });
  return { name: "slab", ports: 2, frequency, s, z0: [z0, z0], warnings: [] };
}

function line({ R, L, G, C }, length, band, points = 201) {
  return slab(band, points, 50, (f) => {
    const [z, y] = [new Complex(R, 2 * Math.PI * f * L).sqrt(), new Complex(G, 2 * Math.PI * f * C).sqrt()];
    return [z.over(y), z.times(y).scaled(length)];
  });
}

const drude = (f) => ONE.minus(new Complex(12e9 ** 2).over(new Complex(f * f, -f * 2e8)));
const lorentz = (f) => ONE.plus(new Complex(0.4 * f * f).over(new Complex(8e9 ** 2 - f * f, f * 3e8)));
const material = (epsilon, mu, length, band, points = 601) =>
  slab(band, points, VACUUM, (f) => {
    const [e, m] = [epsilon(f).sqrt(), mu(f).sqrt()];
    return [m.over(e).scaled(VACUUM), e.times(m).times(new Complex(0, (2 * Math.PI * f * length) / LIGHT))];
  });

const FR4 = { R: 20, L: 300e-9, G: 5e-3, C: 120e-12 };

test("a lossy line gives its R, L, G and C, however many turns lie below its sweep", () => {
  const starts = fc.constantFrom(1e7, 1e9, 4e9, 6e9);
  fc.assert(
    fc.property(factor(2), factor(2), factor(4), starts, (a, b, c, low) => {
      const [own, length] = [{ ...FR4, L: a * FR4.L, C: b * FR4.C }, 0.05 * c];
      const [found] = dispersion(line(own, length, [low, 1e10]), { length }).cases;
      const { resistance, inductance, conductance, capacitance, impedance, effectivePermittivity } = found.medium;
      for (const [key, curve] of Object.entries({ R: resistance, L: inductance, G: conductance, C: capacitance }))
        expect(
          worst(found, (_, k) => Math.abs(curve[k] / own[key] - 1)),
          key,
        ).toBeLessThan(1e-6);
      expect(impedance.re.at(-1) / Math.sqrt(own.L / own.C)).toBeCloseTo(1, 4);
      expect(effectivePermittivity.at(-1) / (own.L * own.C * LIGHT ** 2)).toBeCloseTo(1, 4);
      expect(found.branchInDoubt).toBeUndefined();
      expect(found.bands.map(({ kind }) => kind)).toEqual(["right-handed"]);
    }),
    { numRuns: 30 },
  );
});

test.each([1, 5])("a noisy line of %i cells keeps its branch, also in a narrow band", (cells) => {
  const data = withNoise(line(FR4, 0.1, [1e6, 1e10]), 3e-3, 1);
  const [found] = dispersion(data, { length: 0.1 / cells, cells, band: [cells > 1 ? 5e9 : 9.5e9, 1e10] }).cases;
  expect(found.medium.effectivePermittivity.at(-1)).toBeCloseTo(FR4.L * FR4.C * LIGHT ** 2, 2);
  expect([found.branchInDoubt, found.reverseBlochImpedance]).toEqual([undefined, undefined]);
});

test("a Drude and Lorentz slab gives its ε and µ, and a negative index where both are negative", () => {
  fc.assert(
    fc.property(factor(3), fc.constantFrom(2e9, 7e9, 8.6e9, 13e9), (share, low) => {
      const length = 6e-3 * share;
      const [found] = dispersion(material(drude, lorentz, length, [low, 2e10]), { length }).cases;
      const { permittivity, permeability, index, relativeImpedance, z0 } = found.medium;
      expect(z0).toBe(VACUUM);
      expect(worst(found, (f, k) => off(permittivity, k, drude(f)))).toBeLessThan(1e-6);
      expect(worst(found, (f, k) => off(permeability, k, lorentz(f)))).toBeLessThan(1e-6);
      expect(worst(found, (f, k) => off(index, k, drude(f).sqrt().times(lorentz(f).sqrt())))).toBeLessThan(1e-6);
      expect(Math.min(...relativeImpedance.re)).toBeGreaterThan(0);
      const left = found.bands.filter(({ kind }) => kind === "left-handed");
      expect(left.map(({ to }) => Math.round(to / 1e9))).toEqual(low < 1e10 ? [10] : []);
    }),
    { numRuns: 30 },
  );
});

test("a thick resonant slab is right, or says that its branch is in doubt", () => {
  const epsilon = () => new Complex(4, -0.01);
  fc.assert(
    fc.property(factor(4), fc.integer({ min: 1, max: 15 }), fc.constantFrom(41, 401), (share, low, points) => {
      const length = 0.015 * share;
      const [found] = dispersion(material(epsilon, lorentz, length, [low * 1e9, 16e9], points), { length }).cases;
      const sure = found.branchInDoubt?.[0] ?? Infinity;
      expect(worst(found, (f, k) => (f < sure ? off(found.medium.permittivity, k, epsilon()) : 0))).toBeLessThan(1e-3);
    }),
    { numRuns: 60 },
  );
});

test.each([
  ["a narrow sweep", [9.5e9, 1e10], 51],
  ["a coarse sweep", [1e7, 1e10], 9],
])("%s of a long line is flagged", (_, band, points) => {
  const result = dispersion(line(FR4, 0.1, band, points), { length: 0.1 });
  expect(codes(result.cases[0])).toContain("branch-uncertain");
  expect(result.cases[0].branchInDoubt[1]).toBe(1e10);
  expect(tabulate(result, { format: "csv" })).toMatch(/,branchInDoubt\n.*,1\n$/s);
});

test("a short L cell has its own elements for each metre, whichever way it faces", () => {
  for (const reversed of [false, true]) {
    const circuit = { model: "rh", cell: "l", reversed, values: { L_R: 3e-9, C_R: 1e-12 } };
    const { inductance, capacitance, impedance } = dispersion(circuit, { at: [1e7], length: 0.01 }).cases[0].medium;
    expect(inductance[0] / 3e-7).toBeCloseTo(1, 5);
    expect(capacitance[0] / 1e-10).toBeCloseTo(1, 5);
    expect(impedance.re[0]).toBeCloseTo(Math.sqrt(3000), 6);
  }
});

test("z0 trades ε against µ, and needs a length", () => {
  const data = line(FR4, 0.01, [1e9, 2e9], 11);
  const [usual, doubled] = [undefined, 100].map((z0) => dispersion(data, { length: 0.01, z0 }).cases[0].medium);
  expect(doubled.permittivity.re[0] / usual.permittivity.re[0]).toBeCloseTo(2, 12);
  expect(doubled.permeability.re[0] / usual.permeability.re[0]).toBeCloseTo(0.5, 12);
  expect(doubled.index).toEqual(usual.index);
  expect(() => dispersion(data, { z0: 377 })).toThrow("--length");
  expect(() => dispersion(data, { z0: 0, length: 1 })).toThrow("--z0");
  const circuit = { model: "crlh", values: valuesFor("crlh") };
  const beside = dispersion([circuit, simulate(circuit, { z0: 75, points: 11 })], { length: 0.01, points: 11 });
  expect(beside.cases.map(({ medium }) => medium.z0)).toEqual([75, 75]);
});

test("every format has the line and the material", () => {
  const result = dispersion(line(FR4, 0.01, [1e9, 2e9], 11), { length: 0.01 });
  for (const text of [...["text", "markdown", "latex"].map((format) => tabulate(result, { format })), report(result)])
    expect(text).toMatch(/L \(nH\/m\).*300\.0.*120\.0.*as a material/s);
  const [head, row] = tabulate(result, { format: "csv" })
    .split("\n")
    .map((text) => text.split(","));
  expect(Number(row[head.indexOf("resistance")])).toBeCloseTo(20, 6);
  expect(head.at(-1)).toBe("permeability_im");
  expect(report(result)).toContain("Refractive index");
});
