#!/usr/bin/env node
/** The command's entry. */
import { loadCommand } from "./bundle.js";
import { tuneForShortRun } from "./engine.js";

const { run } = loadCommand(__dirname, require, "main");
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code !== "EPIPE") process.stderr.write(`cellfit: cannot write to standard output (${error.code}).\n`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});
// Last, since new flags make V8 refuse all cached bytecode, Node's own included.
tuneForShortRun();
run(process.argv.slice(2));
