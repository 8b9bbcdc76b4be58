/** An input of `crosstalk`, repeated for each value that is swept. */
import { parameterNamed } from "../io/circuit-spec.js";
import { usageError } from "../network/errors.js";
import type { Network } from "../network/network.js";
import { formatQuantity } from "../network/quantity.js";
import { type Built, build, type CircuitInput, isNetwork } from "./subject.js";
import { TERMINATIONS, type Terminations, terminationsOf } from "./terminated.js";

export interface VariantOptions extends Partial<Terminations> {
  /** Repeats each input for these values of one element or termination, such as `{ L_L: [3e-9, 5e-9] }`. */
  sweep?: Record<string, number[]>;
}

/** The termination that a name in `--sweep` means: `rl`, or the thesis's `R_L`. */
export function terminationNamed(name: string): keyof Terminations | undefined {
  const key = name.toLowerCase().replace("_", "");
  return Object.hasOwn(TERMINATIONS, key) ? (key as keyof Terminations) : undefined;
}

interface Variant {
  subject: Built | Network;
  terminations: Terminations;
}

export function variantsOf(input: CircuitInput | Network, options: VariantOptions, isAlone: boolean): Variant[] {
  const subject = isNetwork(input) ? input : build(input);
  const swept = Object.entries(options.sweep ?? {});
  if (swept.length === 0) return [{ subject, terminations: terminationsOf(options) }];
  const [[name, values]] = swept;
  if (swept.length > 1 || values.length === 0)
    throw usageError("--sweep: give one name and its values, like L_L=3nH,5nH.");
  const label = (symbol: string, value: number, unit: string): string =>
    `${isAlone ? "" : `${subject.name} `}${symbol}=${formatQuantity(value, unit, 6)}`;
  const key = terminationNamed(name);
  const isOwn =
    !("s" in subject) && subject.circuit.parameters.some((own) => own.name.toLowerCase() === name.toLowerCase());
  return values.map((value) => {
    if (key && !isOwn) {
      const named = { ...subject, name: label(name, value, key === "vs" ? "V" : "Ω") };
      return { subject: named, terminations: terminationsOf({ ...options, [key]: value }) };
    }
    if (isNetwork(input) || "s" in subject) {
      throw usageError(
        `--sweep: ${subject.name} is data, so only rs, rl, rne, rfe and vs can vary. Fit it to vary ${name}.`,
      );
    }
    const parameter = parameterNamed(subject.circuit.parameters, name, "--sweep");
    const changes = { name: label(parameter.name, value, parameter.unit), values: { [parameter.name]: value } };
    return { subject: build(input, changes), terminations: terminationsOf(options) };
  });
}
