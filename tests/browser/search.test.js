// The Solve tab on a static host, where the browser searches by itself.

import assert from "node:assert/strict";

import { HARD, eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const DEADLINES = { properties: "G(req -> F[0,5] resp)", other: "G(req -> F[0,3] resp)" };

const hasWorkers = (it, count) => eventually(() => assert.equal(it.page.workers().length, count));

test("the search is fetched only when a question is asked", async (it) => {
  const fetched = [];
  it.page.context().on("request", (request) => fetched.push(request.url()));
  const hasSearch = () => fetched.some((url) => url.endsWith("search.wasm"));
  await it.page.reload();
  await it.verdict("violated once");
  await it.tab("Solve").click();
  assert.ok(!hasSearch());
  await it.solve("hold together");
  await shows(it.conclusion, "They can hold together");
  assert.ok(hasSearch());
  assert.ok(it.server.requests.every(({ method }) => method === "GET"));
});

test("two formulas are told apart, and Explore shows both on the trace", async (it) => {
  await it.solve("equivalent to", DEADLINES);
  await shows(it.answer, /Not equivalent.*Answered by this browser/);
  await it.button("Open in Explore").click();
  await it.verdict("1 of 2 violated");
  const verdicts = it.page.getByRole("list", { name: "Verdicts" });
  await shows(verdicts, /resp\) holds.*other violated/);
  await shows(verdicts.locator('[aria-current="true"]'), /^other/);
  await it.button("Go back").click();
  await shows(it.properties, DEADLINES.properties);
});

test("the other side in the editor is no part of the next question", async (it) => {
  await it.solve("imply another", DEADLINES);
  await it.button("Open in Explore").click();
  await it.properties.fill((await it.properties.inputValue()).replace("[0,5]", "[0,4]"));
  await it.solve("imply another");
  await shows(it.conclusion, /^Not implied/);
  await it.button("Remove the other side").click();
  await shows(it.properties, "G(req -> F[0,4] resp)");
});

test("examples are found, and open by keyboard", async (it) => {
  await it.openExample("QP1: withdrawal");
  await it.solve("Show me examples");
  await shows(it.answer.getByRole("list", { name: "These hold" }), /logOff/);
  await it.answer.getByRole("list", { name: "Near misses" }).getByRole("button").first().press("Enter");
  await it.verdict(/^violated/);
  assert.ok(await it.tab("Explore").evaluate((tab) => tab === document.activeElement));
});

test("a search that fails is not called a proof, and Z3 is offered", async (it) => {
  await it.solve("hold together", HARD);
  await shows(it.conclusion, "Unknown");
  await shows(it.answer, /Not a proof.*Answered by this browser/);
  assert.doesNotMatch(await it.answer.textContent(), /Proved|Only up to|never/);
  await it.answer.getByText(`soloist serve --allow-origin ${new URL(it.server.url).origin}`).waitFor();
});

test("Explore checks during a search, which Cancel or another question ends", async (it) => {
  await it.solve("hold together", HARD);
  await hasWorkers(it, 2);
  await it.answer.getByRole("progressbar").waitFor();
  await it.button("Cancel").click();
  await shows(it.answer, /Cancelled/);
  await hasWorkers(it, 1);

  await it.button("Ask").click();
  await hasWorkers(it, 2);
  await it.field("check at").fill("end");
  await it.verdict(/checked at|violated at/);
  await it.answer.getByRole("progressbar").waitFor();
  await it.properties.fill("F p");
  await hasWorkers(it, 1);
  await shows(it.answer, /Explore checks one trace/);
});

test("a search that cannot be fetched says so", async (it) => {
  await it.page.context().route("**/*search.wasm", (route) => route.abort());
  await it.solve("hold together");
  await shows(it.answer, /could not be loaded.*For a full run, use Z3/);
});

test("a mistake in the other formula is named", async (it) => {
  await it.solve("imply another", { other: "G(p ->" });
  await shows(it.answer, /In the other formula: /);
});
