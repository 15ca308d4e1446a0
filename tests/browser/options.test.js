import assert from "node:assert/strict";

import { eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const DEADLINE = "G(req -> F[0,4] resp)";
const CUT_SHORT = "@1 req\n@3 resp\n@6 req\n";

const isGreen = async (it) => (await it.page.locator(".verdict.holds").count()) > 0;

test("a control writes its line, which a reload and a link keep", async (it) => {
  await it.check(DEADLINE, CUT_SHORT, "violated once");
  assert.equal(await it.field("open").count(), 0);
  await it.button("More options").click();
  await it.field("open").selectOption("end");
  await shows(it.properties, `option open = end\n${DEADLINE}`);
  await it.verdict("no violation so far");

  const link = await it.link();
  await it.page.reload();
  await shows(it.field("open"), "end");
  await it.openExample("Too many retries");
  await it.page.goto(link);
  await shows(it.field("open"), "end");
  await it.field("open").selectOption("none");
  await shows(it.properties, DEADLINE);
  await it.verdict("violated once");
});

test("the controls follow the text, even with a mistake in it", async (it) => {
  await it.check("option until = inclusive\n!pay W approve", "@1 pay\n@2 approve\n", "violated");
  await it.field("until").selectOption("strict");
  await it.verdict("holds");
  await it.properties.fill("option by_position = true\nG(p ->");
  await shows(it.field("by position"), "true");
});

test("an undecided property is not green, and says what it waits for", async (it) => {
  await it.check(`option open = end\n${DEADLINE}`, CUT_SHORT, "no violation so far");
  assert.ok(!(await isGreen(it)));
  await it.page.getByText("Undecided at 1 instant, because of what comes after the end of the log.").waitFor();
  await it.drawn("?").first().waitFor();
  await it.why.getByRole("img", { name: "undecided" }).first().waitFor();
  await shows(it.why, /the log ends at 6/);
  assert.match(await it.exported(/SVG/), />\?<\/text>/);
  await it.tab("Translate").click();
  await shows(it.page.getByRole("region", { name: "Step" }), /translates “possibly”/);
});

test("a property whose trigger never occurs is not green", async (it) => {
  await it.check("G(req & resp -> F done)", "@1 req\n@2 resp\n@3 done\n", "holds vacuously");
  assert.ok(!(await isGreen(it)));
});

test("undecided cases come after the violated ones", async (it) => {
  await it.properties.fill(`option open = end\n${DEADLINE}`);
  await it.openFile("a.csv", "case,event,time\na,req,1\nb,req,1\nb,resp,9\nc,resp,2\n");
  await it.button("Check each case by itself").click();
  await it.verdict("violated in 1 of 3 cases");
  await shows(it.page.getByRole("list", { name: "Cases" }), /^b violated once.*a no violation so farc no violation so far$/);
});

test("a log without times offers to be read by position", async (it) => {
  await it.properties.fill("G(req -> X resp)");
  await it.openFile("steps.csv", "event,user\nreq,ann\nresp,ann\n");
  await it.verdict("not checked: see the trace");
  await it.button("Set by_position = true").click();
  await it.verdict("holds");
  await it.page.goto(await it.link());
  await shows(it.trace, /req.*resp/);
  await it.verdict("holds");
});

test("by position, a click on the timed word only selects", async (it) => {
  const trace = "@10 p\n@20 p\n@30 q\n";
  await it.check("option by_position = true\nG(p -> F q)", trace, "holds");
  await eventually(async () => assert.equal(await it.drawn(30).count(), 0));
  await it.clickCell("timed word", 0);
  await shows(it.instant, "0");
  await shows(it.trace, trace);
});
