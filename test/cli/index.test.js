// Saved indexes and URLs.
import { once } from "node:events";
import { readFileSync, statSync, utimesSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { open } from "../../dist/node.js";
import { runtimes } from "../../scripts/tools.js";
import { BIN, numbered, shellIn } from "./shell.js";

const TEXT = numbered(1_000_000);
const { folder, out, refuses, run, start, write } = shellIn({ big: TEXT, other: numbered(9) });
const read = (name) => readFileSync(join(folder, name));

test("index writes the library's bytes beside the file, where they are found", async () => {
  write("log", TEXT);
  expect(out("lineslice index log")).toMatch(/^log\.lsidx: 1000000 lines, in \d+ bytes\n$/);
  expect(new Uint8Array(read("log.lsidx"))).toEqual(await (await open(new Blob([TEXT]))).exportIndex());
  expect(out("lineslice 900000 log; echo more >> log; lineslice 1000001 log")).toBe("line 900000\nmore\n");
  out("lineslice index --extend log; lineslice index --index fresh log; cmp fresh log.lsidx");
  write("log", "rewritten\n");
  expect(run("lineslice 1 log")).toMatchObject({
    code: 0,
    out: "rewritten\n",
    err: expect.stringMatching(/saved index does not fit.*lineslice index/),
  });
});

test("an index with a flipped bit is named as the cause, and --extend makes it afresh", () => {
  const stamped = (n) => `${new Date(n * 1000).toISOString()} ${Math.imul(n, 2654435761)} ${Math.imul(n, n)}`;
  write("flipped", numbered(60_000, stamped));
  out("gzip -1 flipped; lineslice index --times flipped.gz");
  const index = read("flipped.gz.lsidx");
  // In its table, and in the state of an access point.
  for (const at of [20, index.length - 100]) {
    write("flipped.gz.lsidx", index.with(at, index[at] ^ 4));
    const { code, err } = run("lineslice index --extend --times flipped.gz");
    expect([code, err]).toEqual([
      0,
      expect.stringMatching(/^lineslice: flipped\.gz: the saved index does not fit.*\n$/),
    ]);
    expect(read("flipped.gz.lsidx").equals(index)).toBe(true);
  }
});

/** Puts line ends over three bytes in the middle, which leaves the size and both ends as they were. */
const edit = (name) => `printf '\\n\\n\\n' | dd of=${name} bs=1 seek=200000 conv=notrunc status=none`;
const OUTDATED = expect.stringMatching(/does not fit \(the file was written to after it\).*lineslice index/);

test.each([
  ["beside the file", "lineslice index t", "lineslice 90000 t"],
  ["named by --index", "lineslice index --index saved t", "lineslice --index saved 90000 t"],
  ["of standard input", "lineslice index --index saved t", "lineslice --index saved 90000 < t"],
  ["of a file: URL", "lineslice index t", "lineslice 90000 file://$PWD/t"],
])("an index %s is not trusted after an edit in the middle", (_, save, command) => {
  write("t", TEXT);
  expect(out(`${save} > /dev/null; ${command}`)).toBe("line 90000\n");
  expect(run(`${edit("t")}; ${command}`)).toMatchObject({ code: 0, out: out("sed -n 90000p t"), err: OUTDATED });
});

test("--extend does not carry over the counts of an outdated index", () => {
  write("t", TEXT);
  expect(run(`lineslice index t; ${edit("t")}; lineslice index --extend t`)).toMatchObject({ code: 0, err: OUTDATED });
  expect(out("lineslice 90000 t")).toBe(out("sed -n 90000p t"));
});

test.each([
  ["the past", -3600],
  ["the future, by another machine's clock", 3600],
])("an index is dated as its file, written in %s", (_, seconds) => {
  write("t", TEXT);
  const time = Date.now() / 1000 + seconds;
  utimesSync(join(folder, "t"), time, time);
  expect(out("lineslice index t > /dev/null; mkdir -p copy; cp -p t t.lsidx copy; lineslice 9 copy/t")).toBe(
    "line 9\n",
  );
  // A write one tick later, even if the scan was still under way.
  utimesSync(join(folder, "t"), time, time + 0.02);
  expect(run("lineslice 9 t").err).toEqual(OUTDATED);
});

test("where times are whole seconds, an edit straight after indexing gets a later one", () => {
  write("t", "a\n");
  const second = Math.floor(Date.now() / 1000);
  utimesSync(join(folder, "t"), second, second);
  out("lineslice index t; touch after");
  expect(Math.round(statSync(join(folder, "after")).mtimeMs / 1000)).toBeGreaterThanOrEqual(second + 2);
});

test.each([
  ["-n -1 other", "9:line 9\n"],
  ["-c other", "9\n"],
  ["/9/ other", "line 9\n"],
  ["-f 8..9 other", "line 8\nline 9\n"],
  ["tween 2 3 other", "line 2\nline 3\n"],
  ["-c < other", "9\n"],
])("Deno with leave to read only the file runs: %s", (args, expected) => {
  const deno = `${runtimes().deno[0]} run -q --no-lock --no-config --allow-read=other ${BIN}`;
  expect(out(`lineslice index other > /dev/null; ${deno} ${args}`)).toBe(expected);
});

test("index destroys no other file, and says what it cannot do", () => {
  refuses("lineslice index --index other big", 1, /other: exists and is no index/);
  expect(read("other").toString()).toBe(numbered(9));
  refuses("cat other | lineslice index --index piped.lsidx -", 1, /standard input: .*an index/);
  refuses("lineslice index --index no/where big", 1, /cannot be written \(ENOENT\)/);
  refuses("lineslice index -", 2, /--index PATH/);
  refuses("lineslice --index nowhere 1 big", 1, /nowhere: no such file/);
});

test("a URL is read by ranges, with the given header, and far less of it with an index", async () => {
  let sent = 0;
  const server = createServer(({ url, headers }, response) => {
    if (headers.authorization !== "Bearer sesame") return response.writeHead(403).end();
    const body = read(url.slice(1).split("?")[0]);
    const [, first, last] = /bytes=(\d*)-(\d*)/.exec(headers.range);
    const from = first ? Number(first) : Math.max(0, body.length - Number(last));
    const part = body.subarray(from, first && last ? Number(last) + 1 : undefined);
    sent += part.length;
    response.writeHead(206, { etag: '"1"', "content-range": `bytes ${from}-${from + part.length - 1}/${body.length}` });
    response.end(part);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const base = `http://127.0.0.1:${server.address().port}`;
  const auth = "--header 'Authorization: Bearer sesame'";
  const finished = async (script) => {
    const program = start(script);
    return { code: await program.done, out: program.out, err: program.err };
  };

  expect((await finished(`lineslice index ${auth} --index remote.lsidx ${base}/big`)).code).toBe(0);
  for (const index of ["remote.lsidx", `${base}/remote.lsidx`]) {
    sent = 0;
    const result = await finished(`lineslice ${auth} --index ${index} -n 900000,-1 ${base}/big`);
    expect(result).toEqual({ code: 0, out: "900000:line 900000\n1000000:line 1000000\n", err: "" });
    expect(sent).toBeLessThan(TEXT.length / 10);
  }
  const refused = await finished(`lineslice '${base}/big?token=hidden'`);
  expect(refused).toMatchObject({ code: 1, err: expect.stringMatching(/403/) });
  expect(refused.err).not.toContain("hidden");
});
