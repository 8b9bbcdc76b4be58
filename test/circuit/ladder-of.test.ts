import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bandFrequencies } from "../../src/circuit/bands.js";
import { sweep } from "../../src/circuit/circuit.js";
import { generalCircuit } from "../../src/circuit/engine/general.js";
import { formOf } from "../../src/circuit/form.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { lineOf } from "../../src/circuit/netlist/line-of.js";
import { fit, simulate } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { frequenciesIn, ladderIn } from "../../src/io/netlist-ladder.js";
import { writeNetlist } from "../../src/io/spice/write.js";
import { sectionsOf } from "../../src/report/drawings.js";
import { CELLS, written } from "../cells.js";
import { largestGap } from "../helpers.js";

const AT = [0.4e9, 1.1e9, 2.9e9];
const deck = (pins, cards, head = "") => `*\n${head}\n.subckt cell ${pins}\n${cards.replaceAll("; ", "\n")}\n.ends`;
const ladderOf = (netlist) => ladderIn(netlist, "cell.cir", {});

/** How far the stages' S-parameters are from the netlist's. */
function gapOf(netlist) {
  const { ports, stages, values } = ladderOf(netlist);
  const parameters = Object.keys(values).map((name) => ({ name }));
  const cell = { lines: Array(ports / 2), stages, parameters, referenceFrequency: 1e9 };
  const own = simulate({ model: "cell.cir", netlist, values: {} }, { at: AT });
  return largestGap(own.s, sweep(generalCircuit(cell, 1), values, Float64Array.from(AT)).s);
}

const EXPORTED = CELLS.filter(({ name }) => / [TπL]$|^two crlh lines$|beside (srr|dgs|csrr)/.test(name));

test.each(EXPORTED)("an exported cell is a ladder again: $name", ({ cell, values }) => {
  expect(gapOf(written(cell, values, 2, 3).netlist)).toBeLessThan(1e-6);
});

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 2 },
    fc.record({ symbol: fc.constantFrom("L", "C", "R"), size: fc.integer({ min: 10, max: 90 }), flip: fc.boolean() }),
    fc.record({ isSeries: fc.boolean(), parts: fc.array(tie("tree"), { minLength: 2, maxLength: 3 }) }),
  ),
}));

test("any ladder is found, in whatever order and direction its cards stand", () => {
  const stages = fc.array(fc.tuple(tree, tree), { minLength: 1, maxLength: 4 });
  const property = fc.property(stages, fc.integer({ min: 1, max: 999 }), (pairs, shuffle) => {
    const cards = [];
    let nodes = 0;
    const place = ({ symbol, size, flip, isSeries, parts }, a, b) => {
      if (symbol)
        return cards.push(
          `${symbol}${cards.length} ${flip ? `${b} ${a}` : `${a} ${b}`} ${size}${{ L: "e-10", C: "e-13", R: "" }[symbol]}`,
        );
      const joints = [a, ...parts.slice(1).map(() => `m${nodes++}`), b];
      for (const [k, part] of parts.entries()) place(part, ...(isSeries ? joints.slice(k, k + 2) : [a, b]));
    };
    for (const [k, [series, shunt]] of pairs.entries()) {
      place(series, `n${k}`, `n${k + 1}`);
      place(shunt, `n${k + 1}`, "0");
    }
    const mixed = cards.map((card, k) => [Math.sin(k * shuffle), card]).sort(([a], [b]) => a - b);
    const netlist = deck(`n0 n${pairs.length}`, mixed.map(([, card]) => card).join("\n"));
    expect(ladderOf(netlist).stages).toHaveLength(2 * pairs.length);
    expect(gapOf(netlist)).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test.each([
  ["T lines", deck("a d", "T1 a 0 b 0 Z0=60 TD=40p; C1 b 0 1p; L1 b c 1n; T2 d 0 c 0 Z0=40 TD=90p")],
  ["opposed coupled inductors", deck("a b c d", "L1 a b 2n; L2 d m 3n; C3 c m 1p; K1 L1 L2 0.3; C1 b d 1p; C2 a 0 1p")],
  ["a coil's own Rdc", deck("a b", "Rdc a m 0.5; L1 m b 2n; Rdc1 b 0 1k")],
])("a ladder with %s", (_, netlist) => expect(gapOf(netlist)).toBeLessThan(1e-9));

test.each([
  ["a bridged T", deck("a b", "L1 a m 1n; L2 m b 1n; C1 m 0 1p; C2 a b 1p")],
  ["a coupled ring", deck("a b", "L1 a b 1n; L2 r 0 1n; C2 r 0 1p; K1 L1 L2 0.2")],
  ["a coupling within one line", readFileSync("test/samples/mixed.cir", "utf8")],
  ["a stub", deck("a b", "L1 a b 1n; T1 b 0 e 0 Z0=50 TD=50p")],
  ["a capacitor across a line", deck("a b", "C1 a b 1p; T1 a 0 b 0 Z0=50 TD=50p")],
  ["crossed branches", deck("a b c d", "L1 a b 2n; L2 c d 3n; C1 a d 1p; C2 b c 1p")],
  ["three ports", deck("a b c", "L1 a b 2n; L2 b c 3n")],
])("%s is no ladder", (_, netlist) => expect(ladderOf(netlist)).toBeUndefined());

test.each(Object.keys(LINES).flatMap((model) => ["t", "pi"].map((cell) => ({ model, cell }))))(
  "the netlist of $model, $cell, with loss has the model's band frequencies",
  (form) => {
    const values = { ...LINES[form.model].typical, R_R: 0.3, G_R: 1e-4 };
    const netlist = writeNetlist(buildCircuit({ ...form, values }), undefined, []);
    const found = frequenciesIn({ form: { model: "cell.cir" }, netlist }, {});
    const expected = Object.entries(bandFrequencies(formOf(form), values));
    expect(lineOf(ladderOf(netlist)).cell).toBe(form.cell);
    expect(found).toEqual(Object.fromEntries(expected.map(([name, f]) => [name, expect.closeTo(f, -1)])));
  },
);

test("unequal halves, a resistor that is no loss and a lone arm make no cell", () => {
  const cards = ["L1 a m 1n; C1 m 0 1p; L2 m b 2n", "L1 a b 2n; C1 b m 1p; R1 m 0 50", "L1 a m 1n; C1 m b 1p"];
  for (const each of cards) expect(lineOf(ladderOf(deck("a b", each)))).toBeUndefined();
});

test("a fitted netlist has a schematic with its values, and its cut-off", () => {
  const netlist = deck("a b", "L1 a m {Ls/2}; C1 m 0 {Cp}; L2 m b {Ls/2}", ".param Ls=3n Cp=1p");
  const data = simulate({ model: "rh", values: { L_R: 4e-9, C_R: 2e-12 } }, { band: [1e8, 3e9], points: 30 });
  const result = fit(data, { netlist });
  expect(result.cases[0].frequencies.f_CR * Math.PI * Math.sqrt(4e-9 * 2e-12)).toBeCloseTo(1, 6);
  expect(sectionsOf(result, {})[0].drawings[0].svg).toMatch(/Ls\/2.*2 nH.*Cp.*2 pF/s);
});
