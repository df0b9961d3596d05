import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { open, writeLines } from "../../dist/node.js";
import { runtimes } from "../../scripts/tools.js";
import { testCasesIn } from "../support/case-process.js";
import { scratchFolder } from "../support/scratch.js";
import { cases } from "./cases.js";
import { writeSamples } from "./samples.js";

const folder = scratchFolder();
beforeAll(() => writeSamples(folder));

/** gzip has one decoder everywhere, so other runtimes leave out most of it. Some have a native one for zstd. */
const ZSTD = "^(?!.?gzip|pigz|stored|members)";
const SOME = "^(pzstd|frames) ";

describe.each([
  ["node", "open", "."],
  ["node-24", "open", ZSTD],
  ["deno", "open", ZSTD],
  ["bun", "open", ZSTD],
  ["node-24", "openSync", SOME],
  ["deno", "openSync", SOME],
  ["bun", "openSync", SOME],
])("on %s, by %s", (runtime, opener, pattern) => {
  const names = Object.keys(cases).filter((name) => name.match(pattern));
  testCasesIn([...runtimes()[runtime], join(import.meta.dirname, "run.js"), folder, opener], names);
});

test("a view is not written over its own zstd file", async () => {
  const path = join(folder, "frames");
  const before = readFileSync(path);
  const file = await open(path);
  await expect(writeLines(path, file.slice(1))).rejects.toThrow(/compressed in a format that cannot be written/);
  await file.close();
  expect(readFileSync(path).equals(before)).toBe(true);
});
