/** The flags of fit and extract as the library's options. */
import { checkOptions, possibleParameters } from "../fit/fit.js";
import type { FitOptions } from "../fit/options.js";
import { buildModel } from "../io/circuit-spec.js";
import { parseCells, parseQuantity, parseRange } from "../io/units.js";
import { byParameter, type Flags, given, inputOptions, modelOf } from "./flags.js";

export function fitOptions(flags: Flags): FitOptions {
  const { cell, host, loss, magnitude, compare } = flags;
  const model = given(flags.model, modelOf);
  const parameters = possibleParameters({ ...model, loss });
  const start = byParameter(flags.start, "--start", parameters, parseQuantity);
  const startOf = (name: string): number | undefined => start?.[name] ?? (model && buildModel(model).given[name]);
  return checkOptions({
    ...model,
    ...{ cell, host, loss, magnitude, compare, start },
    cells: given(flags.cells, parseCells),
    at: given(flags.at, (text) => parseQuantity(text, "Hz", "--at")),
    fix: byParameter(flags.fix, "--fix", parameters, parseQuantity, startOf),
    bound: byParameter(flags.bound, "--bound", parameters, parseRange),
    share: flags.share?.split(",").map((name) => name.trim()),
    ...inputOptions(flags),
  });
}
