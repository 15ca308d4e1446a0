import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { deflateRawSync } from "node:zlib";

import { PAPER_LINK } from "./support/links.js";
import { PAPER_TRACE, pageTests, shows } from "./support/playground.js";

const test = pageTests();

test("a link holds the properties, trace, options, tab and instant", async (it) => {
  await it.check("C[5](p) < 3", "@2 p\n@9 p\n", /^violated/);
  await it.field("warmup").selectOption("partial");
  await it.select(7);
  await it.tab("Solve").click();
  const link = await it.link();
  assert.ok(link.startsWith(`${it.server.url}#v1.`));

  await it.openExample("Counting events");
  await it.page.goto("about:blank");
  await it.page.goto(link);
  await it.verdict("holds");
  assert.equal(await it.tab("Solve").getAttribute("aria-selected"), "true");
  await it.tab("Explore").click();
  await shows(it.trace, "@2 p\n@9 p\n");
  await shows(it.field("warmup"), "partial");
  await shows(it.instant, "7");
});

test("a bad link gets a message and changes nothing", async (it) => {
  const bomb = Buffer.concat([Buffer.alloc(4), deflateRawSync(Buffer.alloc(20_000_000))]).toString("base64url");
  await it.properties.fill("F mine");
  for (const [link, message] of [[PAPER_LINK.slice(0, -9), /damaged/], [`#v1.${bomb}`, /too large/], ["#v9.AAAA", /newer/]]) {
    await it.page.goto(it.server.url + link);
    await shows(it.notice, message);
    await shows(it.properties, "F mine");
  }
});

test("work survives a reload, even after a link", async (it) => {
  await it.page.goto(it.server.url + PAPER_LINK);
  await it.verdict("holds at 16");
  await it.properties.fill("G(broken");
  await it.page.reload();
  await shows(it.properties, "G(broken");
  await shows(it.trace, PAPER_TRACE);
});

test("saved work that cannot be read gives way to the first example", async (it) => {
  await it.page.addInitScript(() => [localStorage, sessionStorage].forEach((storage) => storage.setItem("soloist.work.v1", "{")));
  await it.page.reload();
  await it.verdict("violated once");
});

test("a trace too large for a link is offered as a file", async (it) => {
  const trace = Array.from({ length: 2000 }, (_, time) => `@${time} p("${randomBytes(50).toString("hex")}")\n`).join("");
  await it.check("G p", trace, "holds");
  await it.button("Share").click();
  await shows(it.page.getByRole("dialog"), /too large for a link/);
  assert.equal(await it.download(() => it.button("Save the trace as a file").click()), trace);
});

test("the figure, the table and the translation export", async (it) => {
  await it.openExample("Counting events");
  await it.verdict("holds at 16");
  assert.match(await it.exported(/SVG/), /^<svg xmlns.*>19<\/text>.*<\/svg>\n$/s);
  assert.match(await it.exported(/TikZ/), /\\begin\{tikzpicture\}.*\\mathfrak\{C\}.*\\end\{tikzpicture\}/s);
  assert.doesNotMatch(await it.exported(/TikZ/), /[^\n -~]/);
  assert.match(await it.exported(/CSV/), /^time,e,c_x\n.*\n16,\w+,6\n/s);
  assert.match(await it.exported(/as LaTeX/), /\\mathsf\{Y\}\^\{10\}/);
  const script = await it.exported(/SMT-LIB/);
  assert.match(execFileSync("z3", ["-in"], { input: script }).toString(), /^unsat/);
});

test("event names stay text in the page and in each export", async (it) => {
  const name = "<img src=x onerror=alert(1)>}%";
  await it.check(`C[2]("${name}") = 1`, `@3 "${name}"`, "holds");
  await it.timeline.locator("text", { hasText: "<img" }).waitFor();
  assert.equal(await it.page.locator("img").count(), 0);
  const elements = await it.page.evaluate(
    (svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("*")].map((node) => node.localName),
    await it.exported(/SVG/),
  );
  assert.deepEqual([...new Set(elements)].sort(), ["circle", "g", "path", "svg", "text", "tspan"]);
  for (const format of [/TikZ/, /as LaTeX/]) assert.ok((await it.exported(format)).includes("\\textgreater{}\\}\\%"));
  assert.match(execFileSync("z3", ["-in"], { input: await it.exported(/SMT-LIB/) }).toString(), /^unsat/);
});
