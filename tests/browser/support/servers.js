// The two ways in which the page is served: by the companion, and by a plain web host.

import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const soloist = process.env.SOLOIST ?? join(root, "target/debug/soloist");
const site = process.env.SOLOIST_PAGE_DIR ?? join(root, "target/site");

const SUB_PATH = "/some/sub-path/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
};

/** Serves the site from a sub-path, compressed, and lists each request with the bytes sent. */
export async function startHost() {
  const requests = [];
  const files = new Map();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.startsWith(SUB_PATH) ? pathname.slice(SUB_PATH.length) || "index.html" : "";
    if (!files.has(name)) files.set(name, await readFile(join(site, name)).then(gzipSync, () => null));
    const body = files.get(name);
    requests.push({ method: request.method, name, bytes: body?.length ?? 0 });
    if (!body) return response.writeHead(404).end("not found");
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "content-encoding": "gzip", "cache-control": "max-age=600" });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`, requests, stop };
}

/** Runs `soloist serve`, with the real Z3. */
export function startCompanion(...flags) {
  const child = spawn(soloist, ["serve", "--port", "0", ...flags]);
  return new Promise((resolve, reject) => {
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output += text;
        const [address] = output.match(/http:\/\/[\w.]+:\d+(?=\D)/) ?? [];
        if (address) resolve({ url: `${address}/`, stop: () => child.kill() });
      });
    }
    child.on("error", reject);
    child.on("exit", () => reject(new Error(`soloist serve ended: ${output}`)));
  });
}
