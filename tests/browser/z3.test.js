import assert from "node:assert/strict";

import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";
import { startCompanion, startHost } from "./support/servers.js";

const test = pageTests(startCompanion);

const z3 = (it) => it.page.getByRole("region", { name: "Z3" });
const answer = (it) => it.page.getByRole("region", { name: "Answer" });

async function solve(it, properties, question, { bound = "12", other } = {}) {
  await it.properties.fill(properties);
  await it.tab("Solve").click();
  await it.page.getByLabel(question).check();
  if (other) await it.field("Other formula").fill(other);
  await it.page.getByLabel("Bound: times").fill(bound);
  await it.button("Ask Z3").click();
}

test("a typed formula gets the same table and verdict from Z3", async (it) => {
  await it.trace.fill(PAPER_TRACE);
  await it.properties.fill("");
  await it.properties.pressSequentially("F(C[11](x) = 5)");
  await it.verdict("holds");
  await it.button("Check with Z3").click();
  await shows(z3(it), /Z3: holds.*unsat.*solved in [\d.]+ m?s/);
  await eventually(async () => {
    const table = await it.table();
    assert.equal(table["cx"], "0 0 0 0 0 1 1 2 3 3 3 4 4 4 5 5 6 6 6 6 6");
    assert.equal(table["cx by Z3"], table["cx"]);
  });
  await it.properties.fill("F(C[11](x) = 6)");
  await it.page.locator(".z3-answer").waitFor({ state: "detached" });
});

test("each encoding answers under its own name", async (it) => {
  for (const encoding of ["dense", "sparse", "ltl"]) {
    await it.field("encoding").selectOption(encoding);
    await it.button("Check with Z3").click();
    await shows(z3(it), new RegExp(`Z3: violated.*Encoded ${encoding}`));
  }
});

test("a trace that Z3 finds opens in Explore", async (it) => {
  await solve(it, "F(C[5](p) = 3)", "hold together");
  await it.button("Open in Explore").click();
  await shows(it.trace, /(@\d+ p\s*){3}/);
  await it.verdict("holds");
});

test("properties that conflict are named", async (it) => {
  await solve(it, "property Some: F p\nproperty Other: F q\nproperty None: G !p", "hold together");
  await shows(answer(it), /No such trace/);
  assert.deepEqual(await answer(it).getByRole("listitem").allTextContents(), ["Some", "None"]);
});

test("an implication holds where the equivalence does not", async (it) => {
  await solve(it, "G p", "imply another", { other: "F p" });
  await shows(answer(it), /No such trace/);
  await solve(it, "G p", "equivalent to", { other: "F p" });
  await shows(answer(it), /Found a trace/);
});

test("the trace in Explore is continued", async (it) => {
  await it.trace.fill("@1 req\n");
  await solve(it, "G(req -> F[3,3] resp)", "be continued");
  await shows(answer(it).locator("pre"), "@1 req\n@4 resp\n");
});

const HARD = "F(M[400,7](p) = 5 & D[390](p, q) = 6.37 & A[400,3](q) = 0.751879) & G(C[9](p) != 2)";

test("a long search shows progress and can be cancelled", async (it) => {
  await solve(it, HARD, "hold together", { bound: "2000" });
  await answer(it).getByRole("progressbar").waitFor();
  await it.button("Cancel").click();
  await shows(answer(it), /Cancelled/);
  await solve(it, "F p", "hold together");
  await shows(answer(it), /Found a trace/);
});

test("a search that runs out of time is unknown, not no", async (it) => {
  const hurried = await startCompanion("--timeout", "1");
  try {
    await it.page.goto(hurried.url);
    await solve(it, HARD, "hold together", { bound: "2000" });
    await shows(answer(it), /Unknown/);
  } finally {
    hurried.stop();
  }
});

test("a hosted page says how to start the companion, and then uses it", async (it) => {
  const host = await startHost();
  const { origin } = new URL(host.url);
  const companion = await startCompanion("--allow-origin", origin);
  try {
    await it.page.goto(host.url);
    await it.button("Check with Z3").click();
    await shows(z3(it).locator("code"), `soloist serve --allow-origin ${origin}`);
    assert.ok(host.requests.every(({ method }) => method === "GET"));
    await it.field("Companion").fill(companion.url);
    await it.button("Check with Z3").click();
    await shows(z3(it), /Z3: violated/);
  } finally {
    host.stop();
    companion.stop();
  }
});

test("Z3 follows the option lines, and calls no undecided or vacuous property plainly true", async (it) => {
  for (const [properties, trace, verdict] of [
    ["option open = end\nG(req -> F[0,4] resp)", "@1 req\n", "no violation so far"],
    ["option until = inclusive\n!pay W approve", "@1 pay\n@2 approve\n", "violated"],
    ["option by_position = true\na & X b", "@5 a b\n", "holds"],
    ["G(a & b -> F a)", "@1 a\n@2 b\n", "holds vacuously"],
  ]) {
    await it.check(properties, trace, verdict);
    await it.button("Check with Z3").click();
    await shows(z3(it).locator("strong"), ` Z3: ${verdict}`);
  }
});

test("Z3 derives the same weighted counter", async (it) => {
  await it.check("G(sum[2](n of p) < 5)", "@2 p(n = 4)\n@3 p(n = -7)\n", "holds");
  await it.button("Check with Z3").click();
  await shows(it.page.locator("details"), /All \d+ cells agree/);
  assert.ok(Object.values(await it.table()).includes("0 0 0 4 -3"));
});

test("Solve follows the option lines", async (it) => {
  await solve(it, "p & (false U p) & !X true", "hold together");
  await shows(answer(it), /No such trace/);
  await solve(it, "option until = inclusive\np & (false U p) & !X true", "hold together");
  await shows(answer(it), /Found a trace/);
});
