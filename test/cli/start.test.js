// Every run of the command loads its core, and the rest on demand. Whatever comes on demand has to be there when it is used.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, runtimes } from "../../scripts/tools.js";
import { replyFor, startServer } from "../remote/server.js";
import { numbered, shellIn } from "./shell.js";

/** The same command, on the library's chunks. */
const FROM_LIBRARY = `"${process.execPath}" from-library.mjs`;

const { agrees, folder, out, start } = shellIn({
  log: numbered(9, (n) => `2026-01-0${n}T10:00:00Z event ${n}`),
  "loaded.cjs": 'process.on("exit", () => require("fs").writeFileSync("loaded", process.moduleLoadList.join("\\n")));',
  "from-library.mjs": `import { runAsProgram } from ${JSON.stringify(join(root, "dist/cli-main.js"))}; runAsProgram();`,
});

test.each([
  "--since 2026-01-08 --tz UTC log",
  "-f -m 1 -g event log",
  "info --tz UTC log",
  "index --times --index times.lsidx log",
  "line -n 2 log",
])("it loads what %s needs", (args) => agrees(`${FROM_LIBRARY} ${args}`, `lineslice ${args}`));

test("it loads what a URL needs", async () => {
  const server = await startServer(({ range }) => replyFor(readFileSync(join(folder, "log")), range));
  onTestFinished(server.stop);
  const program = start(`lineslice -1 ${server.origin}/log`);
  expect(await program.done).toBe(0);
  expect(program.out).toBe("2026-01-09T10:00:00Z event 9\n");
});

test("it loads what zstd needs", () => {
  agrees(`zstd -qk log -o log.zst; lineslice -1 log.zst; ${FROM_LIBRARY} -1 log.zst`, "tail -1 log; tail -1 log");
});

test.each(["--tail 2", "-n -g event"])("%s loads none of Node's slow modules", (args) => {
  out(`NODE_OPTIONS="-r ./loaded.cjs" lineslice ${args} log`);
  const loaded = readFileSync(join(folder, "loaded"), "utf8").split("\n");
  expect(loaded).toContain("NativeModule fs");
  expect(
    loaded.filter((name) => /webstreams\/readablestream|NativeModule (crypto|net|zlib|worker_threads)$/.test(name)),
  ).toEqual([]);
});

test("Deno runs the built lineslice/cli as a program", () => {
  agrees(`${runtimes().deno.join(" ")} "${join(root, "dist/cli.js")}" -1 log`, "tail -1 log");
});

/** By feature, a name that only its code has. */
const FEATURES = { time: "hasKept", follow: "writtenLate", sets: "onRead", http: "Content-Range" };

test("what every start loads leaves out time ranges, following, sets and HTTP", () => {
  const read = (name) => readFileSync(join(root, "dist", name), "latin1");
  function featuresReachedBy(imports) {
    const files = new Set(["bin.js"]);
    for (const file of files) for (const [, name] of read(file).matchAll(imports)) files.add(name);
    const code = [...files].map(read).join("");
    return Object.keys(FEATURES).filter((name) => code.includes(FEATURES[name]));
  }
  expect(featuresReachedBy(/"\.\/(command-[\w-]+\.js)"/g)).toEqual(Object.keys(FEATURES));
  expect(featuresReachedBy(/(?:from|import)"\.\/(command-[\w-]+\.js)"/g)).toEqual([]);
});
