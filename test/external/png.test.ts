/** PNG from the command, which needs a font on the machine. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { cellfit, scratch } from "../helpers.js";

const folder = scratch();

test("a PNG is a column wide at 600 dots an inch, has its text, and gives way to the next run", () => {
  const line = "dispersion --model rh --set L_R=2.3nH,C_R=1.6pF --plots . --plot-format png".split(" ");
  expect([cellfit(line, folder).status, cellfit(line, folder).status]).toEqual([0, 0]);
  const png = readFileSync(join(folder, "dispersion.png"));
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  expect(width).toBe(Math.round((88 / 25.4) * 600));
  // Nothing but the y axis's name stands at the left edge.
  const image = `<image width="${width}" height="${height}" href="data:image/png;base64,${png.toString("base64")}"/>`;
  const edge = new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" width="100" height="${height}">${image}</svg>`);
  expect(edge.render().pixels.filter((level) => level < 100).length).toBeGreaterThan(3000);
});
