/** A network's entries as curves, and the figures that hold them. */
import { indexOf, isMeasured, type Network } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { decibels } from "../../network/quantity.js";
import { type Axis, type Figure, FREQUENCY, type Series } from "./figure.js";

export type Entry = [row: number, column: number];
export type Quantity = "magnitude" | "phase" | "smith";
type Trace = Pick<Series, "x" | "y" | "frequency" | "z0">;

const AXES: Record<Quantity, Axis> = {
  magnitude: { label: "Magnitude", unit: "dB", depth: 90 },
  phase: { label: "Phase", unit: "°", range: [-190, 190], period: 360 },
  smith: { label: "Reflection", unit: "" },
};

const traces = new WeakMap<Network, Map<string, Trace>>();

/** Kept, so that a curve which has not changed is the same object and need not be drawn again. */
export function traceOf(network: Network, [row, column]: Entry, quantity: Quantity): Trace {
  const known = traces.get(network) ?? new Map();
  const key = `${row} ${column} ${quantity}`;
  if (known.has(key)) return known.get(key);
  const { s, ports } = network;
  const [frequency, x, y] = range(3).map(() => new Float64Array(network.frequency.length));
  let kept = 0;
  for (let point = 0, i = indexOf(network, 0, row, column); i < s.length; point++, i += 2 * ports * ports) {
    const re = s[i];
    const im = s[i + 1];
    if (Number.isNaN(re)) continue;
    frequency[kept] = network.frequency[point];
    x[kept] = quantity === "smith" ? re : frequency[kept];
    y[kept++] =
      quantity === "smith"
        ? im
        : quantity === "phase"
          ? (Math.atan2(im, re) * 180) / Math.PI
          : decibels(Math.sqrt(re * re + im * im));
  }
  const trace = {
    x: x.subarray(0, kept),
    y: y.subarray(0, kept),
    frequency: frequency.subarray(0, kept),
    z0: network.z0[row],
  };
  traces.set(network, known.set(key, trace));
  return trace;
}

/** An entry that was not measured gives way to an equal one that was. */
export function shownEntry([row, column]: Entry, ports: number, data?: Network): Entry {
  const twins: Entry[] = [
    [row, column],
    [column, row],
    [row ^ 1, column ^ 1],
    [column ^ 1, row ^ 1],
  ];
  return twins.find(([i, j]) => Math.max(i, j) < ports && data && isMeasured(data, i, j)) ?? twins[0];
}

export function groupsOf(ports: number): { name: string; entries: Entry[] }[] {
  if (ports !== 4)
    return [
      {
        name: "Line",
        entries: range(Math.min(ports, 6))
          .map((row): Entry => [row, 0])
          .reverse(),
      },
    ];
  return [
    {
      name: "Receptor",
      entries: [
        [3, 2],
        [2, 2],
      ],
    },
    {
      name: "Crosstalk",
      entries: [
        [2, 0],
        [3, 0],
      ],
    },
    {
      name: "Generator",
      entries: [
        [1, 0],
        [0, 0],
      ],
    },
  ];
}

export function entryFigure(name: string, quantity: Quantity, series: Series[], shades: Figure["shades"]): Figure {
  const common = { x: FREQUENCY, y: AXES[quantity], series };
  if (quantity === "smith") return { ...common, id: "smith", title: `${name}, Smith chart`, smith: true };
  return { ...common, id: `${name.toLowerCase()}-${quantity}`, title: `${name}, ${quantity}`, shades };
}
