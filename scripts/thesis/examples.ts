import { readFileSync } from "node:fs";
import { type Network, read } from "../../src/index.js";

/** One of the four-port files in data/s2p. */
export function example(stem: string): Network {
  return read(readFileSync(`data/s2p/${stem}.s4p`), { name: stem })[0];
}
