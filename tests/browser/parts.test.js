// The parts of the page that are fetched on first use.

import assert from "node:assert/strict";

import { eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const NOT_FETCHED = /could not be fetched.*your work is kept/;
const LOG = "time,event\n1,start\n2,retry\n3,done\n";

/** Refuses the files of a part. Returns a function that lets them through again. */
async function cutOff({ page }, part) {
  const files = `**/*${part}.wasm`;
  await page.context().route(files, (route) => route.abort());
  return () => page.context().unroute(files);
}

test("the first screen needs no part, and the first touch fetches only the views", async (it) => {
  const fetched = [];
  it.page.context().on("request", (request) => fetched.push(request.url()));
  const parts = () => fetched.flatMap((url) => url.match(/split_(\w+)\.wasm$/)?.[1] ?? []);
  await it.page.reload({ waitUntil: "networkidle" });
  await it.drawn("peak 3").waitFor();
  assert.deepEqual(parts(), []);
  await it.properties.click();
  await eventually(() => assert.deepEqual(parts(), ["views"]));
});

test("after the first touch, Share works though the server has gone", async (it) => {
  await it.viewsFetched();
  await it.page.context().setOffline(true);
  await it.properties.fill("G(done -> C[8](retry) <= 3)");
  const link = await it.link();
  await it.elsewhere(link, (other) => shows(other.properties, "G(done -> C[8](retry) <= 3)"));
});

test("the parts also come from a host that does not know their media type", async (it) => {
  const asPlainBytes = async (route) => {
    const body = await (await route.fetch()).body();
    await route.fulfill({ body, contentType: "application/octet-stream" });
  };
  await it.page.context().route("**/parts-*/*.wasm", asPlainBytes);
  await it.openFile("small.csv", LOG);
  await it.suggestionsSettled();
});

test("a view that cannot be fetched says so in its place, and can be tried again", async (it) => {
  const restore = await cutOff(it, "views");
  await it.tab("Solve").click();
  await shows(it.page.getByRole("tabpanel", { name: "Solve" }), NOT_FETCHED);
  await it.properties.fill("G(done -> C[8](retry) <= 3)");
  await it.verdict("holds");
  await restore();
  await it.button("Try again").click();
  await it.button("Ask").waitFor();
});

test("a dialog that cannot be fetched says so, and opens at the next click", async (it) => {
  const restore = await cutOff(it, "views");
  await it.button("Help").click();
  await shows(it.notice, NOT_FETCHED);
  await restore();
  await it.button("Help").click();
  await it.page.getByRole("dialog", { name: "Help" }).waitFor();
});

test("a lesson's figure keeps its place while the card is missing", async (it) => {
  await it.button("Lessons").click();
  await it.lesson.waitFor();
  await it.drawn("work").first().waitFor();
  const place = () => it.timeline.boundingBox().then(({ x, width }) => [x, width]);
  const withCard = await place();
  await cutOff(it, "views");
  await it.page.reload();
  await it.button("Try again").first().waitFor();
  await eventually(async () => assert.deepEqual(await place(), withCard));
});

test("once the views have come, every place that lacked one shows it", async (it) => {
  const restore = await cutOff(it, "views");
  await it.openFile("small.csv", LOG);
  await eventually(async () => assert.ok((await it.button("Try again").count()) > 1));
  await restore();
  await it.link();
  await it.suggestionsSettled();
  await it.button("Close the log").waitFor();
  assert.equal(await it.button("Try again").count(), 0);
});

test("a log whose readers cannot be fetched gets an error, and not the earlier verdict", async (it) => {
  await cutOff(it, "extras");
  await it.openFile("small.csv", LOG);
  await shows(it.messages, /could not be loaded/);
  assert.doesNotMatch(await it.status.textContent(), /holds|violated/);
  await it.button("Close the log").click();
  await it.verdict("violated once");
});

test("without the extras, a question that needs none is still answered", async (it) => {
  const asked = new Promise((resolve) => it.page.context().route("**/*extras.wasm", resolve));
  await it.tab("Translate").click();
  const held = await asked;
  await cutOff(it, "extras");
  await it.properties.fill("G(done -> C[8](retry) <= 3)");
  await held.abort();
  await it.verdict("holds");
  await shows(it.page.getByRole("tabpanel", { name: "Translate" }), /could not be loaded/);
});

test("dates are read, and bad ones refused, without any part", async (it) => {
  await Promise.all([cutOff(it, "views"), cutOff(it, "extras")]);
  await it.check("G(p -> F[0,1m] q)", "@2024-05-17T12:00:00+02:00 p\n@2024-05-17T10:00:59.5Z q\n", "holds");
  await it.trace.fill("@2024-05-17T25:00:00Z p\n");
  await shows(it.page.locator("#trace-messages"), /2024-05-17T25:00:00Z/);
});
