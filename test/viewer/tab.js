import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { headlessShellOptions } from "../support/browsers.js";
import { scratchFolder } from "../support/scratch.js";
import { drop, startView } from "./drive.js";

/** Only catches a hang. */
const PATIENCE_MS = 90_000;

/** An assertion that is tried until it holds. */
export const soon = (look) => expect.poll(look, { timeout: PATIENCE_MS, interval: 25 });

/** `count` lines, each made from its 1-based number. */
export function numbered(count, line = (number) => `line ${number}`) {
  return Array.from({ length: count }, (_, i) => `${line(i + 1)}\n`).join("");
}

/** Runs in the page: what matches `selector` under `root` and in the shadow roots there. */
function findAll(root, selector) {
  const shadows = [...root.querySelectorAll("*")].flatMap(({ shadowRoot }) => shadowRoot ?? []);
  return [...root.querySelectorAll(selector), ...shadows.flatMap((shadow) => findAll(shadow, selector))];
}

/** The viewer in one tab of Chromium, as a user meets it. */
class Tab {
  constructor(page) {
    this.page = page;
  }

  /** As Playwright's `$$eval`, which costs four times as much: polling with that took half a core. */
  #look(selector, read) {
    return this.page.evaluate(`(${read})((${findAll})(document, ${JSON.stringify(selector)}))`);
  }

  /** The rows on the screen. `number` is null while it is unknown. */
  rows() {
    return this.#look("#rows .row", (rows) =>
      rows.map((row) => ({
        number: Number(row.querySelector(".number").textContent) || null,
        text: row.querySelector(".text").textContent,
        current: row.classList.contains("current"),
      })),
    );
  }

  numbers = async () => (await this.rows()).map(({ number }) => number);
  texts = async () => (await this.rows()).map(({ text }) => text);
  first = async () => (await this.rows())[0];
  last = async () => (await this.rows()).at(-1);
  current = async () => (await this.rows()).find(({ current }) => current);
  marks = () => this.#look("#rows mark", (marks) => marks.map((mark) => mark.textContent));
  notice = () => this.shown("#notice-text");
  lineCount = () => this.shown("#line-count");
  matchCount = () => this.shown("#match-count");

  /** The text of an element, or "" while it is hidden. */
  shown(selector) {
    return this.#look(selector, ([element]) => (element.checkVisibility() ? element.textContent : ""));
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The row that shows exactly `text`. */
  row(text) {
    return this.page.locator("#rows .row", { has: this.page.locator(".text").getByText(text, { exact: true }) });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Chooses an item of the menu. */
  async menu(name) {
    await this.button("Menu").click();
    await this.page.locator("#menu").getByRole("button", { name, exact: true }).click();
  }

  async goTo(place) {
    await this.page.locator("#lines").press("g");
    await this.page.locator("#place").fill(place);
    await this.press("Enter");
  }

  async search(text, ...toggles) {
    await this.page.locator("#query").click();
    for (const name of toggles) await this.page.locator("#search").getByRole("button", { name }).click();
    await this.page.locator("#query").fill(text);
  }

  /** Adds a filter or a highlight, and gives its row. */
  async addRule(kind, text, ...toggles) {
    if (!(await this.page.locator("#filters").isVisible())) await this.menu("Filters and highlights");
    await this.button(`Add: ${kind}`).click();
    const rule = this.page.locator(".rule").nth((await this.page.locator(".rule").count()) - 1);
    for (const name of toggles) await rule.getByRole("button", { name }).click();
    await rule.getByRole("textbox").fill(text);
    await this.press("Enter");
    return rule;
  }

  /** Sets fields of the dialog for the encoding and the time format. */
  async correct(fields) {
    await this.menu("Encoding and time format…");
    for (const [label, value] of Object.entries(fields)) {
      const field = this.page.getByLabel(label, { exact: true });
      await (["Encoding", "Date order"].includes(label) ? field.selectOption(value) : field.fill(value));
    }
    await this.apply();
  }

  /** Submits that dialog, which closes once its fields have been checked. */
  async apply() {
    await this.button("Apply").click();
    await this.page.locator("#reading-dialog").waitFor({ state: "hidden" });
  }

  /** The name and bytes of what `action` downloads. */
  async download(action = () => this.button("Download").click()) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());
}

/** Starts Chromium and the page's server for a test file. A test fails on any uncaught error or CSP violation. */
export function useViewer() {
  const folder = scratchFolder();
  let browser;
  let server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([chromium.launch(headlessShellOptions()), startView()]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  function write(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  /** A new tab. `prepare` runs in it before the page does; the other options are Playwright's. */
  async function openTab({ url = server.url, prepare, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 1000, height: 600 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const tab = new Tab(await context.newPage());
    tab.faults = [];
    tab.page.on("pageerror", (error) => tab.faults.push(error.message));
    tab.page.on("console", (message) => {
      if (/Content Security Policy|Trusted/.test(message.text())) tab.faults.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      if (!tab.expectsFaults) expect(tab.faults).toEqual([]);
    });
    if (prepare) await context.addInitScript(prepare);
    await tab.page.goto(url);
    return tab;
  }

  /** A new tab on which the file at `path`, or several, has been dropped, once it shows lines. */
  async function openPath(path, options) {
    const tab = await openTab(options);
    await drop(tab.page, ...[path].flat());
    await tab.page.locator("#rows .row").first().waitFor();
    return Object.assign(tab, { path });
  }

  let files = 0;
  const openText = (content, { name = `app-${++files}.log`, ...options } = {}) =>
    openPath(write(name, content), options);

  return { folder, write, openTab, openPath, openText };
}
