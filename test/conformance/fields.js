// Fields: conditions, picking, counting, and the rows of CSV.
import { collect, equal, fails, fc, ok, property } from "./check.js";
import { chunkSize, countingSource, encode, fileOf, gzip, streamOf, utf8 } from "./inputs.js";

const START = Date.UTC(2026, 2, 1, 10);
const iso = (seconds) => new Date(START + seconds * 1000).toISOString();
const show = (value) => JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));

async function withWarnings(lib, input, options) {
  const warnings = [];
  return [await lib.open(input, { ...options, onWarning: ({ message }) => warnings.push(message) }), warnings];
}

/** Enough lines to be read in their bytes, rather than as text. */
const requests = Array.from({ length: 2400 }, (_, i) => ({
  time: iso(i),
  level: i % 50 === 7 ? "error" : "info",
  status: [200, 200, 404, 503][(i * 7) % 4],
  path: i === 1234 ? "/rare" : `/api/é${i % 3}`,
  note: i % 400 === 9 ? 'two\nlines, "quoted"' : "plain",
}));

const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const csvOf = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.map((cell) => quoted(String(cell))).join());
const WRITERS = {
  json: (rows) => rows.map((row) => JSON.stringify(row)),
  logfmt: (rows) =>
    rows.map((row) =>
      Object.entries(row)
        .map(([key, value]) => `${key}=${key === "note" ? JSON.stringify(value) : value}`)
        .join(" "),
    ),
  csv: csvOf,
};

export const fields = {
  async "where, fields and the counts give the same for each layout, in a file, an archive and a stream"({ lib }) {
    for (const [layout, write] of Object.entries(WRITERS)) {
      const lines = write(requests);
      const rows = lines.slice(-requests.length);
      const bytes = fileOf(lines);
      const zipped = await gzip(bytes);
      const failed = (row) => row.status >= 500;
      for (const input of [() => bytes, () => zipped, () => streamOf([bytes])]) {
        const file = async () => await lib.open(input(), { onWarning: ({ message }) => ok(false, message) });
        equal((await (await file()).layout()).layout, layout);
        const expected = rows.filter((_, i) => failed(requests[i]));
        equal(await (await file()).where("status>=500").toArray(), expected, layout);
        equal(
          await (await file()).where("status>=500").where("note~lines or level>=warn").count(),
          requests.filter((row) => failed(row) && (row.note !== "plain" || row.level === "error")).length,
          layout,
        );
        equal(
          await (await file()).where("note!=plain").tail(4).toArray(),
          rows.filter((_, i) => i % 400 === 9).slice(-4),
          layout,
        );
        equal(await (await file()).where("path=/rare").fields(["time"]).toArray(), [{ time: iso(1234) }], layout);
        equal(await (await file()).fields(["note"]).at(409), { note: requests[409].note }, layout);
        equal(
          await (await file()).countBy("path"),
          [
            { value: "/api/é0", count: 800 },
            { value: "/api/é2", count: 800 },
            { value: "/api/é1", count: 799 },
            { value: "/rare", count: 1 },
          ],
          layout,
        );
        equal(
          await (await file()).where("note!=plain").countByTime("10m"),
          [2, 1, 2, 1].map((count, i) => ({ time: iso(i * 600), count })),
          layout,
        );
      }
    }
  },

  async "a condition means what the manual says"({ lib }) {
    const line =
      '{"s":500,"t":"500","z":"0123","big":12345678901234567891,"e":5e2,"u":"\\u0065rror","a.b":1,"a":{"b":2,"c":[{"d":3},{"d":4}]},"tags":["x","y z"],"ok":true,"no":null,"__proto__":7,"lvl":40}';
    const [file] = await withWarnings(lib, utf8(line));
    const holding = [
      "s=500",
      "s=5e2",
      "t=500",
      't="500"',
      "e=500",
      "e>499.5",
      "z=0123",
      "z!=123",
      "big=12345678901234567891",
      "big>12345678901234567890",
      "u=error",
      "a.b=1",
      "a.c.d=4",
      "a.c.d!=4",
      'tags="y z"',
      "tags in (w, x)",
      "ok=true",
      "no=null",
      "not no",
      "ok",
      "__proto__=7",
      "level=warn",
      "level>info",
      "not none=1",
      "u~^e(r+|x)or$",
      "u!~x",
      "(s=1 or s=500) and not (t<500)",
      "s=1 AND s=2 OR s==500",
      "u>=e",
    ];
    const failing = [
      "z=123",
      "big=12345678901234567890",
      "a.b=2",
      "none!=1",
      "none!~x",
      "no",
      "level>=error",
      "level=40x",
      "constructor",
      "a.toString",
      "u>5",
      "s=1 or s=500 and t=1",
    ];
    for (const condition of [...holding, ...failing])
      equal(await file.where(condition).count(), Number(holding.includes(condition)), condition);
    equal(
      show(await file.fields(["big", "a.c.d", "no", "none", "level"]).at(0)),
      '{"big":"12345678901234567891n","a.c.d":[3,4],"no":null,"level":"warn"}',
    );
    ok(Object.hasOwn(await file.fields().at(0), "__proto__"), "__proto__ is a key");
  },

  async "a wrong condition throws at the call, with its place"({ lib }) {
    const file = await lib.open(utf8(""));
    const places = {
      "": 0,
      "a=": 2,
      "a=1 b=2": 4,
      "(a=1": 4,
      "a=1 && b=2": 4,
      "a=~x": 2,
      "a='x y'": 2,
      "a~[": 2,
      'a="\\d"': 2,
      "a in (1,)": 8,
      "a=1 and": 7,
      [`${"(".repeat(99)}a`]: 65,
    };
    for (const [condition, offset] of Object.entries(places)) {
      let error;
      try {
        file.where(condition);
      } catch (thrown) {
        error = thrown;
      }
      equal([error?.code, error?.offset], ["BAD_RANGE", offset], condition);
    }
    await fails(() => file.fields("a"), TypeError, /array of strings/);
    await fails(() => file.where("a", { layout: /x/ }), TypeError, /named groups/);
    await fails(() => file.countByTime("soon"), "BAD_RANGE", /no step of time/);
  },

  async "a plan finds a value however it is spelled"({ lib }) {
    const lines = WRITERS.json(requests);
    lines[2000] = '{"path":"/r\\u0061re"}';
    lines[2001] = '{"p\\u0061th":"\\/rare"}';
    lines[2002] = '{"status":5.99e2, "path" : "/rarer"} ';
    const file = await lib.open(fileOf(lines));
    const indexes = async (condition) => (await file.where(condition).entries().toArray()).map(({ index }) => index);
    equal(
      [await indexes("path=/rare"), await indexes("path~rare$"), await indexes("status=599")],
      [[1234, 2000, 2001], [1234, 2000, 2001], [2002]],
    );
  },

  async "the severity is found however it is written"({ lib }) {
    const severe = [
      '{"level":50}',
      '{"severity":"CRITICAL"}',
      '{"lvl":"E"}',
      '{"log":{"level":"warning"}}',
      '{"PRIORITY":"3"}',
      "2026/03/01 10:00:00 [error] 7#7: failed",
      "10:00:00 WARNING disk",
      "E0301 10:00:00.1 7 a.go:1] no",
      "<11>Mar  1 10:00:00 web app: no",
      "03-01 10:00:00.1 7 7 W Tag: hm",
    ];
    const mild = [
      '{"level":30,"msg":"ERROR"}',
      '{"msg":"ERROR"}',
      "10:00:00 INFO no ERROR here",
      "  at com.ERROR.Handler",
      "an error was seen",
    ];
    for (const line of [...severe, ...mild])
      equal(
        await (await withWarnings(lib, utf8(line)))[0].where("level>=warn").count(),
        Number(severe.includes(line)),
        line,
      );
  },

  async "lines that do not fit, and names that no line has, each draw one warning"({ lib }) {
    const lines = WRITERS.json(requests);
    lines.splice(2000, 0, "panic: at the disco", "", '{"status":500,"cut":"of');
    const [file, warnings] = await withWarnings(lib, fileOf(lines), { name: "app.log" });
    equal(
      [
        await file.where("status=500").count(),
        await file.where("not status").count(),
        await file.where("stauts=500").count(),
      ],
      [0, 3, 0],
    );
    equal(warnings.length, 2, warnings.join());
    equal(
      warnings[0],
      'app.log: 2 lines have no fields, as they are not in the json layout. The first is line 2001: "panic: at the disco"',
    );
    ok(/no line has a field called "stauts"; the nearest are status,/.test(warnings[1]), warnings[1]);
    const deep = await lib.open(utf8(`{"a":${"[".repeat(5000)}${"]".repeat(5000)},"b":1}`));
    equal(await deep.where("b=1").count(), 1);
    await fails(() => deep.fields().toArray(), "UNSUPPORTED", /nested more than 200 deep/);
  },

  async "each file of a set and of a merge has its own layout"({ lib }) {
    const access = (i, status) =>
      `10.0.0.1 - - [01/Mar/2026:10:00:0${i} +0000] "GET /pay HTTP/1.1" ${status} 9 "-" "curl"`;
    const texts = {
      "api.log": [
        `{"time":"${iso(1)}","status":502,"path":"/pay"}`,
        `{"time":"${iso(130)}","status":500,"path":"/cart"}`,
      ],
      "web.log": [access(0, 200), access(2, 502)],
      "jobs.csv": ["time;status;path", `${iso(3)};503;"/a`, 'b"'],
    };
    const set = await lib.openAll(Object.entries(texts).map(([name, lines]) => new File([fileOf(lines)], name)));
    const paths = async (lines) =>
      (await lines.where("status>=500").fields(["path"]).toArray()).map(({ path }) => path);
    equal(
      [await paths(set), await paths(set.merged())],
      [
        ["/pay", "/cart", "/pay", "/a\nb"],
        ["/pay", "/pay", "/a\nb", "/cart"],
      ],
    );
    equal(await set.where("status>=500").during(iso(2), iso(60)).countBy("status"), [
      { value: "502", count: 1 },
      { value: "503", count: 1 },
    ]);
    equal(await set.merged().where("status>=500").tail(2).fields(["status"]).toArray(), [
      { status: "503" },
      { status: 500 },
    ]);
    equal(
      (await set.countByTime("1m")).map(({ count }) => count),
      [4, 0, 1],
    );
    equal(await set.where("status=502").countByTime("1m", { by: "path" }), [{ time: iso(0), value: "/pay", count: 2 }]);
  },

  async "an entry has the time of its record, however it was reached"({ lib }) {
    const bytes = fileOf([`${iso(0)} a`, `${iso(5)} b`, "  at x", "  at y", `${iso(9)} c`]);
    const file = await lib.open(bytes);
    const times = async (lines) =>
      (await lines.entries({ time: true }).toArray()).map(({ time }) => (time - START) / 1000);
    equal(
      [
        await times(file),
        await times(file.reverse()),
        await times(file.search("y")),
        await times(file.map((line) => line.length).tail(2)),
      ],
      [[0, 5, 5, 5, 9], [9, 5, 5, 5, 0], [5], [5, 9]],
    );
    equal(await times(await lib.open(streamOf([bytes]))), [0, 5, 5, 5, 9]);
  },

  async "CSV gives the clean file's rows however it was saved"({ lib }) {
    const expected = [
      { id: "1", name: "Ann; B, é", note: "two\nlines" },
      { id: "2", name: 'say "a,b"', note: "" },
    ];
    const clean = 'id,name,note\n1,"Ann; B, é","two\nlines"\n2,"say ""a,b""",\n';
    const semicolons = 'id;name;note\n1;"Ann; B, é";"two\nlines"\n2;"say ""a,b""";\n';
    const forms = [
      clean,
      `\ufeff${clean}`,
      semicolons,
      `sep=;\n${semicolons}`,
      `Report, March\n\n${clean}`,
      `Report,,\n,,\n${clean},,\n\n`,
      `# one, two, three\n${clean}`,
      'id\tname\tnote\r\n1\tAnn; B, é\t"two\nlines"\r\n2\t"say ""a,b"""\t\r\n',
      clean.replace('""a,b""', '\\"a,b\\"'),
    ];
    for (const text of forms) {
      for (const bytes of [utf8(text), encode(`\ufeff${text.replace("\ufeff", "")}`, "utf-16le")]) {
        const [file, warnings] = await withWarnings(lib, bytes);
        equal(
          [
            await file.fields().toArray(),
            await file.fields().reverse().toArray(),
            await file.where("id").count(),
            warnings,
          ],
          [expected, expected.toReversed(), 2, []],
          text,
        );
      }
    }
    const [prices, warnings] = await withWarnings(lib, utf8("id;price\n1;2,5\n2;3\n"));
    equal(await prices.where("price>2").toArray(), ["2;3"]);
    ok(/price has "2,5", which is not compared as a number/.test(warnings[0]), warnings[0]);
  },

  "rows are paged, reversed and parted as an array of them is": ({ lib }) =>
    property(
      60,
      {
        rows: fc.array(
          fc.record({
            "size (w, h, d)": fc.constantFrom("1", "a\nb", '"', "x;y", '5" pipe'),
            note: fc.constantFrom("n", "\n\n", '";"\n"'),
          }),
          { minLength: 3, maxLength: 9 },
        ),
        start: fc.integer({ min: -6, max: 6 }),
        end: fc.option(fc.integer({ min: -6, max: 9 }), { nil: undefined }),
        parts: fc.integer({ min: 1, max: 5 }),
        chunkSize,
      },
      async ({ rows, start, end, parts, chunkSize }) => {
        const cell = (text) => (/^"|[;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const texts = [
          "id;size (w, h, d);note (short, plain)",
          ...rows.map((row, i) => [String(i), ...Object.values(row)].map(cell).join(";")),
        ];
        const file = await lib.open(fileOf(texts), { chunkSize });
        const records = file.records({ quote: '"' });
        const part = records.slice(start, end);
        equal(
          [await part.toArray(), await part.reverse().toArray(), await part.count()],
          [texts.slice(start, end), texts.slice(start, end).reverse(), texts.slice(start, end).length],
        );
        const ranges = await records.partitions(parts);
        ok(ranges.length <= parts, "no more parts than were asked for");
        const shared = ranges.map(({ start, end }) => file.byteRange(start, end).records({ quote: '"' }).toArray());
        equal((await Promise.all(shared)).flat(), texts);
      },
    ),

  async "a later page of rows takes no scan, and the last rows none at all"({ lib }) {
    const rows = Array.from({ length: 60_000 }, (_, i) =>
      i % 100 === 0 && i < 40_000
        ? `${i},"two\nlines of a long and wordy note"`
        : `${i},one line of a long and wordy note`,
    );
    const source = countingSource(fileOf(["id,note", ...rows]));
    const file = await lib.open(source);
    equal(await file.fields(["id"]).at(-1), { id: "59999" });
    ok(source.bytes < 300_000, `the last row took ${source.bytes} bytes`);
    equal(await file.fields(["id"]).at(50_000), { id: "50000" });
    source.bytes = 0;
    equal(await file.fields(["id"]).page(15_000, 2).toArray(), [{ id: "30000" }, { id: "30001" }]);
    ok(source.bytes < 600_000, `a page took ${source.bytes} bytes`);
  },

  async "a time range of rows takes each whole, wherever its stamp is"({ lib }) {
    const rows = [0, 10, 20, 30].map(
      (seconds) => `${seconds},"since ${iso(-999)}\n${iso(999 - seconds)} said",${iso(seconds)}`,
    );
    const file = await lib.open(fileOf(["id,note,created", ...rows]));
    const range = file.during(iso(10), iso(30), { field: "created" });
    equal(
      [await range.records({ quote: '"' }).toArray(), await range.where("id>0").toArray()],
      [rows.slice(1, 3), rows.slice(1, 3)],
    );
  },

  async "a quote that a backslash escapes beyond the sample draws a warning that names the option"({ lib }) {
    const lines = ["id,note", ...Array(300).fill("1,plain"), '2,"a \\"b\\", c"'];
    const [file, warnings] = await withWarnings(lib, fileOf(lines));
    await collect(file.records({ quote: '"' }));
    ok(/escape option/.test(warnings[0]), warnings[0]);
    equal(await file.fields(["note"], { escape: "\\" }).at(-1), { note: 'a "b", c' });
  },
};

export const liveFields = {
  async "a follower's lines are filtered by their fields, under a header that has gone by"({ live }) {
    const log = await live(utf8("id,status\n1,500\n"));
    const file = await log.open();
    const rows = file.follow(-1).view().where("status>=500").fields(["id"])[Symbol.asyncIterator]();
    equal((await rows.next()).value, { id: "1" });
    await log.append(utf8("2,200\n3,503\n"));
    equal((await rows.next()).value, { id: "3" });
    await rows.return();
    await fails(() => file.follow().view().countBy("id"), RangeError, /no end/);
    await file.close();
  },
};
