// The features that load late, through each bundler, from a copy of the package as npm would install it.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { Miniflare } from "miniflare";
import { chromium } from "playwright";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { root, toolPath } from "../../scripts/tools.js";
import { headlessShellOptions } from "../support/browsers.js";
import { esbuild } from "../support/bundle.js";
import { scratchFolder } from "../support/scratch.js";
import { startHost } from "../viewer/host.js";

const project = scratchFolder();
const elsewhere = scratchFolder();
const at = (path) => join(project, path);
const run = promisify(execFile);

const LINES = Array.from({ length: 20_000 }, (_, i) => `${i % 5000 === 7 ? "ERROR" : "fine"} ${i}`);
const text = Buffer.from(`${LINES.join("\n")}\n`);
const FILES = { "app.log": text, "app.log.gz": gzipSync(text) };

/** Given a way to open one of those files, a read that needs the core alone, and two that need a feature. */
const READS = `(openFile) => {
  const read = (name, view) => async () => {
    const file = await openFile(name);
    return await view(file).toArray().finally(() => file.close());
  };
  return {
    tail: read("app.log", (file) => file.tail(2)),
    search: read("app.log", (file) => file.search(/ERROR \\d+/)),
    gzip: read("app.log.gz", (file) => file.tail(3)),
  };
}`;
const EXPECTED = {
  tail: LINES.slice(-2),
  search: LINES.filter((line) => line.startsWith("ERROR")),
  gzip: LINES.slice(-3),
};

beforeAll(() => {
  for (const name of ["dist", "package.json"])
    cpSync(join(root, name), at(`node_modules/lineslice/${name}`), { recursive: true });
  writeFileSync(at("package.json"), '{ "type": "module" }');
});

describe("in a page", () => {
  let browser;
  beforeAll(async () => {
    writeFileSync(
      at("page.js"),
      `import { open } from "lineslice/browser";
      globalThis.reads = (${READS})(async (name) => open(await (await fetch(name)).blob()));`,
    );
    browser = await chromium.launch(headlessShellOptions());
  });
  afterAll(() => browser?.close());

  /** Each leaves main.js, and what that loads, in the folder `site`. */
  const BUILDS = {
    Vite(site) {
      const rolldownOptions = { input: at("page.js"), output: { entryFileNames: "main.js" } };
      return vite.build({
        root: project,
        configFile: false,
        logLevel: "error",
        build: { outDir: site, rolldownOptions },
      });
    },
    async webpack(site) {
      const options = { mode: "production", context: project, entry: "./page.js", performance: false };
      // Minifying would take most of the time.
      const optimization = { minimize: false };
      const stats = await promisify(webpack)({ ...options, optimization, output: { path: site, publicPath: "/" } });
      expect(stats.toJson("errors-warnings")).toMatchObject({ errors: [], warnings: [] });
    },
    async esbuild(site) {
      const options = { bundle: true, splitting: true, minify: true, format: "esm" };
      const { warnings } = await esbuild.build({ ...options, entryPoints: { main: at("page.js") }, outdir: site });
      expect(warnings).toEqual([]);
    },
  };

  /** A page that has run `site`'s main.js. `scripts` gathers the addresses of those that it fetches. */
  async function visit(site) {
    for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(site, name), bytes);
    const host = await startHost(site, {
      "/index.html": '<!doctype html><script type="module" src="/main.js"></script>',
    });
    onTestFinished(host.stop);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const scripts = [];
    page.on("request", (request) => request.url().endsWith(".js") && scripts.push(request.url()));
    await page.goto(host.origin);
    return { scripts, read: (name) => page.evaluate(`reads.${name}()`) };
  }

  test.each(Object.keys(BUILDS))("with %s, search and gzip are each fetched after a tail, and work", async (name) => {
    await BUILDS[name](at(name));
    const { scripts, read } = await visit(at(name));
    expect(await read("tail")).toEqual(EXPECTED.tail);
    for (const feature of ["search", "gzip"]) {
      const before = scripts.length;
      expect(await read(feature)).toEqual(EXPECTED[feature]);
      expect(scripts.length, feature).toBeGreaterThan(before);
    }
  });

  // Here the entry brings the features at once, as nothing leaves out its `openSync` and `openAll`.
  test("with no bundler, all three work", async () => {
    cpSync(at("node_modules/lineslice/dist"), at("static/dist"), { recursive: true });
    const program = readFileSync(at("page.js"), "utf8").replace("lineslice/browser", "./dist/browser.js");
    writeFileSync(at("static/main.js"), program);
    const { read } = await visit(at("static"));
    for (const [name, expected] of Object.entries(EXPECTED)) expect(await read(name), name).toEqual(expected);
  });
});

test.each([
  ["lineslice/r2", "open(BUCKET, name)"],
  ["lineslice", "open(await (await BUCKET.get(name)).blob())"],
])("with wrangler, %s tails, searches and reads gzip in workerd", async (entry, opening) => {
  const cwd = at(`worker-${entry.replace("/", "-")}`);
  const compatibilityDate = "2026-01-01";
  mkdirSync(cwd);
  const config = { name: "logs", main: "worker.js", compatibility_date: compatibilityDate };
  writeFileSync(join(cwd, "wrangler.json"), JSON.stringify(config));
  writeFileSync(
    join(cwd, "worker.js"),
    `import { open } from "${entry}";
    export default {
      async fetch(request, { BUCKET }) {
        const reads = (${READS})(async (name) => ${opening});
        return Response.json(await reads[await request.text()]());
      },
    };`,
  );
  // It stays off the network, where its banner would look for a newer version, and writes only under `cwd`.
  const quiet = { WRANGLER_SEND_METRICS: "false", WRANGLER_SEND_ERROR_REPORTS: "false", WRANGLER_HIDE_BANNER: "true" };
  const env = { PATH: process.env.PATH, HOME: cwd, ...quiet };
  const { stderr } = await run(toolPath("wrangler"), ["deploy", "--dry-run", "--outdir", "out"], { cwd, env });
  expect(stderr).toBe("");

  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: readFileSync(join(cwd, "out/worker.js"), "utf8") }],
    compatibilityDate,
    r2Buckets: ["BUCKET"],
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => worker.dispose());
  const bucket = await worker.getR2Bucket("BUCKET");
  for (const [name, bytes] of Object.entries(FILES)) await bucket.put(name, new Uint8Array(bytes));
  for (const [read, expected] of Object.entries(EXPECTED)) {
    const response = await worker.dispatchFetch("http://localhost/", { method: "POST", body: read });
    expect(await response.text(), read).toBe(JSON.stringify(expected));
  }
});

test.each([[[]], [["--splitting"]]])("a program from `bun build --compile` with %j does all three", async (flags) => {
  writeFileSync(
    at("program.js"),
    `import { open } from "lineslice/bun";
    const results = {};
    for (const [name, read] of Object.entries((${READS})(open))) results[name] = await read();
    console.log(JSON.stringify(results));`,
  );
  // Away from node_modules, so that it has only what it carries.
  const program = join(elsewhere, "program");
  await run(toolPath("bun"), ["build", "--compile", ...flags, "program.js", "--outfile", program], { cwd: project });
  for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(elsewhere, name), bytes);
  const { stdout, stderr } = await run(program, { cwd: elsewhere });
  expect([JSON.parse(stdout), stderr]).toEqual([EXPECTED, ""]);
});
