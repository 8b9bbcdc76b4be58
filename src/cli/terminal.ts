/** Standard error: messages, a line of progress on a terminal, and Ctrl-C. */
import { Script } from "node:vm";
import { oneLine } from "../network/errors.js";
import { hasColour, painted } from "./colour.js";

export class Interrupted extends Error {}

const CLEAR_LINE = "\r\u001b[K";
let isShowing = false;
let nextUpdate = Date.now() + 300;

export function clearProgress(): void {
  if (isShowing) process.stderr.write(CLEAR_LINE);
  isShowing = false;
}

/** A fit holds the thread, so the line is written straight away; a progress bar that draws from a timer would never show. */
export function progress(text: string): void {
  if (Date.now() < nextUpdate || !process.stderr.isTTY) return;
  nextUpdate = Date.now() + 100;
  isShowing = true;
  process.stderr.write(CLEAR_LINE + oneLine(text).slice(0, (process.stderr.columns || 80) - 1));
}

export function say(line: string): void {
  clearProgress();
  const marked = (label: string): string =>
    hasColour(process.stderr) ? painted(label, label === "warning:" ? "yellow" : "red") : label;
  process.stderr.write(`${oneLine(line).replace(/^(warning|cellfit):/, marked)}\n`);
}

export function warn(lines: readonly string[]): void {
  for (const line of lines) say(`warning: ${line}`);
}

const CALL = new Script('globalThis[Symbol.for("cellfit.work")]()');

/** A signal's handler waits for the thread to be free. Only `vm` can break into a computation at Ctrl-C. */
export function interruptible<T>(work: () => T): T {
  Object.assign(globalThis, { [Symbol.for("cellfit.work")]: work });
  try {
    return CALL.runInThisContext({ breakOnSigint: true, displayErrors: false });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED" ? new Interrupted() : error;
  }
}
