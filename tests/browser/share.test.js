import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { deflateRawSync } from "node:zlib";

import { PAPER_LINK } from "./support/links.js";
import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";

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

test("a link and a reload keep the row, the zoom, the hidden rows and the question", async (it) => {
  await it.openExample("QP1: withdrawal");
  await it.verdict("violated once");
  await it.page.locator("button.row-label").last().click();
  for (const _ of [1, 2]) await it.button("Zoom in").click();
  await it.button("Rows").click();
  await it.page.getByLabel("ω-word and e").uncheck();
  await it.page.keyboard.press("Escape");
  await it.page.locator(".row-label", { hasText: "ω-word" }).waitFor({ state: "detached" });
  const figure = async (own) => ({
    row: await own.page.locator('.row-label[aria-pressed="true"]').textContent(),
    rows: await own.page.locator(".row-label").count(),
    texts: await own.timeline.locator("text").allTextContents(),
  });
  const sent = await figure(it);
  await it.tab("Solve").click();
  await it.page.getByRole("radio", { name: "imply" }).check();
  await it.field("Other formula").fill("G !logOff");
  await it.page.getByLabel("Bound: times").fill("2h");
  const isAsSent = async (own) => {
    await shows(own.field("Other formula"), "G !logOff");
    await shows(own.page.getByLabel("Bound: times"), "2h");
    assert.ok(await own.page.getByRole("radio", { name: "imply" }).isChecked());
    await own.tab("Explore").click();
    await eventually(async () => assert.deepEqual(await figure(own), sent));
  };
  await it.elsewhere(await it.link(), isAsSent);
  await it.page.reload();
  await isAsSent(it);
});

test("a link survives what a message puts after it", async (it) => {
  for (const end of [".", ").", "]", ",", "%22", "!"]) {
    await it.properties.fill("F mine");
    await it.page.goto(it.server.url + PAPER_LINK + end);
    await it.verdict("holds at 16");
  }
});

test("a link to a large log names its file, reads it the same way, and knows another", async (it) => {
  const noise = () => randomBytes(40).toString("hex");
  const order = (_, id) => `${id},order,${id},${noise()}\n${id + (id % 4 ? 1 : 9)},ship,${id},${noise()}\n`;
  const log = `time,event,order,note\n${Array.from({ length: 2000 }, order).join("")}`;
  await it.properties.fill("G(order -> F[0,5] ship)");
  await it.openFile("orders.csv", log);
  await it.page.getByText("Correct how it is read").click();
  await it.page.getByLabel("case", { exact: true }).selectOption("order");
  await it.verdict("violated in 500 of 2,000 cases");
  const link = await it.link();
  await it.elsewhere(link, async (other) => {
    await shows(other.page.locator(".trace-pane"), /needs orders\.csv, of [\d,]+ bytes/);
    await other.openFile("renamed.csv", log);
    await other.verdict("violated in 500 of 2,000 cases");
    await other.page.getByText("This is the same file").waitFor();
  });
  await it.elsewhere(link, async (other) => {
    await shows(other.page.locator(".trace-pane"), /needs orders\.csv/);
    await other.openFile("orders.csv", log.replace("9,ship,0", "1,ship,0"));
    await other.verdict("violated in 499 of 2,000 cases");
    await other.page.getByText("another file than the link’s").waitFor();
  });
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
  assert.deepEqual([...new Set(elements)].sort(), ["circle", "defs", "g", "path", "svg", "text", "tspan", "use"]);
  for (const format of [/TikZ/, /as LaTeX/]) assert.ok((await it.exported(format)).includes("\\textgreater{}\\}\\%"));
  assert.match(execFileSync("z3", ["-in"], { input: await it.exported(/SMT-LIB/) }).toString(), /^unsat/);
});
