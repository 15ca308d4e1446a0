// The page as a user sees it, and a `test` that opens a fresh one.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { launch } from "./chromium.js";
import { startHost } from "./servers.js";

const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 30_000);

export const PAPER_TRACE = "@2 p\n@4 x\n@5 q\n@6 x\n@7 x\n@9 p\n@10 x\n@13 x\n@14 q\n@15 x\n@17 p\n@19 q\n";

const PIGEONS = Array.from({ length: 18 }, (_, index) => `p${index}`);
const alone = (pigeon, index) => `G(${pigeon} -> !(${[...PIGEONS.slice(0, index), "false"].join(" | ")}))`;

/** Keeps any SAT solver busy: 18 events that each need one of 17 instants to themselves. */
export const HARD = {
  properties: PIGEONS.map((pigeon, index) => `F[0,16] ${pigeon} & ${alone(pigeon, index)}`).join(" & "),
  bound: "20",
};

/** Repeats a check until it passes, since the worker answers a moment after each action. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(25);
    }
  }
}

/** Waits for an element to have this value or text: all of a string, or a match of a pattern. */
export function shows(locator, expected) {
  return eventually(async () => {
    const text = await locator.evaluate((node) => (node.matches("input, textarea, select") ? node.value : node.textContent));
    const plain = text.replaceAll("\u200b", "");
    if (expected instanceof RegExp) assert.match(plain, expected);
    else assert.equal(plain, expected);
  });
}

export class Playground {
  constructor(page, server) {
    this.page = page;
    this.server = server;
    this.properties = page.getByLabel("Property", { exact: true });
    this.trace = page.getByLabel("Trace", { exact: true });
    this.status = page.getByRole("status");
    this.messages = page.locator("#property-messages");
    this.notice = page.getByRole("alert");
    this.timeline = page.getByLabel("Timeline");
    this.instant = page.getByLabel("Selected instant");
    this.why = page.getByRole("region", { name: "Why" });
    this.arithmetic = page.getByRole("region", { name: "Arithmetic" });
    this.z3 = page.getByRole("region", { name: "Z3", exact: true });
    this.lesson = page.getByRole("region", { name: "Lesson" });
    this.answer = page.getByRole("region", { name: "Answer" });
    this.conclusion = this.answer.locator(".conclusion h3");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  tab(name) {
    return this.page.getByRole("tab", { name });
  }

  async verdict(expected) {
    await this.page.locator('[role=status][aria-busy="false"]').waitFor();
    await shows(this.status, expected);
  }

  async check(properties, trace, verdict) {
    await this.trace.fill(trace);
    await this.properties.fill(properties);
    await this.verdict(verdict);
  }

  /** Asks a question in Solve: about these properties, or about those in the editor. */
  async solve(question, { properties, other, bound = "" } = {}) {
    if (properties) await this.properties.fill(properties);
    await this.tab("Solve").click();
    await this.page.getByRole("radio", { name: question }).check();
    if (other) await this.field("Other formula").fill(other);
    await this.page.getByLabel("Bound: times").fill(bound);
    await this.button("Ask").click();
  }

  /** Touches the page, and waits for the views that this fetches. */
  async viewsFetched() {
    await this.button("Help").click();
    await this.page.getByRole("dialog", { name: "Help" }).waitFor();
    await this.page.keyboard.press("Escape");
  }

  async openExample(name) {
    await this.button(/^Examples/).click();
    await this.page.locator("#examples").getByRole("button", { name }).click();
  }

  async openLesson(track, title) {
    if (!(await this.lesson.isVisible())) await this.button("Lessons").click();
    await this.lesson.getByRole("combobox").selectOption(track);
    await this.lesson.getByRole("button", { name: new RegExp(`^Lesson \\d+: ${title}`) }).click();
    await shows(this.lesson.getByRole("heading"), new RegExp(title));
  }

  /** Opens an address in another browser, which has none of this one's saved work. */
  async elsewhere(address, body, viewport = this.page.viewportSize()) {
    const page = await this.page.context().browser().newPage({ viewport });
    try {
      await page.goto(address);
      await body(new Playground(page, this.server));
    } finally {
      await page.close();
    }
  }

  async openFile(name, content) {
    const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
    await this.page.getByLabel("Open a log").setInputFiles(file);
  }

  async dropFile(name, text) {
    const withFile = ([name, text]) => {
      const data = new DataTransfer();
      data.items.add(new File([text], name));
      return data;
    };
    await this.page.dispatchEvent("body", "drop", { dataTransfer: await this.page.evaluateHandle(withFile, [name, text]) });
  }

  /** Until all suggestions are there and the one in use is checked, their buttons may move under a click. */
  async suggestionsSettled() {
    await this.page.locator('.suggestions[aria-busy="false"] [aria-pressed="true"]').waitFor();
    await this.verdict(/./);
  }

  async takeSuggestion(name) {
    await this.suggestionsSettled();
    await this.button(name).click();
    await this.page.getByRole("button", { name, pressed: true }).waitFor();
  }

  async seeWhatBreaks() {
    await this.suggestionsSettled();
    await this.button(/^See what breaks/).click();
    await this.verdict(/^violated/);
  }

  async select(time) {
    await this.instant.fill(String(time));
    await this.instant.press("Enter");
    await shows(this.why, new RegExp(` at ${time}`));
  }

  /** A text that the figure has drawn. */
  drawn(text) {
    return this.timeline.locator("text").getByText(String(text), { exact: true });
  }

  /** Clicks the figure in a row, under the ω-word's label for a time. */
  async clickCell(row, time) {
    const rowBox = await this.page.locator(".row-labels").getByLabel(row, { exact: true }).boundingBox();
    const wordBox = await this.page.locator(".row-label", { hasText: "ω-word" }).boundingBox();
    const labels = await Promise.all((await this.drawn(time).all()).map((label) => label.boundingBox()));
    const label = labels.find(({ y }) => y > wordBox.y - 5 && y < wordBox.y + wordBox.height - 10);
    await this.page.mouse.click(label.x + label.width / 2, rowBox.y + rowBox.height / 2);
  }

  /** The counter table's rows, each by the text of its heading. */
  async table() {
    const rows = await this.page.getByRole("table", { name: "Counter table" }).locator("tr").evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
    return Object.fromEntries(rows.map(([heading, ...cells]) => [heading, cells.join(" ").trim()]));
  }

  async download(click) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), click()]);
    return readFile(await file.path(), "utf8");
  }

  async exported(name) {
    await this.button(/^Export/).click();
    return this.download(() => this.button(name).click());
  }

  async link() {
    await this.button("Share").click();
    const link = await this.field("Link").inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }
}

/**
 * Returns a `test` whose body gets a fresh page from this server: by default, a sub-path with no
 * companion. Each test also fails on an uncaught error, or a request to anywhere but this machine.
 */
export function pageTests(startServer = startHost) {
  let browser, server;
  before(async () => {
    [browser, server] = await Promise.all([launch(), startServer()]);
  });
  after(async () => {
    server?.stop();
    await browser?.close();
  });
  return (name, body, options = {}) =>
    test(name, async () => {
      const context = await browser.newContext({ viewport: { width: 1400, height: 1100 }, ...options });
      const faults = [];
      context.setDefaultTimeout(PATIENCE_MS);
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on("request", (request) => /^(blob:)?http:\/\/(127\.0\.0\.1|localhost):/.test(request.url()) || faults.push(request.url()));
      try {
        const playground = new Playground(await context.newPage(), server);
        await playground.page.goto(server.url);
        await playground.verdict("violated once");
        await body(playground);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    });
}
