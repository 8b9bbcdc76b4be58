import { expect, test } from "vitest";
import { cellCircuit } from "../../src/circuit/built-in.js";
import { cellOfLines } from "../../src/circuit/cell.js";
import { sweep } from "../../src/circuit/circuit.js";
import { simulate } from "../../src/index.js";
import { textWidth } from "../../src/report/schematic/layout.js";
import { layoutOf, layoutOfCell } from "../../src/report/schematic/schematic.js";
import { schematicSvg } from "../../src/report/schematic/svg.js";
import { CELLS, dispersiveValues } from "../cells.js";
import { largestGap, valuesFor } from "../helpers.js";

const laidOut = ({ cell, values }) => layoutOfCell(cell, values, { title: "", cells: 1 });
const texts = ({ labels }) => labels.map(({ text }) => text);
const isOn = ([x, y], { from, to }) => (x - from[0]) * (x - to[0]) <= 0 && (y - from[1]) * (y - to[1]) <= 0;

/** The circuit that a reader sees: nodes from the wires, and each symbol's value from the nearest caption. */
function netlistOf({ wires, parts, grounds, ports, labels }) {
  const points = [...wires, ...parts].flatMap(({ from, to }) => [from, to]);
  const groups = new Map(points.map((point, k) => [String(point), `n${k}`]));
  const join = (point, name) => {
    const old = groups.get(String(point));
    for (const [key, group] of groups) if (group === old) groups.set(key, name);
  };
  for (const wire of wires)
    for (const point of points) if (isOn(point, wire)) join(point, groups.get(String(wire.from)));
  for (const { from } of grounds) join(from, "0");
  const cards = parts.map(({ symbol, from, to }, k) => {
    // A value stands 11 below the middle of its caption.
    const distance = ({ at, anchor }) =>
      (anchor === "start") === (from[0] === to[0])
        ? Math.hypot(at[0] - (from[0] + to[0]) / 2, at[1] - 11 - (from[1] + to[1]) / 2)
        : 1e9;
    const [{ text }] = labels.filter(({ isSmall }) => isSmall).sort((a, b) => distance(a) - distance(b));
    return `${symbol}${k} ${groups.get(String(from))} ${groups.get(String(to))} ${text.replace(" ", "")}`;
  });
  return ["*", `.subckt cellfit ${ports.map((port) => groups.get(String(port))).join(" ")}`, ...cards, ".ends"].join(
    "\n",
  );
}

const LUMPED = CELLS.filter(({ name }) => / [TπL]$/.test(name) && !/^(two|notch)/.test(name));

test.each(LUMPED)("the drawing is the circuit: $name", ({ cell, values }) => {
  const at = [0.4e9, 1.1e9, 2.9e9];
  const drawn = simulate({ model: "drawn.cir", netlist: netlistOf(laidOut({ cell, values })), values: {} }, { at });
  // Captions have four digits.
  expect(largestGap(drawn.s, sweep(cellCircuit(cell, 1), values, Float64Array.from(at)).s)).toBeLessThan(2e-3);
});

function boxOf({ at: [x, y], text, anchor }) {
  const left = x - textWidth(text) * { start: 0, middle: 0.5, end: 1 }[anchor];
  return { from: [left, y - 9], to: [left + textWidth(text), y + 3] };
}

function collisions({ labels, wires, parts, grounds, links }) {
  const meets = (a, b) =>
    [0, 1].every(
      (axis) => a.from[axis] < Math.max(b.from[axis], b.to[axis]) && a.to[axis] > Math.min(b.from[axis], b.to[axis]),
    );
  const boxes = labels.map(boxOf);
  const all = [...boxes, ...wires, ...parts, ...grounds, ...links];
  return labels.filter((_, k) => all.some((other) => other !== boxes[k] && meets(boxes[k], other)));
}

test("no caption lies on a wire or on another", () => {
  const [a, b] = ["dual-crlh T", "csrr-stub T"].map((name) => CELLS.find((each) => each.name === name));
  const three = cellOfLines([...a.cell.lines, ...b.cell.lines, ...a.cell.lines], { cell: "t", host: "lumped" });
  const all = [...CELLS, { cell: three, values: { ...a.values, ...b.values, L_GR: 1e-10, C_GR: 1e-13 } }];
  expect(all.flatMap((each) => collisions(laidOut(each)))).toEqual([]);
});

test("dots stand where three ways meet, and at the same end of coupled inductors", () => {
  const { junctions, couplingDots } = layoutOf({ model: "coupled-crlh" }, valuesFor("coupled-crlh"));
  expect(junctions).toHaveLength(3);
  expect(couplingDots).toHaveLength(4);
  expect(new Set(couplingDots.map(([x]) => x)).size).toBe(2);
  expect(layoutOf({ model: "coupled-crlh" }, { ...valuesFor("coupled-crlh"), L_GR: 0 }).couplingDots).toEqual([]);
});

test("values have the units of the tables, even where a prefix of their own would differ", () => {
  const values = { ...valuesFor("coupled-crlh"), C_GR: 2.9e-14, L_L: 8e-10 };
  expect(texts(layoutOf({ model: "coupled-crlh" }, values))).toEqual(expect.arrayContaining(["0.029 pF", "0.8 nH"]));
  const ofTables = new Map([["L_L", { unit: "µH", scale: 1e-6 }]]);
  expect(texts(layoutOf({ model: "coupled-crlh" }, values, ofTables))).toContain("0.0008 µH");
});

test("loss adds a note, and no symbol", () => {
  const form = { model: "coupled-crlh" };
  const lossy = layoutOf({ ...form, dispersive: true }, dispersiveValues(form, 0.003));
  expect(lossy.parts).toEqual(layoutOf(form, valuesFor(form.model)).parts);
  expect(texts(lossy).join(" ")).toMatch(/Not drawn: .*tan_delta 0.003/);
  expect(texts(lossy).join(" ")).not.toMatch(/R0_G/);
});

const PORT = { delay: 4e-11, launchC: 2e-13, launchL: 4e-10, feedDelay: 1.2e-10, feedImpedance: 53 };

test.each([
  ["shunt-first", ["40 ps", "0.2 pF", "0.4 nH", "120 ps", "120 ps", "0.2 pF"]],
  ["series-first", ["40 ps", "0.4 nH", "0.2 pF", "120 ps", "120 ps", "0.2 pF"]],
])("a %s fixture shows the parts that each port has, in their order", (launch, expected) => {
  const fixture = { launch, ports: [PORT, { ...PORT, delay: 0, launchL: 0 }] };
  const layout = layoutOf({ model: "crlh", cells: 7, fixture }, valuesFor("crlh"));
  const [{ left, right }] = layout.frames;
  const outside = layout.labels.filter(({ at: [x], isSmall }) => isSmall && (x < left || x > right));
  expect(texts({ labels: outside.sort((a, b) => a.at[0] - b.at[0]) })).toEqual(expected);
  expect(texts(layout)).toEqual(expect.arrayContaining(["cell × 7", "feed, 53 Ω"]));
  expect(collisions(layout)).toEqual([]);
});

test("feeds follow the file's ports to their place in the cell", () => {
  const layout = layoutOf(
    { model: "coupled-rh", ports: [1, 3, 2, 4], feeds: [0, 5e-11, 0, 0] },
    valuesFor("coupled-rh"),
  );
  const nearEnd = layout.labels.find(({ text }) => text === "3 near end");
  const [line, ...others] = layout.parts.filter(({ symbol }) => symbol === "line");
  expect(others).toEqual([]);
  expect(line.from[1]).toBe(nearEnd.at[1] - 4);
  expect(line.from[0]).toBeLessThan(0);
});

test("a thru has its fixture and no cell", () => {
  const svg = schematicSvg(
    { model: "crlh", cells: 0, fixture: { launch: "shunt-first", ports: [PORT, PORT] } },
    valuesFor("crlh"),
  );
  expect(svg).toMatch(/0.4 nH/);
  expect(svg).not.toMatch(/tspan|NaN|Infinity/);
});
