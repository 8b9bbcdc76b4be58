/** The command within the tests' own process, where the library is warm. `cellfit` in helpers.ts starts a real one. */
import { vi } from "vitest";

/** The command listens for these, so that it can clean up. */
const EVENTS = ["exit", "SIGHUP", "SIGINT", "SIGTERM"];

function captured(stream) {
  const pieces = [];
  const spy = vi.spyOn(stream, "write").mockImplementation((text, done) => {
    pieces.push(text);
    done?.();
    return true;
  });
  return { text: () => pieces.join(""), restore: () => spy.mockRestore() };
}

/** Gives what `spawnSync` would. It cannot read standard input or start threads. */
export async function command(words, folder = process.cwd()) {
  // src/cli remembers the inputs and outputs of its one run.
  vi.resetModules();
  const { run } = await import("../src/cli/run.js");
  const [home, argv] = [process.cwd(), process.argv];
  const listeners = new Set(EVENTS.flatMap((event) => process.listeners(event)));
  const [stdout, stderr] = [process.stdout, process.stderr].map(captured);
  try {
    process.chdir(folder);
    process.argv = [process.execPath, "cellfit", ...words];
    await run(words);
    return { status: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    for (const event of EVENTS) {
      for (const listener of process.listeners(event).filter((one) => !listeners.has(one))) {
        if (event === "exit") listener();
        process.off(event, listener);
      }
    }
    stdout.restore();
    stderr.restore();
    process.chdir(home);
    Object.assign(process, { argv, exitCode: undefined });
  }
}

/** Runs lines of words in `folder`. */
export const commandIn = (folder) => (line) => command(line.split(" "), folder);
