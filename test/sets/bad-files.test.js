// A job on many files goes on past one that fails, names it, and exits with 1 if lines may be missing.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openAll } from "../../dist/node.js";
import { shellIn } from "../cli/shell.js";

const { folder, write, run, out, refuses } = shellIn();
const log = (hour, count) =>
  Array.from(
    { length: count },
    (_, i) =>
      `${new Date(Date.UTC(2026, 2, 10, hour, 0, 0, i * 100)).toISOString()} id=${(i * 7919) % 10_007} h${hour}`,
  );
const text = (lines) => `${lines.join("\n")}\n`;

function folderOf(name, files) {
  mkdirSync(join(folder, name));
  for (const [file, content] of Object.entries(files)) write(`${name}/${file}`, content);
  return join(folder, name);
}

const [oldest, middle, live] = [log(1, 3000), log(2, 5), log(3, 5)];
const whole = gzipSync(text(oldest));
const cut = folderOf("cut", {
  "app.log.2.gz": whole.subarray(0, whole.length >> 1),
  "app.log.1": text(middle),
  "app.log": text(live),
});
folderOf("pid", { "api.log": text(middle), "web.log": text(live), "api.pid": "4711\n" });
folderOf("notes", {
  "api.log": text(middle),
  "notes.txt": "no stamp here\nnor here\n",
  "api.log.1.lz4": Buffer.from("04224d186440a7", "hex"),
});

test("every read of a set goes on past an archive that is cut off, and tells of it once", async () => {
  const errors = [];
  const set = await openAll(cut, { onFileError: ({ message }) => errors.push(message), onWarning() {} });
  const all = await set.toArray();
  const rest = [...middle, ...live];
  expect(all.length).toBeGreaterThan(100);
  expect(all).toEqual([...oldest.slice(0, all.length - rest.length), ...rest]);
  const views = [
    [set, all],
    [set.slice(all.length - 12, all.length - 3), all.slice(-12, -3)],
    [set.tail(12), all.slice(-12)],
    [set.search(/id=0 /), all.filter((line) => line.includes("id=0 "))],
    [set.search("id=0 ", { after: 1 }), all.filter((_, i) => /id=0 /.test(`${all[i - 1]} ${all[i]}`))],
    [set.during("2026-03-10T01:00Z"), all],
    [set.merged(), all],
    [set.merged().search("id=0 "), all.filter((line) => line.includes("id=0 "))],
  ];
  for (const [i, [view, expected]] of views.entries()) {
    errors.length = 0;
    expect(await view.toArray(), `view ${i}`).toEqual(expected);
    expect(await view.count(), `count ${i}`).toBe(expected.length);
    expect(errors, `errors ${i}`).toEqual(Array(2).fill(expect.stringMatching(/app\.log\.2\.gz: .*cut off/)));
  }
  expect([await set.text(), await set.merged().text()].map((lines) => lines.split("\n").slice(-11, -1))).toEqual([
    rest,
    rest,
  ]);
  expect((await set.merged().reverse().toArray()).reverse()).toEqual(all);
  await set.close();
});

test("without onFileError the read ends there, and a callback's error always does", async () => {
  const [strict, lenient] = [await openAll(cut), await openAll(cut, { onFileError() {} })];
  await expect(strict.toArray()).rejects.toMatchObject({ code: "ENCODING" });
  await expect(lenient.map((line) => JSON.parse(line)).toArray()).rejects.toThrow(SyntaxError);
  await Promise.all([strict.close(), lenient.close()]);
});

test.each(["-q -g 'id=0 '", "--merge -q -g 'id=0 '", "--step 1 -q -g 'id=0 ' --since 2026-03-10T00:00Z"])(
  "lineslice %s names the bad file, and exits with 1",
  (flags) => {
    const { code, out, err } = run(`lineslice ${flags} cut`);
    expect([code, out]).toEqual([1, text([oldest[0], middle[0], live[0]])]);
    expect(err).toMatch(/cut\/app\.log\.2\.gz: .*cut off/);
  },
);

test("a merge leaves out a pid file with a warning, and anything with lines with a failure", () => {
  const warning = "lineslice: pid/api.pid: has no time stamp, so it is left out\n";
  expect(run("lineslice --merge pid")).toMatchObject({ code: 0, out: text([...middle, ...live]), err: warning });
  expect(run("lineslice --merge -c pid")).toMatchObject({ code: 0, out: "10\n", err: warning });
  expect(run("lineslice --merge --tail 1 pid")).toMatchObject({ code: 0, out: text(live.slice(-1)) });
  const { code, out, err } = run("lineslice --merge notes");
  expect([code, out]).toEqual([1, text(middle)]);
  expect(err).toMatch(/api\.log\.1\.lz4: is lz4 data.*notes\.txt: no line has a time stamp/s);
});

test("--exclude and exclude leave files out", async () => {
  expect(out("lineslice --merge --exclude '*.{txt,lz4}' notes")).toBe(text(middle));
  expect(out("lineslice --exclude 'notes/**' --exclude '*.pid' --concat '*/api.*'")).toBe(text(middle));
  expect(out("lineslice --exclude 'api.*' 'pid/*'")).toBe(text(live));
  refuses("lineslice --exclude '*.pid' pid/api.log", 2, /--exclude needs/);
  const set = await openAll(cut, { exclude: "*.gz" });
  expect(await new Response(set.merged().stream()).text()).toBe(text([...middle, ...live]));
  await set.close();
});

test("info takes a folder's files, oldest first", () => {
  expect(
    out("lineslice info --json pid")
      .match(/"name":"[^"]*"/g)
      .join(),
  ).toBe('"name":"pid/api.log","name":"pid/web.log","name":"pid/api.pid"');
});

test("the end of a merge is given in flat memory, however long a record is", () => {
  const trace = "  at some.very.deep.Frame(File.java:1)\n".repeat(2_000_000);
  folderOf("long", { "a.log": `${text(oldest)}${text(live)}${trace}`, "b.log": text([...middle, ...log(4, 1)]) });
  const tail = out("NODE_OPTIONS=--max-old-space-size=110 lineslice --merge --tail 3 long");
  expect(tail).toBe(trace.slice(0, 78) + text(log(4, 1)));
});

test("what would fill the heap to reverse is refused", () => {
  const script =
    "yes 'a line of a pipe' | NODE_OPTIONS='--max-old-space-size=64 --max-semi-space-size=2' lineslice -n --reverse";
  refuses(script, 1, /standard input: reversing this means holding all of it, which is over \d+ MiB/);
});
