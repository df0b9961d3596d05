// What a page really fetches, in Chromium, when its bundler splits the library.
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { onDemand } from "../../src/features/loadable.ts";
import { headlessShellOptions } from "../support/browsers.js";
import { chunksWith, kilobytes, WEIGHTS } from "../support/weight.js";

let browser;
beforeAll(async () => {
  browser = await chromium.launch(headlessShellOptions());
});
afterAll(() => browser?.close());

/** A page that has `name` from `entry` as a global, and a dropped `file`. `fetched` gathers the code that it is served. */
async function pageWith(name, entry) {
  const { code } = await chunksWith(name, entry, { minify: true });
  const fetched = [];
  const server = createServer(({ url }, response) => {
    if (url === "/") return response.writeHead(200, { "content-type": "text/html" }).end();
    const chunk = code.get(url.slice(1));
    if (chunk === undefined) return response.writeHead(404).end();
    fetched.push(chunk);
    response.writeHead(200, { "content-type": "text/javascript" }).end(chunk);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => void server.close()));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.evaluate(`import("/stdin.js").then((library) => {
    globalThis.${name} = library.${name};
    const lines = Array.from({ length: 50000 }, (_, i) => new Date(i * 1000).toISOString() + " café " + i + "\\n");
    globalThis.file = new File(lines, "app.log");
  })`);
  return { page, fetched, code };
}

const capOf = (name) => WEIGHTS.find(([capped]) => capped === name)[2];

test("a tail of a dropped file fetches no more than its cap, and each feature comes when it is used", async () => {
  const { page, fetched } = await pageWith("open", "lineslice/browser");
  const read = (view) => page.evaluate(`open(file).then((lines) => lines.${view}.toArray())`);
  expect((await read("tail(100)")).at(-1)).toBe("1970-01-01T13:53:19.000Z café 49999");
  expect(kilobytes(fetched)).toBeLessThan(capOf("open"));

  const hasTimeRanges = () => fetched.some((chunk) => chunk.includes("hasKept"));
  expect(await read('search("café 12345")')).toEqual(["1970-01-01T03:25:45.000Z café 12345"]);
  expect(hasTimeRanges()).toBe(false);
  expect(await read("during(new Date(1000), new Date(2000))")).toEqual(["1970-01-01T00:00:01.000Z café 1"]);
  expect(hasTimeRanges()).toBe(true);
});

test("the SIMD kernel comes with the first long read, which can do without it", async () => {
  for (const isServed of [true, false]) {
    const { page, fetched, code } = await pageWith("open", "lineslice/browser");
    const hasKernel = () => fetched.some((chunk) => chunk.includes("WebAssembly.Memory"));
    await page.evaluate("open(file).then((lines) => lines.tail(100).toArray())");
    expect(hasKernel()).toBe(false);
    if (!isServed) code.clear();
    expect(await page.evaluate("open(file).then((lines) => lines.count())")).toBe(50_000);
    expect(hasKernel()).toBe(isServed);
  }
});

test("lineslice/lite gives a tail from the one file that it fetches", async () => {
  const { page, fetched } = await pageWith("open", "lineslice/lite");
  const tail = await page.evaluate("open(file).then((lines) => lines.tail(100).toArray())");
  expect([tail.length, tail.at(-1), fetched.length]).toEqual([100, "1970-01-01T13:53:19.000Z café 49999", 1]);
});

test("LineSplitStream on plain text fetches no more than its cap", async () => {
  const { page, fetched } = await pageWith("LineSplitStream", "lineslice");
  const count = "Array.fromAsync(file.stream().pipeThrough(new LineSplitStream())).then((lines) => lines.length)";
  expect(await page.evaluate(count)).toBe(50_000);
  expect(kilobytes(fetched)).toBeLessThan(capOf("LineSplitStream"));
});

test("a wrong argument throws at the call, before the feature is loaded", async () => {
  const { page, fetched } = await pageWith("open", "lineslice/browser");
  await page.evaluate("open(file).then((lines) => void (globalThis.lines = lines))");
  const before = fetched.length;
  for (const call of ["search(5)", 'select("1..x")', "between(1, [])", "during({})"]) {
    const thrown = await page.evaluate(`try { lines.${call}; "nothing"; } catch (error) { error.name; }`);
    expect(thrown, call).toMatch(/^(Type|Range|LineSlice)Error$/);
  }
  expect(fetched).toHaveLength(before);
});

test("a feature that is not served fails the read that needs it, and no other", async () => {
  const { page, code } = await pageWith("open", "lineslice/browser");
  code.clear();
  const outcomes = await page.evaluate(`open(file).then(async (lines) => [
    await lines.search("café").count().catch(({ code, message }) => code + ": " + message),
    await lines.count(),
  ])`);
  expect(outcomes).toEqual([expect.stringMatching(/^IO: .*code for searching failed to load/), 50_000]);
});

test("a feature that failed to load is imported again at the next need, and then kept", () => {
  let tries = 0;
  const feature = onDemand("testing", () => {
    if (++tries === 1) throw new Error("offline");
    return "the module";
  });
  expect(() => feature.load().next()).toThrow("code for testing failed to load");
  expect([feature.load().next().value, feature.load().next().value, tries]).toEqual(["the module", "the module", 2]);
});
