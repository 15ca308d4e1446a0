import assert from "node:assert/strict";

import { eventually, pageTests, shows } from "./support/playground.js";

const test = pageTests();

const slide = (it) => it.page.getByRole("region", { name: "Step" });
const heading = (it) => slide(it).getByRole("heading");
const entry = (it, name) => it.page.getByRole("navigation", { name: "Steps" }).getByRole("button", { name });
const lesson = (it) => it.page.getByRole("region", { name: "Lesson" });

async function translate(it, formula, trace) {
  await it.check(formula, trace, /holds|violated/);
  await it.tab("Translate").click();
  await shows(heading(it), "From SOLOIST to CLTLB(D)");
}

test("arrow keys and buttons step through every stage, and back", async (it) => {
  await translate(it, "!(q -> C[5](p) < 3)", "@2 p\n@5 p q");
  const titles = [
    "Implication", "De Morgan", "Double negation", "Negated aggregate", "ρ of a connective", "ρ of an event", "ρ of a count",
    "Repair 2: negation", "Repair 1: the guard", /^A1/, /^A2/, /^A3/, "The formula in CLTLB(D)", "SMT-LIB",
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
  await slide(it).getByLabel("X(c_p) − Y^4(c_p) ≥ 3", { exact: true }).waitFor();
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

test("a lesson checks its task, and remembers that it is done", async (it) => {
  await it.button("Lessons").click();
  await it.verdict("violated once");
  await shows(it.properties, "G(req -> F[0,4] resp)");
  const trace = await it.trace.inputValue();
  await it.trace.fill(`${trace}@11 resp\n`);
  await shows(lesson(it), /Not yet/);
  await it.trace.fill("@1 resp");
  await shows(lesson(it), /More has changed/);
  await it.trace.fill(`${trace}@10 resp\n`);
  await shows(lesson(it), /Done\./);
  await it.page.reload();
  await it.button("Lessons").click();
  await it.button("Lesson 1: Timed words, done").waitFor();
});

test("the whole course can be done, and leaves the user's work on the shelf", async (it) => {
  await it.check("F mine", "@1 mine", "holds");
  await it.button("Lessons").click();
  for (let number = 1; number <= 10; number++) {
    await shows(lesson(it), new RegExp(`^${number}\\..*The page checks as you go`));
    await it.button("Show me").click();
    await shows(lesson(it), /Done\./);
    if (number < 10) await it.button("Next lesson").click();
  }
  await it.openExample("F mine");
  await shows(it.trace, "@1 mine");
});

test("the reference is one key away, and its examples open", async (it) => {
  await it.page.keyboard.press("?");
  await it.button(/forall c:/).click();
  await shows(it.properties, /^forall c:/);
  await it.verdict(/violated/);
});
