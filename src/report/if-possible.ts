import { CellfitError } from "../network/errors.js";

/** Nothing where the analysis does not apply, as to a negative value or to data without phase. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CellfitError) return undefined;
    throw error;
  }
}
