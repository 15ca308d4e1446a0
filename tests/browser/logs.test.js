import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";

import { pageTests, shows } from "./support/playground.js";

const test = pageTests();

const DEADLINE = "G(order -> F[0,1h] ship)";
const ORDERS = `case,activity,timestamp
a,order,2024-05-17T10:00:00Z
b,order,2024-05-17T10:05:00Z
a,ship,2024-05-17T10:30:00Z
b,ship,2024-05-17T12:00:00Z
`;

/** A zstd frame of one raw block, for a short ASCII text. */
function zstd(text) {
  const blockHeader = Buffer.alloc(3);
  blockHeader.writeUIntLE(8 * text.length + 1, 0, 3);
  return Buffer.concat([Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length]), blockHeader, Buffer.from(text)]);
}

test("a dropped log is previewed and checked, and stays in the browser", async (it) => {
  await it.properties.fill(DEADLINE);
  assert.ok(!it.server.requests.some(({ name }) => name.endsWith("extras.wasm")));
  await it.dropFile("orders.csv", ORDERS);
  await shows(it.page.locator(".facts"), /CSV.*timestamp.*activity.*2024-05-17T10:00:00Z/);
  await shows(it.page.getByRole("list", { name: "Event names" }), "order2ship2");
  await it.verdict("holds");
  assert.ok(it.server.requests.every(({ method }) => method === "GET"));
});

test("a log splits into cases, which open, share and survive a reload", async (it) => {
  await it.properties.fill(DEADLINE);
  await it.openFile("orders.csv.gz", gzipSync(ORDERS));
  await it.button("Check each case by itself").click();
  await it.verdict("violated in 1 of 2 cases");
  await shows(it.instant, "2024-05-17T10:05:00Z");
  await it.page.getByRole("list", { name: "Cases" }).getByRole("button", { name: "a holds" }).click();
  await shows(it.instant, /T10:(00|30):00Z/);

  await it.page.reload();
  await it.verdict("violated in 1 of 2 cases");
  await it.page.goto(await it.link());
  await shows(it.trace, /^@2024.* order/);
  await it.verdict("violated in 1 of 2 cases");
});

test("several files are merged, named in reasons, and kept over a reload", async (it) => {
  const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  await it.properties.fill("G(ship -> !P[0,1h] order)");
  await it.page.getByLabel("Open a log").setInputFiles([
    file("new.csv", "time,event\n2024-05-17T10:30:00Z,ship\n"),
    file("old.log.zst", zstd("@2024-05-17T10:00:00Z order\n")),
    file("next.log", ""),
  ]);
  for (const _ of ["opened", "reloaded"]) {
    await it.verdict("violated once");
    await shows(it.page.locator(".facts"), /new\.csv: CSV.*old\.log\.zst: @time log, utf-8, zstd/);
    await shows(it.page.locator(".trace-pane .warning"), /next\.log has no records/);
    await it.page.getByText("On line 1 of old.log.zst.").waitFor();
    await it.page.reload();
  }
});

test("a zone and any number of expressions to extract are kept with the log", async (it) => {
  await it.openFile("orders.csv", "time,event\n2024-05-17 10:00:00,order 7 by ann\n");
  await it.page.getByText("Correct how it is read").click();
  const extracts = it.page.getByRole("textbox", { name: "extract" });
  const enter = async (field, text) => {
    await field.fill(text);
    await field.press("Enter");
  };
  await enter(it.page.getByRole("textbox", { name: "zone" }), "+02:00");
  await enter(extracts.nth(0), "(?<id>\\d+) by");
  await enter(extracts.nth(1), "by (?<who>\\w+)");
  await enter(extracts.nth(0), "");
  await extracts.nth(2).waitFor({ state: "detached" });
  await it.page.waitForFunction(() => {
    const settings = JSON.parse(sessionStorage["soloist.work.v1"] ?? "{}").log?.settings;
    return settings?.zone === "+02:00" && settings.extract.join() === "by (?<who>\\w+)";
  });
});

test("an ambiguous date is refused until it is corrected", async (it) => {
  await it.properties.fill("G(order -> F[0,1d] ship)");
  await it.openFile("orders.csv", "time;event\n01/02/2024 10:00;order\n02/02/2024 09:00;ship\n");
  await it.verdict("not checked: see the trace");
  await it.field("dates").selectOption("day-first");
  await it.verdict("holds");
  await it.field("dates").selectOption("month-first");
  await it.verdict("violated once");
});

test("a bad record is named by its line, and skipped only on request", async (it) => {
  await it.properties.fill("G p");
  await it.openFile("bad.csv", "time,event\n1,p\n2,p\nsoon,q\n4,p\n");
  await shows(it.page.locator(".trace-pane .error"), /^Line 4/);
  await it.page.getByLabel("skip bad records").check();
  await it.verdict("holds");
  await shows(it.page.locator(".trace-pane .warning").first(), /skip|left out/i);
});

test("UTF-16 and Windows code pages read as UTF-8 does", async (it) => {
  const text = "time,event\r\n1,café\r\n";
  await it.properties.fill('G "café"');
  for (const [name, bytes] of [["wide.csv", Buffer.from(`\ufeff${text}`, "utf16le")], ["narrow.csv", Buffer.from(text, "latin1")]]) {
    await it.openFile(name, bytes);
    await shows(it.page.locator(".log-name strong"), name);
    await it.verdict("holds");
  }
});

test("closing a log brings back the typed trace", async (it) => {
  const typed = await it.trace.inputValue();
  await it.openFile("noise.bin", Buffer.from([0, 159, 146, 150, 0, 0, 1]));
  await it.verdict("not checked: see the trace");
  await it.button("Close the log").click();
  await shows(it.trace, typed);
  await it.verdict("violated once");
});

test("a property file opens in the editor", async (it) => {
  await it.openFile("rules.soloist", "property Ends: F done\r\nproperty Starts: start\r\n");
  await it.verdict("each of 2 holds");
});
