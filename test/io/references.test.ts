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

test("pseudo-waves scale a transmission by the two ports' references", () => {
  // A plain connection, by Marks and Williams's definition.
  const z = [PORT, new Complex(55, 9)];
  const total = z[0].plus(z[1]);
  const k = z.map((own) => Math.sqrt(own.re) / own.abs());
  const s = [z[1].minus(z[0]), z[1].scaled((2 * k[1]) / k[0]), z[0].scaled((2 * k[0]) / k[1]), z[0].minus(z[1])];
  const row = s.map((value) => value.over(total)).flatMap(({ re, im }) => [re, im]);
  const network = one(`# GHz S RI\n1 ${row.join(" ")}\n! Port Impedance 40 -12 55 9\n`, {
    name: "a.s2p",
    waves: "pseudo",
  });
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
