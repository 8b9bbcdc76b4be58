/** cellfit open: serves the workbench's files and the named inputs, and nothing else, on loopback only. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { CellfitError, usageError } from "../../network/errors.js";
import { readBytes } from "../files.js";
import { type Flags, wholeNumber } from "../flags.js";
import { partsOf, pathsOf } from "../inputs.js";
import { expand } from "../lots.js";
import { say } from "../terminal.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
};

/** A request is looked up in this table, and never becomes a path. */
function contentFor(inputs: readonly string[]): Map<string, Uint8Array | string> {
  const content = new Map<string, Uint8Array | string>();
  for (const folder of ["", "examples/"]) {
    const path = join(__dirname, "..", "web", folder);
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      if (entry.isFile()) content.set(`/${folder}${entry.name}`, readFileSync(join(path, entry.name)));
    }
  }
  // The page takes these files in once, and after a reload knows them by this mark.
  const mark = createHash("sha256").update(JSON.stringify(inputs));
  const offered = (path: string): { name: string; url: string } => {
    const [url, bytes] = [`inputs/${content.size}`, readBytes(path)];
    content.set(`/${url}`, bytes);
    mark.update(bytes);
    return { name: basename(path), url };
  };
  const listed = inputs.map((input) =>
    (partsOf(input) ?? [{ path: input, ports: undefined }]).map(({ path, ports }) => ({
      files: pathsOf(path).map(offered),
      ports,
    })),
  );
  return content.set("/inputs.json", JSON.stringify({ inputs: listed, mark: mark.digest("hex") }));
}

function listenerFor(content: ReturnType<typeof contentFor>): RequestListener {
  return (request, response) => {
    const path = (request.url ?? "").replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
    const body = content.get(path);
    // Another site can point its own name at this machine, but cannot change the name that the browser sends.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "");
    const status = !isLocal
      ? 403
      : !["GET", "HEAD"].includes(request.method ?? "")
        ? 405
        : body === undefined
          ? 404
          : 200;
    response.writeHead(status, {
      "Content-Type": (status === 200 && TYPES[extname(path)]) || "text/plain",
      "X-Content-Type-Options": "nosniff",
      "Cross-Origin-Resource-Policy": "same-origin",
      "Cache-Control": "no-store",
    });
    response.end(status === 200 ? body : undefined);
  };
}

function openBrowser(url: string): void {
  const opener = process.platform === "darwin" ? "open" : process.platform === "win32" ? "explorer" : "xdg-open";
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => say("Open that address in a browser."))
    .unref();
}

export async function openCommand(given: string[], flags: Flags): Promise<void> {
  const port = wholeNumber(flags.port, "--port") ?? 0;
  if (port > 65535) throw usageError(`--port ${port}: give a number up to 65535.`);
  const server = createServer(listenerFor(contentFor((await expand(given)).inputs)));
  await once(server.listen(port, "127.0.0.1"), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    throw new CellfitError(`--port ${port}: cannot listen there (${code}). Choose another port, or leave --port out.`);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`${url}\n`);
  say("The workbench runs in your browser, and no data leaves this machine. Ctrl-C stops it.");
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close().closeAllConnections());
  if (flags.browser && process.stdout.isTTY) openBrowser(url);
}
