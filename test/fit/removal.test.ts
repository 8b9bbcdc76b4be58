import fc from "fast-check";
import { expect, test } from "vitest";
import { lineFrequencies } from "../../src/circuit/bands.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { harmToLine } from "../../src/circuit/present.js";
import { dispersion, fit, readResult, simulate } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { writeNetlist } from "../../src/io/spice/write.js";
import { sectionsOf } from "../../src/report/drawings.js";
import { fitTables } from "../../src/report/fit-tables.js";
import { largestGap } from "../helpers.js";

const BAND = [0.3e9, 3e9];
const SWEEP = { band: BAND, points: 61 };
const AT = { at: [0, 0.4e9, 1.1e9, 2.9e9] };
const { L_R, C_L, L_L, C_R } = LINES.crlh.typical;
const exported = (spec, band?) => writeNetlist(buildCircuit(spec), band, []);
const readBack = (netlist, sweep) => simulate({ model: "back.cir", netlist, values: {} }, sweep);

test.each([
  ["crlh", { C_L: Infinity, L_L: Infinity }, "rh", { L_R, C_R }, "distributed"],
  ["crlh", { C_L: Infinity, L_L: Infinity }, "rh", { L_R, C_R }, "lumped"],
  ["crlh", { L_R: 0, C_R: 0 }, "lh", { C_L, L_L }, "lumped"],
  ["crlh", { C_L: Infinity }, "ocsrr", LINES.ocsrr.typical, "lumped"],
  ["csrr", { C_c: Infinity }, "crlh", { L_R, C_L, L_L, C_R }, "lumped"],
])("%s with %o is %s", (model, fix, other, values, host) => {
  const plain = { model: other, cell: "t", host, cells: 3, values };
  const [entry] = fit(simulate(plain, SWEEP), { model, cell: "t", host, cells: 3, fix }).cases;
  expect(largestGap(simulate(entry, AT).s, simulate(plain, AT).s)).toBeLessThan(1e-7);
  const bandsOf = (circuit) =>
    dispersion(circuit, SWEEP).cases[0].bands.map(({ kind, from }) => `${kind} ${from.toPrecision(6)}`);
  expect(bandsOf(entry)).toEqual(bandsOf(plain));
});

const removals = fc
  .record({
    model: fc.constantFrom(...Object.keys(LINES)),
    cell: fc.constantFrom("t", "pi"),
    picks: fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, Infinity)), { minLength: 1, maxLength: 2 }),
  })
  .map(({ model, cell, picks }) => {
    const names = Object.keys(LINES[model].typical);
    const fix = Object.fromEntries(picks.map(([k, value]) => [names[k % names.length], value]));
    return { model, cell, fix, values: { ...LINES[model].typical, ...fix } };
  });

test("a removal is refused if nothing passes without the element, and else is the limit of a value that vanishes", () => {
  const property = fc.property(removals, ({ fix, ...spec }) => {
    const { typical } = LINES[spec.model];
    const near = Object.entries(fix).map(([name, value]) => [name, typical[name] * (value ? 1e9 : 1e-9)]);
    const sweep = { at: AT.at.slice(1) };
    const { s } = simulate({ ...spec, values: { ...typical, ...Object.fromEntries(near) } }, sweep);
    if (Math.hypot(s[2], s[3]) < 1e-6)
      return void expect(() => simulate(spec, sweep)).toThrow(/(cuts|shorts) the line/);
    expect(largestGap(simulate(spec, sweep).s, s)).toBeLessThan(1e-6);
    const netlist = exported(spec);
    for (const name of Object.keys(fix)) expect(netlist).not.toMatch(new RegExp(`[ {*]${name}[=}/]`));
    expect(largestGap(readBack(netlist, sweep).s, s)).toBeLessThan(1e-6);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.N ?? 100) });
});

test("the other values come out exact or are flagged, and the result opens and is drawn", () => {
  const property = fc.property(removals, ({ fix, values, ...form }) => {
    fc.pre(!harmToLine(LINES[form.model], fix));
    const data = simulate({ ...form, values }, SWEEP);
    const result = fit(data, { ...form, fix });
    const [entry] = result.cases;
    expect(entry.rms).toBeLessThan(1e-7);
    for (const [name, value] of Object.entries(values)) {
      if (name in fix) expect(entry.optimized[name]).toBe(value);
      else if (!entry.undetermined.includes(name)) expect(entry.optimized[name] / value).toBeCloseTo(1, 5);
    }
    expect(readResult(JSON.stringify(result))).toEqual({ ...result, format: "cellfit/2" });
    expect(JSON.stringify([fitTables(result.cases), sectionsOf(result, { data: [data] })])).not.toMatch(/NaN|Infinity/);
  });
  fc.assert(property, { seed: 2, numRuns: Number(process.env.N ?? 25) });
});

test("what is left of a line has the frequencies of its own kind", () => {
  const found = lineFrequencies(LINES.crlh, "lumped", { L_R, C_R, C_L: Infinity, L_L: Infinity });
  expect(found).toEqual({ f_CR: expect.closeTo(1 / Math.PI / Math.sqrt(L_R * C_R), 0) });
});

const NETLIST = `*
.param Ls=2n Cs=1p La=3n Ca=2p Lb=5n Cb=1p Rp=900
.subckt trap top params: L=1n C=1p
L1 top m {L}
C1 m 0 {C}
.ends
.subckt cell in out
L1 in a {Ls}
C1 a b {Cs}
X1 b trap params: L={La} C={Ca}
L2 b out 1n
K1 L1 L2 0.1
X2 out trap params: L={Lb} C={Cb}
R1 out 0 {Rp}
.ends`;
const own = (values) => ({ model: "cell.cir", netlist: NETLIST, values });

test.each([
  [{ Cs: Infinity }, { Cs: 1 }],
  [
    { Ls: 0, Rp: Infinity },
    { Ls: 1e-27, Rp: 1e15 },
  ],
  [{ La: Infinity, Ca: 0 }, { Ca: 1e-24 }],
  [
    { La: 0, Cb: Infinity },
    { La: 1e-21, Cb: 1 },
  ],
])("a netlist loses %o", (fix, near) => {
  const data = simulate(own(near), SWEEP);
  const start = { Lb: 6e-9 };
  const [entry] = fit(data, { model: "cell.cir", netlist: NETLIST, fix, start }).cases;
  expect(entry.optimized.Lb / 5e-9).toBeCloseTo(1, 6);
  expect(exported(own(fix))).not.toMatch(/Infinity|NaN|e-?[23]\d/);
  expect(largestGap(readBack(exported(own(fix)), SWEEP).s, data.s)).toBeLessThan(1e-6);
  const lossy = own({ ...fix, tan_delta: 0.01, Rs_La: 0.3, R0_Ls: 0.5 });
  expect(largestGap(readBack(exported(lossy, BAND), SWEEP).s, simulate(lossy, SWEEP).s)).toBeLessThan(1e-3);
});

test.each([
  [{ Cs: 0, Rp: Infinity }, /, Cs=0 cuts the line/],
  [{ La: 0, Ca: Infinity, Cb: 0 }, /La=0 with Ca=inf shorts the line/],
  [{ Rp: 0 }, /Rp=0 shorts the line/],
  [{ Ls: Infinity }, /Ls=inf leaves K1 without a value/],
])("a netlist refuses %o", (values, message) => expect(() => simulate(own(values), AT)).toThrow(message));

test("a start, a loss value and a stray null are never infinite", () => {
  const data = simulate({ model: "rh", values: { L_R, C_R } }, SWEEP);
  expect(() => fit(data, { model: "rh", start: { L_R: Infinity } })).toThrow(/must be finite/);
  expect(() => fit(data, { model: "rh", loss: true, fix: { R_R: Infinity } })).toThrow(/must be finite/);
  expect(() => fit(data, { model: "rh", fix: { C_R: Infinity } })).toThrow(/--fix: in rh, C_R=inf shorts the line/);
  const result = fit(data, { model: "rh" });
  result.cases[0].optimized.L_R = Number.NaN;
  expect(() => readResult(JSON.stringify(result))).toThrow(/optimized.L_R should be number/);
});
