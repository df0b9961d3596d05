// Platforms that cannot run here, by their documented behaviour.
import { execFileSync } from "node:child_process";
import { mkdtempSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { root, runtimes } from "../../scripts/tools.js";
import { bundle } from "../support/bundle.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();

function play(scene, runtime = runtimes().node) {
  const long = mkdtempSync(join(folder, "case-"));
  symlinkSync(long, `${long}~1`);
  const [command, ...args] = [...runtime, join(import.meta.dirname, "simulated.js"), scene, `${long}~1`];
  return JSON.parse(execFileSync(command, args, { timeout: 120_000 }));
}

test("on Windows, a rotation is seen once, under a short folder name", () => {
  expect(play("windowsRotation")).toEqual(["a", "rotate", "b"]);
});

test.each(["windowsTwoRotations", "twoDevicesTwoRotations"])("two rotations at once lose nothing in %s", (scene) => {
  expect(play(scene)).toEqual(["a", "b", "c"]);
});

test("on Windows, a deleted file counts as gone, and is closed so that its name can be used again", () => {
  expect(play("windowsDeletion")).toEqual(["a", "missing", "b", "b"]);
});

test("on Windows, an open file is appended to, cut back and rewritten", () => {
  const limited = ["bash", "-c", 'ulimit -f 1000; exec "$@"', "bash", process.execPath];
  expect(play("windowsRewrite", limited)).toEqual(["b\r\nc\r\n", ["app.log"], "IO", "SOURCE_CHANGED"]);
});

test("writeLines does without Deno.chmod", () => {
  expect(play("denoWithoutChmod", runtimes().deno)).toBe("b\n");
});

test("reading goes on when a TextDecoder is worn out", () => {
  expect(play("wornDecoder")).toEqual([
    [300_000, "é"],
    [300_000, "é"],
    [300_000, "日"],
  ]);
});

test("every disposable class has the symbol that compiled `using` looks for where the runtime has none", async () => {
  const { openSync, open, KeyIndex } = await import("../../dist/node.js");
  const [file, syncFile] = [await open(Uint8Array.of(97)), openSync(Uint8Array.of(97))];
  const contents = `globalThis.use = async (make) => { await using asynchronous = make(); };
    globalThis.useSync = (make) => { using synchronous = make(); };`;
  const compiled = await bundle(undefined, {
    entryPoints: [],
    stdin: { contents, resolveDir: root },
    target: "safari16",
  });
  const page = { Symbol: { for: Symbol.for } };
  runInNewContext(compiled, page);

  const [cursor, syncCursor] = [file.cursor(), syncFile.cursor()];
  await page.use(() => cursor);
  page.useSync(() => syncCursor);
  expect([await cursor.next(), syncCursor.next()]).toEqual([undefined, undefined]);
  await page.use(() => file);
  page.useSync(() => syncFile);
  await expect(file.count()).rejects.toMatchObject({ code: "CLOSED" });
  expect(() => syncFile.count()).toThrow(/closed/);
  const keys = new KeyIndex({ keys: (line) => line });
  await page.use(() => keys);
  await expect(keys.between("a", "b").toArray()).rejects.toMatchObject({ code: "CLOSED" });
});
