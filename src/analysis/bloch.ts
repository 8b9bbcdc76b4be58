/** The Bloch wave of a line from its S-parameters: thesis (2.25) and (2.26), for a cell of any form. */
import type { BandKind } from "../circuit/modes.js";
import { halfImpedances } from "../extract/bloch-start.js";
import { type Halves, halvesOf } from "../extract/halves.js";
import { Complex, ONE } from "../network/complex.js";
import { type Network, selectPorts } from "../network/network.js";
import { leastBy, range, unwrapNear } from "../network/numbers.js";

export interface Wave {
  frequency: number;
  /** Nepers, and radians. The phase is negative where it advances along the flow of power. */
  attenuation: number;
  phase: number;
  /** In ohms. */
  impedance: Complex;
  passes: boolean;
}

export function kindOf({ passes, phase }: Wave): BandKind {
  return !passes ? "stop" : phase < 0 ? "left-handed" : "right-handed";
}

function waveAt(halves: Halves, point: number, z0: number): Wave {
  const [even, odd] = halfImpedances(halves, point, 0);
  const [s11, s21] = [halves.r, halves.t].map((block) => Complex.at(block, 8 * point));
  const root = even.times(odd).sqrt();
  const waves = [root, root.scaled(-1)].map((z): Wave => {
    const { re, im } = s21.over(ONE.minus(s11.times(z.minus(ONE).over(z.plus(ONE))))).log();
    const frequency = halves.omega[point] / (2 * Math.PI);
    return { frequency, attenuation: -re, phase: -im, impedance: z.scaled(z0), passes: z.re > Math.abs(z.im) };
  });
  // The forward wave carries power forwards in a pass band, and decays in a stop band.
  return leastBy(waves, ({ attenuation, impedance }) =>
    Math.abs(root.re) > Math.abs(root.im) ? -impedance.re : -attenuation,
  );
}

/** The receptor's waves at the points above 0 Hz, with each phase within ±π. */
export function wavesOf(network: Network): Wave[] {
  const halves = halvesOf(network.ports === 4 ? selectPorts(network, [3, 4]) : network);
  return range(halves.omega.length).map((point) => waveAt(halves, point, network.z0[0]));
}

/** The phase runs on from the lowest pass band. A stop band takes the branch of the pass band before it, or else after it. */
export function unwrapped(waves: readonly Wave[]): Wave[] {
  let last = waves.find(({ passes }) => passes)?.phase ?? 0;
  return waves.map((wave) => {
    const phase = unwrapNear(wave.phase, wave.passes ? last : 0.9 * last);
    if (wave.passes) last = phase;
    return { ...wave, phase };
  });
}

/** One cell's waves from those of a board. `guide` is a model of the cell at the same points, which only picks the branch. */
export function perCell(board: readonly Wave[], guide: readonly Wave[], cells: number): Wave[] {
  return board.map((wave, k) => ({
    ...wave,
    attenuation: wave.attenuation / cells,
    phase: unwrapNear(wave.phase, cells * guide[k].phase) / cells,
    // Where a board is a whole number of half waves long it hides its impedance, but it still transmits.
    passes: wave.passes || Math.abs(wave.attenuation) < 0.02 * cells,
  }));
}
