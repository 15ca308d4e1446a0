import { pageTests, shows } from "./support/playground.js";

const test = pageTests();

const TRACE = "@1 req(status = 200) p\n@3 resp q\n@6 req(status = 500) p\n@12 resp q\n";

test("each usual mistake is mended by one click, and undone by one key", async (it) => {
  await it.trace.fill(TRACE);
  for (const [wrong, right] of [
    ["g(req -> f resp)", "G(req -> F resp)"],
    ["GF p", "G F p"],
    ["p u q", "p U q"],
    ["[] (p -> <> q)", "G (p -> F q)"],
    ["□ ◇ p", "G F p"],
    ["F[5] p", "F[0,5] p"],
    ["count(p) < 3", /^count\[\w+\]\(p\) < 3$/],
    ["F status", /\*\(status = _\)/],
    ["G(req -> F rsep)", "G(req -> F resp)"],
  ]) {
    await it.properties.fill(wrong);
    await it.verdict(/./);
    await it.button("Rewrite it").first().click();
    await shows(it.properties, right);
    await it.verdict(/^holds|^violated/);
    await it.page.keyboard.press("Control+z");
    await shows(it.properties, wrong);
  }
});

test("a second reading is taken by one click", async (it) => {
  await it.check("!pay W approve", "@1 pay\n@2 approve\n", "holds");
  await it.button("Set until = inclusive").click();
  await it.verdict("violated");
  await shows(it.field("until"), "inclusive");

  await it.check("G(C[1](a | b) <= 1)", "@1 a b\n", "holds");
  await it.button("Rewrite it").click();
  await shows(it.properties, "G(C[1]({a, b}) <= 1)");
  await it.verdict("violated once");
});

test("a question mark gets its value, or the reason why it has none", async (it) => {
  await it.check("G(req -> F[0,?] resp)", TRACE, /^not checked/);
  await it.button("Find the value").click();
  await shows(it.properties, "G(req -> F[0,6] resp)");
  await shows(it.notice, /no violation is 6\. A tighter one is violated at 6\./);
  await it.verdict("holds");

  await it.properties.fill("G(resp -> F[0,?] req)");
  await it.button("Find the value").click();
  await shows(it.notice, /Whatever the value, the property is violated at 12/);
});
