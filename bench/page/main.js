// Measures how the playground feels: its first load, typing, opening a large log, and panning.
// Run it with `make bench-page`.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";

import { launch } from "../../tests/browser/support/chromium.js";
import { Playground } from "../../tests/browser/support/playground.js";
import { startHost } from "../../tests/browser/support/servers.js";

const PROPERTY = "G(logoff -> D[600](req, resp) < 4 & C[600](req) <= 125)";
const KEYSTROKES = 40;
const OPENINGS = 5;

/** Gaps of 1 to 3; req and resp alternate, and a fifth of the events are logoff. */
function trace(events) {
  let [state, time, isWaiting] = [1, 600, false];
  const random = (range) => (state = (state * 48271) % 2147483647) % range;
  const name = () => (random(5) === 0 ? "logoff" : (isWaiting = !isWaiting) ? "req" : "resp");
  return Array.from({ length: events }, () => `@${(time += 1 + random(3))} ${name()}\n`).join("");
}

/** In the combined format: ten lines a second, from a skewed choice of clients and paths. */
function accessLog(lines) {
  let state = 1;
  const skewed = (range) => Math.floor(range * ((state = (state * 48271) % 2147483647) / 2147483647) ** 3);
  const line = (_, index) => {
    const [client, time] = [skewed(50_000), new Date(100 * index).toISOString().slice(11, 19)];
    const request = `"GET /api/items/${skewed(5000)} HTTP/1.1" ${skewed(100) > 95 ? 500 : 200} ${200 + skewed(40_000)}`;
    const agent = `"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${100 + skewed(40)}.0 Safari/537.36"`;
    return `10.0.${client >> 8}.${client & 255} - - [17/May/2024:${time} +0000] ${request} "https://shop.example/${skewed(200)}" ${agent}\n`;
  };
  return Array.from({ length: lines }, line).join("");
}

/** Runs in the page. Times from the next event of a kind until a new picture has been painted. */
function startStopwatch(kind) {
  window.stopwatch = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`no new picture after a ${kind}`)), 15_000);
    const start = (event) => {
      const isDrawing = ({ target, addedNodes }) =>
        target.closest(".picture") && [...addedNodes].some((node) => node instanceof SVGElement);
      const observer = new MutationObserver((changes) => {
        if (!changes.some(isDrawing)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - event.timeStamp)));
      });
      observer.observe(document.body, { childList: true, subtree: true });
    };
    document.addEventListener(kind, start, { once: true, capture: true });
  });
}

async function timed(page, kind, act) {
  await page.evaluate(startStopwatch, kind);
  await act();
  return page.evaluate(() => window.stopwatch);
}

function spread(times) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  return `median ${sorted[sorted.length >> 1]} ms, slowest ${sorted.at(-1)} ms`;
}

/** Types a character at an offset and takes it back, again and again. */
async function typing({ page }, editor, offset, character) {
  const times = [];
  await editor.focus();
  await editor.evaluate((area, offset) => area.setSelectionRange(offset, offset), offset);
  for (let count = 0; count < KEYSTROKES; count++) {
    await page.waitForTimeout(100);
    times.push(await timed(page, "keydown", () => page.keyboard.press(count % 2 ? "Backspace" : character)));
  }
  return spread(times);
}

async function panning({ page, timeline }) {
  await page.evaluate(() => {
    window.longest = 0;
    const note = (list) => (window.longest = Math.max(window.longest, ...list.getEntries().map((task) => task.duration)));
    new PerformanceObserver(note).observe({ type: "longtask" });
  });
  // A click on the overview may have scrolled the top of the figure out of sight.
  await page.evaluate(() => window.scrollTo(0, 0));
  const { x, y, width } = await timeline.boundingBox();
  const times = [];
  await page.mouse.move(x + width - 10, y + 100);
  await page.mouse.down();
  for (let step = 1; step <= 60; step++) {
    times.push(await timed(page, "pointermove", () => page.mouse.move(x + width - 10 - 12 * step, y + 100)));
  }
  await page.mouse.up();
  // The browser reports no task shorter than 50 ms.
  const longest = await page.evaluate(() => window.longest);
  return `longest task ${longest || "under 50"} ms; move to picture: ${spread(times)}`;
}

const [browser, host] = await Promise.all([launch(), startHost()]);
const directory = mkdtempSync(join(tmpdir(), "soloist-"));
const report = (measure, result) => console.log(`| ${measure} | ${result} |`);
const downloaded = () => `${Math.round(host.requests.reduce((sum, { bytes }) => sum + bytes, 0) / 1000)} kB`;

async function visit() {
  const playground = new Playground(await browser.newPage({ viewport: { width: 1400, height: 1000 } }), host);
  await playground.page.goto(host.url, { waitUntil: "networkidle" });
  await playground.verdict(/violated/);
  return playground;
}

try {
  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}\n\n| Measure | Result |\n|---|---|`);
  let it = await visit();
  report("First load, gzip", downloaded());
  await it.viewsFetched();
  report("With the views, which the first touch fetches", downloaded());

  const text = trace(10_000);
  await it.check(PROPERTY, text, /holds|violated/);
  await it.select(1000);
  report("Keystroke in the formula to picture, 10,000 events", await typing(it, it.properties, PROPERTY.length - 1, "5"));
  const inSight = text.indexOf("req\n", text.search(/@99\d/));
  report("Keystroke in the trace to picture, 10,000 events", await typing(it, it.trace, inSight, "x"));

  const opening = async (property, content) => {
    const [file, times] = [join(directory, "large.log"), []];
    writeFileSync(file, content);
    for (let count = 0; count < OPENINGS; count++) {
      await it.page.close();
      it = await visit();
      await it.check(property, "@1 req resp logoff", /holds|violated/);
      times.push(await timed(it.page, "change", () => it.page.getByLabel("Open a log").setInputFiles(file)));
    }
    return spread(times);
  };
  report("Opening 500,000 lines of an access log, to picture", await opening("G(C[1m](request) <= 500)", accessLog(500_000)));
  const opened = performance.now();
  await it.button("all of them").waitFor({ timeout: 120_000 });
  report("From there to its last suggestion", `${Math.round(performance.now() - opened)} ms`);
  report("Opening 1,000,000 events, to picture", await opening(PROPERTY, trace(1_000_000)));
  await it.button("all of them").waitFor({ timeout: 120_000 });
  report("Panning 1,000,000 events", await panning(it));
  await timed(it.page, "click", () => it.button("Fit").click());
  await timed(it.page, "click", () => it.button("Zoom in").click());
  await timed(it.page, "click", () => it.button("Zoom in").click());
  await timed(it.page, "pointerdown", () => it.page.locator(".minimap").click({ position: { x: 220, y: 10 } }));
  report("The same, with two fifths of them in sight", await panning(it));
} finally {
  await browser.close();
  host.stop();
  rmSync(directory, { recursive: true });
}
