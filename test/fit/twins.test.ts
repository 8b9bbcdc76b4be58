import fc from "fast-check";
import { expect, test } from "vitest";
import { withNoise } from "../../scripts/random-boards.js";
import { LINES } from "../../src/circuit/models/lines.js";
import { elaborated } from "../../src/circuit/netlist/circuit.js";
import { twinsOf } from "../../src/circuit/netlist/twins.js";
import { fit, readResult, simulate } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { readNetlist } from "../../src/io/spice/read.js";
import { writeNetlist } from "../../src/io/spice/write.js";
import { fitTables } from "../../src/report/fit-tables.js";
import { expectWithin } from "../helpers.js";

const deck = (params, cards, before = "") =>
  `*\n.param ${params}\n${before}\n.subckt cell a b\n${cards}\n.ends`.replaceAll("; ", "\n");
const TANKS = "La a m {L1}; Ca a m {C1}; Lb m b {L2}; Cb m b {C2}";
const EVEN = "L1=3n C1=1p L2=3n C2=1p";
const TRAP = ".subckt trap p params: L=1n C=1p; L1 p m {L}; C1 m 0 {C}; .ends";
const traps = (count) =>
  Array.from({ length: count }, (_, k) => `X${k} b trap params: L={L${k + 1}} C={C${k + 1}}`).join("; ");

const dataOf = (netlist, values, seed = 1) =>
  withNoise(simulate({ model: "cell.cir", netlist, values }, { band: [0.5e9, 5e9], points: 91 }), 3e-4, seed);
const [LOW, HIGH] = [
  { L: 4e-9, C: 2e-12 },
  { L: 2e-9, C: 1e-12 },
];
const numbered = (...branches) =>
  Object.fromEntries(
    branches.flatMap(({ L, C }, k) => [
      [`L${k + 1}`, L],
      [`C${k + 1}`, C],
    ]),
  );

function setsIn(netlist) {
  const own = elaborated(readNetlist(netlist, "cell.cir"), false);
  const namesOf = ({ parameters }) =>
    parameters
      .map((p) => own.parameters[p].name)
      .sort()
      .join("+");
  return twinsOf(own).map((twins) => twins.map(namesOf).join(" "));
}

test.each([
  ["tanks in series", deck(EVEN, TANKS), ["C1+L1 C2+L2"]],
  [
    "tanks with an element between them",
    deck(EVEN, "La a m {L1}; Ca m a {C1}; R1 m n 2; Cb n b {C2}; Lb b n {L2}"),
    ["C1+L1 C2+L2"],
  ],
  ["three traps as subcircuits", deck(`${EVEN} L3=1n C3=1p`, `L0 a b 1n; ${traps(3)}`, TRAP), ["C1+L1 C2+L2 C3+L3"]],
  ["tanks with one capacitance", deck("L1=3n C1=1p L2=3n", TANKS.replace("C2", "C1")), ["L1 L2"]],
  ["relaxations", deck("R1=9 C1=1p R2=9 C2=2p", "Ra a m {R1}; Ca m b {C1}; Cb a n {C2}; Rb n b {R2}"), ["C1+R1 C2+R2"]],
  ["stubs", deck("t1=50p t2=60p", "L1 a b 1n; T1 b 0 e 0 Z0=50 TD={t1}; T2 b 0 f 0 Z0=50 TD={t2}"), ["t1 t2"]],
  [
    "an open and a shorted stub",
    deck("t1=50p t2=60p", "L1 a b 1n; T1 b 0 e 0 Z0=50 TD={t1}; T2 b 0 0 0 Z0=50 TD={t2}"),
    [],
  ],
  ["tanks on two sides of a shunt branch", deck(EVEN, `${TANKS}; C0 m 0 1p`), []],
  ["tanks of which one lends a value", deck(EVEN, `${TANKS}; C0 b 0 {C1}`), []],
  ["tanks of which one is coupled", deck(EVEN, `${TANKS}; L0 b 0 9n; K1 L0 La 0.1`), []],
  ["tanks of different scale", deck(EVEN, TANKS.replace("{L2}", "{2*L2}")), []],
])("the twins among %s", (_, netlist, expected) => expect(setsIn(netlist)).toEqual(expected));

test.each(Object.keys(LINES))("%s has no like branches, which only a netlist's fit would order", (model) => {
  expect(setsIn(writeNetlist(buildCircuit({ model, values: LINES[model].typical }), undefined, []))).toEqual([]);
});

test("twins rise in the order of their start values, and else as they are listed", () => {
  const netlist = deck(`${EVEN} L3=3n C3=1p`, `L0 a b 1n; ${traps(3)}`, TRAP);
  const ranks = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const sizes = fc.array(fc.integer({ min: 30, max: 90 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.option(ranks), sizes, (order, inductances) => {
    const rising = [1.4e9, 2.4e9, 3.9e9].map((f, k) => ({
      L: inductances[k] * 1e-10,
      C: 1e10 / inductances[k] / (2 * Math.PI * f) ** 2,
    }));
    const start = order
      ? Object.fromEntries(order.map((rank, k) => [`L${k + 1}`, 3e-9 * (1 - rank / 100)]))
      : undefined;
    const [entry] = fit(dataOf(netlist, numbered(...rising)), { netlist, start }).cases;
    expectWithin(entry.optimized, numbered(...(order ?? [0, 1, 2]).map((rank) => rising[rank])), 0.01);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.N ?? 6) });
});

const netlist = deck(EVEN, TANKS);
const data = dataOf(netlist, numbered(LOW, HIGH));

test("the result and its tables state the order", () => {
  const { cases } = readResult(JSON.stringify(fit(data, { netlist, start: { C2: 3e-12 } })));
  expect(fitTables(cases)).toContainEqual({ lines: ["Like branches, by rising resonance: (L2, C2), (L1, C1)."] });
});

test.each([
  [{ magnitude: true }, [LOW, HIGH]],
  [{ dispersive: true }, [LOW, HIGH]],
  [{ feeds: "auto" }, [LOW, HIGH]],
  [{ fix: { L1: HIGH.L } }, [HIGH, LOW]],
  [{ fix: { L2: HIGH.L }, start: { C2: 9e-12 } }, [LOW, HIGH]],
  [{ bound: { L1: [1e-9, 3.5e-9] } }, [HIGH, LOW]],
  [{ bound: { L1: [1e-9, 9e-9] } }, [LOW, HIGH]],
])("twins with %o, and a swap is no rival", (options, expected) => {
  const [entry] = fit(data, { netlist, ...options }).cases;
  expectWithin(entry.optimized, numbered(...expected), 0.01);
  expect(entry.undetermined.filter((name) => /^[LC]/.test(name))).toEqual([]);
  expect(entry.verdict).toBe("good");
});

test("a shared value goes to the twin that the inputs have in common", () => {
  const [common, above] = [{ L: 3e-9, C: 1.3e-12 }, HIGH];
  const inputs = [LOW, above].map((other, k) => dataOf(netlist, numbered(other, common), k + 1));
  const { cases } = fit(inputs, { netlist, share: ["L1", "C1"] });
  for (const [k, other] of [LOW, above].entries()) expectWithin(cases[k].optimized, numbered(common, other), 0.01);
});

test("where either twin would do for a shared value, the stated order stays", () => {
  for (const seed of [1, 3, 5]) {
    const inputs = [seed, seed + 1].map((each) => dataOf(netlist, numbered(LOW, HIGH), each));
    expectWithin(fit(inputs, { netlist, share: ["L1"] }).cases[1].optimized, numbered(LOW, HIGH), 0.01);
  }
});
