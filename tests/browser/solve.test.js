// The Solve tab, with Z3 in the companion.

import assert from "node:assert/strict";

import { HARD, pageTests, shows } from "./support/playground.js";
import { startCompanion } from "./support/servers.js";

const test = pageTests(startCompanion);

const verdictRows = (within) => within.locator(".small-timeline tbody th").allTextContents();

test("a trace that Z3 finds opens in Explore", async (it) => {
  await it.solve("hold together", { properties: "F(C[5](p) = 3)" });
  await shows(it.answer, /They can hold together.*Answered by Z3/);
  assert.deepEqual(await verdictRows(it.answer), [" holds"]);
  await it.button("Open in Explore").click();
  await it.verdict("holds");
});

test("a trace that satisfies a property also exercises it", async (it) => {
  await it.openExample("QP1: withdrawal");
  await it.solve("hold together");
  await shows(it.answer.getByRole("table"), /withdraw.*logOff|logOff.*withdraw/);
});

test("properties that conflict are named", async (it) => {
  await it.solve("hold together", { properties: "property Some: F p\nproperty Other: F q\nproperty None: G !p" });
  await shows(it.conclusion, "They can never hold together");
  assert.deepEqual(await it.answer.getByRole("listitem").allTextContents(), ["Some", "None"]);
});

test("an implication is proved where the equivalence fails", async (it) => {
  await it.solve("imply another", { properties: "G p", other: "F p" });
  await shows(it.answer, /The implication holds.*Proved for any length/);
  await it.solve("equivalent to", { other: "F p" });
  await shows(it.conclusion, /^Not equivalent/);
  assert.deepEqual(await verdictRows(it.answer), [" violated G p", " holds other side F p"]);
  assert.ok(await it.answer.locator("tbody tr").first().getByLabel("violated here").count());
  assert.equal(await it.answer.locator("tbody tr").last().getByLabel("violated here").count(), 0);
});

test("QP1 is not called equivalent to a ban on logging off", async (it) => {
  await it.solve("equivalent to", { properties: "G(logOff -> C[10m](withdraw) <= 3)", other: "G !logOff" });
  await shows(it.conclusion, /^Not equivalent/);
});

test("a bound that is too short gets a warning, whose button asks again", async (it) => {
  await it.solve("equivalent to", { properties: "G(logOff -> C[10m](withdraw) <= 3)", other: "G !logOff", bound: "30" });
  await shows(it.answer, /No difference within the bound.*Only up to 30/);
  const again = it.answer.locator(".warning").getByRole("button");
  const [, bound] = (await again.textContent()).match(/^Ask again with bound (.+)/);
  await again.press("Enter");
  await shows(it.conclusion, /^Not equivalent/);
  await shows(it.page.getByLabel("Bound: times"), bound);
  assert.ok(await it.answer.evaluate((answer) => answer === document.activeElement));
});

test("events repeat in an instant, unless the paper's setting is on", async (it) => {
  await it.solve("hold together", { properties: "F(C[1](p) = 3)", bound: "5" });
  await shows(it.answer.getByRole("table"), /p ×3/);
  await it.page.getByLabel("No repeats").check();
  await it.button("Ask").click();
  await shows(it.conclusion, /never hold together|No trace within the bound/);
});

test("each example opens in Explore with its verdict, and the user's work stays at hand", async (it) => {
  await it.check("G(req -> F[0,5] resp)", "@1 req\n@2 resp mine\n", "holds");
  await it.solve("Show me examples");
  await shows(it.conclusion, "Examples");
  for (const [group, verdict] of [["These hold", /^holds/], ["Near misses", /^violated/]]) {
    const examples = await it.answer.getByRole("list", { name: group }).getByRole("listitem").all();
    assert.ok(examples.length > 0, group);
    for (const example of examples) {
      assert.match((await verdictRows(example))[0].trim(), verdict);
      await example.getByRole("button", { name: "Open in Explore" }).click();
      await it.verdict(verdict);
      await it.tab("Solve").click();
    }
  }
  await it.button("Go back").click();
  await shows(it.trace, "@1 req\n@2 resp mine\n");
});

test("a trace of very many events stays small on the page, and opens whole", async (it) => {
  await it.solve("imply another", { properties: "G(C[1m](request) <= 40000)", other: "G(C[1m](request) < 40000)" });
  await shows(it.conclusion, /^Not implied/);
  assert.ok((await it.answer.textContent()).length < 6000);
  await it.button("Open in Explore").click();
  await it.verdict("1 of 2 violated");
  await it.page.getByText(/^40,000 at /).waitFor();
});

test("the trace in Explore is continued", async (it) => {
  await it.trace.fill("@1 req\n");
  await it.solve("be continued", { properties: "G(req -> F[3,3] resp)" });
  await shows(it.answer.locator("pre"), "@1 req\n@4 resp\n");
});

test("a long search shows progress and can be cancelled", async (it) => {
  await it.solve("hold together", HARD);
  await it.answer.getByRole("progressbar").waitFor();
  await it.button("Cancel").click();
  await shows(it.answer, /Cancelled/);
  await it.solve("hold together", { properties: "F p" });
  await shows(it.conclusion, "They can hold together");
});

test("a search that runs out of time is unknown, not no", async (it) => {
  const hurried = await startCompanion("--timeout", "1");
  try {
    await it.page.goto(hurried.url);
    await it.solve("hold together", HARD);
    await shows(it.answer, /Unknown/);
  } finally {
    hurried.stop();
  }
});

test("Solve follows the option lines", async (it) => {
  await it.solve("hold together", { properties: "p & (false U p) & !X true", bound: "12" });
  await shows(it.conclusion, /never hold together|No trace within the bound/);
  await it.solve("hold together", { properties: "option until = inclusive\np & (false U p) & !X true", bound: "12" });
  await shows(it.conclusion, "They can hold together");
});

test("an option for reading logs is refused, and a button removes it", async (it) => {
  for (const [name, value] of [["open", "end"], ["by_position", "true"]]) {
    await it.solve("hold together", { properties: `option ${name} = ${value}\nF p` });
    await it.button(`Remove option ${name}`).click();
    await shows(it.properties, "F p");
    await shows(it.conclusion, "They can hold together");
  }
});
