/** Simulated cells that no built-in model is. Their S-parameters come from closed forms, and not from the engine. */
import { namesIn } from "../src/circuit/elements.js";
import { LINES } from "../src/circuit/models/lines.js";
import { armOf, hasPoleAtZero } from "../src/circuit/reactance.js";
import type { FittedCase } from "../src/io/result.js";
import { Complex, ONE } from "../src/network/complex.js";
import type { Network } from "../src/network/network.js";
import { linspace, range, seededRandom } from "../src/network/numbers.js";
import { withNoise } from "./random-boards.js";

export const NOISE = 3e-4;
const FREQUENCY = linspace(1e8, 6e9, 401);
const RESONANCES = [5e8, 5.5e9];
/** The frequency at which an arm has about the size of the reference. */
const CENTRE = 2e9;

/** A reactance or susceptance in units of the reference, by Foster's theorem: zeros and poles take turns. */
interface Arm {
  level: number;
  hasPoleAtZero: boolean;
  resonances: number[];
}

/** Each resonance has its own part of the band, so that two never cancel. */
function randomArm(elements: number, random: () => number): Arm {
  const [low, high] = RESONANCES;
  const resonances = range(elements - 1).map(
    (k) => low * (high / low) ** ((k + 0.1 + 0.8 * random()) / (elements - 1)),
  );
  return { level: 2 ** (2 * random() - 1), hasPoleAtZero: random() < 0.5, resonances };
}

function immittanceAt({ level, hasPoleAtZero, resonances }: Arm, frequency: number): Complex {
  const factors = resonances.map((f, k) => ((f ** 2 - frequency ** 2) / (f ** 2 + CENTRE ** 2)) ** (k % 2 ? 1 : -1));
  const rising = factors.reduce((product, factor) => product * factor, frequency / CENTRE);
  return new Complex(0, level * (hasPoleAtZero ? -1 / rising : rising));
}

/** By the even and the odd half of the cell. `z` and `y` are a whole cell's. */
function entriesOf(cell: "t" | "pi", z: Complex, y: Complex): number[] {
  const [outer, inner] = (cell === "t" ? [z, y] : [y, z]).map((arm) => arm.scaled(0.5));
  const [bare, loaded] = [outer, outer.plus(ONE.over(inner))].map((half) => half.minus(ONE).over(half.plus(ONE)));
  const [reflected, passed] = [loaded.plus(bare).scaled(cell === "t" ? 0.5 : -0.5), loaded.minus(bare).scaled(0.5)];
  return [reflected, passed, passed, reflected].flatMap(({ re, im }) => [re, im]);
}

function isInCatalogue(arms: Record<"series" | "shunt", Arm>): boolean {
  return Object.values(LINES).some((line) =>
    (["series", "shunt"] as const).every(
      (side) =>
        line[side].flatMap(namesIn).length === arms[side].resonances.length + 1 &&
        hasPoleAtZero(armOf(line, side)) === arms[side].hasPoleAtZero,
    ),
  );
}

export interface NamelessCell {
  cell: "t" | "pi";
  elements: number;
  network: Network;
}

/** T and π by turns, of 3 to 8 elements, with every resonance in the band. */
export function namelessCell(seed: number): NamelessCell {
  const random = seededRandom(Math.imul(seed, 7919) + 11);
  const [cell, elements] = [seed % 2 === 0 ? "t" : "pi", 3 + ((seed >> 1) % 6)] as const;
  for (;;) {
    const inSeries = 1 + Math.floor((elements - 1) * random());
    const [series, shunt] = [inSeries, elements - inSeries].map((count) => randomArm(count, random));
    if (isInCatalogue({ series, shunt })) continue;
    const s = Array.from(FREQUENCY).flatMap((f) => entriesOf(cell, immittanceAt(series, f), immittanceAt(shunt, f)));
    const exact = {
      name: `cell ${seed}`,
      ports: 2,
      frequency: FREQUENCY,
      s: Float64Array.from(s),
      z0: [50, 50],
      warnings: [],
    };
    return { cell, elements, network: withNoise(exact, NOISE, seed) };
  }
}

/** Down to the noise, in its own form, and with no element to spare. */
export function isFound({ cell, elements }: NamelessCell, entry: FittedCase): boolean {
  const isNoise = entry.residual === "noise" && entry.rms < 1.1 * Math.SQRT2 * NOISE;
  return isNoise && entry.cell === cell && Object.keys(entry.optimized).length === elements;
}
