import { appendFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { open } from "../../src/mod.ts";
import { LineFilter } from "../../viewer/worker/line-filter.ts";
import { Scanner } from "../../viewer/worker/scanner.ts";
import { numbered, soon, useViewer } from "./tab.js";

const { openText } = useViewer();

const LOG = `2026-01-31 10:00:01 INFO api start
2026-01-31 10:00:02 ERROR api failed
  at connect (db.js:1)
  at main (app.js:2)
2026-01-31 10:00:03 INFO health ok
2026-01-31 10:00:04 INFO health ok
2026-01-31 10:00:05 INFO health ok
2026-01-31 10:00:06 ERROR mail failed
2026-01-31 10:00:07 WARN api slow
`;

test("filters stack, switch off, take context and whole records, and narrow a search and a download", async () => {
  const tab = await openText(LOG);
  const errors = await tab.addRule("Include", "error");
  await soon(tab.numbers).toEqual([2, 8]);
  const api = await tab.addRule("Include", "api");
  await soon(tab.numbers).toEqual([2]);
  await tab.page.getByLabel("Any include is enough").check();
  await soon(tab.numbers).toEqual([1, 2, 8, 9]);
  await api.getByLabel("Kind").selectOption("Exclude");
  await soon(tab.numbers).toEqual([8]);
  await api.getByLabel("On", { exact: true }).uncheck();
  await soon(tab.lineCount).toBe("2 of 9 lines");
  await tab.page.getByLabel("Whole records").check();
  await soon(tab.numbers).toEqual([2, 3, 4, 8]);
  await tab.page.getByLabel("Context lines").fill("1");
  await soon(tab.numbers).toEqual([1, 2, 3, 4, 5, 7, 8, 9]);
  expect(await tab.page.locator("#rows .context .number").allTextContents()).toEqual(["1", "5", "7", "9"]);
  expect(await tab.page.locator("#rows .gap .number").allTextContents()).toEqual(["7"]);

  await tab.search("health");
  await soon(tab.matchCount).toBe("1 of 2");
  await tab.goTo("6");
  await soon(tab.notice).toContain("Line 6 is filtered out");
  await tab.press("Control+a");
  expect(String((await tab.download()).bytes)).toBe(LOG.replace(/.*:04 .*\n/, ""));

  await errors.getByRole("button", { name: "Regular expression" }).click();
  await errors.getByRole("textbox").fill("(");
  await errors.getByText("Not a valid RegExp: unterminated group").waitFor();
  await soon(tab.lineCount).toBe("9 lines");
  await errors.getByRole("textbox").fill("absent");
  await soon(() => tab.shown("#blank")).toBe("No line passes the filters.");
  await errors.getByRole("button", { name: "Remove" }).click();
  await soon(async () => (await tab.numbers()).length).toBe(9);
});

test("a followed file's new lines are filtered, and join the record above them", async () => {
  const tab = await openText(LOG);
  await tab.search("timeout");
  await tab.page.locator("#lines").press("i");
  await tab.page.getByLabel("Whole records").check();
  await tab.menu("Follow");
  await soon(() => tab.shown("#blank")).toBe("No line passes the filters.");
  appendFileSync(tab.path, "  caused by timeout\n2026-01-31 10:00:08 INFO fine\n");
  await soon(tab.numbers).toEqual([9, 10]);
});

test("a runaway filter or highlight leaves the page working", async () => {
  const tab = await openText(`${"a".repeat(80)}!\n${numbered(100)}`);
  const highlight = await tab.addRule("Highlight", String.raw`^(a+)+\1$`, "Regular expression");
  const filter = await tab.addRule("Exclude", String.raw`^(a+)+\1$`, "Regular expression");
  await tab.page.getByRole("progressbar", { name: "Filtering" }).waitFor({ state: "attached" });
  await tab.button("Cancel").click();
  await tab.button("Filter again").waitFor();
  await filter.getByRole("textbox").fill("line");
  await highlight.getByRole("textbox").fill("!$");
  await soon(tab.marks).toEqual(["!"]);
  expect(await tab.numbers()).toEqual([1]);
});

test("highlights have their own colours under a search's, and bookmarks are stepped through", async () => {
  const tab = await openText(numbered(1000, (n) => `red green ${n}`));
  await tab.addRule("Highlight", "red");
  const green = await tab.addRule("Highlight", "gre+n", "Regular expression");
  await tab.search("een 1");
  const marks = () =>
    tab.page.$$eval("#rows .row:first-child mark", (all) =>
      all.map((mark) => [mark.textContent, getComputedStyle(mark).backgroundColor]),
    );
  await soon(async () => (await marks()).map(([text]) => text)).toEqual(["red", "gr", "een 1"]);
  expect(new Set((await marks()).map(([, colour]) => colour)).size).toBe(3);
  await green.getByLabel("Colour").selectOption("Green");
  await soon(async () => new Set((await marks()).map(([, colour]) => colour)).size).toBe(2);

  for (const number of [700, 20, 300]) {
    await tab.goTo(String(number));
    await soon(tab.current).toMatchObject({ number });
    await (number === 20 ? tab.button("Bookmark").click() : tab.press("b"));
  }
  for (const [key, number] of [
    ["]", 700],
    ["]", 20],
    ["[", 700],
    ["[", 300],
  ]) {
    await tab.press(key);
    await soon(tab.current).toMatchObject({ number });
  }
  expect(await tab.page.locator(".bookmarked .number").allTextContents()).toEqual(["300"]);
  await tab.press("b");
  await soon(() => tab.shown("#bookmark-count")).toBe("2 bookmarks");
  await tab.button("Previous bookmark").click();
  await soon(tab.current).toMatchObject({ number: 20 });
});

test("a line that a filter hides is selected no longer, and a note of one goes at the next jump", async () => {
  const tab = await openText(numbered(1000));
  await tab.goTo("30");
  await soon(tab.current).toMatchObject({ number: 30 });
  await tab.addRule("Include", "7");
  await soon(tab.lineCount).toBe("271 of 1,000 lines");
  await soon(() => tab.shown("#selected")).toBe("");
  await tab.goTo("1");
  await soon(tab.notice).toContain("Line 1 is filtered out");
  await tab.goTo("700");
  await soon(tab.current).toMatchObject({ number: 700 });
  expect(await tab.notice()).toBe("");
});

test("keys that follow a place at once act from there, and leaving the matches for it is said", async () => {
  const tab = await openText(numbered(10_000));
  await soon(tab.lineCount).toBe("10,000 lines");
  await tab.search("77", "Matches only");
  await soon(tab.matchCount).toBe("280 matching lines");
  await tab.goTo("3000");
  await soon(tab.notice).toBe("Matches only is now off, to show this place.");
  await tab.press("g");
  await tab.page.keyboard.type("5000");
  // In one task, so that no answer can come between them.
  await tab.page.$eval("line-viewer", ({ shadowRoot }) => {
    for (const key of ["Enter", "n"]) {
      shadowRoot.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
    }
  });
  await soon(tab.current).toMatchObject({ number: 5077 });
  await tab.page.locator("#place").waitFor({ state: "hidden" });

  await tab.goTo("20000");
  await soon(tab.notice).toContain("There is no line 20000");
  await tab.page.locator("#place:focus").waitFor();
});

test("keys pressed in haste all count, whichever lines are listed", async () => {
  const tab = await openText(numbered(10_000));
  await tab.search("77", "Matches only");
  await soon(tab.matchCount).toBe("280 matching lines");
  // All in one task, so that no answer can come between them.
  const hurry = (...keys) =>
    tab.page.$eval(
      "#lines",
      (lines, keys) => keys.map((key) => lines.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }))),
      keys,
    );
  await hurry("End", "Home", ...Array(5).fill("ArrowDown"), "m");
  await soon(tab.texts).toContain("line 578");
  expect(await tab.current()).toMatchObject({ number: 577 });
  await hurry("n", "n", "b", "m", "ArrowDown", "m", "ArrowDown", "b", "Home", "]", "]");
  await soon(() => tab.shown("#bookmark-count")).toBe("2 bookmarks");
  await soon(tab.current).toMatchObject({ number: 772 });
});

test("the lines that pass agree with filtering an array: whole, in any part, and as the file grows", async () => {
  const word = fc.constantFrom("a", "b", "c", "ab", "");
  const queries = fc.array(
    fc.constantFrom("a", "b", "c").map((text) => ({ text, regExp: false, matchCase: true })),
    { maxLength: 2 },
  );
  const settings = fc.record({
    include: queries,
    exclude: queries,
    anyOf: fc.boolean(),
    context: fc.nat(3),
    records: fc.boolean(),
  });
  const agrees = async (parts, rules, cutAt) => {
    const criteria = { ...rules, time: {} };
    const lines = parts.map(([begins, text], i) =>
      begins || i === 0 ? `2026-01-31 10:00:${String(i).padStart(2, "0")} ${text}` : ` ${text}`,
    );
    const offsets = lines.map((_, i) => lines.slice(0, i).join("\n").length + Math.min(i, 1));
    const unitOf = (i) => (rules.records ? lines.findLastIndex((line, j) => j <= i && line[0] !== " ") : i);
    const passes = lines.map((_, i) => {
      const has = ({ text }) => lines.some((line, j) => unitOf(j) === unitOf(i) && line.includes(text));
      return (
        (rules.anyOf && rules.include.length > 0 ? rules.include.some(has) : rules.include.every(has)) &&
        !rules.exclude.some(has)
      );
    });
    const expected = offsets.filter((_, i) => passes.some((passed, j) => passed && Math.abs(i - j) <= rules.context));
    const partOf = (count) => {
      const blob = new Blob(lines.slice(0, count).map((line) => `${line}\n`));
      return { readable: { source: { kind: "blob", name: "a.log", blob } }, base: 0, size: blob.size };
    };
    const [whole, early] = [partOf(Infinity), partOf(1 + (cutAt % lines.length))];

    let found = [];
    const scanner = new Scanner((report) => found.push(...report.offsets));
    const resumeAt = await scanner.scan([early], criteria, 0, early.size);
    found = found.filter((offset) => offset < resumeAt);
    await scanner.scan([whole], criteria, resumeAt, whole.size);
    expect(found).toEqual(expected);

    const filter = new LineFilter(await open(whole.readable.source.blob), whole, criteria);
    const halves = [];
    for (const [from, to] of [
      [0, early.size],
      [early.size, whole.size],
    ])
      await filter.forEach(from, to, ({ offset }) => halves.push(offset));
    expect(halves).toEqual(expected);
  };
  const parts = fc.array(fc.tuple(fc.boolean(), word), { minLength: 1, maxLength: 30, size: "max" });
  await fc.assert(fc.asyncProperty(parts, settings, fc.nat(), agrees), { seed: 5, numRuns: 120 });
});
