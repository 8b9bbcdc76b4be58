/** The references that data is taken at: those that the user gives, or else those that its file states. */
import { fromPortImpedances, type Waves } from "../network/convert.js";
import { CellfitError, usageError } from "../network/errors.js";
import { isComplete, labelOf, type Network, type Warning } from "../network/network.js";
import { range, sum } from "../network/numbers.js";
import { counted, formatNumber } from "../network/quantity.js";
import { withWarning } from "./tidy.js";

export interface Referencing {
  /** The resistance that the data refers to, or one for each port, in place of what the file says. Nothing is converted. */
  reference?: number | number[];
  /** How the waves of data with a complex reference are defined, in place of what the file says. */
  waves?: Waves;
}

/** For each point a list of (re, im) pairs, or a full matrix of them. */
type Impedances = readonly ArrayLike<number>[];

/** A reference that strays by this share changes S by half as much. */
const NEARLY_FIXED = 0.01;

export function unknownReference(cause: string): Warning {
  return {
    code: "reference-unknown",
    message: `${cause}. The data is taken at 50 Ω; give its reference with --reference.`,
  };
}

/** `stated` has one resistance for each port. */
export function resistancesFor(file: string, stated: number[], { reference }: Referencing): number[] {
  const given = [reference ?? stated].flat();
  if (given.length === 1 || given.length === stated.length) return stated.map((_, port) => given[port] ?? given[0]);
  throw usageError(
    `${file}: --reference has ${given.length} values, and the data has ${counted(stated.length, "port")}. Give one, or one for each port.`,
  );
}

/** Part of a matrix cannot be renormalised, but references that hardly stray from a resistance need not be. */
function atMeanResistances(network: Network, impedances: Impedances, step: number): Network {
  const z0 = range(network.ports).map((port) => sum(impedances.map((z) => z[port * step])) / impedances.length);
  const strays = (z: ArrayLike<number>): boolean =>
    z0.some((mean, port) => !(Math.hypot(z[port * step] - mean, z[port * step + 1]) < NEARLY_FIXED * mean));
  if (impedances.some(strays)) {
    throw new CellfitError(
      `${labelOf(network)}: the references are complex or change with frequency, and renormalising needs every entry with its phase. Export all entries, or export at 50 Ω, or name one resistance with --reference.`,
    );
  }
  const means = z0.map((mean) => formatNumber(mean, 4)).join(", ");
  return withWarning(
    { ...network, z0 },
    "renormalised",
    `The references stay within 1 % of ${means} Ω, and are taken as that.`,
  );
}

function withPortImpedances(network: Network, impedances: Impedances, waves: Waves): Network {
  const n = network.ports;
  const step = impedances[0].length === 2 * n ? 2 : 2 * (n + 1);
  const z0 = range(n).map((port) => impedances[0][port * step]);
  const isPlain = (z: ArrayLike<number>): boolean =>
    z.length === impedances[0].length &&
    Array.from(z).every((value, i) => value === (i % step === 0 ? z0[i / step] : 0));
  if (z0.every((z) => z > 0) && [...new Set(impedances)].every(isPlain)) return { ...network, z0 };
  if (z0.every((_, port) => impedances.every((z) => z[port * step] === 0 && z[port * step + 1] === 0))) {
    throw new CellfitError(
      `${labelOf(network)}: the port impedances are all zero. Export the data renormalised to 50 Ω, or give its reference with --reference.`,
    );
  }
  if (network.magnitudeOnly || !isComplete(network)) return atMeanResistances(network, impedances, step);
  return withWarning(
    fromPortImpedances(network, impedances, 50, waves),
    "renormalised",
    `The file gives port impedances that are complex or change with frequency. They are taken as ${waves === "traveling" ? "travelling" : waves}-wave references (see --waves), and the data is renormalised to 50 Ω.`,
  );
}

/** For S-parameters in the file's order of rows, with a solver's own port impedances if it gives any. */
export function withReferences(network: Network, impedances: Impedances | undefined, given: Referencing): Network {
  if (given.reference !== undefined) return { ...network, z0: resistancesFor(labelOf(network), network.z0, given) };
  return impedances ? withPortImpedances(network, impedances, given.waves ?? "traveling") : network;
}
