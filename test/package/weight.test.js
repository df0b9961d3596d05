// A program carries what it imports.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/tools.js";
import { ZSTD_WASM } from "../../src/unpack/zstd/zstd-wasm.ts";
import { esbuild } from "../support/bundle.js";
import { programWith, WEIGHTS, weightOf } from "../support/weight.js";

test.each(WEIGHTS)("%s from %s weighs under %d KB, minified and gzipped", async (name, entry, most) => {
  expect(await weightOf(name, entry)).toBeLessThan(most);
});

/** By part of the library, text that only it has. */
const PARTS = {
  zstd: ZSTD_WASM.slice(1000, 1100),
  "zstd frames": "needs a dictionary",
  kernel: "SIMD_WASM",
  search: "RegExpValidator",
  threads: "parallelScan",
  sync: "SyncValueIterator",
  keys: "aliasOf",
  sets: "rotationsIn",
  "other streams": "LineSelectStream",
};

test.each([
  ["LineSplitStream", "lineslice", []],
  ["open", "lineslice", ["kernel", "search"]],
  ["open", "lineslice/browser", ["kernel", "search"]],
  ["open", "lineslice/r2", ["kernel", "search"]],
  ["openAll", "lineslice/r2", ["kernel", "search", "sets"]],
  ["KeyIndex", "lineslice", ["kernel", "search", "keys", "other streams"]],
  ["zstd", "lineslice/zstd", ["zstd", "zstd frames"]],
  ["openSync", "lineslice/node", ["zstd", "zstd frames", "kernel", "search", "threads", "sync"]],
])("%s from %s carries %j", async (name, entry, expected) => {
  const code = await programWith(name, entry, { external: ["node:*"] });
  expect(Object.keys(PARTS).filter((part) => code.includes(PARTS[part]))).toEqual(expected);
});

test("a bundler that splits leaves the RegExp parser out of what a page first loads", async () => {
  const stdin = { contents: 'export { open } from "lineslice/browser";', resolveDir: root };
  const options = { stdin, bundle: true, splitting: true, format: "esm", outdir: "out", write: false };
  const { outputFiles } = await esbuild.build(options);
  const withParser = outputFiles.filter(({ text }) => text.includes(PARTS.search)).map(({ path }) => basename(path));
  expect(withParser).toHaveLength(1);
  const importers = (how) => outputFiles.filter(({ text }) => text.includes(`${how}"./${withParser[0]}"`)).length;
  expect([importers("import("), importers("from "), importers("import ")]).toEqual([1, 0, 0]);
});

test("a helper thread loads the scan loop, the matcher and the kernel, even unbundled", async () => {
  const options = { entryPoints: ["adapters/local/lineslice-thread.ts"], absWorkingDir: root, platform: "node" };
  const { metafile } = await esbuild.build({ ...options, bundle: true, write: false, metafile: true });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded).toContain("src/blocks/scan-loop.ts");
  expect(loaded.filter((path) => /^src.(unpack|sequence|time|follow|views|sets)|locator|regexpp/.test(path))).toEqual(
    [],
  );
});

test("bundling every entry gives no warning", async () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const stdin = {
    contents: Object.keys(exports)
      .map((entry, i) => `export * as e${i} from "lineslice${entry.slice(1)}";`)
      .join(""),
    resolveDir: root,
  };
  const { warnings } = await esbuild.build({ stdin, bundle: true, format: "esm", platform: "node", write: false });
  expect(warnings.map(({ text }) => text)).toEqual([]);
});
