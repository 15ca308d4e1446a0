import assert from "node:assert/strict";

import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

test("a typed formula is checked, highlighted, typeset and put in English", async (it) => {
  await it.trace.fill(PAPER_TRACE);
  await it.properties.fill("");
  await it.properties.pressSequentially("G(q -> C[3](x) <= 1)");
  await it.verdict("holds");
  await shows(it.page.locator(".editor .t-aggregate"), "C");
  await shows(it.page.locator(".reading .formula"), "G(q→ℭ3≤1(x))");
  await shows(it.page.locator(".reading .english"), /at most 1/);
});

test("a mistake is underlined with its hint, and the last good picture stays", async (it) => {
  await it.properties.fill("G(A[60,90](retry) < 5)");
  await it.verdict(/^not checked/);
  await shows(it.page.locator(".editor .wrong"), "90");
  await shows(it.messages, /Line 1, column 8.*A\[90,60\]/);
  await it.properties.fill("G(done ->");
  await shows(it.messages, /column 10/);
  assert.equal(await it.drawn("retry").count(), 5);
  await it.button("Previous event").click();
  await shows(it.instant, "17");
});

test("a name that the trace lacks gets a warning with the nearest one", async (it) => {
  await it.properties.fill("F rety");
  await shows(it.messages, /never has the event rety.*retry/);
  await shows(it.page.locator(".editor .doubtful"), "rety");
});

test("a mistake in the trace names its line, and a click goes there", async (it) => {
  await it.trace.fill("@1 p\n@two q");
  await it.verdict("not checked: see the trace");
  await it.button(/^Line 2/).click();
  assert.match(await it.trace.evaluate((area) => area.value.slice(area.selectionStart)), /^@?two/);
});

test("completion offers the trace's events and the operators", async (it) => {
  await it.properties.fill("");
  await it.properties.pressSequentially("even");
  await it.properties.press("Tab");
  await it.properties.pressSequentially(" re");
  await eventually(async () => assert.deepEqual(await it.page.locator("#completions code").allTextContents(), ["retry", "release"]));
  await it.properties.press("Enter");
  await shows(it.properties, "eventually retry");
  await it.verdict("holds");
});

test("undo and redo cover typing and opened examples", async (it) => {
  const first = await it.properties.inputValue();
  await it.properties.fill("F done");
  await it.openExample("Counting events");
  await shows(it.properties, "C[11](x) > 1");
  await it.page.keyboard.press("Control+z");
  await shows(it.properties, "F done");
  await it.properties.press("Control+z");
  await shows(it.properties, first);
  await it.properties.press("Control+Shift+z");
  await shows(it.properties, "F done");
});

test("named properties are a list of verdicts", async (it) => {
  await it.openExample("QP1 to QP3");
  await it.verdict("2 of 3 violated");
  await shows(it.page.getByRole("list", { name: "Verdicts" }), /WithdrawalLimit violated.*ResponseTime violated.*BalanceInquiries holds/);
  await it.button(/^BalanceInquiries/).click();
  await shows(it.page.locator(".reading .formula"), /𝔐/u);
});

test("the option controls show and rewrite the file's option lines", async (it) => {
  await it.check("option warmup = partial\nproperty Few: C[5](p) < 3", "@2 p", "holds");
  await shows(it.field("warmup"), "partial");
  await it.field("warmup").selectOption("false");
  await it.verdict(/^violated/);
  await shows(it.properties, /^option warmup = false\n/);
});

test("hovering links the typeset formula and its source both ways", async (it) => {
  await it.page.locator(".reading .m-aggregate").hover();
  await eventually(async () => assert.equal((await it.page.locator(".editor .linked").allTextContents()).join(""), "C[8](retry) <= 2"));
  await it.page.locator(".editor .t-event").first().hover({ force: true });
  await shows(it.page.locator(".reading .linked"), "done");
});

test("nesting past the limit is refused, and the page goes on", async (it) => {
  await it.properties.fill("!".repeat(5000) + "done");
  await shows(it.messages, /nest/);
  await it.properties.fill("X ".repeat(90) + "done");
  await it.verdict(/^violated/);
});

test("every example checks without a message", async (it) => {
  const titles = await it.page.locator("#examples button > :first-child").allTextContents();
  assert.ok(titles.length >= 15);
  for (const title of titles) {
    await it.openExample(title);
    await it.verdict(/holds|violated/);
    await shows(it.messages, "");
  }
});

test("typing in a long trace loses no line, and selecting all gets them all", async (it) => {
  const trace = Array.from({ length: 3000 }, (_, time) => `@${time} p\n`).join("");
  await it.check("G p", trace, "holds");
  const offset = trace.indexOf("@1500 p") + "@1500 p".length;
  await it.trace.evaluate((area, offset) => area.setSelectionRange(offset, offset), offset);
  await it.trace.pressSequentially("xy");
  await it.verdict("violated once");
  await shows(it.instant, "1500");
  await it.page.keyboard.press("Backspace");
  await it.page.keyboard.press("Control+a");
  const selected = await it.trace.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));
  assert.equal(selected, trace.replace("@1500 p", "@1500 px"));
  await it.page.keyboard.press("Control+End");
  await it.page.keyboard.type("@3000 q");
  await it.verdict("violated twice");
  await it.trace.fill("@1 p");
  await it.verdict("holds");
});
