// The links and saved state of the first release. Every later release must pass these tests unchanged.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { FULL_LINK, PAPER_LINK } from "./support/links.js";
import { PAPER_TRACE, eventually, pageTests, shows } from "./support/playground.js";
import { soloist } from "./support/servers.js";

const test = pageTests();

/** What the first release left in the browser, byte for byte. Never change it. */
const SAVED = JSON.parse(readFileSync(new URL("support/saved-v1.json", import.meta.url), "utf8"));

const PROPERTIES = `property Ends: P "log öff"
property Limit: forall c: H(get(who = c) -> C[10m](get(who = c)) <= 1)`;

const TRACE = `@1 get(run = 1, who = "eve")
@2 get(run = 2, who = "ann")
@3 get(run = 2, who = "bob")
@4 get(run = 2, who = "ann")
@5 get(run = 2, who = "bob")
@6 get(run = 1, who = "eve")
@7 "log öff"(run = 1) "log öff"(run = 2)
`;

const onShow = (it, list) => it.page.getByRole("list", { name: list }).locator('[aria-current="true"]');

async function showsFields(it, fields) {
  for (const [label, value] of Object.entries(fields)) await shows(it.field(label), value);
}

/** The work that both the full link and the saved shelf hold. */
async function showsEveryField(it) {
  await shows(it.properties, PROPERTIES);
  await it.verdict(/1 of 2 violated/);
  await showsFields(it, { warmup: "partial", empty: "true", "check at": "end" });
  await shows(onShow(it, "Verdicts"), /Limit.*2 of 2 cases/);
  assert.equal(await it.tab("Translate").getAttribute("aria-selected"), "true");
  await shows(it.page.getByRole("region", { name: "Step" }).getByRole("heading"), /count/);

  await it.tab("Explore").click();
  await shows(it.trace, TRACE);
  await shows(onShow(it, "Cases"), /^2 /);
  await shows(onShow(it, "Offending values"), /^bob /);
  await shows(it.instant, "3");
}

/** Opens the page in a browser that holds this state and no other. */
async function returnWith(it, state) {
  // A page of the same origin without the playground, which would save over the state.
  await it.page.goto(`${it.server.url}no-such-file`);
  await it.page.evaluate(async (state) => {
    for (const [storage, items] of [[localStorage, state.local], [sessionStorage, state.session]]) {
      storage.clear();
      Object.assign(storage, items);
    }
    for (const [name, files] of Object.entries(state.caches)) {
      const cache = await caches.open(name);
      for (const [path, text] of Object.entries(files)) await cache.put(path, new Response(text));
    }
  }, state);
  await it.page.goto(it.server.url);
}

test("a link opens with every field", async (it) => {
  await it.page.goto(it.server.url + FULL_LINK);
  await showsEveryField(it);
});

test("a link opens, and the user's own work is kept", async (it) => {
  await it.properties.fill("F mine");
  await it.page.goto(it.server.url + PAPER_LINK);
  await it.verdict(/holds.* 16/);
  await it.page.reload();
  await it.openExample("F mine");
  await shows(it.properties, "F mine");
});

test("the command line makes links that open", async (it) => {
  const open = (flags, input) => {
    const link = execFileSync(soloist, ["link", "--base", it.server.url, ...flags, "-"], { input });
    return it.page.goto(link.toString().trim());
  };
  await open(["-e", "G(p -> F[0,3] q)"], PAPER_TRACE);
  await shows(it.properties, /G\(p -> F\[0,3\] q\)/);
  await shows(it.instant, "9");

  await open(["-e", PROPERTIES, "--case", "run", "--at", "end", "--warmup", "partial", "--empty", "true"], TRACE);
  await showsFields(it, { warmup: "partial", empty: "true", "check at": "end" });
  await shows(it.page.getByRole("list", { name: "Verdicts" }), /Limit.*2 of 2 cases/);
});

for (const [storage, other] of [["session", "local"], ["local", "session"]]) {
  test(`work in ${storage} storage opens with its log and the corrections to it`, async (it) => {
    await returnWith(it, { ...SAVED, [other]: {} });
    await shows(it.properties, "G(order -> F[0,1d] ship)");
    await it.verdict(/violated in 1 of 2 cases/);
    await shows(it.page.getByRole("region", { name: "Input" }), /orders\.txt/);
    await showsFields(it, {
      "input format": "csv", delimiter: ";", charset: "utf-8", case: "job",
      "time column": "when", "event column": "what", dates: "day-first", "time format": "%d/%m/%Y %H:%M",
    });
    await it.button("Close the log").click();
    await shows(it.trace, PAPER_TRACE);
  });
}

test("earlier work opens with every field, and with the remaining corrections", async (it) => {
  await returnWith(it, SAVED);
  await it.openExample("F paid");
  await it.verdict(/^holds/);
  await showsFields(it, {
    pattern: "^(?<time>[^;]+);.*;(?<paid>[01])$", "flag columns": "paid", case: /one trace/,
    unit: "ms", dates: "month-first", year: "2024", "decimal mark": "comma",
  });
  assert.ok(await it.page.getByLabel("skip bad records").isChecked());

  await it.openExample("property Ends");
  await showsEveryField(it);
});

test("the theme, the lessons and the companion's address are remembered", async (it) => {
  const asked = [];
  await it.page.route("**/api/v1/**", (route) => {
    asked.push(new URL(route.request().url()).origin);
    return route.abort();
  });
  await returnWith(it, SAVED);
  await it.verdict(/violated/);
  assert.equal(await it.page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");

  await it.button("Check with Z3").click();
  await eventually(() => assert.equal(asked.at(-1), "http://127.0.0.1:8123"));

  await it.button("Lessons").click();
  await it.button(/Timed words, done/).waitFor();
  await shows(it.page.getByRole("region", { name: "Lesson" }).getByRole("heading"), /ω-word/);
});
