// Why the companion cannot be reached. Every server is on this machine: Chromium is told to resolve
// `*.test` to it, and to take the page's hosts for public ones.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, before, test } from "node:test";

import { launch } from "./support/chromium.js";
import { Playground, shows } from "./support/playground.js";
import { startCompanion, startHost, startServer } from "./support/servers.js";

let browser, secureHost, plainHost;

function selfSigned() {
  const flags = "req -x509 -newkey rsa:2048 -nodes -subj /CN=class.test -keyout -".split(" ");
  const pem = execFileSync("openssl", flags, { stdio: "pipe" });
  return { key: pem, cert: pem };
}

before(async () => {
  [secureHost, plainHost] = await Promise.all([startHost(selfSigned()), startHost()]);
  const spaces = [secureHost, plainHost].map(({ port }) => `127.0.0.1:${port}=public`);
  browser = await launch("--host-resolver-rules=MAP *.test 127.0.0.1", `--ip-address-space-overrides=${spaces}`);
});

after(async () => {
  secureHost?.stop();
  plainHost?.stop();
  await browser?.close();
});

const publicUrl = (host) => host.url.replace("127.0.0.1", "class.test");
const originOf = ({ url }) => new URL(url).origin;
const pageOrigin = (host = secureHost) => new URL(publicUrl(host)).origin;

async function running(t, starting) {
  const server = await starting;
  t.after(server.stop);
  return server;
}

async function setPermission({ page }, setting) {
  const { targetInfo } = await (await page.context().newCDPSession(page)).send("Target.getTargetInfo");
  const { browserContextId } = targetInfo;
  const session = await browser.newBrowserCDPSession();
  await session.send("Browser.setPermission", { permission: { name: "loopback-network" }, setting, browserContextId });
}

async function visit(t, url, permission) {
  const context = await browser.newContext({ ignoreHTTPSErrors: true });
  t.after(() => context.close());
  const it = new Playground(await context.newPage());
  await it.page.goto(url);
  await it.verdict("violated once");
  if (permission) await setPermission(it, permission);
  return it;
}

/** Opens the page from a public host, and asks for Z3 at an address. */
async function askAt(t, address, { host = secureHost, permission } = {}) {
  const it = await visit(t, publicUrl(host), permission);
  await it.button("Check with Z3").click();
  await shows(it.z3, /No companion is connected/);
  await it.field("Companion").fill(address);
  await it.field("Companion").press("Enter");
  return it;
}

const granted = { permission: "granted" };

test("a companion that has stopped is not running", async (t) => {
  const gone = await startServer(() => {});
  gone.stop();
  const it = await askAt(t, gone.url, granted);
  await shows(it.z3.locator("strong"), `No companion is running at ${gone.url}.`);
});

test("an origin that is not allowed gets the command that allows it", async (t) => {
  const strict = await running(t, startCompanion());
  const it = await askAt(t, strict.url, granted);
  await shows(it.z3, /does not allow this page.*Either it is another program/);
  const command = await it.z3.locator("code").textContent();
  assert.equal(command, `soloist serve --port ${new URL(strict.url).port} --allow-origin ${pageOrigin()}`);

  const welcoming = await running(t, startCompanion(...command.split(" ").slice(-2)));
  await it.field("Companion").fill(welcoming.url);
  await it.button("Try again").click();
  await shows(it.z3, /Z3: violated/);
});

test("the browser's permission is named while it is denied or unanswered", async (t) => {
  const companion = await running(t, startCompanion("--allow-origin", pageOrigin()));
  const it = await askAt(t, companion.url, { permission: "denied" });
  await shows(it.z3, /The browser denies this page local addresses.*site’s settings/);
  await setPermission(it, "prompt");
  await it.button("Try again").click();
  await shows(it.z3, /The browser needs your permission.*If it does not ask, the companion is not running/);
  await setPermission(it, "granted");
  await it.button("Try again").click();
  await shows(it.z3, /Z3: violated/);
});

test("a public page without HTTPS cannot have the permission", async (t) => {
  const companion = await running(t, startCompanion("--allow-origin", pageOrigin(plainHost)));
  const it = await askAt(t, companion.url, { host: plainHost });
  await shows(it.z3, /A plain HTTP page may not reach local addresses/);
});

test("an HTTPS page may not call plain HTTP on another machine", async (t) => {
  const companion = await running(t, startCompanion("--allow-origin", pageOrigin()));
  const elsewhere = originOf(companion).replace("127.0.0.1", "lab.test");
  const it = await askAt(t, elsewhere, granted);
  await shows(it.z3.locator("strong"), `An HTTPS page may not call ${elsewhere}.`);
});

test("another server is not taken for a companion, and is not sent the work", async (t) => {
  const methods = new Set();
  const respond = (request, response) => {
    methods.add(request.method);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end("{}");
  };
  const other = await running(t, startServer(respond));
  const it = await askAt(t, other.url, granted);
  await shows(it.z3.locator("strong"), `The server at ${other.url} is not a companion.`);
  assert.deepEqual([...methods], ["GET"]);
});

test("a server that never answers is given up on", async (t) => {
  const silent = await running(t, startServer(() => {}));
  const it = await askAt(t, silent.url, granted);
  await shows(it.z3, /No answer came from/);
});

test("text that is no address is named", async (t) => {
  const it = await askAt(t, "http://[");
  await shows(it.z3.locator("strong"), "“http://[” is not a web address.");
});

test("a page on this machine does not blame the permission", async (t) => {
  const companion = await running(t, startCompanion());
  const it = await visit(t, companion.url, "denied");
  await it.viewsFetched();
  await companion.stop();
  await it.button("Check with Z3").click();
  await shows(it.z3.locator("strong"), `No companion is running at ${originOf(companion)}.`);
});

test("Solve answers in the browser, says what is in Z3's way, and then uses Z3", async (t) => {
  const companion = await running(t, startCompanion("--allow-origin", pageOrigin()));
  const it = await askAt(t, companion.url, { permission: "denied" });
  await it.solve("hold together", { properties: "F p" });
  await shows(it.answer, /Answered by this browser.*The browser denies this page/s);
  await setPermission(it, "granted");
  await it.answer.getByRole("button", { name: "Try again" }).click();
  await shows(it.answer, /Answered by Z3/);
});
