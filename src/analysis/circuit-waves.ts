/** The Bloch waves and the bands of one cell of a circuit's receptor. */
import { allBands, type LineBand, receptorForm } from "../circuit/bands.js";
import type { Values } from "../circuit/circuit.js";
import { buildModel } from "../io/circuit-spec.js";
import { linspace, lowerBound, unwrapNear } from "../network/numbers.js";
import { type Arm, hasUnlikeEnds, meanImpedance, missingArm, stoppedIfDamped, type Wave, wavesOf } from "./bloch.js";
import { unwrapped } from "./branch.js";
import { bandsOfWaves, frequenciesOfBands } from "./pass-bands.js";
import { respond } from "./simulate.js";
import { type Built, frequenciesOf } from "./subject.js";

export interface CellWaves {
  isAsymmetric: boolean;
  /** The phase may be off by whole turns from this frequency on. */
  doubtFrom?: number;
  /** Without it, the waves are nothing but rounding. */
  missing?: Arm;
  at(frequency: Float64Array): Wave[];
}

/** The phase is followed over this many even steps, and as many in equal ratios over these decades. */
const GUIDE = { points: 1000, decades: 4 };
/** A phase this close to ±π has its sign from rounding. */
const ROUNDING = 1e-9;
const BAND_POINTS = 1001;

export function isLumped({ netlist, form }: Built): boolean {
  return netlist === undefined && form.host === "lumped";
}

/** A lumped cell's phase lies within ±π, and has the sign of its series reactance. */
function lumpedWave(wave: Wave, { form }: Built): Wave {
  if (wave.passes || Math.PI - Math.abs(wave.phase) > ROUNDING) return wave;
  // In such a stop band a T or an L cell shows its series arm, and a π cell its shunt branch.
  const reactance = meanImpedance(wave).im * (form.cell === "pi" ? -1 : 1);
  return { ...wave, phase: reactance < 0 ? -Math.PI : Math.PI };
}

function guideGrid(top: number): Float64Array {
  const even = linspace(top / GUIDE.points, top, GUIDE.points);
  const inRatios = linspace(-GUIDE.decades, 0, GUIDE.points).map((power) => top * 10 ** power);
  return Float64Array.from(new Set([...even, ...inRatios])).sort();
}

/** For frequencies up to `top`. The phase is followed up from low frequencies, so its branch does not depend on the points. */
export function cellWaves(built: Built, top: number): CellWaves {
  const { form, netlist } = built;
  const cell = {
    ...built,
    ...buildModel({ ...(netlist === undefined ? receptorForm(form) : { ...form, cells: 1 }), netlist }),
  };
  if (isLumped(built)) {
    const isAsymmetric = form.cell === "l";
    const at = (frequency: Float64Array): Wave[] =>
      wavesOf(respond(cell, frequency), isAsymmetric).map((wave) => stoppedIfDamped(lumpedWave(wave, built)));
    return { isAsymmetric, at };
  }
  const grid = guideGrid(top);
  const response = respond(cell, grid);
  const isAsymmetric = hasUnlikeEnds(response);
  const guide = unwrapped(wavesOf(response, isAsymmetric));
  const guided = (wave: Wave): Wave => {
    const above = Math.min(lowerBound(grid, wave.frequency), grid.length - 1);
    const between = (guide[Math.max(0, above - 1)].phase + guide[above].phase) / 2;
    return stoppedIfDamped({ ...wave, phase: unwrapNear(wave.phase, between) });
  };
  return {
    isAsymmetric,
    missing: netlist === undefined ? undefined : missingArm(response),
    doubtFrom: guide.find(({ isInDoubt }) => isInDoubt)?.frequency,
    at: (frequency) => wavesOf(respond(cell, frequency), isAsymmetric).map(guided),
  };
}

/** The bands of a circuit. A netlist has no closed form, so its bands are those within the grid. */
export function bandsOf(built: Built, grid: Float64Array): { frequencies: Values; bands: LineBand[] } {
  if (built.description) return { frequencies: frequenciesOf(built), bands: allBands(built.description, built.values) };
  const top = grid[grid.length - 1];
  const cell = top > 0 ? cellWaves(built, top) : undefined;
  const bands = cell && !cell.missing ? bandsOfWaves(cell.at(linspace(grid[0] || grid[1], top, BAND_POINTS))) : [];
  return { frequencies: frequenciesOfBands(bands), bands };
}
