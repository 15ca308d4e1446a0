// From a dropped log to a finding, without typing a formula.

import assert from "node:assert/strict";

import { ACCESS, MONPOLY, OTLP, PROCESS_CSV, XES } from "./support/logs.js";
import { eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const marked = (it) => it.page.getByRole("list", { name: "Lines of the log" }).locator(".counted");
const table = (it, name) => it.page.getByRole("region", { name });

async function tighten(it, suggestion) {
  if (suggestion) await it.takeSuggestion(suggestion);
  await it.seeWhatBreaks();
}

for (const [name, log, record] of [
  ["access.log", ACCESS, /"GET \/page\/\d+ HTTP/],
  ["process.csv", PROCESS_CSV, /run-\d,\w+ form,2024/],
  ["process.xes", XES, /"\w+ form"\(/],
  ["database.log", MONPOLY, /@13\d+ select\(user\d,db1/],
  ["spans.json", OTLP, /serve_start\(/],
]) {
  test(`${name}: from the drop to an explained violation, its records and an example`, async (it) => {
    await it.dropFile(name, log);
    await tighten(it);
    await shows(it.why, /Because /);
    await shows(marked(it).first(), record);
    await it.button("Make this an example").click();
    await shows(it.notice, /This example has \d+ records? of the log/);
    await it.trace.waitFor();
    await it.verdict(/^violated/);
    await it.elsewhere(await it.link(), (other) => other.verdict(/^violated/));
  });
}

test("the user's own formula stays until a suggestion is chosen, and is then kept", async (it) => {
  await it.properties.fill("F mine");
  await it.dropFile("access.log", ACCESS);
  await it.button("all of them").waitFor();
  await shows(it.properties, "F mine");
  await it.button("all of them").click();
  await shows(it.page.getByRole("list", { name: "Verdicts" }), /Peak rate.*Busiest client.*Error rate.*Longest silence/);
  await it.verdict("no violation so far");
  await it.button("Go back").click();
  await shows(it.properties, "F mine");
});

test("a pattern is filled from the log's names, and its bound is fitted in place", async (it) => {
  await it.dropFile("access.log", ACCESS);
  await it.button("all of them").waitFor();
  await it.button("Patterns").click();
  await it.button("Budget").click();
  await it.field("window").fill("10 parsecs");
  assert.ok(await it.button("Use this formula").isDisabled());
  await it.field("window").fill("10s");
  await shows(it.field("Formula"), "option open = both\nG(sum[10s](bytes of request) <= ?)");
  await it.button("Use this formula").click();
  await it.button("Find the value").click();
  await shows(it.properties, /<= 10240\)$/);
});

test("names are inserted by a click, and a selector completes its fields and values", async (it) => {
  await it.properties.fill("F");
  await it.dropFile("access.log", ACCESS);
  await it.page.getByRole("list", { name: "Event names" }).getByRole("button", { name: "request" }).click();
  await it.page.getByRole("group", { name: "Fields" }).getByRole("button", { name: "client" }).click();
  await shows(it.properties, "F request(client = ");
  await it.page.keyboard.type("2");
  await shows(it.page.getByRole("option", { name: /40 times/ }), /"203\.0\.113\.9"/);
  await it.page.keyboard.press("Enter");
  await it.page.keyboard.type(", st");
  await it.page.keyboard.press("Enter");
  await shows(it.page.getByRole("listbox"), "200360 times40140 times");
  await it.page.keyboard.type("401)");
  await it.verdict("holds");
});

test("zoomed out the axis is true time, and squeezing it is a choice that a reload keeps", async (it) => {
  await it.dropFile("access.log", ACCESS);
  await it.button("all of them").waitFor();
  await it.button("Fit").click();
  const gaps = async () => {
    const [a, b, c] = await Promise.all(["09:00:00", "10:00:00", "12:00:00"].map(async (time) => (await it.drawn(time).boundingBox()).x));
    return Math.round((10 * (c - b)) / (b - a));
  };
  assert.equal(await gaps(), 20);
  await it.button("Squeeze gaps").click();
  await it.page.getByLabel("gaps squeezed").waitFor();
  await it.page.waitForTimeout(300);
  await it.page.reload();
  await it.page.getByLabel("gaps squeezed").waitFor();
});

test("a key goes to the peak, and the bound follows keys and a drag", async (it) => {
  await it.select(4);
  await it.timeline.press("p");
  await shows(it.instant, "14");
  await it.timeline.press("]");
  await it.verdict("holds");
  await shows(it.properties, "G(done -> C[8](retry) <= 3)");
  const [top, zero] = await Promise.all((await it.page.locator(".scale-mark").all()).map((mark) => mark.boundingBox()));
  const x = (await it.timeline.boundingBox()).x + 200;
  await eventually(async () => {
    await it.page.mouse.move(x + Math.random(), top.y + top.height / 2);
    assert.match(await it.timeline.getAttribute("class"), /on-bound/);
  });
  await it.page.mouse.down();
  await it.page.mouse.move(x, top.y + top.height / 2 + ((zero.y - top.y) * 2) / 3, { steps: 4 });
  await it.page.mouse.up();
  await shows(it.properties, "G(done -> C[8](retry) <= 1)");
});

test("a table sorts, saves as CSV, and shows a row's violation with its lines", async (it) => {
  await it.properties.fill('G("Receive form" -> F[0,1d] "Check form")');
  await it.dropFile("process.xes", XES);
  const rows = table(it, "Cases").getByRole("listitem");
  await shows(rows.first(), "run-3 violated once 3d late");
  await table(it, "Cases").getByRole("button", { name: "Sort by case" }).click();
  await shows(rows.first(), "run-0 holds");
  assert.match(await it.download(() => it.button("Save as CSV").click()), /^case,.*\nrun-0,holds.*\nrun-1,violated,1,,86400,2024-03-02T08:00:00Z\n/);
  await rows.nth(2).click();
  await shows(marked(it).last(), /Check form.*run-2/);
  await it.why.getByRole("button", { name: /^line \d+/ }).click();
  await shows(it.page.getByRole("dialog"), /<event>.*Receive form.*2024-03-03/);
});

test("an example can have its values replaced", async (it) => {
  await it.dropFile("access.log", ACCESS);
  await tighten(it, "Busiest client");
  await table(it, "Offending values").getByRole("button", { name: /^203/ }).click();
  await shows(marked(it).first(), /203\.0\.113\.9/);
  await it.page.getByLabel("with values replaced").check();
  await it.button("Make this an example").click();
  await shows(it.trace, /^(@\S+ request\(client = "v1"\)\n){40}$/);
  await it.page.goBack();
  await it.button("Close the log").waitFor();
});

test("a bad record's line is a link, and no message names a flag", async (it) => {
  await it.dropFile("bad.csv", "time,event\n1,a\n2,a\n3,a\nsoon,b\n");
  await shows(it.page.getByRole("region", { name: "Input" }).locator(".error"), /^Line 5:(?!.*--).*“/);
  await it.button("Line 5:").click();
  await shows(it.page.getByRole("dialog").locator(".counted"), "5soon,b");
});

test("no row's label is cut", async (it) => {
  const selector = 'request(path ~ "^/a/rather/long/path/", status >= 500, client != "192.0.2.7")';
  await it.check(`G(${selector} -> C[10m](${selector}) <= 3)`, "@1 request", /holds/);
  for (const width of [1400, 1000]) {
    await it.page.setViewportSize({ width, height: 900 });
    await eventually(async () => {
      const cut = (labels) =>
        labels.filter((own) => own.scrollWidth > own.clientWidth || own.firstChild.offsetHeight > own.offsetHeight + 4).map((own) => own.textContent);
      assert.deepEqual(await it.page.locator("button.row-label").evaluateAll(cut), []);
    });
  }
});
