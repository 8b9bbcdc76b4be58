/** The Bloch waves of one cell, from the data of a cell or of a board. */
import type { InputOptions } from "../fit/options.js";
import { prepare } from "../fit/problem/prepare.js";
import type { Network, Warning } from "../network/network.js";
import { unwrapNear } from "../network/numbers.js";
import { hasUnlikeEnds, receptorIn, stoppedIfDamped, type Wave, wavesOf } from "./bloch.js";
import { guideFor, MOST_RMS } from "./board-guide.js";
import { unwrapped } from "./branch.js";
import { cellWaves } from "./circuit-waves.js";
import { isOpaque } from "./first-branch.js";
import { convert } from "./info.js";
import type { Built } from "./subject.js";

export interface DataWaves {
  waves: Wave[];
  isAsymmetric: boolean;
  warnings: Warning[];
}

/** A board that loses fewer nepers a cell transmits. */
const CLEAR = 0.02;

/** Data in cell order, for an analysis. Nothing here fits, so the feeds have to be given. */
export function preparedData(input: Network, options: InputOptions): Network {
  if (options.feeds === "auto") convert(input, options);
  return prepare(input, options).network;
}

/** One cell's wave from that of a board, whose phase is on the right branch. */
function perCell(wave: Wave, cells: number): Wave {
  const [attenuation, phase] = [wave.attenuation / cells, wave.phase / cells];
  // Where a board is a whole number of half waves long it hides its impedance, but it still transmits.
  return stoppedIfDamped({ ...wave, attenuation, phase, passes: wave.passes || Math.abs(attenuation) < CLEAR });
}

/** The receptor's waves in prepared data; none if it lacks the entries. A board with a stop band gets its branch from one of the `circuits`, or from a fit. */
export function dataWaves(network: Network, cells = 1, circuits: readonly Built[] = []): DataWaves {
  const isAsymmetric = !network.magnitudeOnly && hasUnlikeEnds(network);
  const board = network.magnitudeOnly ? [] : wavesOf(network, isAsymmetric);
  const followed = unwrapped(board);
  if (cells === 1) return { waves: followed, isAsymmetric, warnings: [] };
  const isPlain = ({ passes, phase, isInDoubt }: Wave): boolean => !isInDoubt && (phase > 0 || !passes);
  if (followed.every(isPlain) && !followed.some(isOpaque))
    return { waves: followed.map((wave) => perCell(wave, cells)), isAsymmetric, warnings: [] };
  const { circuit, rms } = guideFor(receptorIn(network), cells, isAsymmetric, circuits);
  const grid = Float64Array.from(board, ({ frequency }) => frequency);
  const guide = cellWaves(circuit, grid[grid.length - 1]).at(grid);
  const isInDoubt = rms > MOST_RMS;
  const message = `No circuit of ${cells} cells matches the data, so β may be off by a multiple of 2π/${cells} a cell.`;
  return {
    waves: board.map((wave, k) =>
      perCell({ ...wave, phase: unwrapNear(wave.phase, cells * guide[k].phase), isInDoubt }, cells),
    ),
    isAsymmetric,
    warnings: isInDoubt ? [{ code: "branch-uncertain", message }] : [],
  };
}
