// The package as users get it: packed, and installed outside the checkout.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Miniflare } from "miniflare";
import { chromium } from "playwright";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { root, runtimes, systemTool, toolPath } from "../../scripts/tools.js";
import { headlessShellOptions } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { withCertificates } from "../support/certificates.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const project = join(folder, "project");
const TEXT = Array.from({ length: 100 }, (_, i) => `${i + 1}\n`).join("");
const USE =
  "JSON.stringify([await file.slice(9, 11).toArray(), await file.tail(2).toArray(), await file.page(2, 2).toArray()])";
const EXPECTED = '[["10","11"],["99","100"],["5","6"]]';
let tarball;

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env: withCertificates(), encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}

function newProject(path, dependency) {
  mkdirSync(path);
  writeFileSync(join(path, "package.json"), '{ "type": "module" }');
  writeFileSync(join(path, "numbers.txt"), TEXT);
  run(path, "npm", "install", "--no-audit", "--no-fund", dependency);
}

function script(name, text) {
  writeFileSync(join(project, name), text);
  return join(project, name);
}

/** A git repository of the working tree, so that building it leaves alone the dist/ that other tests are using. */
function snapshot(path) {
  const names = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: root });
  mkdirSync(path);
  execFileSync("tar", ["-x"], {
    cwd: path,
    input: execFileSync("tar", ["-c", "--null", "-T", "-"], { cwd: root, input: names, maxBuffer: 2 ** 28 }),
  });
  run(path, "git", "init", "-q");
  run(path, "git", "add", ".");
  run(path, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Snapshot");
}

const source = join(folder, "source");

beforeAll(() => {
  snapshot(source);
  tarball = join(folder, run(source, "npm", "pack", "--silent", "--pack-destination", folder).split("\n").at(-1));
  newProject(project, tarball);
});

test.each(Object.entries(runtimes()))("slice, tail and page run on %s", (name, command) => {
  const path = script(
    `${name}.js`,
    `import { open } from "lineslice/${name.split("-")[0]}"; const file = await open("numbers.txt"); console.log(${USE});`,
  );
  expect(run(project, ...command, path)).toBe(EXPECTED);
});

test("they run bundled for a browser", async () => {
  const code = await bundle(
    script(
      "page.js",
      `import { open } from "lineslice/browser"; globalThis.use = async (text) => { const file = await open(new File([text], "n")); return ${USE}; };`,
    ),
    { minify: true },
  );
  const browser = await chromium.launch(headlessShellOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: code });
  expect(await page.evaluate((text) => globalThis.use(text), TEXT)).toBe(EXPECTED);
});

test("they run bundled for a Worker", async () => {
  const code = await bundle(
    script(
      "worker.js",
      `import { open } from "lineslice/r2"; export default { async fetch(request, { BUCKET }) { await BUCKET.put("n", await request.text()); const file = await open(BUCKET, "n"); return new Response(${USE}); } };`,
    ),
  );
  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: code }],
    compatibilityDate: "2026-01-01",
    r2Buckets: ["BUCKET"],
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => worker.dispose());
  expect(await (await worker.dispatchFetch("http://localhost/", { method: "POST", body: TEXT })).text()).toBe(EXPECTED);
});

test("the command runs under npx, bunx and deno run", () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const commands = [
    ["npx", "--no-install", "lineslice"],
    [toolPath("bun"), "x", "--bun", "--no-install", "lineslice"],
    [toolPath("deno"), "run", "--allow-read", "npm:lineslice"],
  ];
  for (const command of commands) {
    const lines = (...args) => run(project, ...command, ...args, "numbers.txt");
    expect([lines("10..11"), lines("--tail", "2"), lines("--page", "3", "--page-size", "2")]).toEqual([
      "10\n11",
      "99\n100",
      "5\n6",
    ]);
    expect(run(project, ...command, "--version")).toContain(version);
  }
});

test("its types serve a strict project", () => {
  const path = script(
    "typed.ts",
    `import { type LineRange, open, openSync } from "lineslice/node";
    await using file = await open("numbers.txt");
    const range: LineRange = file.tail(3).head(2).page(0, 1);
    const numbers: number[] = await range.map(Number).filter((n) => n > 1).toArray();
    const count: number = openSync("numbers.txt").search("1").count();
    // @ts-expect-error search is for strings
    range.map(Number).search("1");
    console.log(numbers, count);`,
  );
  const typeRoots = join(root, "node_modules/@types");
  run(
    project,
    join(root, "node_modules/.bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "esnext",
    "--types",
    "node",
    "--typeRoots",
    typeRoots,
    path,
  );
});

test("publint and are-the-types-wrong find nothing", () => {
  run(folder, toolPath("publint"), "--strict", tarball);
  run(folder, toolPath("attw"), "--profile", "esm-only", "--no-definitely-typed", tarball);
});

test("a dry run of publishing to JSR passes, with every entry, the scripts that they start and the npm import", () => {
  const env = { ...withCertificates(), NO_COLOR: "1" };
  const { status, stderr } = spawnSync(toolPath("deno"), ["task", "publish", "--dry-run", "--log-level=debug"], {
    cwd: source,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect(status, stderr).toBe(0);
  const { exports } = JSON.parse(readFileSync(join(source, "jsr.json"), "utf8"));
  const needed = [...Object.values(exports), "./adapters/local/lineslice-thread.ts", "./viewer/worker.js"];
  expect(needed.filter((path) => !stderr.includes(`/source${path.slice(1)} (`))).toEqual([]);
  // JSR has no import map, so Deno rewrites the name as it publishes. Only its debugging log tells of that.
  expect(stderr).toMatch(/Unfurled specifier: .* -> npm:@eslint-community\/regexpp@/);
});

/** Serves a folder's files as any static host would, and gives its origin. */
async function host(path) {
  const types = { ".html": "text/html", ".js": "text/javascript" };
  const server = createServer(({ url }, response) => {
    const file = join(path, url);
    if (!existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(file)] ?? "text/plain" }).end(readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

describe.each(["the tarball", "a git URL"])("installed from %s", (origin) => {
  const path = origin === "the tarball" ? project : join(folder, "from-git");
  const command = (...args) => run(path, "npx", "--no-install", "lineslice", ...args);
  const evaluate = (code) => run(path, process.execPath, "--input-type=module", "-e", code);

  beforeAll(() => {
    if (path !== project) newProject(path, `git+${pathToFileURL(source)}`);
    run(path, systemTool("zstd"), "-q", "numbers.txt");
  }, 600_000);

  test("the command runs, with what it loads on demand", () => {
    expect([command("-1", "numbers.txt"), command("-1", "numbers.txt.zst")]).toEqual(["100", "100"]);
    expect(command("completions", "fish")).toContain("-l tail");
  });

  test("zstd is read unaided on Node, and with the codec elsewhere", () => {
    const code = `import { readFileSync } from "node:fs";
      import * as core from "lineslice"; import * as node from "lineslice/node"; import { zstd } from "lineslice/zstd";
      const files = [await node.open("numbers.txt.zst"), await core.open(readFileSync("numbers.txt.zst"), { codecs: [zstd] })];
      for (const file of files) console.log(${USE});`;
    expect(evaluate(code)).toBe(`${EXPECTED}\n${EXPECTED}`);
  });

  test("the element shows and searches a zstd file", async () => {
    const tags =
      '<script type="module" src="node_modules/lineslice/dist/viewer.js"></script><line-viewer></line-viewer>';
    writeFileSync(join(path, "index.html"), `<!doctype html>${tags}`);
    const browser = await chromium.launch(headlessShellOptions());
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${await host(path)}/index.html`);
    const matches = await page.$eval("line-viewer", async (viewer) => {
      await viewer.open(new File([await (await fetch("numbers.txt.zst")).blob()], "numbers.txt.zst"));
      return await viewer.search("7");
    });
    expect(matches).toBe(TEXT.split("\n").filter((line) => line.includes("7")).length);
    await page.getByText("8", { exact: true }).first().waitFor();
    expect(evaluate('console.log(typeof (await import("lineslice/viewer")).LineViewer)')).toBe("function");
  });

  test("its package.json can be imported", () => {
    expect(run(path, process.execPath, "-p", 'require("lineslice/package.json").name')).toBe("lineslice");
  });
});
