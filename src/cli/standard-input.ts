/** The input that is given as `-`. */
import { readSync } from "node:fs";
import { checkSize } from "../network/limits.js";
import { onFile } from "./files.js";

/** Its name in messages and tables. */
export const STANDARD_INPUT = "stdin";

const PAUSE_MS = 10;

/** A pipe that another program left non-blocking is waited for, and Windows reports a pipe's end as an error. */
function readSome(buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(0, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}

export function readStandardInput(): Uint8Array {
  return onFile(STANDARD_INPUT, "read", () => {
    const pieces: Uint8Array[] = [];
    const buffer = Buffer.allocUnsafe(2 ** 16);
    let total = 0;
    for (let length = readSome(buffer); length > 0; length = readSome(buffer)) {
      total += length;
      checkSize(STANDARD_INPUT, total);
      pieces.push(Buffer.from(buffer.subarray(0, length)));
    }
    return Buffer.concat(pieces);
  });
}
