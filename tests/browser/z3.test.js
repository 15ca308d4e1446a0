import assert from "node:assert/strict";

import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";
import { startCompanion, startHost } from "./support/servers.js";

const test = pageTests(startCompanion);

test("a typed formula gets the same table and verdict from Z3", async (it) => {
  await it.trace.fill(PAPER_TRACE);
  await it.properties.fill("");
  await it.properties.pressSequentially("F(C[11](x) = 5)");
  await it.verdict("holds");
  await it.button("Check with Z3").click();
  await shows(it.z3, /Z3: holds.*unsat.*solved in [\d.]+ m?s/);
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
    await shows(it.z3, new RegExp(`Z3: violated.*Encoded ${encoding}`));
  }
});

test("a hosted page says how to start the companion, and then uses it", async (it) => {
  const host = await startHost();
  const { origin } = new URL(host.url);
  const companion = await startCompanion("--allow-origin", origin);
  try {
    await it.page.goto(host.url);
    await it.button("Check with Z3").click();
    await shows(it.z3.locator("code"), `soloist serve --allow-origin ${origin}`);
    assert.ok(host.requests.every(({ method }) => method === "GET"));
    await it.field("Companion").fill(companion.url);
    await it.button("Check with Z3").click();
    await shows(it.z3, /Z3: violated/);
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
    await shows(it.z3.locator("strong"), ` Z3: ${verdict}`);
  }
});

test("Z3 derives the same weighted counter", async (it) => {
  await it.check("G(sum[2](n of p) < 5)", "@2 p(n = 4)\n@3 p(n = -7)\n", "holds");
  await it.button("Check with Z3").click();
  await shows(it.page.locator("details"), /All \d+ cells agree/);
  assert.ok(Object.values(await it.table()).includes("0 0 0 4 -3"));
});
