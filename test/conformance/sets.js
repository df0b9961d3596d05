// Several inputs as one array, against `Array` on the lines of them all.
import { collect, equal, fails, fc, ok, property } from "./check.js";

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (char) => char.charCodeAt(0)).buffer);
const gzipped = async (bytes) =>
  new Uint8Array(
    await new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer(),
  );

/** A named source that counts the bytes read from it. */
export function counted(name, content) {
  const bytes = typeof content === "string" ? utf8(content) : content;
  const source = { name, immutable: true, bytesRead: 0, closes: 0, stat: () => ({ size: bytes.length }) };
  source.read = (offset, length) => {
    const part = bytes.subarray(offset, offset + length);
    source.bytesRead += part.length;
    return part;
  };
  source.close = () => void source.closes++;
  return source;
}

const form = fc.record({
  eol: fc.constantFrom("\n", "\r\n"),
  isEnded: fc.boolean(),
  isWide: fc.boolean(),
  isPacked: fc.boolean(),
});

async function stored(name, lines, { eol, isEnded, isWide, isPacked }) {
  const text = lines.join(eol) + (lines.length > 0 && (isEnded || lines.at(-1) === "") ? eol : "");
  const bytes = isWide ? utf16(text) : utf8(text);
  return counted(name, isPacked ? await gzipped(bytes) : bytes);
}

const START = Date.UTC(2026, 2, 1, 10);
const iso = (ms) => new Date(ms).toISOString();

/** Each writes the same moment in its own way. */
const STYLES = [
  (ms, text) => `${iso(ms)} ${text}`,
  (ms, text) =>
    `${iso(ms + 7_200_000)
      .replace("T", " ")
      .replace("Z", " +0200")} ${text}`,
  (ms, text) => JSON.stringify({ ts: ms, msg: text }),
  (ms, text) => `[${iso(ms).replace("T", " ").replace(".", ",").slice(0, -1)}] ${text}`,
];
const UTC = { timeZone: "UTC" };

/** Logs, each as records of a time and lines. */
function logsOf(files) {
  return files.map(({ steps, style }, file) => {
    let ms = START;
    return steps.map(([step, more], n) => {
      ms += step * 250;
      const head = STYLES[style](ms, `f${file} r${n}`);
      return {
        ms,
        file,
        lines: [head, ...Array.from({ length: more }, (_, i) => `    at f${file} r${n} ${"x".repeat(i * 9)}`)],
      };
    });
  });
}

const log = fc.record({
  steps: fc.array(fc.tuple(fc.nat(6), fc.nat(2)), { maxLength: 25 }),
  style: fc.nat(STYLES.length - 1),
  form,
});
const chunkSize = fc.constantFrom(64, 256, undefined);
const bound = fc.integer({ min: -25, max: 25 });
const linesIn = (records) => records.flatMap(({ lines }) => lines);

function grep(lines, pattern, before, after) {
  const hits = lines.flatMap((line, i) => (pattern.test(line) ? [i] : []));
  return lines.filter((_, i) => hits.some((hit) => i >= hit - before && i <= hit + after));
}

export const sets = {
  "a table is known by its name or by its first lines"({ lib }) {
    const tables = [
      ["id,name,note", "1,a,x", '2,"b, c",y'],
      ['"#","Price ($)","2024"', "1,2,3", "4,5,6"],
      ["id;price;unit", "1;2,5;kg", "2;3,5;kg"],
      ["id\tfull name\tcity", "1\ta\t", "2\tb\tc"],
    ];
    const others = [
      [],
      ["id,name,note", "1,a,x"],
      ["id,name", "1,a", "2,b"],
      ["1,2,3", "4,5,6", "7,8,9"],
      ["Well, then, he said", "and went, slowly", "home, to bed, to sleep"],
    ];
    for (const lines of [...tables, ...others]) equal(lib.isTable(lines), tables.includes(lines), lines.join("\n"));
    const byName = ["a.csv", "A.TSV.1.gz", "a.psv.zst", "csv.log"].map((name) => lib.isTable([], name));
    equal(byName, [true, true, true, false]);
  },

  async "a set's offsets run on through the text of its files"({ lib }) {
    const file = fc.tuple(fc.array(fc.constantFrom("a", "bcd", "efghi"), { maxLength: 4 }), form);
    const shape = {
      files: fc.array(file, { maxLength: 4 }),
      from: fc.nat(9),
      to: fc.nat(12),
      n: fc.integer({ min: 1, max: 5 }),
    };
    await property(60, shape, async ({ files, from, to, n }) => {
      const set = await lib.openAll(
        await Promise.all(files.map(([lines, form], i) => stored(`${i}.log`, lines, form))),
      );
      const starts = [];
      let size = 0;
      for (const [lines, { eol, isEnded, isWide }] of files) {
        const [width, base] = [isWide ? 2 : 1, size];
        size += isWide ? 2 : 0;
        for (const [i, line] of lines.entries()) {
          starts.push(i === 0 ? base : size);
          size += width * (line.length + (isEnded || i < lines.length - 1 ? eol.length : 0));
        }
      }
      const all = files.flatMap(([lines]) => lines);
      const slice = set.slice(from, to);
      const eachLine = await slice.partitions(1000);
      equal(eachLine.length, all.slice(from, to).length, "a range for each line");
      equal(eachLine[0]?.start, starts.slice(from, to)[0]);
      equal(await set.byteRange(starts[from] ?? size, starts[to] ?? size).toArray(), all.slice(from, to));
      equal(
        await set
          .byteRange(starts[from] ?? size)
          .tail(2)
          .toArray(),
        all.slice(from).slice(-2),
      );
      const parts = await slice.partitions(n);
      ok(parts.length <= n, "at most n parts");
      const read = await Promise.all(parts.map(({ start, end }) => set.byteRange(start, end).toArray()));
      equal(read.flat(), all.slice(from, to));
    });
    const withStream = await lib.openAll([new Blob(["a\n"]).stream(), utf8("b\n")]);
    await fails(() => withStream.byteRange(-1), RangeError);
    await fails(() => withStream.byteRange(2).toArray(), "NOT_SEEKABLE");
  },

  async "a set is the array of all its files' lines, whatever their forms"({ lib }) {
    const file = fc.record({
      lines: fc.array(fc.constantFrom("a", "bb", "é c", "", "needle"), { maxLength: 8 }),
      form,
    });
    const shape = {
      files: fc.array(file, { maxLength: 6 }),
      chunkSize,
      cuts: fc.array(bound, { minLength: 4, maxLength: 4 }),
    };
    await property(60, { ...shape, before: fc.nat(3), after: fc.nat(3) }, async (given) => {
      const { files, cuts, before, after } = given;
      const [a, b, c, d] = cuts;
      const all = files.flatMap(({ lines }) => lines);
      const sources = await Promise.all(files.map(({ lines, form }, i) => stored(`f${i}`, lines, form)));
      const set = await lib.openAll(sources, { chunkSize: given.chunkSize });
      equal(await set.slice(a, b).toArray(), all.slice(a, b), "slice");
      equal(await set.slice(a).slice(c, d).reverse().toArray(), all.slice(a).slice(c, d).reverse(), "slice of a slice");
      equal(await set.reverse().slice(a, b).toArray(), all.toReversed().slice(a, b), "reversed");
      equal([await set.count(), await set.slice(c, d).count()], [all.length, all.slice(c, d).length], "count");
      equal(
        [await set.at(a), await set.findLastIndex((line) => /^a$/.test(line))],
        [all.at(a), all.lastIndexOf("a")],
        "at",
      );
      equal(await set.step(3).slice(a).toArray(), all.filter((_, i) => i % 3 === 0).slice(a), "step");
      equal((await collect(set.pages(4))).flat(), all, "pages");
      equal(await set.cursor().nextPage(7), all.slice(0, 7), "cursor");
      const found = set.search("needle", { before, after });
      equal(await found.toArray(), grep(all, /needle/, before, after), "search");
      equal(await found.tail(3).toArray(), grep(all, /needle/, before, after).slice(-3), "last matches");
      equal(await set.search("a", { invert: true }).count(), all.filter((line) => line !== "a").length, "inverted");
      const places = files.flatMap(({ lines }, i) => lines.map((_, index) => [`f${i}`, index]));
      const entries = await set.entries().slice(a).toArray();
      equal(
        entries.map(({ file, index }) => [file, index]),
        places.slice(a),
        "entries",
      );
      const reread = await lib.open(set.slice(a, b).stream());
      equal(await reread.toArray(), all.slice(a, b), "stream");
      await set.close();
      ok(
        sources.every(({ closes }) => closes === 1),
        "each source is closed once",
      );
    });
  },

  async "context runs across the edges of files that are searched as bytes"({ lib }) {
    const lines = (name) => Array.from({ length: 30_000 }, (_, i) => `${name} line ${i}`);
    const files = [lines("a"), ["needle", ...lines("b"), "needle"], lines("c")];
    const set = await lib.openAll(files.map((file, i) => counted(`f${i}`, file.join("\n"))));
    const expected = grep(files.flat(), /needle/, 2, 3);
    equal(await set.search(/needle/, { before: 2, after: 3 }).toArray(), expected);
    equal(await set.search("needle", { before: 2, after: 3 }).reverse().toArray(), expected.toReversed());
  },

  async "a set reads only the files that it needs"({ lib }) {
    const day = (n) =>
      Array.from({ length: 200 }, (_, i) => STYLES[0](START + n * 86_400_000 + i * 1000, `d${n}`)).join("\n");
    const open = async () => {
      const sources = await Promise.all(
        Array.from({ length: 64 }, async (_, n) =>
          counted(n === 63 ? "app.log" : `app.log.${63 - n}.gz`, n === 63 ? day(n) : await gzipped(utf8(day(n)))),
        ),
      );
      const set = await lib.openAll(sources.toReversed(), { order: "oldest" });
      return [set, () => sources.flatMap(({ bytesRead }, n) => (bytesRead > 0 ? [n] : []))];
    };
    const [set, touched] = await open();
    // The order of the names is checked against the stamps at the ends and in the middle.
    equal([set.files[0], set.files.at(-1), touched()], ["app.log.63.gz", "app.log", [0, 32, 62, 63]]);
    equal([(await set.tail(220).toArray()).length, touched()], [220, [0, 32, 62, 63]]);
    equal([await set.at(201), touched()], [day(1).split("\n")[1], [0, 1, 32, 62, 63]]);

    const [series, probed] = await open();
    const range = series.during("2026-03-21T00:00Z", "2026-03-22T00:00Z", { sorted: true });
    equal(await range.toArray(), day(20).split("\n"));
    ok(probed().length <= 12, `bisection looked at ${probed()}`);
  },

  async "a time range takes each file in its own format, and a record across an edge whole"({ lib }) {
    const shape = {
      files: fc.array(log, { minLength: 1, maxLength: 4 }),
      from: fc.nat(80),
      length: fc.nat(80),
      sorted: fc.boolean(),
    };
    await property(40, shape, async ({ files, from, length, sorted }) => {
      const logs = logsOf(files);
      const sources = await Promise.all(logs.map((records, i) => stored(`f${i}`, linesIn(records), files[i].form)));
      const set = await lib.openAll(sources);
      const [since, until] = [START + from * 250, START + (from + length) * 250];
      const expected = linesIn(logs.flat().filter(({ ms }) => ms >= since && ms < until));
      const range = set.during(since, until, { ...UTC, sorted });
      equal(await range.toArray(), expected);
      equal([await range.count(), await range.tail(4).toArray()], [expected.length, expected.slice(-4)]);
    });
    const cut = ["2026-03-01 09:00:00 a\n2026-03-01 10:00:00 b\n  at 1\n", "  at 2\n2026-03-01 11:00:00 c\n"];
    for (const sorted of [false, true]) {
      const set = await lib.openAll([counted("app.log.1", cut[0]), counted("app.log", cut[1])]);
      equal(await set.during("09:30", "10:30", { sorted }).toArray(), ["2026-03-01 10:00:00 b", "  at 1", "  at 2"]);
      equal(await set.during(undefined, "2026-03-01 09:30", { sorted }).count(), 1);
      equal(await set.during("2026-03-01 10:30", undefined, { sorted }).count(), 1);
    }
  },

  async "a clock time and a year are those of the set's last record"({ lib }) {
    const texts = [
      "Dec 30 07:30:00 host a: 1\nDec 31 07:30:00 host a: 2\n",
      "Jan  1 07:30:00 host a: 3\nJan  2 07:30:00 host a: 4\n",
    ];
    const set = await lib.openAll([counted("syslog.1", texts[0]), counted("syslog", texts[1])]);
    const numbers = (lines) => lines.map((line) => Number(line.at(-1))).toArray();
    const options = { year: 2020, ...UTC };
    equal(await numbers(set.during("07:00", undefined, options)), [4]);
    equal(await numbers(set.during("2019-12-31", "2020-01-02", options)), [2, 3]);
    equal(await numbers(set.merged(options)), [1, 2, 3, 4]);
    const { first, last } = await set.times(options);
    equal([first, last], ["2019-12-30T07:30:00.000Z", "2020-01-02T07:30:00.000Z"]);
  },

  async "a merge is a stable sort of whole records"({ lib }) {
    const shape = {
      files: fc.array(log, { maxLength: 5 }),
      chunkSize,
      from: fc.nat(60),
      length: fc.nat(60),
      cut: bound,
    };
    await property(50, shape, async ({ files, chunkSize, from, length, cut }) => {
      const logs = logsOf(files);
      const sources = await Promise.all(logs.map((records, i) => stored(`f${i}`, linesIn(records), files[i].form)));
      const merged = (await lib.openAll(sources, { chunkSize })).merged(UTC);
      const sorted = logs.flat().sort((a, b) => a.ms - b.ms);
      equal(await merged.toArray(), linesIn(sorted), "forward");
      equal(await merged.reverse().toArray(), linesIn(sorted).reverse(), "backward");
      equal(
        [await merged.slice(cut).toArray(), await merged.count()],
        [linesIn(sorted).slice(cut), linesIn(sorted).length],
      );
      const names = sorted.flatMap(({ file, lines }) => lines.map(() => `f${file}`));
      equal(
        await merged
          .entries()
          .map(({ file }) => file)
          .toArray(),
        names,
        "entries",
      );
      const texts = sorted.map(({ lines }) => lines.join("\n"));
      equal(
        [await merged.records().toArray(), await merged.records().tail(3).toArray()],
        [texts, texts.slice(-3)],
        "records",
      );
      const [since, until] = [START + from * 250, START + (from + length) * 250];
      const within = linesIn(sorted.filter(({ ms }) => ms >= since && ms < until));
      equal(
        [await merged.during(since, until).toArray(), await merged.during(since, until).tail(3).toArray()],
        [within, within.slice(-3)],
        "during",
      );
    });
  },

  async "a merge's tail and its time ranges read little, and microseconds count"({ lib }) {
    const line = (file, i) =>
      `${iso(START + i * 10).slice(0, -1)}${String(900 - file * 100)}Z f${file} ${"x".repeat(80)}`;
    const sources = [0, 1, 2].map((file) =>
      counted(`f${file}`, Array.from({ length: 40_000 }, (_, i) => `${line(file, i)}\n`).join("")),
    );
    const merged = (await lib.openAll(sources)).merged();
    equal(await merged.tail(4).toArray(), [line(0, 39_998), line(2, 39_999), line(1, 39_999), line(0, 39_999)]);
    equal(
      await merged.during(START + 200_000, START + 200_010).toArray(),
      [2, 1, 0].map((file) => line(file, 20_000)),
    );
    ok(
      sources.every(({ bytesRead, stat }) => bytesRead < stat().size / 4),
      "under a quarter is read",
    );
  },

  async "a file that is a little out of order keeps its own order in a merge, from either end"({ lib }) {
    const at = (second, name) => `2026-03-01T10:00:0${second}Z ${name}${second}`;
    const texts = [
      ["banner", at(1, "a"), at(5, "a"), at(3, "a"), at(6, "a")],
      [at(2, "b"), at(4, "b"), at(7, "b")],
    ];
    const merged = (await lib.openAll(texts.map((lines, i) => counted(`f${i}`, `${lines.join("\n")}\n`)))).merged();
    const expected = ["banner", "a1", "b2", "b4", "a5", "a3", "a6", "b7"];
    const names = (lines) => lines.map((line) => line.split(" ").at(-1)).toArray();
    equal([await names(merged), await names(merged.reverse())], [expected, expected.toReversed()]);
  },

  async "a merge holds where a series overlaps, is cut inside a record, or has no years"({ lib }) {
    const at = (second, text = "") => `2026-03-01T10:00:0${second}Z ${text}${second}\n`;
    const mergeOf = async (files) => {
      const sourceOf = async ([name, text]) => counted(name, name.endsWith(".gz") ? await gzipped(utf8(text)) : text);
      const merged = (await lib.openAll(await Promise.all(Object.entries(files).map(sourceOf)))).merged(UTC);
      const all = await merged.toArray();
      equal(await merged.reverse().toArray(), all.toReversed(), "from the end");
      return merged;
    };
    const words = (lines) => lines.map((line) => line.split(" ").at(-1)).toArray();
    for (const end of ["", ".gz"]) {
      const late = await mergeOf({
        [`app.log.2${end}`]: at(0),
        [`app.log.1${end}`]: at(1) + at(5) + at(7),
        "app.log": at(3) + at(8),
      });
      equal(await words(late.during("2026-03-01T10:00:04Z")), ["5", "7", "8"]);
      const cut = await mergeOf({
        [`a.log.1${end}`]: `${at(1, "a")}  at x\n`,
        "b.log": at(2, "b"),
        "a.log": `  at y\n${at(3, "a")}`,
      });
      equal(await words(cut), ["a1", "x", "y", "b2", "a3"]);
      equal(
        [await words(cut.during(undefined, "10:00:02")), await words(cut.during("10:00:02"))],
        [
          ["a1", "x", "y"],
          ["b2", "a3"],
        ],
      );
    }
    // By its first lines alone, the archive would seem to begin a day ago rather than a year and a day.
    const syslog = (daysAgo) => {
      const [, day, month] = new Date(Date.now() - daysAgo * 86_400_000).toUTCString().split(" ");
      return `${month} ${day} 10:00:00 host kernel: ${daysAgo}\n`;
    };
    const yearless = await mergeOf({
      "kern.log.1.gz": syslog(367).repeat(40) + syslog(280) + syslog(200),
      "kern.log": syslog(9),
    });
    equal((await words(yearless)).slice(-4), ["367", "280", "200", "9"]);
  },

  async "names show the order of a series, and first stamps that of other files"({ lib }) {
    const ordered = async (files) => {
      const sources = files.map((file) => (typeof file === "string" ? counted(file, "text\n") : counted(...file)));
      return (await lib.openAll([...sources.slice(1).reverse(), sources[0]], { order: "oldest" })).files;
    };
    const series = [
      ["app.log.10.gz", "app.log.9.gz", "app.log.2.gz", "app.log.1", "app.log"],
      ["app.log-20251231.gz", "app.log-20260101", "app.log"],
      ["app-2026-03-01T09-59-59.000.log.gz", "app-2026-03-01T10-00-00.000.log", "app.log"],
      ["app.log.00009", "app.log.00010", "app.log"],
      ["2025/12/31/app.log", "2026/01/01/app.log", "2026/01/02/app.log"],
      ["part2.csv", "part10.csv", "part11.csv"],
      ["10.0.0.2", "10.0.0.9", "10.0.0.10"],
      ["data.2024", "data.2025", "data.2026"],
      ["a.log.2", "a.log.1", "a.log", "b.log.1", "b.log"],
    ];
    for (const names of series) equal(await ordered(names), names);
    for (const names of [
      ["app.2.log", "app.1.log", "app.log"],
      ["app.1.log", "app.2.log", "app.log"],
      ["march", "april", "may"],
    ])
      equal(await ordered(names.map((name, i) => [name, `2026-0${i + 3}-01 10:00:00 x\n`])), names);
  },

  async "a set's faults name their file, after the lines before it"({ lib }) {
    const { openAll } = lib;
    const cutOff = (await gzipped(utf8("c\n".repeat(5)))).subarray(0, 12);
    const broken = { name: "broken", stat: () => ({ size: 5 }), read: () => Promise.reject(new Error("bad sector")) };
    for (const [bad, code] of [
      [counted("cut.gz", cutOff), "ENCODING"],
      [broken, "IO"],
    ]) {
      const set = await openAll([counted("good", "a\nb"), bad, counted("later", "d\n")]);
      for (const view of [set, set.head(100), set.search(/./)]) {
        const seen = [];
        await fails(() => view.forEach((line) => seen.push(line)), code, new RegExp(`^${bad.name}: `));
        equal(seen.slice(0, 2), ["a", "b"]);
      }
      equal(await set.head(2).toArray(), ["a", "b"]);
    }
    const mixed = await openAll([counted("log", "2026-03-01 10:00:00 x\n"), counted("README", "no time here\n")]);
    for (const view of [mixed.merged(), mixed.merged().tail(1)])
      await fails(() => view.toArray(), "UNSUPPORTED", /^README: .*format option.*leave it out/);
    await fails(() => openAll([], { order: "newest" }), RangeError, /order/);
    await fails(() => openAll(5), TypeError, /array/);
    await mixed.close();
    await fails(() => mixed.count(), "CLOSED");
  },

  async "a set with a stream in it serves one read, from either end"({ lib }) {
    const open = () => lib.openAll([utf8("a\nb"), new Blob(["c\nd\n"]).stream(), utf8("e\n")]);
    equal(await (await open()).slice(1, 4).toArray(), ["b", "c", "d"]);
    const set = await open();
    equal(
      [set.files, await set.tail(2).toArray()],
      [
        ["input 1", "input 2", "input 3"],
        ["d", "e"],
      ],
    );
    await fails(() => set.toArray(), "NOT_SEEKABLE");
  },

  async "records are whole, from either end and across any chunks"({ openBytes, slowAdapter }) {
    await property(
      slowAdapter ? 8 : 40,
      { file: log, chunkSize, keepEnds: fc.boolean() },
      async ({ file, chunkSize, keepEnds }) => {
        const [records] = logsOf([file]);
        const { eol } = file.form;
        const text = linesIn(records).map((line) => line + eol);
        const opened = await openBytes(utf8(text.join("")), { chunkSize, keepEnds });
        const expected = records.map(({ lines }) => (keepEnds ? lines.join(eol) + eol : lines.join("\n")));
        for (const view of [opened.records(), opened.records({ start: /^\S/g })]) {
          equal([await view.toArray(), await view.reverse().toArray()], [expected, expected.toReversed()]);
          equal(
            await view.search(/x$/).tail(2).toArray(),
            expected.filter((_, i) => records[i].lines.length > 2).slice(-2),
          );
          const entries = await view.entries({ bytes: true }).toArray();
          const firsts = records.map((_, i) => linesIn(records.slice(0, i)).length);
          equal(
            entries.map(({ index, offset }) => [index, offset]),
            firsts.map((n) => [n, text.slice(0, n).join("").length]),
          );
          equal(entries.map(({ bytes }) => new TextDecoder().decode(bytes)).join(""), text.join(""));
        }
        await opened.close();
      },
    );
  },

  async "a row of CSV is one record, and a stray quote is text"({ lib }) {
    const rows = ["name,note", 'a,"one\ntwo ""2""\n"', 'b,5" pipe', '"c\n\nd", "e\nf"', 'f,x;"y', "", 'g,""'];
    const open = (text, options) => lib.open(utf8(text), options);
    for (const chunkSize of [4, undefined]) {
      const records = (await open(rows.join("\n"), { chunkSize })).records({ quote: '"' });
      equal([await records.toArray(), await records.tail(3).toArray()], [rows, rows.slice(-3)]);
    }
    const warnings = [];
    const unclosed = await open('a\n"b\nc\n', { onWarning: ({ message }) => warnings.push(message) });
    equal(await unclosed.records({ quote: '"' }).toArray(), ["a", '"b\nc']);
    ok(/never closed/.test(warnings[0]), "it warns");
  },

  async "a record has a size limit, and bad options are refused"({ lib }) {
    for (const chunkSize of [16, undefined]) {
      const file = await lib.open(utf8(`a\nb\n${" more\n".repeat(50)}c\n`), { chunkSize, name: "f" });
      const seen = [];
      const view = file.records({ start: /^\S/, maxLength: 100 });
      await fails(() => view.forEach((record) => seen.push(record)), "LINE_TOO_LONG", /^f: the record at line 2 .*100/);
      equal(seen, ["a"]);
      await fails(() => file.records().toArray(), "UNSUPPORTED", /no line has a time stamp.*start option/);
      await fails(() => file.records({ start: "a" }), TypeError, /RegExp/);
      await fails(() => file.records({ quote: "" }), TypeError, /one character/);
    }
  },

  async "shares of a file part it without a gap, from a file or a stream"({ lib }) {
    const numbers = (count) => Array.from({ length: count }, (_, i) => String(i + 1));
    const select = async (count, spec) => {
      const bytes = utf8(numbers(count).join("\n"));
      const [whole, streamed] = await Promise.all(
        [bytes, [bytes]].map(async (input) => (await lib.open(input)).select(spec).toArray()),
      );
      equal(streamed, whole, spec);
      return whole;
    };
    for (const count of [0, 1, 7, 100]) equal(await select(count, "..10%,10%..57.5%,57.5%.."), numbers(count));
    equal(await select(100, "50%,0%,100%,7%,98%..,50%:2,10..11%"), [
      "50",
      "1",
      "100",
      "7",
      "99",
      "100",
      "51",
      "52",
      "10",
      "11",
    ]);
    await fails(() => lib.parseRanges("101%"), "BAD_RANGE", /at most 100%/);
    await fails(() => lib.parseRanges("60%..50%"), "BAD_RANGE", /before the start/);
    await fails(() => new lib.LineSelectStream("50%"), RangeError, /number of lines/);
  },
};
