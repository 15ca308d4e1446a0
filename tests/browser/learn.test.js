import assert from "node:assert/strict";

import { eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const slide = (it) => it.page.getByRole("region", { name: "Step" });
const heading = (it) => slide(it).getByRole("heading");
const entry = (it, name) => it.page.getByRole("navigation", { name: "Steps" }).getByRole("button", { name });

async function translate(it, formula, trace) {
  await it.check(formula, trace, /holds|violated/);
  await it.tab("Translate").click();
  await shows(heading(it), "From SOLOIST to CLTLB(D)");
}

test("arrow keys and buttons step through every stage, and back", async (it) => {
  await translate(it, "!(q -> C[5](p) < 3)", "@2 p\n@5 p q");
  const titles = [
    "Implication", "De Morgan", "Double negation", "Negated aggregate", "2 routine steps", "ρ of a count",
    "Repair 2: negation", "Repair 1: the guard", /^A1/, /^A2/, /^A3/, "The formula in CLTLB(D)", "SMT-LIB and Z3",
  ];
  for (const title of titles) {
    await it.page.keyboard.press("ArrowRight");
    await shows(heading(it), title);
  }
  await shows(it.page.getByLabel("SMT-LIB script"), /\(check-sat\)/);
  assert.ok(await it.button("Next →").isDisabled());
  await it.button("← Back").click();
  await it.page.keyboard.press("ArrowLeft");
  await shows(heading(it), /^A3/);
  await entry(it, "ρ of a count").click();
  await slide(it).getByLabel("q ∧ X(c_p) − Y^4(c_p) ≥ 3", { exact: true }).waitFor();
});

test("a rule is shown in the whole formula, and on the user's trace", async (it) => {
  await translate(it, "q | C[3](p) < 2", "@3 p\n@5 p\n@6 q");
  await entry(it, "ρ of a count").click();
  await slide(it).getByLabel("q ∨ ρ(ℭ^3_{<2}(p))", { exact: true }).waitFor();
  await shows(slide(it).locator(".lines mark").last(), /^X\(cp\)−Y2\(cp\)<2$/);
  await shows(slide(it), /The two agree at each of the trace’s 3 event instants/);
  await entry(it, /^A2/).click();
  await eventually(async () => assert.deepEqual(await slide(it).locator("td.new").allTextContents(), ["1", "2"]));
  await entry(it, "SMT-LIB").click();
  await shows(it.page.getByRole("region", { name: "Z3’s answer" }), /Z3 should say unsat.*No companion/);
  await it.properties.fill("F q");
  await shows(heading(it), "From SOLOIST to CLTLB(D)");
});

test("hovering links a step and the source both ways", async (it) => {
  await translate(it, "q & C[5](p) < 3", "@2 p\n@5 p q");
  await entry(it, "CLTLB(D)").click();
  await slide(it).getByLabel(/^q ∧/).getByText("<", { exact: true }).hover();
  await eventually(async () => assert.equal((await it.page.locator(".editor .linked").allTextContents()).join(""), "C[5](p) < 3"));
  const source = await it.page.locator(".editor-layers span", { hasText: "q" }).first().boundingBox();
  await it.page.mouse.move(source.x + 3, source.y + source.height / 2);
  await shows(slide(it).locator(".linked").first(), "q");
});

test("a repair offers a trace that the printed rule gets wrong, and the user's work is kept", async (it) => {
  await translate(it, "D[9](a, b) < 5", "@1 a\n@3 b");
  await entry(it, /^Repair 4/).click();
  await it.button("Try this trace").click();
  await shows(it.properties, "D[2](p, q) < 5");
  await it.verdict(/^violated/);
  await it.button("Go back").click();
  await shows(it.properties, "D[9](a, b) < 5");
});

test("a link opens on its step", async (it) => {
  await translate(it, "forall c: F p(c)", "@1 p(a)\n@2 p(b)");
  await entry(it, "For all").click();
  const link = await it.link();
  const other = await it.page.context().browser().newPage();
  await other.goto(link);
  await shows(other.getByRole("region", { name: "Step" }).getByRole("heading"), "For all");
  await other.close();
});

test("a translation past its limit says so", async (it) => {
  await it.check("M[1000000,1](p) < 3", "@1 p", /violated/);
  await it.tab("Translate").click();
  await shows(it.page.locator(".slide"), /M has 1000000 steps/);
});

test("the reference is one key away, and its examples open", async (it) => {
  await it.page.keyboard.press("?");
  await it.button(/forall c:/).click();
  await shows(it.properties, /^forall c:/);
  await it.verdict(/violated/);
});
