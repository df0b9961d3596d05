// A program carries what it imports.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/tools.js";
import { ZSTD_WASM } from "../../src/features/archive/zstd/zstd-wasm.ts";
import { esbuild } from "../support/bundle.js";
import { chunksWith, kilobytes, programWith, WEIGHTS, weightOf } from "../support/weight.js";

test.each(WEIGHTS)("%s from %s first loads under %d KB, minified and gzipped", async (name, entry, most) => {
  expect(await weightOf(name, entry)).toBeLessThan(most);
});

// The aim is 15 KB, which it misses: see docs/performance.md. This keeps it from growing.
test("`open` from lineslice/lite is one file of under 21 KB, with no WebAssembly", async () => {
  const { code } = await chunksWith("open", "lineslice/lite", { minify: true });
  expect([...code.keys()]).toEqual(["stdin.js"]);
  expect(code.get("stdin.js")).not.toMatch(/WebAssembly|import\(/);
  expect(kilobytes([...code.values()])).toBeLessThan(21);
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

/** By feature, text that only its code has. */
const FEATURES = {
  search: "class LineMatcher",
  parser: PARTS.search,
  time: "class TimeFilter",
  follow: "class RotationChain",
  archive: "INFLATE_WASM",
  "saved indexes": "importIndex(snapshot, settings, source",
};

test.each([
  ["lineslice", []],
  ["lineslice/browser", []],
  ["lineslice/r2", ["search", "time", "follow", "archive", "saved indexes"]],
])("`open` from %s first loads the features %j", async (entry, expected) => {
  const { code, first } = await chunksWith("open", entry);
  const featuresIn = (chunks) => {
    const text = chunks.map((chunk) => code.get(chunk).replace(/var (\w+) = class\b/g, "class $1")).join("");
    return Object.keys(FEATURES).filter((name) => text.includes(FEATURES[name]));
  };
  expect(featuresIn([...code.keys()])).toEqual(Object.keys(FEATURES));
  expect(featuresIn(first)).toEqual(expected);
});

test("a helper thread loads the scan loop, the matcher and the kernel, even unbundled", async () => {
  const options = { entryPoints: ["adapters/local/lineslice-thread.ts"], absWorkingDir: root, platform: "node" };
  const { metafile } = await esbuild.build({ ...options, bundle: true, write: false, metafile: true });
  const loaded = Object.keys(metafile.inputs);
  expect(loaded).toContain("src/core/blocks/scan-loop.ts");
  const others = /^src.(core.(sequence|views)|features.(archive|time|follow|sets))|locator|regexpp/;
  expect(loaded.filter((path) => others.test(path))).toEqual([]);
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
