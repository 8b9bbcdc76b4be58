/** The workbench's slider in Chromium, and the size of a report. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fit, read, report } from "../../src/index.js";
import { median } from "../../src/network/numbers.js";
import { launch, serve, settled } from "../browser.js";
import type { Finding } from "../targets.js";
import { writeCell } from "./processes.js";

/** Runs in the page: from each input event until the frame that shows it has been laid out and painted. */
const DRAG = `(async () => {
  const slider = document.getElementById("slider-L_L");
  const times = [];
  for (let step = 0; step < 120; step++) {
    await new Promise(requestAnimationFrame);
    const started = performance.now();
    slider.value = Math.sin(step / 9) / 2;
    slider.dispatchEvent(new Event("input"));
    await new Promise((done) => { const { port1, port2 } = new MessageChannel(); port1.onmessage = done; port2.postMessage(0); });
    times.push(performance.now() - started);
  }
  return times;
})()`;

async function slider(folder: string, points: number, what: string): Promise<Finding> {
  const [browser, server] = await Promise.all([launch(), serve(writeCell(join(folder, "board.s4p"), 1, points, 7))]);
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(server.url);
    await page.waitForSelector("#verdict .good", { timeout: 120_000 });
    await settled(page);
    const times = ((await page.evaluate(DRAG)) as number[]).sort((a, b) => a - b);
    const text = `${median(times).toFixed(1)} ms (9 in 10 under ${times[Math.floor(0.9 * times.length)].toFixed(1)} ms)`;
    return { what, target: "under 16 ms", measured: text, isMet: median(times) < 16 };
  } finally {
    server.stop();
    await browser.close();
  }
}

export async function page(folder: string): Promise<Finding[]> {
  const data = [1, 2, 3].flatMap((k) =>
    read(readFileSync(`data/s2p/crlh-case${k}.s4p`), { name: `crlh-case${k}.s4p` }),
  );
  const bytes = Buffer.byteLength(report(fit(data, { band: [3e8, 2.5e9] }), { data }));
  return [
    await slider(folder, 401, "slider to painted curves, 7 cells, 401 points"),
    await slider(folder, 10_000, "the same with 10,000 points"),
    {
      what: "a report of three cases",
      target: "under 1 MB",
      measured: `${(bytes / 1e6).toFixed(2)} MB`,
      isMet: bytes < 1e6,
    },
  ];
}
