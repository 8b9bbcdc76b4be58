import { expect, test } from "vitest";
import { command } from "../command.js";
import { cellfit } from "../helpers.js";
import { RUNS } from "../release/surface.js";

test.each(Object.keys(RUNS))("the built command prints what its source does for the run %s", async (name) => {
  const { status, stdout, stderr } = cellfit(RUNS[name]);
  expect({ status, stdout, stderr }).toEqual({ ...(await command(RUNS[name])), status: 0 });
});
