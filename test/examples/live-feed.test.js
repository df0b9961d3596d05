import fs from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runtimes } from "../../scripts/tools.js";
import { headlessShellOptions } from "../support/browsers.js";
import { scratchFolder } from "../support/scratch.js";
import { runExample, serveExample, statusForOtherHost } from "./example.js";

const folder = scratchFolder();
const { node } = runtimes();
const patience = { timeout: 60_000 };

let browser;
beforeAll(async () => {
  browser = await chromium.launch(headlessShellOptions());
});
afterAll(() => browser?.close());

const messages = (from, to) => Array.from({ length: to - from }, (_, i) => `message ${from + i}`);
const rows = (list) => list.map((message) => `${JSON.stringify({ who: "build", message })}\n`).join("");

async function openFeed(content, pageOptions) {
  const path = join(fs.mkdtempSync(join(folder, "feed-")), "feed.jsonl");
  fs.writeFileSync(path, content);
  const server = await serveExample(node, "live-feed/server.js", [path, 0]);
  const page = await browser.newPage(pageOptions);
  onTestFinished(() => page.close());
  page.setDefaultTimeout(patience.timeout);
  await page.goto(server.url.href);
  return {
    path,
    server,
    page,
    more: page.getByRole("button"),
    append: (text) => fs.appendFileSync(path, text),
    shows: (oldestFirst) =>
      expect.poll(() => page.locator("#rows p").allTextContents(), patience).toEqual(oldestFirst.toReversed()),
    hasStatus: (text) => expect.poll(() => page.getByRole("status").textContent(), patience).toBe(text),
  };
}

test("the server renders the last rows, with no script", async () => {
  const { shows } = await openFeed(rows(messages(0, 25)), { javaScriptEnabled: false });
  await shows(messages(15, 25));
});

test("new rows arrive, and More pages back to the first with none missed or twice", async () => {
  const { append, shows, more } = await openFeed(rows(messages(0, 30)));
  append(rows(messages(30, 33)));
  await shows(messages(20, 33));
  await more.click();
  await shows(messages(10, 33));
  append(rows(messages(33, 34)));
  await more.click();
  await shows(messages(0, 34));
  expect(await more.isVisible()).toBe(false);
});

test.each([
  ["an empty file", []],
  ["a file of one page", messages(0, 10)],
])("%s has no More, and a half-written row waits for its end", async (_, first) => {
  const { append, shows, more } = await openFeed(`${rows(first)}{"message":"ha`);
  await shows(first);
  expect(await more.isVisible()).toBe(false);
  append('lf"}\r\n\n');
  append(rows(["next"]));
  await shows([...first, "half", "next"]);
});

test("a restarted server resumes from Last-Event-ID", async () => {
  const { path, server, page, more, append, shows, hasStatus } = await openFeed(rows(messages(0, 12)));
  append(rows(messages(12, 14)));
  await shows(messages(2, 14));
  await page.evaluate(() => {
    window.notReloaded = true;
  });
  await server.stop();
  await hasStatus("Reconnecting…");
  await more.click();
  await expect.poll(() => more.textContent(), patience).toContain("Try again");
  append(rows(messages(14, 16)));
  await serveExample(node, "live-feed/server.js", [path, server.url.port]);
  await shows(messages(2, 16));
  await more.click();
  await shows(messages(0, 16));
  expect(await page.evaluate(() => window.notReloaded)).toBe(true);
});

test("a row's text stays text, however it reaches the page", async () => {
  const markup = '<img src=x onerror="document.title=1"> &amp; </li>\n\nevent: stale\ndata: é';
  const odd = ["<i>not JSON</i>", "null", '{"message":{"a":"<u>"},"who":"<u>","time":"<u>"}'];
  const batch = `${rows([markup])}${odd.join("\n")}\n`;
  const shown = [markup, odd[0], odd[1], '{"a":"<u>"}'];
  const { page, append, shows, more } = await openFeed(batch + rows(messages(0, 6)) + batch);
  append(batch);
  await more.click();
  await shows([...shown, ...messages(0, 6), ...shown, ...shown]);
  expect(await page.locator("img, i, u").count()).toBe(0);
});

test.each([
  ["rotated", (path) => fs.renameSync(path, `${path}.1`)],
  ["truncated", (path) => fs.truncateSync(path)],
])("the page starts afresh when the file is %s", async (_, replace) => {
  const { path, append, shows } = await openFeed(rows(messages(0, 3)));
  append(rows(messages(3, 4)));
  await shows(messages(0, 4));
  replace(path);
  append(rows(["fresh"]));
  await shows(["fresh"]);
  append(rows(["fresher"]));
  await shows(["fresh", "fresher"]);
});

test("the server releases the file when the page goes", async () => {
  const { path, server, page, append, shows } = await openFeed("");
  const { ino, dev } = fs.statSync(path);
  const folder = `/proc/${server.pid}/fd`;
  const isOpen = () =>
    fs
      .readdirSync(folder)
      .map((fd) => fs.statSync(join(folder, fd), { throwIfNoEntry: false }))
      .some((stat) => stat?.ino === ino && stat.dev === dev);
  append(rows(["a"]));
  await shows(["a"]);
  expect(isOpen()).toBe(true);
  await page.close();
  await expect.poll(isOpen, patience).toBe(false);
});

test("the server refuses ids that name no row, other paths and other hosts", async () => {
  const { url } = await serveExample(node, "live-feed/server.js", [import.meta.filename, 0]);
  for (const id of ["0-000000000000", "99999-0", "-1", "x"]) {
    expect((await fetch(new URL(`/rows?before=${id}`, url))).status).toBe(410);
    const events = await fetch(new URL("/events", url), { headers: { "last-event-id": id } });
    expect(await events.text()).toContain("event: stale");
  }
  expect((await fetch(new URL("/server.js", url))).status).toBe(404);
  expect(await statusForOtherHost(url)).toBe(403);
});

test("the server names a file that is missing", () => {
  expect(runExample(node, "live-feed/server.js", [join(folder, "typo.jsonl"), 0])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("typo.jsonl: no such file"),
  });
});
