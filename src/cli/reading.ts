/** The flags that say what a file does not, as the library's options. */
import type { ReadOptions } from "../io/read.js";
import { parsePorts } from "../io/units.js";
import type { Flags } from "./flags.js";

export type Reading = Omit<ReadOptions, "name">;

export function readingOf({ pairs }: Flags): Reading {
  return { pairs: pairs?.split(":").map((pair) => parsePorts(pair, "--pairs")) };
}
