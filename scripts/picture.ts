/** Takes the README's picture of the workbench. Usage: npx tsx scripts/picture.ts, after a build. */
import { launch, serve, settled } from "./browser.js";

const [browser, server] = await Promise.all([launch(), serve()]);
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(server.url);
  await page.locator(".example", { hasText: "Three cells" }).click();
  await settled(page);
  await page.locator(".case").nth(1).click();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: "docs/workbench.png" });
} finally {
  server.stop();
  await browser.close();
}
