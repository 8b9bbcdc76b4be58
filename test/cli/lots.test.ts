import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { measured } from "../../scripts/random-boards.js";
import { readResult, writeTouchstone } from "../../src/index.js";
import { commandIn } from "../command.js";
import { cellfit, MAIN, scratch, valuesFor } from "../helpers.js";

const folder = scratch();
const scratchForPipe = scratch();
const run = commandIn(folder);
const numbers = Array.from({ length: 12 }, (_, k) => k + 1);
mkdirSync(join(folder, "lot"));
for (const k of numbers) {
  const text = writeTouchstone(
    measured({ model: "crlh", values: { ...valuesFor("crlh"), L_L: (3 + k / 100) * 1e-9 } }, 0, k, 51),
  );
  writeFileSync(join(folder, "lot", `n${k}.s2p`), k === 5 ? `${text}3.1e9 broken\n` : text);
}

test.each(["lot --jobs 1", "lot --jobs 2", "lot/*.s2p"])(
  "fit %s keeps the order, and a bad file has its row",
  async (rest) => {
    const line = `fit ${rest} --format jsonl`;
    // Threads need the built command.
    const { status, stdout, stderr } = rest.endsWith("--jobs 2") ? cellfit(line.split(" "), folder) : await run(line);
    const rows = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(rows.map(({ optimized }) => optimized && Math.round((optimized.L_L * 1e9 - 3) * 100))).toEqual(
      numbers.with(4, undefined),
    );
    expect(rows[4].error).toMatch(/n5\.s2p, line 54/);
    expect(stderr).toContain(rows[4].error);
    expect(status).toBe(1);
  },
);

test("CSV has a row for each file, and a table saved among the data is no input of the next run", async () => {
  for (const _ of [1, 2]) expect((await run("fit lot --model crlh -o lot/lot.csv")).status).toBe(1);
  const [head, ...rows] = readFileSync(join(folder, "lot/lot.csv"), "utf8").trim().split("\n");
  expect(head).toMatch(/^file,name,model,cells,verdict,rms,L_R,C_L,L_L,C_R,sigma_L_R/);
  expect(rows.map((row) => row.split(",")[4])).toEqual(numbers.map((k) => (k === 5 ? "failed" : "good")));
});

test("a lot's JSON is a result file, and its text ends with the statistics", async () => {
  const { cases, failures } = readResult((await run("fit lot --format json")).stdout);
  expect([cases.length, failures.length]).toEqual([11, 1]);
  expect((await run("fit lot")).stdout).toMatch(/11 good, 1 failed.*Mean +Standard deviation +Spread +Outliers/s);
});

/** Sends Ctrl-C once `isUnderWay` has seen the work begin. The work would take far longer than any delay of ours. */
async function expectCleanStop(words, isUnderWay) {
  const child = spawn(process.execPath, [MAIN, "fit", ...words, "-o", "out.csv"], { cwd: folder });
  onTestFinished(() => child.kill("SIGKILL"));
  const exit = once(child, "exit");
  await isUnderWay(child);
  child.kill("SIGINT");
  expect(await exit).toEqual([130, null]);
  expect(readdirSync(folder)).toEqual(["lot"]);
}

test.each(["1", "2"])("Ctrl-C stops a lot on %s threads cleanly", (jobs) =>
  expectCleanStop(["lot/n5.s2p", ...Array(5000).fill("lot/n1.s2p"), "--jobs", jobs], ({ stderr }) =>
    once(stderr, "data"),
  ),
);

test.skipIf(process.platform === "win32")("Ctrl-C breaks into a single long fit", () => {
  const pipe = join(scratchForPipe, "slow.s2p");
  execFileSync("mkfifo", [pipe]);
  const noisy = writeTouchstone(measured({ model: "crlh", values: valuesFor("crlh"), cells: 5 }, 0.2, 1, 4001));
  // Writing ends only when the command reads, which it does within the work.
  return expectCleanStop([pipe, "--layout", "rows", "--cells", "auto", "--fixture", "--dispersive", "--compare"], () =>
    writeFile(pipe, noisy),
  );
});
