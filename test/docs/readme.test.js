// The README's five programs, each where its reader would run it, beside the installed package.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Miniflare } from "miniflare";
import { chromium } from "playwright";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { toolPath } from "../../scripts/tools.js";
import { shellIn } from "../cli/shell.js";
import { headlessShellOptions } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { fencesIn, markdownOf } from "./pages.js";
import { FILES, install } from "./run-block.js";

const blocks = fencesIn(markdownOf("README.md"));
const block = (wanted, text = "") =>
  blocks.find(({ language, code }) => language === wanted && code.includes(text)).code;

const { agrees, folder, out } = shellIn({
  ...FILES,
  "errors.ts": block("ts", "lineslice/deno"),
  "rows.ts": block("ts", "lineslice/bun"),
  "index.html": block("html"),
  "worker.js": block("js worker"),
});
beforeAll(() => install(folder));

test("in the shell", () => {
  const expected = "sed -n 10,20p app.log; grep -n ERROR app.log | tail -5; grep 01-03T01:0[0-4] app.log";
  agrees(`export TZ=UTC; ${block("sh").replaceAll("npx ", "")}`, expected);
});

test("on Deno, with leave to read and no other", () => {
  agrees(`${toolPath("deno")} run --allow-read errors.ts`, "grep ERROR app.log | tail -10");
});

test("on Bun", () => {
  const printed = out(`${toolPath("bun")} rows.ts`);
  expect(printed.match(/^\d+|(?<=id: )\d+/g)).toEqual(["3000", "2999", "1000", "1001", "1002"]);
});

test("in a page", async () => {
  const browser = await chromium.launch(headlessShellOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route("**", (route) => route.fulfill({ path: join(folder, new URL(route.request().url()).pathname) }));
  await page.goto("http://localhost/index.html");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], "app.log.gz"));
      return transfer;
    },
    Array.from(gzipSync(readFileSync(join(folder, "app.log")))),
  );
  await page.dispatchEvent("pre", "drop", { dataTransfer });
  await expect.poll(() => page.textContent("pre"), { timeout: 60_000 }).toBe(out("tail -20 app.log"));
});

test("in a Worker", async () => {
  const { main, compatibility_date, r2_buckets } = JSON.parse(block("json"));
  const [{ binding }] = r2_buckets;
  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: main, contents: await bundle(join(folder, main)) }],
    compatibilityDate: compatibility_date,
    r2Buckets: [binding],
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => worker.dispose());
  await (await worker.getR2Bucket(binding)).put("app.log", FILES["app.log"]);
  expect(await (await worker.dispatchFetch("http://localhost/")).text()).toBe(out("tail -100 app.log"));
});
