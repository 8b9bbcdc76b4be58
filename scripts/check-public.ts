/** Reads other people's files in place and compares them with their folder's EXPECTED.tsv. Usage: check-public FOLDER */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { read } from "../src/io/read.js";
import { Complex } from "../src/network/complex.js";
import { renormalise } from "../src/network/convert.js";
import { CellfitError } from "../src/network/errors.js";
import { bandOf, entryAt, type Network } from "../src/network/network.js";

const folder = process.argv[2] ?? "../shared/data/public";
const load = (name: string): Network[] => read(readFileSync(join(folder, name)), { name });

function faultsIn([name, ...fields]: string[]): string[] {
  const [ports, points, first, last, at, row, column, re, im] = fields.map(Number);
  const [network] = load(name);
  const differs = (found: number, expected: number): boolean => Math.abs(found - expected) > 1e-9 * Math.abs(expected);
  const faults = [
    differs(network.ports, ports) && `${network.ports} ports`,
    differs(network.frequency.length, points) && `${network.frequency.length} points`,
    (differs(bandOf(network)[0], first) || differs(bandOf(network)[1], last)) && `band ${bandOf(network)}`,
  ];
  if (!Number.isNaN(at)) {
    const point = network.frequency.findIndex((frequency) => !differs(frequency, at));
    const value = entryAt(renormalise(network, 50), point, row - 1, column - 1);
    if (!(value.minus(new Complex(re, im)).abs() < 1e-8)) faults.push(`S${row}${column} = ${value.re} ${value.im}`);
  }
  return faults.filter((fault) => fault !== false);
}

/** A refusal with a cause is an answer; any other exception is a crash, and ends the run. */
function refusalOf<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof CellfitError) return error.message;
    throw error;
  }
}

const rows = readFileSync(join(folder, "EXPECTED.tsv"), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split("\t"));
let failed = 0;
for (const row of rows) {
  const faults = [refusalOf(() => faultsIn(row))].flat();
  if (faults.length === 0) continue;
  failed++;
  console.log(`WRONG ${row[0]}: ${faults.join("; ")}`);
}
for (const name of readdirSync(folder).filter(
  (file) => !file.endsWith(".tsv") && !rows.some((row) => row[0] === file),
)) {
  console.log(refusalOf(() => `${name}: read, ${load(name)[0].ports} ports`));
}
console.log(`EXPECTED.tsv: ${rows.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || rows.length === 0 ? 1 : 0;
