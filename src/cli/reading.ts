/** The flags that say what a file does not, as the library's options. */

import { checkReading, type ReadOptions } from "../io/read.js";
import { parseList, parsePorts } from "../io/units.js";
import { WAVES } from "../network/convert.js";
import type { Flags } from "./flags.js";

export type Reading = Omit<ReadOptions, "name">;

export function readingOf({ pairs, columns, reference, waves }: Flags): Reading {
  const reading: Reading = {
    pairs: pairs?.split(":").map((pair) => parsePorts(pair, "--pairs")),
    columns,
    reference: reference === undefined ? undefined : parseList(reference, "Ω", "--reference"),
    waves: WAVES.find((kind) => kind === waves),
  };
  checkReading(reading);
  return reading;
}
