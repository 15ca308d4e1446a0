// Work that must not be lost between tabs, or on the way through examples, links and lessons.

import { PAPER_LINK } from "./support/links.js";
import { Playground, pageTests, shows } from "./support/playground.js";

const test = pageTests();

async function anotherTab(it) {
  const tab = new Playground(await it.page.context().newPage(), it.server);
  await tab.page.goto(it.server.url);
  await tab.verdict(/holds|violated/);
  return tab;
}

test("the work of two tabs is there after both are closed", async (it) => {
  const second = await anotherTab(it);
  await it.check("F first", "@1 first", "holds");
  await second.check("F second", "@2 second", "holds");
  for (const tab of [it, second]) await tab.page.goto("about:blank");
  const third = await anotherTab(it);
  await shows(third.properties, "F second");
  await third.openExample("F first");
  await shows(third.trace, "@1 first");
  await third.openExample("F second");
  await shows(third.trace, "@2 second");
});

test("a log in one tab does not evict another tab's", async (it) => {
  const tabs = { one: it, two: await anotherTab(it) };
  for (const [name, tab] of Object.entries(tabs)) {
    await tab.properties.fill(`F ${name}`);
    await tab.openFile(`${name}.csv`, `time,event\n1,${name}\n`);
    await shows(tab.page.getByRole("list", { name: "Event names" }), `${name}1`);
  }
  for (const [name, tab] of Object.entries(tabs)) {
    await tab.page.reload();
    await shows(tab.page.getByRole("list", { name: "Event names" }), `${name}1`);
    await tab.verdict("holds");
  }
});

test("Back and Forward move through examples, links and lessons, with their edits", async (it) => {
  await it.check("F mine", "@1 mine", "holds");
  await it.openExample("A deadline");
  await it.properties.fill("G(req -> F[0,9] resp)");
  await it.page.goto(it.server.url + PAPER_LINK);
  await it.verdict("holds at 16");
  await it.button("Lessons").click();
  await it.button("Next lesson").click();
  await shows(it.properties, "F[0,5] done");
  const way = ["F mine", "G(req -> F[0,9] resp)", /^C\[11\]/, "F done", "F[0,5] done"];
  for (const properties of way.toReversed().slice(1)) {
    await it.page.goBack();
    await shows(it.properties, properties);
  }
  await it.lesson.waitFor({ state: "detached" });
  for (const properties of way.slice(1)) {
    await it.page.goForward();
    await shows(it.properties, properties);
  }
  await shows(it.lesson.getByRole("heading"), "2. Intervals");
});
