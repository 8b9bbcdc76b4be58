#!/usr/bin/env node
/** The command's entry. */
import { loadCommand } from "./bundle.js";
import { tuneForShortRun } from "./engine.js";

const { run } = loadCommand(__dirname, require, "main");
let areFilesDue = false;
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // With EPIPE, a reader such as `head` has seen enough.
  if (error.code !== "EPIPE") {
    process.stderr.write(`cellfit: cannot write to standard output (${error.code}).\n`);
    process.exitCode = 1;
  }
  if (!areFilesDue) process.exit();
});
// Last, since new flags make V8 refuse all cached bytecode, Node's own included.
tuneForShortRun();
run(process.argv.slice(2), () => {
  areFilesDue = true;
  // The messages may go into the same pipe.
  process.stderr.on("error", () => {});
});
