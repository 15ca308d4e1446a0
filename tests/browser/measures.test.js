import assert from "node:assert/strict";

import { pageTests, shows } from "./support/playground.js";

const test = pageTests();

const SIZES = "@10 p(n = 5, u = a)\n@11 p(n = -7, u = b)\n@12 p(n = big, u = c)\n";

test("an error rate has its plot, and an episode that leads to its worst value", async (it) => {
  await it.openExample("An error rate");
  await it.verdict("violated 4 times");
  const episodes = it.page.getByRole("list", { name: "Episodes" });
  await shows(episodes, "15 to 22 violated 4 times 60%");
  await episodes.getByRole("button").click();
  await shows(it.instant, "16");
  await it.drawn("peak 60%").waitFor();
});

test("a sum may be negative, and notes what it left out", async (it) => {
  await it.check("G(sum[3](n of p) >= 0)", SIZES, "violated twice");
  await it.drawn("-2").first().waitFor();
  await shows(it.messages.locator(".info"), /number/);
  await it.tab("Translate").click();
  await it.button(/^ρ of a sum beyond the paper/).click();
  await shows(it.page.getByRole("region", { name: "Step" }).locator("h2 .badge"), "beyond the paper");
});

test("a measure without a translation keeps its verdicts", async (it) => {
  await it.check("G(distinct[3](u of p) <= 2)", SIZES, "violated once");
  await it.page.getByText("Counter table", { exact: true }).click();
  await shows(it.page.locator("details .message.info"), /has no translation.*direct engine/);
  await it.tab("Translate").click();
  await shows(it.page.locator(".slide .message.info"), /has no translation.*direct engine/);
  await it.verdict("violated once");
});

test("nested English is shown on indented lines", async (it) => {
  await it.check("G((a | X b) -> (F c & P d))", "@1 a c d\n@2 b\n", "holds");
  const lines = it.page.locator(".english > span");
  await shows(lines.nth(1), "if:");
  const indents = await lines.evaluateAll((all) => all.map((line) => parseFloat(getComputedStyle(line).paddingLeft)));
  assert.ok(indents[0] < indents[1] && indents[1] < indents[2], String(indents));
});

test("a field and an option are completed", async (it) => {
  await it.check("F p", "@1 p(status = 200)\n", "holds");
  for (const [typed, completed] of [["F p(sta", "F p(status = "], ["option by", "option by_position = true"]]) {
    await it.properties.fill("");
    await it.properties.pressSequentially(typed);
    await it.page.keyboard.press("Enter");
    await shows(it.properties, completed);
  }
});
