/** The Bloch waves of one cell, from the data of a cell or of a board. */
import { linesOf, MODEL_NAMES } from "../circuit/models/catalogue.js";
import { fit } from "../fit/fit.js";
import type { InputOptions } from "../fit/options.js";
import { prepare } from "../fit/problem/prepare.js";
import { CellfitError } from "../network/errors.js";
import { indexOf, type Network, selectPorts, type Warning } from "../network/network.js";
import { spread, unwrapNear } from "../network/numbers.js";
import { hasUnlikeEnds, stoppedIfDamped, type Wave, wavesOf } from "./bloch.js";
import { unwrapped } from "./branch.js";
import { cellWaves } from "./circuit-waves.js";
import { isOpaque } from "./first-branch.js";
import { convert } from "./info.js";
import { build } from "./subject.js";

export interface DataWaves {
  waves: Wave[];
  isAsymmetric: boolean;
  warnings: Warning[];
}

/** A fitted circuit's waves at the data's points. */
interface Guide {
  waves: Wave[];
  rms: number;
}

/** A circuit with a greater rms error is no guide to the branch. */
const MOST_RMS = 0.25;
/** The search through the catalogue fits this many of the points. */
const SEARCH_POINTS = 64;
/** A board that loses fewer nepers a cell transmits. */
const CLEAR = 0.02;

/** Data in cell order, for an analysis. Nothing here fits, so the feeds have to be given. */
export function preparedData(input: Network, options: InputOptions): Network {
  if (options.feeds === "auto") convert(input, options);
  return prepare(input, options).network;
}

function thinned(network: Network): Network {
  const kept = spread(network.frequency.length, SEARCH_POINTS);
  const s = kept.flatMap((k) => [...network.s.subarray(indexOf(network, k, 0, 0), indexOf(network, k + 1, 0, 0))]);
  return { ...network, frequency: Float64Array.from(kept, (k) => network.frequency[k]), s: Float64Array.from(s) };
}

/** The usual candidates first, and then each line of the catalogue, until one matches. */
function guideFor(line: Network, board: readonly Wave[], cells: number, isAsymmetric: boolean): Guide {
  const models = MODEL_NAMES.filter((model) => linesOf(model).length === 1);
  const found = fit(line, { cells }).cases;
  for (const model of models) {
    if (found.some(({ rms }) => rms < MOST_RMS)) break;
    try {
      found.push(...fit(thinned(line), { model, cell: isAsymmetric ? "l" : undefined, cells }).cases);
    } catch (error) {
      // A model may have more values than the data has points.
      if (!(error instanceof CellfitError)) throw error;
    }
  }
  const best = found.find(({ rms }) => rms < MOST_RMS) ?? found[0];
  const grid = Float64Array.from(board, ({ frequency }) => frequency);
  return { waves: cellWaves(build(best), grid[grid.length - 1]).at(grid), rms: best.rms };
}

/** One cell's wave from that of a board, whose phase is on the right branch. */
function perCell(wave: Wave, cells: number): Wave {
  const [attenuation, phase] = [wave.attenuation / cells, wave.phase / cells];
  // Where a board is a whole number of half waves long it hides its impedance, but it still transmits.
  return stoppedIfDamped({ ...wave, attenuation, phase, passes: wave.passes || Math.abs(attenuation) < CLEAR });
}

/** The receptor's waves in prepared data; none if it lacks the entries. A board with a stop band gets its branch from a fit. */
export function dataWaves(network: Network, cells = 1): DataWaves {
  const isAsymmetric = !network.magnitudeOnly && hasUnlikeEnds(network);
  const board = network.magnitudeOnly ? [] : wavesOf(network, isAsymmetric);
  const followed = unwrapped(board);
  if (cells === 1) return { waves: followed, isAsymmetric, warnings: [] };
  const isPlain = ({ passes, phase, isInDoubt }: Wave): boolean => !isInDoubt && (phase > 0 || !passes);
  if (followed.every(isPlain) && !followed.some(isOpaque))
    return { waves: followed.map((wave) => perCell(wave, cells)), isAsymmetric, warnings: [] };
  const guide = guideFor(network.ports === 4 ? selectPorts(network, [3, 4]) : network, board, cells, isAsymmetric);
  const isInDoubt = guide.rms > MOST_RMS;
  const message = `No circuit of ${cells} cells matches the data, so β may be off by a multiple of 2π/${cells} a cell.`;
  return {
    waves: board.map((wave, k) =>
      perCell({ ...wave, phase: unwrapNear(wave.phase, cells * guide.waves[k].phase), isInDoubt }, cells),
    ),
    isAsymmetric,
    warnings: isInDoubt ? [{ code: "branch-uncertain", message }] : [],
  };
}
