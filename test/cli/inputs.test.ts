import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../command.js";
import { MAIN, scratch } from "../helpers.js";

const folder = scratch();
const FILES = {
  "run (2)/cell (1).txt": "Freq (GHz),S11 (dB)\n1,-20\n2,-10\n",
  "run (2)/notes.txt": "S11 of cell 1 looks odd.\n",
  "run [old]/a+b.txt": "Freq (GHz),S11 (deg)\n1,90\n2,45\n",
};
for (const [path, text] of Object.entries(FILES)) {
  mkdirSync(join(folder, path, ".."), { recursive: true });
  writeFileSync(join(folder, path), text);
}
const infoOf = async (argument) => await command(["info", argument, "--format", "json"], folder);

test.each(["run (2)", "run (2)/c*.txt", "*/* (1).txt"])("%s gives the export, and not the notes", async (argument) => {
  const { status, stdout } = await infoOf(argument);
  expect([status, JSON.parse(stdout).name]).toEqual([0, "cell (1)"]);
});

test("a plus joins the magnitude's file and the phase's", async () => {
  const { stdout } = await infoOf("run (2)/cell (1).txt+run [old]/a+b.txt");
  expect(JSON.parse(stdout)).toMatchObject({ points: 2, magnitudeOnly: false });
});

test("- reads standard input, and info shows how each column was taken", () => {
  const args = [MAIN, "info", "-", "--columns", "f:GHz,S11:re,S11:im", "--reference", "377"];
  const { stdout } = spawnSync(process.execPath, args, { input: "1 0.1 0.2\n2 0.2 0.1\n", encoding: "utf8" });
  expect(stdout).toMatch(/stdin.*Reference: 377 Ω.*f:GHz.*S11:re.*S11:im/s);
});
