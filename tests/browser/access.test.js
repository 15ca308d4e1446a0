import assert from "node:assert/strict";

import axe from "axe-core";

import { ACCESS } from "./support/logs.js";
import { pageTests } from "./support/playground.js";

const test = pageTests();

async function audit(page, place) {
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${place}: ${id}: ${html}`)), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width, place);
}

for (const [width, colorScheme] of [[400, "light"], [400, "dark"], [1400, "light"], [1400, "dark"]]) {
  const body = async (it) => {
    await it.page.evaluate(axe.source);
    await it.openExample("An error rate");
    await it.verdict("violated 4 times");
    await audit(it.page, "an open log");
    await it.openExample("QP1 to QP3");
    await it.verdict(/violated/);
    await it.page.getByText("Counter table", { exact: true }).click();
    for (const tab of ["Explore", "Translate", "Solve"]) {
      await it.tab(tab).click();
      await audit(it.page, tab);
    }
    await it.openFile("a.csv", "time,event\n1,logOff\n");
    await it.page.getByText("Correct how it is read").click();
    await it.verdict(/holds/);
    await audit(it.page, "a log");
    for (const name of [/^Examples/, "Share", "Help", "Lessons"]) {
      await it.button(name).click();
      await audit(it.page, String(name));
      await it.page.keyboard.press("Escape");
    }
  };
  const answers = async (it) => {
    await it.page.evaluate(axe.source);
    await it.openExample("QP1: withdrawal");
    for (const [question, asked] of [
      ["Show me examples", {}],
      ["equivalent to", { other: "G !logOff", bound: "30" }],
      ["equivalent to", { other: "G !logOff" }],
    ]) {
      await it.solve(question, asked);
      await it.conclusion.waitFor();
      for (const summary of await it.answer.locator("details:not([open]) > summary").elementHandles()) await summary.press("Enter");
      await audit(it.page, question);
    }
  };
  const teaching = async (it) => {
    await it.page.evaluate(axe.source);
    await it.openLesson("The paper’s translation", "ℭ counts");
    await audit(it.page, "cells");
    await it.openLesson("Writing properties", "P: it");
    await it.button("Check my formula").click();
    await it.button("Show it in the figure").waitFor();
    await audit(it.page, "a wrong formula");
    await it.tab("Translate").click();
    await it.button("Next →").click();
    await it.page.getByRole("table", { name: "On your trace" }).waitFor();
    await audit(it.page, "a step");
    await it.button("Present").click();
    await audit(it.page, "presenting");
    await it.button("Share").click();
    await it.button("Set an exercise…").click();
    await audit(it.page, "setting an exercise");
  };
  const finding = async (it) => {
    await it.page.evaluate(axe.source);
    await it.dropFile("access.log", ACCESS);
    await it.takeSuggestion("Busiest client");
    await audit(it.page, "suggestions");
    await it.seeWhatBreaks();
    await it.button("Make this an example").waitFor();
    await it.button("Sort by value").waitFor();
    await audit(it.page, "a finding");
    for (const name of ["Patterns", /^Line \d+:/]) {
      await it.button(name).press("Enter");
      await audit(it.page, String(name));
      await it.page.keyboard.press("Escape");
    }
  };
  const screen = { viewport: { width, height: 900 }, colorScheme };
  test(`no serious finding or sideways scrolling at ${width} px, ${colorScheme}`, body, screen);
  test(`nor in the answers of Solve at ${width} px, ${colorScheme}`, answers, screen);
  test(`nor in teaching at ${width} px, ${colorScheme}`, teaching, screen);
  test(`nor on the way to a finding at ${width} px, ${colorScheme}`, finding, screen);
}

test("the tabs and the help are reached by keyboard", async (it) => {
  await it.tab("Explore").focus();
  await it.page.keyboard.press("ArrowLeft");
  await it.button("Ask").waitFor();
  await it.page.keyboard.press("?");
  await it.page.getByRole("dialog", { name: "Help" }).waitFor();
  await it.page.keyboard.press("Escape");
  await it.page.getByRole("dialog").waitFor({ state: "detached" });
  assert.ok(await it.tab("Solve").evaluate((tab) => tab === document.activeElement));
});

test("the chosen theme survives a reload", async (it) => {
  await it.button("Switch between light and dark").click();
  await it.page.reload();
  await it.verdict("violated once");
  assert.equal(await it.page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");
});
