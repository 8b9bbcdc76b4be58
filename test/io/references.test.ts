import { expect, test } from "vitest";
import { read } from "../../src/index.js";
import { Complex } from "../../src/network/complex.js";
import { codes, entry, largestGap } from "../helpers.js";

const one = (text, options = {}) => read(text, { name: "a.s1p", ...options })[0];

const [LOAD, PORT] = [new Complex(150), new Complex(40, -12)];
const reflection = (minus) => LOAD.minus(minus).over(LOAD.plus(PORT));

test.each([
  ["power", reflection(new Complex(40, 12))],
  ["pseudo", reflection(PORT)],
  ["traveling", reflection(PORT)],
])("a load of 150 Ω in %s waves reflects a half at 50 Ω", (waves, { re, im }) => {
  const body = `# GHz S RI R\n1 ${re} ${im}\n! Port Impedance 40 -12\n`;
  for (const network of [one(body, { waves }), one(`! S-parameter uses the ${waves} definition\n${body}`)])
    expect(largestGap(network.s, [0.5, 0])).toBeLessThan(1e-14);
});

const Z = [PORT, new Complex(55, 9)];
const [k1, k2] = Z.map((z) => Math.sqrt(z.re) / z.abs());
const through = new Complex(2 * Math.sqrt(Z[0].re * Z[1].re));

/** The numerators of S11, S21, S12 and S22, by Kurokawa's definition and by Marks and Williams's. */
test.each([
  ["power", [new Complex(15, -3), through, through, new Complex(-15, -3)]],
  ["pseudo", [Z[1].minus(Z[0]), Z[1].scaled((2 * k2) / k1), Z[0].scaled((2 * k1) / k2), Z[0].minus(Z[1])]],
])("a plain connection in %s waves is a perfect thru at 50 Ω", (waves, numerators) => {
  const row = numerators.map((value) => value.over(Z[0].plus(Z[1]))).flatMap(({ re, im }) => [re, im]);
  const network = one(`# GHz S RI\n1 ${row.join(" ")}\n! Port Impedance 40 -12 55 9\n`, { name: "a.s2p", waves });
  expect(largestGap(network.s, [0, 0, 1, 0, 1, 0, 0, 0])).toBeLessThan(1e-14);
});

test("a given reference replaces the file's, and converts nothing", () => {
  const text = "! Data is not renormalized\n# GHz S RI R 50\n1 0.1 0.2\n";
  expect(codes(one(text))).toEqual(["reference-unknown"]);
  expect(one(text, { reference: 377 })).toMatchObject({ z0: [377], s: Float64Array.of(0.1, 0.2), warnings: [] });
  expect(() => one("# GHz S RI R\n1 0.1 0.2\n")).toThrow(/line 1: .*--reference/);
});

test.each([
  '"! a, b",,\n# MHz S RI R 75,,,\n1500,0.5,0.25,\n',
  "#;MHz;S;RI;R;75\n1500;0,5;0,25;;;\n",
  '"#","MHz","S","RI","R","75"\n"1500","0,5","0,25"\n',
  '"# MHz S RI R 75"\n"1500 0.5 0.25"\n',
  "#\tMHz\tS\tRI\tR\t75\n1500\t0,5\t0,25\t\t\n",
  "[Version],2.0,\n#,MHz,S,RI,R,75\n[Number,of,Ports],1\n[Network,Data],\n1500,0.5,0.25\n[End],,\n",
])("Touchstone that a spreadsheet saved again: %j", (text) => {
  expect(one(text, { name: "a.csv" })).toMatchObject({
    frequency: Float64Array.of(1.5e9),
    s: Float64Array.of(0.5, 0.25),
    z0: [75],
  });
});

test.each(["# s S DB R 50", "# dBm S DB R 50", "!S1P File: Measurement: S11:Power Sweep\n# Hz S DB R 50"])(
  "%j is no frequency sweep",
  (head) => expect(() => one(`${head}\n0 -3 10\n1 -3 20\n`)).toThrow(/time or power/),
);

test.each([
  ["! Sdd11, Sdd21, Sdd12 and Sdd22 follow from these later", false, []],
  ["! Mixed-mode result of the run, with Sdd11 and so on", false, ["mixed-mode"]],
  ["! freq reSdd11 imSdd11 reSdd21 imSdd21 reSdd12 imSdd12 reSdd22 imSdd22", true, ["mixed-mode"]],
])("only a list of the columns makes data mixed-mode: %s", (comment, isMixed, warnings) => {
  const network = one(`${comment}\n# GHz S RI R 50\n1 .1 0 .9 0 .9 0 .1 0\n`, { name: "a.s2p" });
  expect([network.modes !== undefined, codes(network)]).toEqual([isMixed, warnings]);
});

test("a Qucs sweep runs fastest over its first variable", () => {
  const lists = [
    ["indep frequency 2", 1e9, 2e9],
    ["indep w 2", 3, 4],
    ["dep dBS frequency w", 0, 0, 0, 0],
    ["dep ac.v(s_1_1) frequency w", "+0.1+j0.2", "0.3", "+0.5-j0.6", "+0.7+j0.1"],
  ];
  const text = `<Qucs Dataset 1.0.0>\n${lists.map(([tag, ...values]) => `<${tag}>\n${values.join("\n")}\n</end>\n`).join("")}`;
  const networks = read(text, { name: "a.dat" });
  expect(networks.map(({ name }) => name)).toEqual(["a w=3", "a w=4"]);
  expect(entry(networks[1], 0, 1, 1)).toEqual([0.5, -0.6]);
  expect(() => read(text.replace("0.3\n", ""), { name: "a.dat" })).toThrow(/one value for each point/);
});
