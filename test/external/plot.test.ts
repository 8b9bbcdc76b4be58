/** A plot's own controls in the workbench. */
import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect, test } from "vitest";
import { launch, serve, settled } from "../../scripts/browser.js";
import { example } from "../helpers.js";

const [browser, server] = await Promise.all([launch(), serve(example("table2-case2.s4p"))]);
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
const faults: string[] = [];
page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
page.on("pageerror", (error) => faults.push(error.message));
await page.goto(server.url);
await settled(page);

afterEach(() => expect(faults).toEqual([]));
afterAll(async () => {
  server.stop();
  await browser.close();
});

const plot = (id) => page.locator(`[data-figure="${id}"]`).first();
const press = (figure, name) => figure.getByRole("button", { name, exact: true }).press("Enter");
const ticks = (figure) => figure.locator(".figure text").allTextContents();

async function saved(figure, kind) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(figure, kind)]);
  return readFileSync(await file.path());
}

test("by keyboard, traces hide and axes are set, and each kind of file holds what shows", async () => {
  const figure = plot("receptor-magnitude");
  await figure.getByLabel("S33").press("Space");
  expect(await figure.locator(".curve").count()).toBe(3);
  await press(figure, "Axes");
  for (const [label, text] of Object.entries({ "(GHz) from": "1", "(GHz) to": "2", "(dB) from": "7" })) {
    await figure.getByLabel(label).fill(text);
    await figure.getByLabel(label).press("Enter");
  }
  expect(await figure.getByRole("status").textContent()).toMatch(/the lower one first/);
  expect(await ticks(figure)).toContain("1.2");
  await press(figure, "Save");
  const rows = `${await saved(figure, "CSV")}`.trim().split("\n");
  expect(rows[0]).toMatch(/^figure point,Frequency \(Hz\),Magnitude: S43 data/);
  expect(rows[0]).not.toContain("S33");
  expect(Number(rows[1].split(",")[1]) / 1e9).toBeCloseTo(1, 1);
  expect(`${await saved(figure, "SVG")}`).toMatch(/width="88mm".*>S43<.*>1\.2</s);
  await figure.getByLabel("Width").selectOption("2");
  const png = await saved(figure, "PNG");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", Math.round((181 / 25.4) * 600)]);
  expect(png.length).toBeGreaterThan(80_000);
});

test("the phase unwraps, and stays so while a slider moves", async () => {
  const figure = plot("receptor-phase");
  const pieces = async () => (await figure.locator(".curve").last().getAttribute("d")).split("M").length - 1;
  await figure.getByLabel("S33").press("Space");
  expect(await pieces()).toBeGreaterThan(1);
  await press(figure, "Unwrap");
  await page.press("#slider-L_L", "PageUp");
  expect(await ticks(figure)).toContain("Phase, unwrapped (°)");
  expect(await pieces()).toBe(1);
});

test("a Smith chart is as wide as a plot, and reads its impedances out below itself", async () => {
  const figure = plot("smith");
  const before = await figure.locator(".figure-impedances").innerText();
  await figure.press("ArrowRight");
  const [circle, readout, axes] = await Promise.all(
    [figure.locator("circle.rule"), figure.locator(".figure-impedances"), plot("residual").locator(".rule")].map(
      (part) => part.boundingBox(),
    ),
  );
  expect(circle.width).toBeGreaterThan(0.95 * axes.width);
  expect(readout.y).toBeGreaterThan(circle.y + circle.height);
  const after = await figure.locator(".figure-impedances").innerText();
  expect(after).toMatch(/Impedance at .*GHz\s+S33 data\s+[\d.]+ [+−] j[\d.]+ Ω/);
  expect(after).not.toBe(before);
});
