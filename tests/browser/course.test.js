// The built-in lessons, and exercises that a user sets.

import assert from "node:assert/strict";

import { pageTests, shows } from "./support/playground.js";

const test = pageTests();

const [WRITING, TRANSLATION, SOLVING] = ["Writing properties", "The paper’s translation", "Asking a solver"];

test("a click adds the event that the lesson needs, and the lesson stays done", async (it) => {
  await it.openLesson(TRANSLATION, "Timed words");
  await it.verdict("violated once");
  const trace = await it.trace.inputValue();
  await it.trace.fill(`${trace}@11 resp\n`);
  await shows(it.lesson, /Not yet/);
  await it.trace.fill("@1 resp");
  await shows(it.lesson, /More has changed/);
  await it.button("Start again").click();
  await it.select(9);
  await it.timeline.press("Enter");
  await shows(it.trace, /@9 resp/);
  await shows(it.lesson, /Done\./);
  await it.page.reload();
  await it.button("Lesson 1: Timed words, done").waitFor();
});

test("a verdict is hidden until it has been predicted", async (it) => {
  await it.openLesson(WRITING, "Intervals");
  await it.drawn("done").waitFor();
  assert.doesNotMatch(await it.status.textContent(), /holds|violated/);
  assert.equal((await it.why.count()) + (await it.page.locator("button.row-label").count()), 0);
  assert.ok(await it.tab("Translate").isDisabled());
  await it.button("Hint").click();
  await shows(it.lesson, /Hint: “Now”/);
  await it.lesson.getByRole("button", { name: "violated" }).click();
  await shows(it.lesson, /No: the verdict is “holds”/);
  await it.verdict("holds");
});

test("counter cells are filled in", async (it) => {
  await it.openLesson(TRANSLATION, "ℭ counts");
  const handIn = async (...values) => {
    for (const [index, time] of [6, 7, 17].entries()) await it.field(`at ${time}`).fill(values[index]);
    await it.button("Check").click();
  };
  await it.drawn("?").nth(2).waitFor();
  await handIn("2", "3", "6");
  await shows(it.lesson, /The cell at 6 is not right yet\. It is set by A3/);
  await handIn("1", "2", "6");
  await shows(it.lesson, /Done\./);
  await it.drawn("?").first().waitFor({ state: "detached" });
});

test("a wrong formula gets a trace that tells it apart, and another spelling passes", async (it) => {
  await it.openLesson(WRITING, "Whenever");
  await it.properties.fill("order -> F[0,5] ship");
  await it.button("Check my formula").click();
  const difference = it.page.getByRole("region", { name: "Difference" });
  await shows(difference, /breaks the sentence, but your formula accepts it/);
  assert.doesNotMatch(await difference.innerHTML(), /G\(order/);
  await it.button("Show it in the figure").click();
  await it.verdict(/^holds/);
  await it.properties.fill("G(order ->");
  await it.button("Check my formula").click();
  await it.lesson.locator(".message.error").waitFor();
  await it.properties.fill("!F(order & G[0,5] !ship)");
  await it.button("Check my formula").click();
  await shows(it.lesson, /Done\./);
  await it.elsewhere(await it.link(), (other) => shows(other.lesson, /4\. Whenever.*Done\./));
});

test("the solver's lessons get the answers that they speak of", async (it) => {
  for (const [title, answer] of [
    ["Can they all hold", /In conflict\s*UsedFastChecked/i],
    ["Does one imply", /Not implied/],
    ["Do they mean the same", /Not equivalent/],
    ["What “none” covers", /No violation within the bound/],
  ]) {
    await it.openLesson(SOLVING, title);
    await it.button("Ask").click();
    await shows(it.answer, answer);
  }
  await it.page.getByLabel("Bound: times").fill("");
  await it.button("Ask").click();
  await shows(it.conclusion, "They can be violated");
});

test("the whole course can be done, ends, and leaves the user's work on the shelf", async (it) => {
  await it.check("F mine", "@1 mine", "holds");
  await it.button("Lessons").click();
  for (const count of [10, 10, 5]) {
    for (let number = 1; number <= count; number++) {
      await shows(it.lesson.getByRole("heading"), new RegExp(`^${number}\\.`));
      while (await it.button("Hint").isVisible()) await it.button("Hint").click();
      await it.button("Show me").click();
      await shows(it.lesson, /Done\./);
      if (count === 10 || number < count) await it.lesson.getByRole("button", { name: /^Next/ }).click();
    }
  }
  await shows(it.lesson, /the end of the course/);
  await it.openExample("F mine");
  await shows(it.trace, "@1 mine");
});

test("exercises make a sheet in a link, whose text stays text", async (it) => {
  const prompt = "<img src=x> costs $5 or $6";
  const add = async (kind, title) => {
    await it.button("Share").click();
    await it.button("Set an exercise…").click();
    await it.page.getByRole("dialog").getByRole("combobox").selectOption(kind);
    await it.field("Title").fill(title);
    await it.page.getByRole("textbox", { name: "Prompt" }).fill(prompt);
    await it.button("Add to the sheet").click();
    await shows(it.page.getByRole("region", { name: "Your sheet" }), new RegExp(`${title}.*answers are inside the link`));
    const link = await it.field("Link").inputValue();
    await it.page.keyboard.press("Escape");
    return link;
  };
  await it.check("G(a -> F[0,2] b)", "@1 a\n@5 b", "violated once");
  await add("write", "First");
  await it.elsewhere(await add("add", "Second"), async (student) => {
    await shows(student.lesson.locator(".task strong"), prompt);
    await shows(student.properties, "true");
    await student.properties.fill("G(!a | F[0,2] b)");
    await student.button("Check my formula").click();
    await shows(student.lesson, /Done\./);
    await student.button("Next lesson").click();
    await student.trace.fill("@1 a\n@2 b\n@5 b");
    await shows(student.lesson, /Second.*Done\..*all are done/);
  });
});
