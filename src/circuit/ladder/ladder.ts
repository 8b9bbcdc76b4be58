/**
 * The fast path, for one or two lines of mirror-symmetric cells. Cells are cascaded as reflection and transmission, a step for each binary digit
 * of their number: a product of chain matrices would lose every digit in a deep stop band. A single line is a pair
 * whose second line is a wire.
 */
import { type Block, slot } from "../../network/blocks.js";
import type { Cell, Stage } from "../cell.js";
import { CHUNK } from "../chunk.js";
import { angular, type Circuit } from "../circuit.js";
import { cellResponse, type TwoSided } from "./half-cell.js";
import { scratch } from "./scratch.js";
import { addCentreSlope, doubleSlope } from "./slopes.js";

/** The distinct entries: reflections (0,0), (1,0), (1,1), then the same transmissions. */
export const DISTINCT = [slot(0, 0), slot(1, 0), slot(1, 1)];

/** A cell at the centre of a board: its transmission, its even and odd reflections, and its derivatives. */
interface Centre {
  t: Block;
  halves: Block[];
  slopes: Float64Array[];
}

const PARITIES = [1, -1];

function centreOf({ r, t }: TwoSided, slopes: readonly Float64Array[]): Centre {
  const kept = slopes.map(() => scratch.entries());
  for (const [p, slope] of slopes.entries()) kept[p].set(slope);
  return { t, halves: PARITIES.map((parity) => scratch.add(scratch.copy(r), t, parity)), slopes: kept };
}

/** Two runs back to back, with or without a cell between them. `slopes` go from the run's to the result's. */
function doubled({ r, t }: TwoSided, slopes: readonly Float64Array[], centre?: Centre): TwoSided {
  // The waves that reach the centre and that come back from it, for an even and an odd drive.
  const [even, odd] = PARITIES.map((parity, half) => {
    const reflection = centre?.halves[half];
    // With nothing between the runs the centre reflects ±I, and (±I − r)⁻¹·t comes back. It is ± what reaches it.
    const loop = reflection
      ? scratch.addProduct(scratch.constant(-1), r, reflection)
      : scratch.plusIdentity(r, -parity);
    const wave = scratch.product(scratch.inverse(loop), t, -1);
    return { there: wave, back: reflection ? scratch.product(reflection, wave) : wave };
  });
  slopes.forEach((slope, p) => {
    doubleSlope(slope, even.back, odd.back, scratch.length);
    if (centre) addCentreSlope(slope, centre.slopes[p], even.there, odd.there, scratch.length);
  });
  const across = centre ? scratch.product(centre.t, odd.there) : odd.there;
  const through = scratch.product(scratch.transpose(even.there), across, centre ? 1 : -1);
  return { r: scratch.addProduct(scratch.add(scratch.copy(r), through), t, odd.back), t: through };
}

function repeated(cell: TwoSided, slopes: readonly Float64Array[], count: number): TwoSided {
  const centre = count & (count - 1) ? centreOf(cell, slopes) : undefined;
  let run = cell;
  for (let digit = 30 - Math.clz32(count); digit >= 0; digit--)
    run = doubled(run, slopes, (count >> digit) & 1 ? centre : undefined);
  return run;
}

function pack(out: Float64Array, firstEntry: number, block: Block): void {
  for (let e = 0; e < 3; e++) {
    for (let to = 2 * CHUNK * (firstEntry + e), from = DISTINCT[e]; from < scratch.length; to += 2, from += 8) {
      out[to] = block[from];
      out[to + 1] = block[from + 1];
    }
  }
}

/** The number of a distinct entry of a cell: its two lines, and whether it crosses from one end to the other. */
export function cellEntry(row: number, column: number): number {
  return (row >> 1) + (column >> 1) + 3 * ((row ^ column) & 1);
}

/** The stages from the plane of symmetry outwards. */
function halfOf({ stages }: Cell): Stage[] {
  const [centre, ...outer] = stages.slice(stages.length >> 1);
  return [{ ...centre, share: centre.share / 2 }, ...outer];
}

export function isLadder({ lines, isSymmetric }: Cell): boolean {
  return isSymmetric && lines.length <= 2;
}

export function ladderCircuit(cell: Cell, cells: number): Circuit {
  const { parameters } = cell;
  const indexOf = Object.fromEntries(parameters.map(({ name }, index) => [name, index]));
  const outwards = halfOf(cell);
  const reference = 2 * Math.PI * cell.referenceFrequency;
  return {
    ports: 2 * cell.lines.length,
    parameters,
    entryOf: cellEntry,
    respond(values, frequency, z0, withSlopes) {
      scratch.begin(frequency.length);
      const omega = angular(frequency, scratch.spare());
      const value = scratch.entries();
      const slopes = withSlopes ? parameters.map(() => scratch.entries().fill(0)) : [];
      const one = cellResponse({ omega, reference, values, indexOf, withSlopes }, outwards, z0, slopes);
      const { r, t } = repeated(one, slopes, cells);
      pack(value, 0, r);
      pack(value, 3, t);
      return { value, slopes };
    },
  };
}
