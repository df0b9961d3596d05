// The range language, search, and ranges of text and time.
import { collect, equal, fails, fc, ok, property } from "./check.js";
import {
  chunkSize,
  chunksOf,
  countingSource,
  encode,
  fileOf,
  join,
  splitOracle,
  streamOf,
  textOf,
  utf8,
} from "./inputs.js";

const lineNumber = fc.integer({ min: -9, max: 9 }).filter((n) => n !== 0);
const bound = fc.oneof(lineNumber, lineNumber, fc.constantFrom(/a/, /b$/, /z/), fc.constant(undefined));
const item = fc
  .record({ start: bound, end: fc.oneof(bound, fc.record({ more: fc.nat(4) })) })
  .filter(({ start, end }) => !(typeof end === "number" && start * end > 0 && end < start));

function selectOracle(lines, { start, end }, exclusive) {
  const place = (n) => (n < 0 ? lines.length + n : n - 1);
  const first = start instanceof RegExp ? lines.findIndex((line) => start.test(line)) : place(start ?? 1);
  if (start instanceof RegExp && first < 0) return [];
  let last = typeof end === "number" ? place(end) : first + (end?.more ?? Infinity);
  if (end instanceof RegExp) last = lines.findIndex((line, i) => (start === undefined || i > first) && end.test(line));
  if (end instanceof RegExp && last < 0) last = Infinity;
  return [...lines.keys()].filter(
    (i) => i >= first && i <= last && !(exclusive && (i === last || (i === first && start !== undefined))),
  );
}

const inputs = (bytes, chunkSize) => [() => bytes, () => streamOf(chunksOf(bytes, chunkSize))];
const indexes = (view) =>
  view
    .entries()
    .map((entry) => entry.index)
    .toArray();

/** How each kind of log writes a time that is given in UTC. */
const STAMPS = {
  iso: (iso) => `${iso} INFO go`,
  "iso with a space and a comma": (iso) => `${iso.replace("T", " ").replace(".", ",").replace("Z", "+00:00")} go`,
  "iso in another zone": (iso) =>
    `[INFO] [${new Date(Date.parse(iso) + 19_800_000).toISOString().slice(0, 19)}+05:30] go`,
  "apache access": (iso) =>
    `10.0.0.1 - frank [${iso.slice(8, 10)}/Mar/2024:${iso.slice(11, 19)} +0000] "GET /2020-01-01T00:00:00Z"`,
  "epoch seconds": (iso) => `${Date.parse(iso) / 1000}.000 go`,
  "epoch milliseconds": (iso) => `${Date.parse(iso)} go`,
  "epoch after a level": (iso) => `INFO ${Date.parse(iso)} go`,
  "json text": (iso) => JSON.stringify({ job: { time: "2001-01-01T00:00:00Z" }, "@timestamp": iso }),
  "json number": (iso) => JSON.stringify({ msg: "due 2001-01-01 00:00:00", time: Date.parse(iso) }),
};
const ZONELESS_STAMPS = {
  iso: (iso) => `${iso.slice(0, 19).replace("T", " ")} -12 degrees`,
  nginx: (iso) => `${iso.slice(0, 19).replace("T", " ").replaceAll("-", "/")} [error] go`,
  syslog: (iso) => `Mar  ${iso[9]} ${iso.slice(11, 19)} host cron[2024]: go`,
  "apache error": (iso) => `[Tue Mar ${iso.slice(8, 10)} ${iso.slice(11, 19)}.123456 2024] [core:error] go`,
};
const hour = (n) => new Date(Date.UTC(2024, 2, 5, n)).toISOString();

export const selecting = {
  async "ANSI_ESCAPE matches what a search can ignore"({ lib }) {
    const line = "\x1b[1;31mer\x1b]8;;https://example.com\x07r\x1b(Bor\x1b[m";
    equal(line.split(lib.ANSI_ESCAPE), ["", "er", "r", "or", ""]);
    const file = await lib.open(new Blob([line]));
    equal(await file.search(/^error$/, { ansi: "ignore" }).count(), 1);
  },

  async "a page is the caller's to change, even when its lines are selected twice"({ lib }) {
    const file = await lib.open([utf8("a\nb\n")]);
    const taken = [];
    for await (const page of file.select("1..,1..").pages(2)) taken.push(page.splice(0).join(""));
    equal(taken, ["ab", "ab"]);
  },

  async "a search that ignores case finds every case of each letter, and nothing else"({ lib }) {
    const lines = ["an ERROR", "Error@", "error`", "tas\u212a-li\u017ft", "TASK-LIST", "ÉCHEC", "none"];
    for (const encoding of ["utf-8", "utf-16le"]) {
      const bytes = await new Response(streamOf(lines).pipeThrough(new lib.LineJoinStream({ encoding }))).arrayBuffer();
      const file = await lib.open(bytes, { encoding });
      for (const text of ["eRRor", "error@", "task-list", "échec"]) {
        const expected = lines.filter((line) => new RegExp(text, "iu").test(line));
        equal(await file.search(text, { ignoreCase: true }).toArray(), expected, text);
      }
      equal(await file.search(/^err.r/i).toArray(), ["Error@", "error`"]);
    }
  },

  "select agrees with a plain reading of the range language": ({ lib }) =>
    property(
      400,
      {
        lines: fc.array(fc.constantFrom("a", "b", "ab", "ba", "c", ""), { maxLength: 12 }),
        items: fc.array(item, { minLength: 1, maxLength: 3 }),
        invert: fc.boolean(),
        exclusive: fc.boolean(),
        keepEnds: fc.boolean(),
        chunkSize,
      },
      async ({ lines, items, chunkSize, keepEnds, ...options }) => {
        const spec = items
          .map(({ start, end }) => `${start ?? ""}..${end?.more === undefined ? (end ?? "") : `+${end.more}`}`)
          .join(",");
        const chosen = items.flatMap((item) => selectOracle(lines, item, options.exclusive));
        const expected = options.invert ? [...lines.keys()].filter((i) => !chosen.includes(i)) : chosen;
        for (const input of inputs(fileOf(lines), chunkSize)) {
          const view = async () =>
            (await lib.open(input(), { chunkSize, keepEnds, encoding: "utf-8" })).select(spec, options);
          equal(await indexes(await view()), expected, spec);
          equal(await indexes((await view()).reverse()), expected.toReversed(), `${spec} backward`);
          equal(await (await view()).count(), expected.length, `${spec} count`);
        }
        equal(
          await collect(streamOf(lines).pipeThrough(new lib.LineSelectStream(spec, options))),
          expected.map((i) => lines[i]),
          `${spec} stream`,
        );
      },
    ),

  async "each form of range means what the manual says"({ lib }) {
    const file = await lib.open(utf8("1\n2\nBEGIN\n4\nend\n6\n7\n8\n"));
    const table = {
      5: "end",
      "-1": "8",
      "1-2": "1 2",
      "7..": "7 8",
      "..2": "1 2",
      "-2..": "7 8",
      "6..-2": "6 7",
      "6..+1": "6 7",
      "6:2": "6 7",
      "8, 1": "8 1",
      "/BEGIN/../END/i": "BEGIN 4 end",
      "/end/../END/": "end 6 7 8",
      "/[/,B]/..+1": "BEGIN 4",
      "/^\\d/": "1",
      99: "",
    };
    for (const [spec, expected] of Object.entries(table))
      equal((await file.select(spec).toArray()).join(" "), expected, spec);
    const faults = {
      "": 0,
      "1..x": 3,
      0: 0,
      "5,,6": 2,
      "20..10": 4,
      "/a": 0,
      "1,/(/": 2,
      "/a/g": 3,
      "3:0": 2,
      "1..+": 4,
      "1 2": 2,
      "99999999999999999999": 0,
    };
    for (const [spec, offset] of Object.entries(faults))
      equal((await fails(() => file.select(spec), "BAD_RANGE", /\^$/)).offset, offset, spec);
  },

  "any string gives a selection or BAD_RANGE": async ({ lib }) => {
    const file = await lib.open(utf8("a\nb\nc\n"));
    await property(
      1500,
      { spec: fc.oneof(textOf([..."0129-+.,:/\\[]()i a", "..", "\n"], 7), fc.string({ unit: "binary" })) },
      async ({ spec }) => {
        const outcome = await (async () => file.select(spec).toArray())().catch((error) => error);
        ok(Array.isArray(outcome) || (outcome.code === "BAD_RANGE" && outcome.offset <= spec.length), String(outcome));
      },
    );
  },

  async "numeric ranges seek, and stop reading when done"({ lib }) {
    const source = countingSource(fileOf(Array.from({ length: 500_000 }, (_, i) => i + 1)));
    equal(await (await lib.open(source)).select("-2..,3:2,10../12/").toArray(), [
      "499999",
      "500000",
      "3",
      "4",
      "10",
      "11",
      "12",
    ]);
    ok(source.bytes < 250_000, `read ${source.bytes} bytes`);
  },

  "search agrees with testing each line, with context, inverted, counted and backward": ({ lib }) =>
    property(
      400,
      {
        text: textOf(["abc", "ab", "c", "A", "é", "日", ".", "\n", "\n", "\r\n"]),
        pattern: fc.constantFrom(
          "abc",
          "a",
          "é",
          "日a",
          "cé",
          ".",
          "",
          "c\n",
          "c\r",
          /abc/g,
          /^ab/,
          /c$/,
          /^$/,
          /abc?a/,
          /abc\./,
          /c\s*a/,
          /c(?!.)/,
          /(?<!\n)a/,
          /日|é/,
        ),
        encoding: fc.constantFrom("utf-8", "utf-8", "utf-16be"),
        newline: fc.constantFrom("auto", "auto", "any"),
        keepEnds: fc.boolean(),
        chunkSize,
        options: fc
          .record(
            {
              invert: fc.boolean(),
              ignoreCase: fc.boolean(),
              before: fc.nat(3),
              after: fc.nat(3),
              maxCount: fc.nat(3),
            },
            { requiredKeys: [] },
          )
          .chain((all) => fc.constantFrom(all, {})),
      },
      async ({ text, pattern, options, ...format }) => {
        const lines = splitOracle(text).map((line) => line.text);
        const fold = (value) => (options.ignoreCase ? value.toLowerCase() : value);
        const hits = lines.map(
          (line) =>
            (typeof pattern === "string"
              ? fold(line).includes(fold(pattern))
              : new RegExp(pattern.source).test(fold(line))) !== !!options.invert,
        );
        const { before = 0, after = 0, maxCount } = options;
        const matches = [...lines.keys()].filter((i) => hits[i]).slice(0, maxCount);
        const bytes = encode(text, format.encoding);
        const expected = (await (await lib.open(bytes, format)).entries().toArray())
          .filter(({ index }) => matches.some((match) => index >= match - before && index <= match + after))
          .map((entry) => (before + after > 0 ? { ...entry, isContext: !matches.includes(entry.index) } : entry));
        for (const input of inputs(bytes, format.chunkSize)) {
          const view = async () => (await lib.open(input(), format)).search(pattern, options).entries();
          equal(await (await view()).toArray(), expected);
          equal(await (await view()).reverse().toArray(), expected.toReversed(), "backward");
          equal(await (await view()).count(), expected.length, "counted");
        }
      },
    ),

  async "search counts its matches across a set, and tells context in each file"({ lib }) {
    const set = await lib.openAll([utf8("x1\na\nb\n"), utf8("c\nx2\nx3\nx4\n")]);
    equal(await set.search("x", { maxCount: 2 }).toArray(), ["x1", "x2"]);
    const found = await set.search("x", { maxCount: 2, before: 1, after: 1 }).entries().toArray();
    equal(found.map(({ value, isContext }) => (isContext ? "-" : ":") + value).join(" "), ":x1 -a -c :x2 -x3");
    await fails(() => set.search("x", { maxCount: -1 }), RangeError, /maxCount/);
  },

  async "a search's RegExp shows where in a line the matches are"({ lib }) {
    const options = { ignoreCase: true, word: true };
    const found = await (await lib.open(utf8("a.bc\nÉa.b A.B\n"))).search("a.b", options).toArray();
    equal(found, ["Éa.b A.B"]);
    equal(found[0].search(lib.searchPattern("a.b", options)), 5);
  },

  async "an empty time range tells where the log begins and ends"({ lib }) {
    const stamps = ["2026-03-01T10:00:00.000Z", "2026-03-01T11:00:00.000Z"];
    const file = await lib.open(utf8(stamps.map((stamp) => `${stamp} up\n`).join("")));
    const told = [];
    const onEmpty = (...times) => told.push(times.map((time) => time.toISOString()));
    const countSince = (since) => file.during(since, undefined, { onEmpty }).count();
    equal([await countSince(stamps[1]), await countSince("2027-01-01"), told], [1, 0, [stamps]]);
  },

  async "search by word, in any script"({ lib }) {
    const file = await lib.open(utf8("un café noir\ncafés\n_café\ncafé\nid-id2\nжid\n"));
    for (const pattern of ["café", /café/, /CAFÉ/iu])
      equal(await indexes(file.search(pattern, { word: true })), [0, 3]);
    equal(await indexes(file.search(/i|id/, { word: true })), [4]);
  },

  async "search can ignore escape sequences, and gives the lines as they are"({ lib }) {
    const lines = ["\x1b[31merror\x1b[0m: cannot", "error: cannot", "er\x1b]8;;http://x\x1b\\ror: cannot", "31"];
    const file = await lib.open(utf8(lines.join("\n")));
    equal(await file.search("error: cannot", { ansi: "ignore" }).toArray(), lines.slice(0, 3));
    equal([await indexes(file.search("31", { ansi: "ignore" })), await indexes(file.search("31"))], [[3], [0, 3]]);
  },

  async "search sees no terminator, after map too"({ lib }) {
    const file = await lib.open(utf8("ab\r\nba\r\n"), { keepEnds: true });
    equal(
      await file
        .map((line) => line.toUpperCase())
        .search(/B$/)
        .toArray(),
      ["AB\r\n"],
    );
  },

  async "search finds text that the fallback decoded, and decodes only lines that match"({ lib }) {
    const warnings = [];
    const file = await lib.open(join([utf8("café\ncaf"), [0xe9], utf8("\nother\n")]), {
      onWarning: (warning) => warnings.push(warning),
    });
    equal([await file.search("other").toArray(), warnings.length], [["other"], 0]);
    equal(
      [await indexes(file.search("café")), await indexes(file.search("é"))],
      [
        [0, 1],
        [0, 1],
      ],
    );
  },

  "between agrees with comparing each line, scanned or bisected": ({ lib }) =>
    property(
      200,
      {
        lines: fc.array(textOf([..."abc"], 4), { maxLength: 60, size: "max" }),
        from: fc.option(textOf([..."abc"], 2), { nil: undefined }),
        to: fc.option(textOf([..."abc"], 2), { nil: undefined }),
        sorted: fc.boolean(),
        chunkSize,
      },
      async ({ lines: any, from, to, sorted, chunkSize }) => {
        const lines = sorted ? any.toSorted() : any;
        const expected = [...lines.keys()].filter(
          (i) => lines[i] >= (from ?? "") && lines[i].slice(0, to?.length ?? 0) <= (to ?? ""),
        );
        for (const input of inputs(fileOf(lines.map((line) => `#${line}`)), chunkSize)) {
          const view = async () =>
            (await lib.open(input(), { chunkSize, onWarning: ({ message }) => ok(false, message) })).between(from, to, {
              sorted,
              key: (line) => line.slice(1),
            });
          equal(await indexes(await view()), expected);
          equal(await indexes((await view()).reverse()), expected.toReversed());
        }
      },
    ),

  async "during knows the common stamps, and keeps stack traces with their record"({ lib }) {
    const trace = ["Error: token expired at 2030-01-01T00:00:00Z", "    at run (2030-01-01 00:00:00)"];
    for (const [stamps, zone] of [
      [STAMPS, "Z"],
      [ZONELESS_STAMPS, ""],
    ]) {
      for (const [name, stamp] of Object.entries(stamps)) {
        const own = /zone|access|level/.test(name) ? trace.slice(1) : trace;
        const records = [1, 2, 3, 4, 5].map((n) => [stamp(hour(n)), ...own]);
        for (const sorted of [false, true]) {
          const file = await lib.open(fileOf(["preamble", ...records.flat()]), { chunkSize: 16 });
          const during = (since, until) =>
            file
              .during(since && `2024-03-05 0${since}:00${zone}`, until && `2024-03-05T0${until}:00:00${zone}`, {
                sorted,
                year: 2024,
              })
              .toArray();
          equal(await during(2, 4), records.slice(1, 3).flat(), name);
          equal(await during(undefined, 2), ["preamble", ...records[0]], name);
          equal(await during(5), records[4], name);
        }
      }
    }
  },

  async "bounds may be Dates, bare dates or times ago, and a function covers other stamps"({ lib }) {
    const ago = (minutes) => new Date(Date.now() - minutes * 60_000);
    const recent = await lib.open(fileOf([200, 30, 10].map((minutes) => `${ago(minutes).toISOString()} ${minutes}`)));
    equal([await indexes(recent.during("15m")), await indexes(recent.during("1h30m ago", ago(20)))], [[2], [1]]);
    const days = await lib.open(utf8("2024-03-06 00:00:00 c\n2024-03-04 23:59:59 a\n2024-03-05 00:00:00 b\n"));
    equal(await indexes(days.during("2024-03-05", "2024-03-06")), [2]);
    const newYear = await lib.open(
      utf8("Dec 30 10:00:00 a\nDec 31 23:00:00 b\nJan  1 01:00:00 c\nJan  2 01:00:00 d\n"),
      { onWarning() {} },
    );
    equal(await indexes(newYear.during("2022-12-31", "2023-01-02")), [1, 2]);
    const european = await lib.open(utf8("01/02/2024 10:00 a\n more\n01/03/2024 10:00 b\n"));
    const timestamp = (line) =>
      /^\d/.test(line) ? line.replace(/(..)\/(..)\/(....) (.{5}).*/, "$3-$2-$1 $4") : undefined;
    equal(await indexes(european.during("2024-02-01", "2024-02-02", { timestamp })), [0, 1]);
    for (const sorted of [false, true]) {
      await fails(
        () => european.during("2024-02-01", undefined, { sorted }).toArray(),
        "UNSUPPORTED",
        /01\/02\/2024 could be day or month first/,
      );
      await fails(
        async () => (await lib.open(utf8("a\nb\n"))).during("1d", undefined, { sorted }).count(),
        "UNSUPPORTED",
        /no line has a time stamp/,
      );
    }
    for (const bound of ["soon", "01/02/2024", "2024-02-30", "5 parsecs"])
      await fails(() => days.during(bound), "BAD_RANGE");
  },

  async "twelve-hour clocks and bare dates are read, and a number among real stamps is no time"({ lib }) {
    const during = async (text, ...bounds) => indexes((await lib.open(utf8(text))).during(...bounds));
    const clocks = "Mar 05, 2024 12:30:00 AM a\nMar 05, 2024 10:00:00 AM b\nMar 05, 2024 1:00:00 PM c\n";
    equal(await during(clocks, "2024-03-05 11:00"), [2]);
    equal(await during("   2024-03-04 10:00:00 a\n   2024-03-05 10:00:00 b\n", "2024-03-05"), [1]);
    equal(await during("a;2024/03/04\nb;2024/03/05\n", "2024-03-05"), [1]);
    equal(await during("day,sales\n2024-03-04,5\n2024-03-05,7\n", "2024-03-05"), [2]);
    equal(await during("2024-03-05 10:00:00 freed\n1073741824 bytes\n", "2024-03-05"), [0, 1]);
  },

  async "a sorted time range takes few reads, and disorder gets a warning"({ lib }) {
    const lines = Array.from({ length: 150_000 }, (_, i) => `${new Date(1.7e12 + i * 1000).toISOString()} event ${i}`);
    const source = countingSource(fileOf(lines));
    const range = [new Date(1.7e12 + 123_456_000), new Date(1.7e12 + 123_459_000), { sorted: true }];
    equal(await (await lib.open(source)).during(...range).toArray(), lines.slice(123_456, 123_459));
    ok(source.reads <= 14, `${source.reads} reads`);
    const warnings = [];
    await (await lib.open(fileOf(lines.toReversed()), { onWarning: ({ message }) => warnings.push(message) }))
      .during(...range)
      .count();
    ok(warnings.length === 1 && /not in order/.test(warnings[0]), warnings.join());
  },
};
