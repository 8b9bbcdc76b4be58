import { readFileSync } from "node:fs";
import { request } from "node:http";
import { expect, test } from "vitest";
import { serve } from "../../scripts/browser.js";
import { example } from "../helpers.js";

test("the server gives the page and the named inputs, on loopback, and nothing else", async () => {
  const { url, stop } = await serve(example("csrr.s4p"));
  const statusOf = (path, options = {}) =>
    new Promise((resolve) =>
      request(url, { path, ...options }, (response) => resolve(response.resume().statusCode)).end(),
    );
  try {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const [listed] = (await (await fetch(`${url}inputs.json`)).json()).inputs[0][0].files;
    expect(await (await fetch(url + listed.url)).text()).toBe(readFileSync(example("csrr.s4p"), "utf8"));
    expect(
      await Promise.all(
        ["/", "/app.js", "/../cli/main.js", "/package.json", "/inputs/1-0"].map((path) => statusOf(path)),
      ),
    ).toEqual([200, 200, 404, 404, 404]);
    expect(await statusOf("/inputs.json", { headers: { host: "elsewhere.test" } })).toBe(403);
    expect(await statusOf("/", { method: "POST" })).toBe(405);
  } finally {
    stop();
  }
});
