// Scans of files that are many buffers long, and of folders and merges, beside the same done on arrays of lines.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { open, openAll, openSync } from "../../dist/node.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();
const MIB = 2 ** 20;

async function closing(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** The indexes of the lines that match, and of their context. */
function selected(lines, pattern, { before = 0, after = 0, invert = false } = {}) {
  const kept = new Uint8Array(lines.length);
  for (const [i, line] of lines.entries())
    if (pattern.test(line) !== invert) kept.fill(1, Math.max(0, i - before), i + after + 1);
  return [...lines.keys()].filter((i) => kept[i]);
}

/** Spells of rare matches, of many, and of lines longer than a block or a buffer. */
function variedLines() {
  const random = seeded(21);
  const lines = [];
  for (const [count, oneIn, longest] of [
    [40_000, 3000, 120],
    [20_000, 2, 60],
    [12, 3, 400_000],
    [2, 1, 3 * MIB],
    [60_000, 500, 150],
    [50_000, 9000, 0],
  ]) {
    for (let i = 0; i < count; i++)
      lines.push(`${"é-".repeat(random(longest / 3))}${random(oneIn) ? "" : `needle ${i}`}`);
  }
  return [...lines, "the last needle 1"];
}

describe.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-16 with CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["a gzip", (text) => gzipSync(text, { level: 1 })],
])("a search of %s", (name, encode) => {
  const lines = variedLines();
  const path = join(folder, name);
  const stored = encode(lines.join("\n"));
  const brief = ({ index, value }) => `${index} ${value.length} ${value.slice(-12)}`;

  test.each([
    [/needle/, {}],
    [/needle \d*7$/, { before: 3, after: 2 }],
    [/é-$/, { invert: true }],
    [/[m-z]\w \d/, { after: 1 }],
  ])("for %s with %j gives what testing every line gives", async (pattern, options) => {
    writeFileSync(path, stored);
    const expected = selected(lines, pattern, options).map((index) => brief({ index, value: lines[index] }));
    const file = await closing(open(path));
    const found = file.search(pattern, options);
    expect((await found.entries().toArray()).map(brief).join()).toBe(expected.join());
    expect((await found.entries().reverse().toArray()).map(brief).join()).toBe(expected.toReversed().join());
    expect([await found.count(), await file.count()]).toEqual([expected.length, lines.length]);
  });
});

test("a match's offset and bytes are its own", () => {
  const path = join(folder, "places");
  writeFileSync(path, variedLines().join("\n"));
  const bytes = readFileSync(path);
  const file = openSync(path, { keepEnds: true });
  onTestFinished(() => file.close());
  const entries = file.search("needle 1").entries({ bytes: true }).toArray();
  const isWrong = ({ offset, value, bytes: own }) =>
    !Buffer.from(value).equals(own) ||
    !bytes.subarray(offset, offset + own.length).equals(own) ||
    bytes[offset - 1] !== 10;
  expect([entries.length > 1000, entries.filter(isWrong).length]).toEqual([true, 0]);
});

test("a line that is too long fails a search that it does not match", async () => {
  const path = join(folder, "long");
  writeFileSync(path, `${"short\n".repeat(MIB)}${"x".repeat(200_001)}\n${"short\n".repeat(MIB)}`);
  const file = await closing(open(path, { maxLineBytes: 200_000 }));
  await expect(file.search("needle").count()).rejects.toMatchObject({ code: "LINE_TOO_LONG", offset: 6 * MIB });
});

function folderOf(name, files) {
  const path = join(folder, name);
  rmSync(path, { recursive: true, force: true });
  mkdirSync(path);
  for (const [file, content] of Object.entries(files)) writeFileSync(join(path, file), content);
  return path;
}

const stamp = (second) => new Date(Date.UTC(2026, 0, 1) + second * 1000).toISOString();

describe("a search of a folder", () => {
  const text = (second) => `${stamp(second)} plain\r\n${stamp(second + 1)} needle é\n\n${stamp(second + 2)} needle`;
  const files = {
    "plain.log": text(50),
    "bom.log": `\ufeff${text(40)}`,
    "wide.log": Buffer.from(text(30), "utf16le"),
    "packed.log": gzipSync(text(20)),
    "latin.log": Buffer.from(text(10), "latin1"),
    "cr.log": text(60).replace(/\r?\n/g, "\r"),
    "dense.log": `${stamp(70)} needle\n`.repeat(20_000),
    "none.log": `${stamp(5)} plain\n`,
    "empty.log": "",
  };

  test.each([{}, { keepEnds: true }, { newline: "lf" }])(
    "with %j gives what filtering its lines gives",
    async (options) => {
      const warnings = [];
      const set = await closing(
        openAll(folderOf("kinds", files), {
          ...options,
          onWarning: ({ message }) => warnings.push(message),
        }),
      );
      const found = await set.search("needle").entries({ bytes: true }).toArray();
      expect(warnings).toEqual([expect.stringContaining("latin.log: byte 0xE9")]);
      const all = await set.entries({ bytes: true }).toArray();
      const expected = all.filter(({ value }) => value.includes("needle"));
      expect(JSON.stringify(found)).toBe(JSON.stringify(expected));
      const backward = await set.search("needle").entries({ bytes: true }).reverse().toArray();
      expect(JSON.stringify(backward)).toBe(JSON.stringify(expected.toReversed()));
      expect(await set.search("needle").count()).toBe(expected.length);
      expect(await set.search("needle", { invert: true }).count()).toBe(all.length - expected.length);
    },
  );

  test("sees what was added since it was opened, and fails on what was cut short or deleted", async () => {
    const path = folderOf("changing", { "a.log": text(0), "b.log": text(10), "c.log": text(20) });
    const set = await closing(openAll(path));
    writeFileSync(join(path, "a.log"), "\nneedle", { flag: "a" });
    expect(await set.search("needle").count()).toBe(7);
    writeFileSync(join(path, "b.log"), "short\n");
    await expect(set.search("needle").count()).rejects.toMatchObject({ code: "SOURCE_CHANGED" });
    const series = folderOf("deleted", { "app.log.2": text(0), "app.log.1": text(10), "app.log": text(20) });
    const rotated = await closing(openAll(series));
    rmSync(join(series, "app.log.2"));
    await expect(rotated.search("needle").count()).rejects.toMatchObject({ code: "NOT_FOUND" });
  });

  test("tells of each file, and can be aborted between them", async () => {
    const controller = new AbortController();
    const told = [];
    const onProgress = ({ file }) => told.push(file) === 2 && controller.abort();
    const series = folderOf("aborted", { "app.log.2": text(0), "app.log.1": text(10), "app.log": text(20) });
    const set = await closing(openAll(series, { onProgress, signal: controller.signal }));
    await expect(set.search("absent").count()).rejects.toMatchObject({ name: "AbortError" });
    expect(told).toEqual([join(series, "app.log.2"), join(series, "app.log.1")]);
  });
});

describe("a search of a merge", () => {
  /** Records with ties, stamps a little out of order, and traces longer than the look back. */
  function log(seed, records) {
    const random = seeded(seed);
    const word = () => (random(3000) ? `plain ${random(1e9)}` : `needle ${seed}`);
    const lines = [`banner ${seed % 2 ? "needle" : ""}`];
    for (let i = 0; i < records; i++) {
      lines.push(`${stamp(i + (seed > 2 && random(20) === 0 ? -2 : 0))} ${word()}`);
      const trace = i === 700 * seed ? 30_000 : random(3);
      for (let line = 0; line < trace; line++) lines.push(`    at ${word()} (file.js)`);
    }
    return `${lines.join("\n")}\n`;
  }
  const files = {
    "a.log": log(1, 60_000),
    "b.log.gz": gzipSync(log(2, 60_000)),
    "c.log": log(3, 60_000),
    "d.log": `${stamp(3)} x\n`,
  };

  test.each([/needle/, /needle [23]/, /plain/, /absent/])(
    "for %s gives what filtering the merge gives",
    async (pattern) => {
      const set = await closing(openAll(folderOf("merge", files), { onWarning() {} }));
      const expected = (await set.merged().entries().toArray()).filter(({ value }) => pattern.test(value));
      const found = set.merged().search(pattern);
      expect(JSON.stringify(await found.entries().toArray())).toBe(JSON.stringify(expected));
      expect((await found.toArray()).join()).toBe(expected.map(({ value }) => value).join());
      expect(await found.count()).toBe(expected.length);
      if (pattern.source.startsWith("needle"))
        expect(await found.entries().reverse().toArray()).toEqual(expected.toReversed());
    },
  );

  const found = async (path, options) => {
    const set = await closing(openAll(path));
    return (await set.merged(options).search("HIT").toArray()).map((line) => line.slice(-5));
  };

  test("counts the years of stamps that have none", async () => {
    const months = ["Jan", "Mar", "May", "Jul", "Sep", "Nov"].map((month) =>
      `${month} 10 10:00:00 h p: filler\n`.repeat(30_000),
    );
    const long = `Dec 25 10:00:00 h p: start\n${months.join("")}Dec 15 10:00:00 h p: HIT a\n`;
    const path = folderOf("years", { "a.log": long, "b.log": "2026-06-01 10:00:00 HIT b\n" });
    expect(await found(path, { year: 2026 })).toEqual(["HIT b", "HIT a"]);
  });

  test("keeps a match of a small file behind a time that its clock has gone back from", async () => {
    const stepped = `${stamp(0)} start\n${stamp(300)} ahead\n${`${stamp(100)} filler\n`.repeat(50_000)}${stamp(101)} HIT a\n`;
    const path = folderOf("stepped", { "a.log": stepped, "b.log": `${stamp(200)} HIT b\n` });
    expect(await found(path)).toEqual(["HIT b", "HIT a"]);
  });

  test("refuses a file with no stamps, match or not, from either end", async () => {
    const set = await closing(openAll(folderOf("unstamped", { "a.log": log(1, 900), "b.log": "no stamp\n" })));
    for (const lines of [set.merged().search("needle"), set.merged().search("needle").reverse()])
      await expect(lines.toArray()).rejects.toThrow("leave it out of the merge");
  });

  test("does not read through a large file with no match to give the first or the last", async () => {
    const filler = Array.from({ length: 200 }, (_, i) => `${stamp(10 + i)} ${"plain ".repeat(165)}\n`.repeat(1000));
    const path = folderOf("lazy", {
      "a.log": `${stamp(0)} x\n${stamp(20)} needle\n${stamp(200)} needle\n`,
      "b.log": filler.join(""),
    });
    for (const [take, second] of [
      ["head", 20],
      ["tail", 200],
    ]) {
      let read = 0;
      const set = await closing(openAll(path, { onProgress: ({ bytesRead }) => (read = Math.max(read, bytesRead)) }));
      expect(await set.merged().search("needle")[take](1).toArray()).toEqual([`${stamp(second)} needle`]);
      expect(read).toBeLessThan(80 * MIB);
      expect(
        await set
          .merged()
          .search(/plain|needle/)
          .filter(Boolean)
          .count(),
      ).toBe(200_002);
    }
  });
});
