// What is in sight on a laptop, on a projector and in a frame.

import assert from "node:assert/strict";

import { Playground, eventually, pageTests, shows } from "./support/playground.js";
import { startServer } from "./support/servers.js";

const test = pageTests();

/** Waits until each match lies in the window, and is not cut off by what holds it. */
function inSight(locator) {
  const isWhole = (node) =>
    new Promise((resolve) => new IntersectionObserver(([{ intersectionRatio }]) => resolve(intersectionRatio > 0.98)).observe(node));
  return eventually(async () => {
    const all = await locator.all();
    assert.ok(all.length > 0, `${locator} is not there`);
    for (const one of all) assert.ok(await one.evaluate(isWhole), `${one} is out of sight`);
  });
}

const rows = (it) => it.page.locator(".row-label");
const firstReason = (it) => it.why.getByRole("listitem").first();

for (const [width, height] of [[1366, 768], [1280, 720]]) {
  const screen = { viewport: { width, height } };

  test(`the figure and its first reason are in sight at ${width}×${height}`, async (it) => {
    await inSight(rows(it));
    await inSight(firstReason(it));
    await it.openExample("QP1 to QP3");
    await it.verdict(/violated/);
    await inSight(rows(it));
    // The window reaches from before the first event to the last.
    for (const time of [600, 1150]) await inSight(it.drawn(time));
  }, screen);

  test(`each lesson's task and rows are in sight at ${width}×${height}`, async (it) => {
    for (const [track, first] of [["Writing properties", "F: it"], ["The paper’s translation", "Timed words"]]) {
      await it.openLesson(track, first);
      for (const number of await it.lesson.getByRole("navigation").getByRole("button").all()) {
        await number.click();
        await it.verdict(/./);
        await inSight(it.lesson.locator(".task"));
        await inSight(rows(it));
      }
    }
  }, screen);
}

test("presenting makes the type large, and a click still lands on its cell", async (it) => {
  const height = async () => (await it.status.boundingBox()).height;
  const usual = await height();
  await it.button("Present").click();
  await it.openExample("Counting events");
  await it.verdict("holds at 16");
  await eventually(async () => assert.ok((await height()) > 1.25 * usual));
  await it.z3.waitFor({ state: "hidden" });
  await eventually(async () => {
    await it.clickCell("ℭ^11_{>1}(x)", 13);
    assert.equal(await it.instant.inputValue(), "13");
  });
});

test("a hidden row is counted, and comes back", async (it) => {
  await it.button("Rows").click();
  const [box, label] = ["#rows", ".row-labels"].map((place) => it.page.locator(place).getByLabel("done", { exact: true }).first());
  await box.click();
  await label.waitFor({ state: "detached" });
  await it.button("Rows: 1 hidden").waitFor();
  await box.click();
  await label.waitFor();
});

test("a frame shows a live figure in 760×480, and leaves the reader's work alone", async (it) => {
  await it.button("Share").click();
  const frame = await it.field("Frame").inputValue();
  await it.page.keyboard.press("Escape");
  await it.check("F mine", "@1 mine", "holds");
  const notes = await startServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(frame));
  try {
    await it.page.goto(notes.url);
    const embedded = new Playground(it.page.frameLocator("iframe"));
    await embedded.verdict("violated once");
    await inSight(embedded.status);
    await inSight(rows(embedded));
    await embedded.button("Previous event").click();
    await shows(embedded.instant, "17");
  } finally {
    notes.stop();
  }
  await it.page.goto(it.server.url);
  await shows(it.properties, "F mine");
});
