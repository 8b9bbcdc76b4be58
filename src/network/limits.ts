import { CellfitError } from "./errors.js";

export const LIMITS = { bytes: 256 * 2 ** 20, ports: 64, points: 1_000_000, cells: 1000 } as const;

/** Refuses a count before anything is allocated for it. `place` is the file, and the line where known. */
export function checkLimit(place: string, what: "ports" | "points", count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = LIMITS[what].toLocaleString("en-US");
  throw new CellfitError(`${place}: more than ${limit} ${what}, which is the limit. Export fewer ${what}.`);
}

export function checkSize(file: string, bytes: number): void {
  if (bytes <= LIMITS.bytes) return;
  throw new CellfitError(`${file}: the file is larger than 256 MB, which is the limit. Export fewer points or ports.`);
}
