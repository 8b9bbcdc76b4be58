/**
 * The least of a function on the unit square that has kinks, steps and several valleys. A search along y within one
 * along x follows a curved limit exactly, where steps in the plane would stall against it.
 */
import { linspace } from "../network/numbers.js";

const GOLDEN = (3 - Math.sqrt(5)) / 2;
const SCAN = 25;
const VALLEYS = 2;

/** A scan, then golden sections in its deepest valleys. */
function leastOnLine(f: (x: number) => number, tolerance: number): number {
  const grid = linspace(0, 1, SCAN);
  const values = grid.map(f);
  const valleys = Array.from(values.keys())
    .filter((k) => !(values[k - 1] <= values[k] || values[k + 1] < values[k]))
    .sort((a, b) => values[a] - values[b]);
  const floors = valleys.slice(0, VALLEYS).map((k) => {
    let [low, best, high, least] = [grid[k - 1] ?? 0, grid[k], grid[k + 1] ?? 1, values[k]];
    if ((k === 0 || k === SCAN - 1) && f(k === 0 ? 1e-3 : 1 - 1e-3) >= least && f((low + high) / 2) >= least)
      return least;
    while (high - low > tolerance) {
      const x = best + GOLDEN * (high - best > best - low ? high - best : low - best);
      const value = f(x);
      if (value < least) [low, high, best, least] = x > best ? [best, high, x, value] : [low, best, x, value];
      else if (x > best) high = x;
      else low = x;
    }
    return least;
  });
  return Math.min(...floors);
}

/** A side that does not vary is held at 0. The caller keeps the points that `f` is asked about. */
export function searchBox(f: (x: number, y: number) => number, varies: readonly boolean[]): void {
  const along = (side: number, g: (t: number) => number, tolerance: number): number =>
    varies[side] ? leastOnLine(g, tolerance) : g(0);
  along(0, (x) => along(1, (y) => f(x, y), 1e-6), 1e-5);
}
