/** How far a line is from balance, with a sign, so that a search can close its gap. */
import { distributedMode, lumpedMode } from "../../circuit/modes.js";
import { lineOf } from "../../circuit/netlist/line-of.js";
import { presentLine } from "../../circuit/present.js";
import { ladderIn } from "../../io/netlist-ladder.js";
import { leastBy } from "../../network/numbers.js";
import type { Built } from "../subject.js";

/** The series resonance over the shunt one, less 1; of several pairs, the worst. NaN for a line without such a pair. */
export function imbalanceOf({ description, netlist, form, values: given }: Built): number {
  const ladder = netlist === undefined ? undefined : ladderIn(netlist, form.model, given);
  const receptor = description?.lines.at(-1);
  const cell = receptor ? { line: presentLine(receptor, given), values: given } : ladder && lineOf(ladder);
  if (!cell?.line.series.length || !cell.line.shunt.length) return Number.NaN;
  const lumped = lumpedMode(cell.line, cell.values);
  const pairs = Math.min(lumped.series.length, lumped.shunt.length);
  // The dual line's arms have poles in place of zeros, and its gap closes where those meet.
  if (pairs === 0) return lumped.zeros.length === 2 ? lumped.zeros[1] / lumped.zeros[0] - 1 : Number.NaN;
  const { series, shunt } = form.host === "distributed" ? distributedMode(cell.line, cell.values) : lumped;
  const gaps = series.slice(0, pairs).map((frequency, k) => frequency / shunt[k] - 1);
  return leastBy(gaps, (gap) => -Math.abs(gap)) ?? Number.NaN;
}
