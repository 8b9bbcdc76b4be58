/** A design as a case of its own. */
import { build, frequenciesOf } from "../../analysis/subject.js";
import type { Values } from "../../circuit/circuit.js";
import { type ExtractedCase, type FittedCase, isFitted } from "../../io/result.js";
import type { Warning } from "../../network/network.js";

/** It has the form of `entry`, but nothing that belongs to its data. A value that was chosen has no uncertainty. */
export function designedCase(
  entry: ExtractedCase,
  { values, varied, warnings }: { values: Values; varied: string[]; warnings: Warning[] },
): ExtractedCase | FittedCase {
  const { model, netlist, cell, reversed, host, loss, dispersive, referenceFrequency, band, units } = entry;
  const built = build(entry, { values });
  const bare: ExtractedCase = {
    name: `${entry.name} designed`,
    ...{ model, netlist, cell, reversed, host, loss, dispersive, referenceFrequency, band, units },
    ...{ cells: built.form.cells, ports: [], points: 0, chosen: [], extracted: values, extraction: null },
    frequencies: frequenciesOf(built),
    warnings,
  };
  if (!isFitted(entry)) return bare;
  const { fixed, removed, absent, fittedCells, rms, residual, verdict } = entry;
  const isKept = (name: string): boolean => !varied.includes(name);
  return {
    ...bare,
    ...{ fixed, removed, absent, fittedCells, rms, residual, verdict },
    ...{ extracted: null, optimized: values, errors: { all: rms }, magnitudeOnly: false },
    ...{ undetermined: entry.undetermined.filter(isKept), atBound: [], shared: [], correlated: [] },
    uncertainty: { ...entry.uncertainty, ...Object.fromEntries(varied.map((name) => [name, 0])) },
    reason: `This cell is designed, and no data has tested it. The verdict and the rms error are those of the fit of ${entry.name}, from which it starts.`,
  };
}
