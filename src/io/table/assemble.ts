/** One case's curves as a network. */
import { errorAt, quote } from "../../network/errors.js";
import { checkLimit } from "../../network/limits.js";
import { entryName, type Network } from "../../network/network.js";
import { range } from "../../network/numbers.js";
import { joinParts } from "../../network/parts.js";
import { withoutPhaseIfLacking } from "../named-data.js";
import { type Referencing, withReferences } from "../references.js";
import { type Column, Rows } from "../rows.js";
import { markUnmeasured, sortAndMerge } from "../tidy.js";
import type { Curve } from "./cases.js";
import { frequencyAt, isOnGridOf, statedImpedances } from "./impedances.js";
import type { Part } from "./meaning.js";

/** An entry's two numbers at each point, in a form that `Rows` takes. */
interface Pair extends Pick<Column, "row" | "column" | "format"> {
  curve: Curve;
  first: (point: number) => number;
  second?: (point: number) => number;
}

function reader({ meaning, values, rows }: Curve, numbers = values.re): (point: number) => number {
  const sign = meaning.role === "entry" && meaning.negated ? -1 : 1;
  const scale = sign * (meaning.part === "rad" ? 180 / Math.PI : 1);
  return (point) => scale * numbers[rows[point]];
}

function failAt({ sheet }: Curve, message: string): Error {
  return errorAt(sheet.block.file, sheet.block.line, message);
}

function sizeReader(curve: Curve): (point: number) => number {
  const read = reader(curve);
  if (curve.meaning.part === "dB") return read;
  return (point) => {
    const size = read(point);
    if (size >= 0) return curve.meaning.part === "power" ? Math.sqrt(size) : size;
    const message = `${size} is no magnitude. If its column is in dB or a real part, say so with --columns.`;
    throw errorAt(curve.sheet.block.file, curve.sheet.lines[curve.rows[point]], message);
  };
}

function pairOf(row: number, column: number, curves: readonly Curve[]): Pair {
  const part = (...wanted: Part[]): Curve | undefined =>
    wanted.map((one) => curves.find(({ meaning }) => meaning.part === one)).find(Boolean);
  const name = entryName(row, column);
  const whole = part("complex");
  if (whole) {
    const second = whole.values.im ? reader(whole, whole.values.im) : () => 0;
    return { row, column, format: "RI", curve: whole, first: reader(whole), second };
  }
  const isCartesian = part("re") && part("im");
  const [curve, other] = isCartesian ? [part("re"), part("im")] : [part("dB", "mag", "power"), part("deg", "rad")];
  if (!curve) {
    const message = `${name} has neither a magnitude nor both a real and an imaginary part. Export both, or join two files like mag.txt+phase.txt.`;
    throw failAt(curves[0], message);
  }
  if (other && !isOnGridOf(curve, other))
    throw failAt(
      other,
      `${quote(other.title || name)} has other frequencies than the rest of ${name}. Export both from one sweep.`,
    );
  const format = isCartesian ? "RI" : curve.meaning.part === "dB" ? "DB" : "MA";
  return {
    row,
    column,
    format,
    curve,
    first: isCartesian ? reader(curve) : sizeReader(curve),
    second: other && reader(other),
  };
}

function pairsOf(curves: readonly Curve[]): Pair[] {
  const entries = new Map<string, { row: number; column: number; own: Curve[] }>();
  for (const curve of curves) {
    if (curve.meaning.role !== "entry") continue;
    const { row, column } = curve.meaning;
    const name = entryName(row, column);
    if (!entries.get(name)?.own.push(curve)) entries.set(name, { row, column, own: [curve] });
  }
  return [...entries.values()].map(({ row, column, own }) => pairOf(row, column, own));
}

/** The pairs must share their frequencies. */
function unsortedOf(pairs: readonly Pair[], ports: number, name: string): Network {
  const { curve } = pairs[0];
  const columns = pairs.map(
    ({ row, column, format, second }, k): Column => ({
      row,
      column,
      format,
      first: 2 * k + 1,
      second: second ? 2 * k + 2 : -1,
    }),
  );
  const rows = new Rows(curve.sheet.block.file, { ports, columns, unit: curve.axis.unit }, curve.rows.length);
  const numbers = new Float64Array(1 + 2 * pairs.length);
  for (let point = 0; point < curve.rows.length; point++) {
    numbers[0] = frequencyAt(curve, point);
    for (let k = 0; k < pairs.length; k++) {
      numbers[2 * k + 1] = pairs[k].first(point);
      numbers[2 * k + 2] = pairs[k].second?.(point) ?? 0;
    }
    rows.add(numbers, curve.sheet.lines[curve.rows[point]]);
  }
  return withoutPhaseIfLacking(markUnmeasured(rows.toNetwork(name, Array(ports).fill(50), [])), columns);
}

export function networkOf(curves: readonly Curve[], name: string, given: Referencing): Network {
  const pairs = pairsOf(curves);
  if (pairs.length === 0)
    throw failAt(curves[0], "this step of the sweep has a reference and no S-parameter. Export both.");
  const highest = pairs.reduce((most, { row, column }) => Math.max(most, row, column), 0) + 1;
  checkLimit(`${curves[0].sheet.block.file}, line ${curves[0].sheet.block.line}`, "ports", highest);
  // A lone S31 belongs to a four-port.
  const ports = highest === 3 && pairs.length < 9 ? 4 : highest;
  const grids: Pair[][] = [];
  for (const pair of pairs) {
    if (!grids.find(([{ curve }]) => isOnGridOf(curve, pair.curve))?.push(pair)) grids.push([pair]);
  }
  const networks = grids.map((grid) => {
    const { impedances, warnings } = statedImpedances(curves, grid[0].curve, ports);
    const network = unsortedOf(grid, ports, name);
    return sortAndMerge(
      withReferences({ ...network, warnings: [...network.warnings, ...warnings] }, impedances, given),
    );
  });
  if (networks.length === 1) return networks[0];
  const joined = joinParts(networks.map((network) => ({ network, ports: range(ports).map((port) => port + 1) })));
  return { ...joined, name, assigned: undefined };
}
