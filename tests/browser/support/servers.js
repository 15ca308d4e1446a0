// The two ways in which the page is served: by the companion, and by a plain web host.

import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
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

/** Listens on a free port of this machine: with HTTPS, if given a key and a certificate. */
export async function startServer(respond, tls) {
  const server = tls ? createSecureServer(tls, respond) : createServer(respond);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${port}`, port, stop };
}

/** Serves the site from a sub-path, compressed, and lists each request with the bytes sent. */
export async function startHost(tls) {
  const requests = [];
  const files = new Map();
  const respond = async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const name = pathname.startsWith(SUB_PATH) ? pathname.slice(SUB_PATH.length) || "index.html" : "";
    if (!files.has(name)) files.set(name, await readFile(join(site, name)).then(gzipSync, () => null));
    const body = files.get(name);
    requests.push({ method: request.method, name, bytes: body?.length ?? 0 });
    if (!body) return response.writeHead(404).end("not found");
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "content-encoding": "gzip", "cache-control": "max-age=600" });
    response.end(body);
  };
  const server = await startServer(respond, tls);
  return { ...server, url: server.url + SUB_PATH, requests };
}

/** Runs `soloist serve`, with the real Z3. */
export function startCompanion(...flags) {
  const child = spawn(soloist, ["serve", "--port", "0", ...flags]);
  const ended = new Promise((resolve) => child.on("exit", resolve));
  const stop = () => {
    child.kill();
    return ended;
  };
  return new Promise((resolve, reject) => {
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output += text;
        const [address] = output.match(/http:\/\/[\w.]+:\d+(?=\D)/) ?? [];
        if (address) resolve({ url: `${address}/`, stop });
      });
    }
    child.on("error", reject);
    child.on("exit", () => reject(new Error(`soloist serve ended: ${output}`)));
  });
}
