import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import webpack from "webpack";
import { root, runtimes } from "../../scripts/tools.js";
import { bundle } from "../support/bundle.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const [large, small] = [join(folder, "large.log"), join(folder, "small.log")];
const parts = join(folder, "parts");
const SEGMENT = 2 ** 23;
const expected = {};

const output = (...command) =>
  execFileSync(command[0], [...command.slice(1), large], { encoding: "utf8" }).slice(0, -1);

beforeAll(() => {
  const filler = Buffer.from(Array.from({ length: 100_000 }, (_, i) => `${i} ${"text ".repeat(i % 40)}\n`).join(""));
  // Matches lie on, before and after the borders between the threads' segments.
  for (let i = 0; i < 34; i++) {
    const segment = Buffer.from(filler.subarray(0, SEGMENT));
    segment.write(["needle", "\nneedle", "dle", "\n\n\nneedle"][i % 4]);
    segment.write(["needle\n", "nee", "needle\na\n", "\n"][i % 4].padStart(9), SEGMENT - 9);
    segment.write(" 2024needle ", 1000 + i * 70_001);
    appendFileSync(large, segment);
  }
  appendFileSync(large, "the last needle\n");
  writeFileSync(small, filler);
  expected.count = [Number.parseInt(output("wc", "-l"), 10), output("tail", "-n", "1001").split("\n")[0]];
  expected.matches = Number(output("grep", "-cP", String.raw`\d{4}[^\d\s]`));
  expected.others = Number(output("grep", "-cv", "needle"));
  const found = output("grep", "-n", "-B2", "-A3", "--no-group-separator", "needle").split("\n");
  expected.context = found.map((line) => line.replace(/^(\d+)-/, "$1:"));
  expected.tested = output("grep", "-nP", String.raw`\d{4}[^\d\s]`).split("\n");
  mkdirSync(parts);
  execFileSync("split", ["-n", "l/40", "-d", "-a", "4", large, join(parts, "part-")]);
  expected.named = execFileSync("sh", ["-c", 'grep -n needle "$0"/*', parts], { encoding: "utf8" })
    .trimEnd()
    .split("\n");
});

async function runWith([command, ...args], scan, helper, path, entry) {
  const script = join(import.meta.dirname, "threaded.js");
  return JSON.parse((await promisify(execFile)(command, [...args, script, entry, scan, path, helper])).stdout);
}

describe.each(Object.entries(runtimes()))("on %s", (name, command) => {
  const built = join(root, "dist", `${name.replace(/-.*/, "")}.js`);
  const run = (scan, helper, path = large, entry = built) => runWith(command, scan, helper, path, entry);

  test.each(["count", "matches", "others", "context", "tested"])(
    "a helper's %s is what wc and grep give",
    async (scan) => {
      const { result, started, helped, open, read } = await run(scan, "first");
      expect([result, started, open]).toEqual([expected[scan], 1, 0]);
      expect(helped).toBeGreaterThan(30);
      expect(read).toBeLessThan(statSync(large).size * 1.05);
    },
  );

  test("a helper shares a folder's files", async () => {
    const { result, started, helped, open, read } = await run("named", "first", parts);
    expect([result, started, helped, open]).toEqual([expected.named, 1, 39, 0]);
    expect(read).toBeLessThan(statSync(large).size * 1.05);
    expect(await run("named", "failing", parts)).toMatchObject({ result: expected.named, started: 1, open: 0 });
  });

  test.each(["racing", "failing", "refused"])("a helper that is %s changes no result", async (helper) => {
    expect(await run("context", helper)).toMatchObject({ result: expected.context, started: 1, open: 0 });
  });

  test("a stop and an abort leave nothing running", async () => {
    expect(await run("stop", "racing")).toMatchObject({ result: 30, started: 1, open: 0 });
    expect(await run("abort", "racing")).toMatchObject({ result: "AbortError", started: 1, open: 0 });
  });

  test("a small file starts none, nor does threads: 1", async () => {
    expect(await run("matches", "racing", small)).toMatchObject({ started: 0 });
    expect(await run("others", "none")).toMatchObject({ result: expected.others, started: 0 });
  });

  test("a bundled program does without", async () => {
    const entry = join(folder, `${name}.mjs`);
    writeFileSync(entry, await bundle(built, { platform: "node" }));
    expect(await run("context", "racing", large, entry)).toMatchObject({ result: expected.context, started: 0 });
  });
});

test.each(["dist/deno.js", "adapters/deno.ts"])("Deno has helpers when it loads %s from a URL", async (entry) => {
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", url.endsWith(".ts") ? "application/typescript" : "text/javascript");
    // A connection that is kept alive would be served by the thread that `threaded.js` holds still.
    response.setHeader("connection", "close");
    response.end(readFileSync(join(root, url)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const url = `http://127.0.0.1:${server.address().port}/${entry}`;
    const { result, started, helped } = await runWith(
      [...runtimes().deno, "--config", join(root, "deno.json"), `--reload=${new URL(url).origin}`],
      "context",
      "first",
      large,
      url,
    );
    expect([result, started]).toEqual([expected.context, 1]);
    expect(helped).toBeGreaterThan(30);
  } finally {
    server.close();
  }
});

test("a program that webpack has bundled for Node does without helpers", async () => {
  const entry = join(folder, "program.mjs");
  const search = String.raw`file.search(/\d{4}[^\d\s]/).count()`;
  const program = `import { open } from ${JSON.stringify(join(root, "dist/node.js"))};
    open(process.argv[2]).then(async (file) => console.log(String(await ${search})));`;
  writeFileSync(entry, program);
  const built = { path: join(folder, "webpack"), filename: "program.cjs", chunkFilename: "[id].cjs" };
  const stats = await promisify(webpack)({ mode: "production", target: "node20", entry, output: built });
  expect(stats.toJson().errors).toEqual([]);
  expect(Number(output(process.execPath, join(built.path, built.filename)))).toBe(expected.matches);
});
