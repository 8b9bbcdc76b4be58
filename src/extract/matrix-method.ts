/** Step 5 of the matrix method: the values at one frequency, by default f_0, and how they drift across the band. */
import { hasTransition, transitionFrequency } from "../circuit/bands.js";
import type { Values } from "../circuit/circuit.js";
import { inRowOrder } from "../circuit/models/catalogue.js";
import type { Line } from "../circuit/models/line.js";
import type { Warning } from "../network/network.js";
import { bisect, linspace, lowerBound } from "../network/numbers.js";
import { formatHz } from "../network/quantity.js";
import type { BranchData } from "./branches.js";

export interface Extraction {
  values: Values;
  /** The frequency at which they were read. */
  at: number;
  /** Each value's least and greatest reading across the band. */
  drift: Record<string, [number, number]>;
  warnings: Warning[];
}

/** A branch with more values than there are points gives none. */
export const FEWEST_POINTS = 3;

/** A window widens until the noise leaves this relative error in its values. */
const WANTED_ERROR = { own: 0.002, mutual: 0.02 };
const NARROWEST = 0.03;
const DRIFT_POINTS = 11;

export class MatrixMethod {
  readonly branches: BranchData[];
  private readonly names: string[];
  private readonly omega: Float64Array;
  private readonly noise: number;

  constructor(branches: BranchData[], omega: Float64Array, noise: number) {
    this.branches = branches;
    this.names = inRowOrder(branches.flatMap(({ names }) => names));
    this.omega = omega;
    this.noise = noise;
  }

  /** `count` frequencies across the band. */
  grid(count: number): number[] {
    return Array.from(
      linspace(this.omega[0], this.omega[this.omega.length - 1], count),
      (omega) => omega / (2 * Math.PI),
    );
  }

  private readBranch(branch: BranchData, frequency: number): Values {
    const { omega } = this;
    const centre = 2 * Math.PI * frequency;
    const nearest = Math.min(omega.length - 1, lowerBound(omega, centre));
    const wanted = branch.on === "mutual" ? WANTED_ERROR.mutual : WANTED_ERROR.own;
    for (let width = NARROWEST, points = 2; ; ) {
      const from = Math.max(0, Math.min(nearest - points, lowerBound(omega, centre * (1 - width))));
      const to = Math.min(omega.length, Math.max(nearest + points + 1, lowerBound(omega, centre * (1 + width))));
      const reading = branch.read(from, to);
      const excess = (reading.error * this.noise) / wanted;
      if (excess <= 1 || to - from === omega.length) return reading.values();
      // The error of a slope falls as the width to the power 3/2.
      const growth = Math.min(4, Math.max(1.5, excess ** (2 / 3) || 4));
      width *= growth;
      points = Math.ceil(points * growth);
    }
  }

  readAt(frequency: number, branches = this.branches): Values {
    const values: Values = {};
    for (const name of this.names) values[name] = Number.NaN;
    for (const branch of branches) Object.assign(values, this.readBranch(branch, frequency));
    return values;
  }

  /** f_0 depends on the values and they on where they are read, so look for the lowest frequency that is its own f_0. */
  private findTransition(line: Line, grid: number[], readings: Values[]): { at: number; warnings: Warning[] } {
    const receptor = this.branches.filter((branch) => branch.line === line);
    const transitionAt = (frequency: number): number => transitionFrequency(line, this.readAt(frequency, receptor));
    const transitions = [transitionFrequency(line, readings[0])];
    for (let k = 1; k < grid.length; k++) {
      transitions.push(transitionFrequency(line, readings[k]));
      if (!(transitions[k - 1] >= grid[k - 1]) || transitions[k] > grid[k]) continue;
      const isSteady = Math.abs(transitions[k] / transitions[k - 1] - 1) < 0.005;
      const near = isSteady
        ? grid[k]
        : bisect((frequency) => transitionAt(frequency) > frequency, grid[k - 1], grid[k], 9);
      const at = isSteady ? transitions[k] : transitionAt(near);
      if (isSteady || Math.abs(at / near - 1) < 0.05) return { at: Math.max(grid[0], at), warnings: [] };
    }
    const usable = grid.map((_, k) => k).filter((k) => transitions[k] > 0);
    const distance = (k: number): number => Math.abs(Math.log(transitions[k] / grid[k]));
    const best = usable.sort((a, b) => distance(a) - distance(b))[0] ?? grid.length >> 1;
    const message =
      usable.length > 0
        ? `No frequency in the band is the cell's f_0 (about ${formatHz(transitions[best])}), so the values are read at ${formatHz(grid[best])}.`
        : `The cell has no f_0 in the band, so the values are read at its centre, ${formatHz(grid[best])}.`;
    return { at: grid[best], warnings: [{ code: "f0-outside-band", message }] };
  }

  /** Null where the data gives no finite value. */
  extract(wantedAt?: number): Extraction | null {
    const grid = this.grid(DRIFT_POINTS);
    const readings = grid.map((frequency) => this.readAt(frequency));
    const { names } = this;
    const receptor = this.branches.findLast(({ line }) => line)?.line;
    const { at, warnings } =
      wantedAt === undefined && receptor && hasTransition(receptor)
        ? this.findTransition(receptor, grid, readings)
        : { at: wantedAt ?? grid[DRIFT_POINTS >> 1], warnings: [] };
    const values = this.readAt(at);
    if (!Object.values(values).every(Number.isFinite)) return null;
    const negative = names.filter((name) => values[name] < 0);
    if (negative.length > 0) {
      warnings.push({
        code: "negative-value",
        message: `The matrix method gives a negative ${negative.join(", ")} at ${formatHz(at)}: there the data does not show it as this lumped cell has it. Try another --at or --band.`,
      });
    }
    const driftOf = (name: string): [number, number] => {
      const all = [values, ...readings].map((reading) => reading[name]).filter(Number.isFinite);
      return [Math.min(...all), Math.max(...all)];
    };
    return { values, at, drift: Object.fromEntries(names.map((name) => [name, driftOf(name)])), warnings };
  }
}
