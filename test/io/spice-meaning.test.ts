/** A netlist means what it means to ngspice 39, from which these values are, or is refused. */
import { expect, test } from "vitest";
import { simulate, spice } from "../../src/index.js";
import { buildCircuit } from "../../src/io/circuit-spec.js";
import { kindOfFile } from "../../src/io/file-kind.js";
import { entry, largestGap } from "../helpers.js";

const own = (cards, more = {}) => ({ model: "cell.cir", netlist: cards.replaceAll("|", "\n"), values: {}, ...more });
const resistor = (value, before = "") => `${before}|.subckt cell a|R1 a 0 ${value}|.ends`;
const instance = (declared, settings) =>
  `.param a=7 b=8 c=9|.subckt s p params: ${declared}|R1 p 0 {100*a+10*b+c}|.ends|.subckt cell n|X1 n s ${settings}|.ends`;
const holding = (name, inner) => `.subckt ${name} p|.subckt r q ${inner}|.ends|X1 p r|.ends|`;
const SIDE_BY_SIDE = ".subckt cell a|X1 a s1|X2 a s2|.ends";

/** At 1 GHz. */
function impedanceOf(spec) {
  const [re, im] = entry(simulate(spec, { at: [1e9] }), 0, 1, 1);
  const scale = 50 / ((1 - re) ** 2 + im ** 2);
  return [scale * (1 - re * re - im * im), scale * 2 * im];
}

test.each([
  [resistor("{2^3^2}"), 64],
  [resistor("{2**-1^2}"), 0.25],
  [resistor("{9+(-2^2)}"), 5],
  [resistor("{k^3+pow(k,3)/2}", ".param k=-2"), 4],
  [resistor("{10*pi}", ".param pi=3"), 30],
  [resistor("{PI}", ".param pi={4*atan(1)}"), Math.PI],
  [resistor("{pi+acos(-1)}"), 2 * Math.PI],
  [resistor("{max+max_}", ".param max=3 max_=4"), 7],
  [
    ".param L=10n|.subckt half p params: L=1n R=1|L1 p m {L}|R1 m 0 {R}|.ends|.subckt cell a|X1 a half params: L={L/2} R={L*1e9}|.ends",
    5,
    10 * Math.PI,
  ],
  [instance("a=1 b=2 c=3", "a={b}"), 223],
  [instance("a=1 b=2 c=3", "a={b} b=-1"), -107],
  [instance("a=1 b=2 c=3", "a={b} b={b/2}"), 843],
  [instance("c=3 b=2 a=1", "a={b} b={b/2}"), 443],
  [instance("a=1 b={a*2} c=3", "a={b} b={b}"), 883],
  [instance("a=1 b=2 c=3|.param a=5", ""), 523],
  [`${holding("s1", "|R1 q 0 10")}${holding("s2", "|R1 q 0 30")}${SIDE_BY_SIDE}`, 7.5],
  [`.subckt r q|R1 q 0 30|.ends|${holding("s1", "|R1 q 0 10")}.subckt s2 p|X1 p r|.ends|${SIDE_BY_SIDE}`, 7.5],
  [".subckt s(p, q)|R1 (p q) 5|.ends|.subckt cell ( a )|X1 (a m) s|T1 (m 0) (0 0) Z0=9 TD=0.125n|.ends", 5, 9],
  [".subckt cell a params: r={2*k} j=1|.param k=4 j=2|R1 a 0 {r+j}|.ends", 10],
])("%s is %d Ω, and so is what is written of it", (cards, resistance, reactance = 0) => {
  for (const spec of [own(cards), own(spice(own(cards)))])
    expect(largestGap(impedanceOf(spec), [resistance, reactance])).toBeLessThan(1e-5);
});

test.each([
  [resistor("{time}", ".param time=3"), /line 1: time is a variable of ngspice's own/],
  [".subckt cell a params: Temper=3|R1 a 0 {temper}|.ends", /Temper is a variable/],
  [resistor("{3*-2^2}"), /line 3: .*whether the sign belongs to the power/],
  [resistor("{10mil}"), /suffix mil. Write \{10\*25.4u\}/],
  [resistor("5aF"), /suffix a. Write \{5e-18\}/],
  [resistor("5μ"), /suffix μ. Write \{5u\}/],
  [".param pi=3|.subckt cell a params: pi=4|R1 a 0 {pi}|.ends", /line 2: pi must be one number/],
  [instance("a=1 b=2 c=3", "a={b} b={2+3}"), /line 6: .*whether b here is the caller's or the subcircuit's own/],
  [instance("a={b} b={a} c=3", ""), /defined by each other/],
  [
    `${holding("s1", "k=1|R1 q 0 {k}")}${holding("s2", "k=3|R1 q 0 {k}")}${SIDE_BY_SIDE}`,
    /r is also defined in line 2/,
  ],
  [".subckt s p gnd|R1 p gnd 5|.ends|.subckt cell a|X1 a k s|R2 k 0 3|.ends", /"k" on a pin that is named as ground/],
  [".subckt cell a a|R1 a 0 5|.ends", /the pin "a" stands twice/],
  [".subckt cell (a r=1)|R1 a 0 5|.ends", /"r=1" is no name for a node/],
])("%s is refused", (cards, message) => {
  expect(() => impedanceOf(own(cards))).toThrow(message);
});

const namesOf = (cards) => buildCircuit(own(cards)).circuit.parameters.map(({ name }) => name);

test("pi is not fitted, and two values never share a name", () => {
  expect(namesOf(resistor("{w}", ".param pi=3 w={2*pi}"))).toEqual(["w"]);
  expect(namesOf(".param k=1 j={2*k}|.subckt cell a params: k=3|R1 a 0 {j+k}|.ends")).toEqual(["k", "k_"]);
});

test("pins in brackets are written without them, and no parameter under a function's name", () => {
  const text = spice(own(".param exp=24n|.subckt cell (in out)|L1 in out {exp}|.ends"));
  expect(text).toMatch(/^\.param exp_=2.4e-8\n\n\.subckt cellfit in out\nL1 in out \{exp_\}$/m);
});

test("a board is written with the cell's defaults as the cell has them", () => {
  const board = own(".subckt cell a b params: r={2*k} j=1|.param k=4 j=2|R1 a b {r+j}|.ends", { cells: 3 });
  const [written, given] = [own(spice(board)), board].map((spec) => simulate(spec, { at: [1e9] }).s);
  expect(largestGap(written, given)).toBeLessThan(1e-9);
});

test.each(["utf8", "utf16le"])("a netlist is known behind a long header, in %s", (encoding) => {
  const header = "* A vendor's disclaimer and pin table.\n".repeat(500);
  expect(kindOfFile(Buffer.from(header + own(resistor(10)).netlist, encoding))).toBe("netlist");
  expect(kindOfFile(Buffer.from(`${header}1 0.5 0`, encoding))).toBe("data");
});
