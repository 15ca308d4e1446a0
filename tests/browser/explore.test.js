import assert from "node:assert/strict";

import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

test("the first screen has an instant selected and explained", async (it) => {
  await shows(it.instant, "19");
  await shows(it.arithmetic, /5−2=3/);
});

test("the counter table and its arithmetic are the paper's", async (it) => {
  await it.check("C[11](x) > 1 & D[14](p, q) < 5", PAPER_TRACE, /^violated/);
  await it.page.getByText("Counter table", { exact: true }).click();
  await it.select(16);
  await shows(it.arithmetic, /6−1=5>1/);
  await eventually(async () => {
    const table = await it.table();
    assert.equal(table["cx"], "0 0 0 0 0 1 1 2 3 3 3 4 4 4 5 5 6 6 6 6 6");
    assert.equal(table["sp,q"], "0 0 0 1 2 3 3 3 3 3 4 5 6 7 8 8 8 8 9 10 10");
    assert.equal(table["bp,q"], "3 3 3 3 3 3 8 8 8 8 8 8 8 8 8 10 10 10 10 10");
  });
});

test("a click on a verdict says why, down to the events", async (it) => {
  await it.check("G(req -> F[0,4] resp)", "@1 req\n@3 resp\n@6 req\n@12 resp", "violated once");
  await it.drawn(12).first().waitFor();
  await it.clickCell(/^F.*resp/, 1);
  await shows(it.why.locator("li").first(), /^F\[0,4\]\(resp\) at 1/);
  await shows(it.why.locator("li").last(), /^resp at 3/);
});

test("a click on a counter names the axiom that set it", async (it) => {
  await it.clickCell("c_retry", 5);
  await shows(it.why, /A2/);
  await it.clickCell("c_retry", 6);
  await shows(it.why, /A3/);
});

test("pairs are drawn as counted, left-open and right-open", async (it) => {
  await it.openExample("Pairs cut by the window");
  for (const label of ["left-open", "right-open"]) await it.drawn(label).waitFor();
});

test("a short window and an empty average each offer their option", async (it) => {
  await it.check("G(D[4](p, q) < 5)", "@1 p\n@2 q\n@9 x", /^violated/);
  await it.why.getByRole("button", { name: /warmup = true/ }).click();
  await shows(it.field("warmup"), "true");
  await it.why.getByRole("button", { name: /empty = true/ }).click();
  await it.verdict("holds");
});

test("a failure at the end of the trace says so", async (it) => {
  await it.check("G(req -> F[0,4] resp)", "@1 resp\n@3 req", "violated once");
  await shows(it.why, /trace ends/);
});

test("clicks on the timed word add and remove events", async (it) => {
  await it.check("G !bad", "# kept\n@1 ok\n@5 ok\n", "holds");
  await it.page.getByLabel("click adds").fill("bad");
  await it.drawn("ok").first().waitFor();
  await it.clickCell("timed word", 3);
  await shows(it.trace, "# kept\n@1 ok\n@3 bad\n@5 ok\n");
  await it.verdict("violated once");
  await it.drawn("bad").click({ force: true });
  await shows(it.trace, "# kept\n@1 ok\n@5 ok\n");
  await it.button("Undo").click();
  await it.verdict("violated once");
});

test("keys move between instants, events, violations and rows, and edit", async (it) => {
  await it.check("G !bad", "@1 ok\n@4 bad\n@6 ok\n@9 ok\n@12 bad\n", "violated twice");
  await shows(it.instant, "4");
  await it.timeline.focus();
  for (const [key, time] of [["v", 12], ["Shift+E", 9], ["ArrowLeft", 8], ["Shift+V", 4], ["e", 6], ["Home", 1], ["ArrowRight", 2]]) {
    await it.page.keyboard.press(key);
    await shows(it.instant, String(time));
  }
  await it.page.keyboard.press("ArrowDown");
  await shows(it.why.locator("li").first(), /^bad at 2/);
  await it.page.keyboard.press("Enter");
  await shows(it.trace, /@2 ok/);
});

test("long gaps fold, and the last time of 64 bits is exact", async (it) => {
  await it.check("G !last", "@0 first\n@9007199254740993 middle\n@18446744073709551615 last", "violated once");
  for (const name of ["first", "middle", "last"]) await it.drawn(name).waitFor();
  await shows(it.instant, "18446744073709551615");
  await it.button("Previous event").click();
  await shows(it.instant, "9007199254740993");
});

test("only what is in sight is drawn, as the figure pans and zooms", async (it) => {
  const trace = Array.from({ length: 5000 }, (_, index) => `@${2 * index} ${index === 4000 ? "bad" : "ok"}`);
  await it.check("G !bad", trace.join("\n"), "violated once");
  await it.drawn(8000).first().waitFor();
  assert.ok((await it.timeline.locator("*").count()) < 500);

  const box = await it.timeline.boundingBox();
  await it.page.mouse.move(box.x + 20, box.y + 100);
  await it.page.mouse.down();
  await it.page.mouse.move(box.x + box.width - 20, box.y + 100, { steps: 5 });
  await it.page.mouse.up();
  await it.drawn("bad").waitFor({ state: "detached" });
  await shows(it.instant, "8000");

  await it.page.locator(".minimap").click({ position: { x: 1, y: 10 } });
  await it.drawn(2).first().waitFor();
  await it.button("Fit").click();
  await it.drawn("ok").first().waitFor({ state: "detached" });
  assert.ok((await it.timeline.locator("*").count()) < 500);
});

test("offending values are named, and each opens", async (it) => {
  await it.check("forall c: G !bad(c)", "@1 bad(ann)\n@2 ok(cy)\n@3 bad(bob)", /^violated/);
  await it.page.getByRole("list", { name: "Offending values" }).getByRole("button", { name: /^bob/ }).click();
  await shows(it.instant, "3");
});

test("a newer edit replaces a worker that is busy", async (it) => {
  const trace = Array.from({ length: 9000 }, (_, index) => `@${index} p(${index})`).join("\n");
  await it.check("F p", trace, "holds");
  const [busy] = it.page.workers();
  const ended = new Promise((resolve) => busy.once("close", resolve));
  await it.properties.fill("forall a: forall b: forall c: G(P p(a) & P p(b) -> (F p(c) <-> F[0,3] p(a)) | true)");
  await it.properties.fill("G !p");
  await it.verdict("violated 9,000 times");
  await ended;
});
