import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeEach, expect, test } from "vitest";
import { launch, serve, settled } from "../../scripts/browser.js";
import { TABLE_2 } from "../../scripts/thesis/tables.js";
import { BOARD, cellfit, example, expectWithin, scratch } from "../helpers.js";

const folder = scratch();
const [browser, server] = await Promise.all([launch(), serve()]);
const MARKUP = '<img src=x onerror="console.error(1)">';
let page: Page;
let faults: string[];
let origin: string;

afterAll(async () => {
  server.stop();
  await browser.close();
});

beforeEach(async () => {
  [faults, origin] = [[], server.url];
  page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.context().on(
    "request",
    (request) =>
      request
        .url()
        .replace(/^blob:/, "")
        .startsWith(origin) || faults.push(request.url()),
  );
  await page.goto(server.url);
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const file = (path) => ({ name: basename(path), text: readFileSync(path, "utf8") });

async function drop(...files) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const { name, text } of all) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

async function fitted(...names) {
  await drop(...names.map((name) => file(example(name))));
  await settled(page);
}

async function download(id) {
  await page.click("#tab-Export");
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${id}`)]);
  return readFileSync(await saved.path(), "utf8");
}

async function enter(id, text) {
  await page.fill(id, text);
  await page.press(id, "Tab");
}

const result = async () => JSON.parse(await download("result"));
const curve = (id = "receptor-magnitude") => page.getAttribute(`[data-figure="${id}"] .curve >> nth=-1`, "d");

async function dragOver(from, to) {
  const box = await page.locator(".plot").first().boundingBox();
  await page.mouse.move(box.x + from * box.width, box.y + 120);
  await page.mouse.down();
  await page.mouse.move(box.x + to * box.width, box.y + 120, { steps: 3 });
  await page.mouse.up();
}

test("a dropped file gives the command line's values with no further click", async () => {
  await fitted("table2-case2.s4p");
  expect(await page.inputValue("#value-L_L")).toBe("5.5");
  const [theirs] = JSON.parse(cellfit(["fit", example("table2-case2.s4p"), "--format", "json"]).stdout).cases;
  expectWithin((await result()).cases[0].optimized, theirs.optimized, 1e-9);
});

test("a joint result opens with its fixture, its loss and its thru in every tab", async () => {
  await drop(file("test/samples/result-v2.json"));
  await page.waitForSelector("#value-tan_delta");
  expect([await page.isChecked("#fixture"), await page.isChecked("#dispersive")]).toEqual([true, true]);
  for (const index of ["0", "1"]) {
    await page.selectOption("#case", index);
    for (const tab of ["Curves", "Dispersion", "Tables"]) {
      await page.click(`#tab-${tab}`);
      expect(await page.innerHTML("#panel")).not.toMatch(/NaN|class="banner"/);
    }
    expect(await page.innerText("#details")).toContain("feed impedance");
  }
  expect((await result()).format).toBe("cellfit/2");
});

test("a slider moves the curves by keyboard, the netlist has the edit, and a refit comes back", async () => {
  await fitted("table2-case2.s4p");
  const before = await curve();
  await page.press("#slider-L_L", "End");
  expect(await page.inputValue("#value-L_L")).toBe("16.5");
  expect(await curve()).not.toBe(before);
  expect(Number(/^\.subckt cellfit p1 p2 p3 p4 .*L_L=(\S+)/m.exec(await download("netlist"))[1]) * 1e9).toBeCloseTo(
    16.5,
    4,
  );
  await page.click("#refit");
  await settled(page);
  expect(await page.inputValue("#value-L_L")).toBe("5.5");
});

test("a dragged band, a fixed and a shared value give a command that gives the same fit", async () => {
  await fitted("crlh-case1.s4p", "crlh-case2.s4p");
  await dragOver(0.22, 0.7);
  await settled(page);
  await enter("#value-L_G", "5.7");
  await page.check("#fix-L_G");
  await page.check("#share-C_L");
  await page.click("#refit");
  await settled(page);
  const { cases } = await result();
  const command = await page.inputValue("#command");
  expect(command).toMatch(/--band \S+Hz:\S+Hz .*--fix L_G=5\.7nH --share C_L$/);
  const theirs = JSON.parse(cellfit([...command.split(" ").slice(1), "--format", "json"], example("")).stdout).cases;
  for (const k of [0, 1]) expectWithin(cases[k].optimized, theirs[k].optimized, 1e-5);
});

test("a damaged file shows the command line's message, and loses nothing", async () => {
  await fitted("table2-case1.s4p");
  const text = readFileSync(example("table2-case2.s4p"), "utf8").slice(0, 7000);
  writeFileSync(join(folder, "cut.s4p"), text);
  await drop({ name: "cut.s4p", text });
  expect(`cellfit: ${await page.textContent("#errors span")}\n`).toBe(cellfit(["fit", "cut.s4p"], folder).stderr);
  expect((await result()).cases.map(({ name }) => name)).toEqual(["table2-case1"]);
});

test("two-port files are assigned to a board, and a fit can be cancelled", async () => {
  await drop(...Object.keys(BOARD).map((part) => file(example(`board7-${part}.s2p`))));
  for (const [k, ports] of Object.values(BOARD).entries()) await page.selectOption(`.role >> nth=${k}`, `${ports}`);
  await enter("#feeds", "auto");
  await enter("#cells", "auto");
  await page.click("#cancel");
  expect(await page.textContent("#status")).toBe("Cancelled.");
  await enter("#cells", "7");
  await settled(page);
  expectWithin((await result()).cases[0].optimized, TABLE_2[1], 0.005);
});

test("an example shows every view; plots read out, zoom, and follow the terminations", async () => {
  await page.click(".example");
  await settled(page);
  await page.locator(".plot").first().press("ArrowRight");
  expect(await page.textContent(".readout:visible")).toMatch(/GHz\nS43 data: -[\d.]+ dB/);
  const whole = await curve();
  await page.selectOption("#drag", "zoom");
  await dragOver(0.3, 0.5);
  expect(await curve()).not.toBe(whole);
  await page.click("#unzoom");
  expect(await curve()).toBe(whole);
  for (const text of ["Optimized values", "as read", "left-handed", "Near-end crosstalk"]) {
    await page.press('[aria-selected="true"]', "ArrowRight");
    expect(await page.textContent("#panel")).toContain(text);
  }
  const matched = await curve("near-end");
  await enter("#rl", "2k");
  expect(await curve("near-end")).not.toBe(matched);
  expect(await download("touchstone")).toContain("# Hz S RI R 50");
  expect(await download("latex")).toContain("\\begin{tabular}");
});

test("a saved result reopens whole", async () => {
  const saved = file("test/samples/result-v1.json");
  await drop(saved);
  await settled(page);
  expect((await result()).cases).toEqual(JSON.parse(saved.text).cases);
});

test("cellfit open fits the files that it was given", async () => {
  const own = await serve(example("table3-csrr.s4p"));
  origin = own.url;
  await page.goto(own.url);
  await settled(page).finally(own.stop);
  expect(await page.inputValue("#value-C_c")).toBe("19.58");
});

test("markup in a name or a comment stays text, in the workbench and in the report", async () => {
  const text = `! ${MARKUP}\n${readFileSync(example("table2-case1.s4p"), "utf8")}`;
  await drop({ name: `${MARKUP}.s4p`, text }, { name: `${MARKUP}.s2p`, text: `# GHz\n1 ${MARKUP}` });
  await settled(page);
  for (const tab of ["Tables", "Dispersion", "Crosstalk"]) {
    await page.click(`#tab-${tab}`);
    expect(await page.locator("img").count()).toBe(0);
  }
  expect(await page.textContent("#details")).toContain(MARKUP);
  writeFileSync(join(folder, "report.html"), await download("report"));
  origin = pathToFileURL(join(folder, "report.html")).href;
  await page.goto(origin);
  expect(await page.textContent("h1")).toContain(MARKUP);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.locator("svg.figure").count()).toBeGreaterThan(15);
});
