// The flags for fields, beside jq, Miller and awk.
import { describe, expect, test } from "vitest";
import { shellIn } from "./shell.js";

const rows = Array.from({ length: 3000 }, (_, i) => ({
  time: new Date(Date.UTC(2026, 2, 1, 10, 0, i / 10)).toISOString(),
  status: [200, 200, 404, 503, 500][(i * i) % 5],
  path: `/api/${(i * 31) % 7}`,
  user: { id: i % 11 },
  note: i % 500 === 3 ? 'two\nlines, "quoted"' : "plain",
}));
const text = (lines) => `${lines.join("\n")}\n`;
const cell = (value) => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);

const { out, run, agrees, refuses, start } = shellIn({
  "app.jsonl": text(rows.map((row) => JSON.stringify(row))),
  "app.csv": text([
    "time,status,path,note",
    ...rows.map(({ time, status, path, note }) => [time, status, path, cell(note)].join()),
  ]),
  "access.log": text(
    rows.map(
      ({ status, path }) => `10.0.0.1 - - [01/Mar/2026:10:00:00 +0000] "GET ${path} HTTP/1.1" ${status} 9 "-" "a b"`,
    ),
  ),
  "odd.jsonl": text(['{"k":"a\\tb\\n\\u001b[2J","n":12345678901234567890,"__proto__":{"x":1}}']),
});

const COUNTED = "sort | uniq -c | sort -k1,1nr -k2 | awk '{ print $1 \"\\t\" $2 }'";

test.each([
  [
    "--where 'status>=500' --where 'user.id!=3' app.jsonl",
    "jq -c 'select(.status >= 500 and .user.id != 3)' app.jsonl",
  ],
  [
    "--fields path,user.id,note --tail 600 app.jsonl",
    "tail -n 600 app.jsonl | jq -r '[.path, .user.id, .note] | @tsv'",
  ],
  ["--fields status,user --json < app.jsonl", "jq -c '{status, user}' app.jsonl"],
  ["--count-by path app.jsonl", `jq -r .path app.jsonl | ${COUNTED}`],
  ["--where 'status>=500' --count-by path access.log", `awk '$9 >= 500 { print $7 }' access.log | ${COUNTED}`],
  ["--where 'status=503 or note~lines' app.csv", "mlr --csv filter '$status == 503 || $note =~ \"lines\"' app.csv"],
  [
    "--fields path,note --head 5 app.csv",
    "mlr --icsv --otsv --headerless-csv-output head -n 5 then cut -o -f path,note app.csv",
  ],
  ["--keep-header --tail 2 app.csv", "mlr --csv tail -n 2 app.csv"],
  ["--keep-header --head 3 app.csv", "head -n 3 app.csv"],
])("lineslice %s", (flags, oracle) => agrees(`lineslice ${flags}`, oracle));

test("a pipe's header is known after its rows have gone by", () => {
  expect(out("cat app.csv | lineslice --tail 1 --fields status")).toBe(`${rows.at(-1).status}\n`);
});

test("counts by time, alone and by value", () => {
  const steps = ["2026-03-01T10:00:00.000Z", "2026-03-01T10:03:00.000Z"];
  expect(out("lineslice --every 3m app.jsonl")).toBe(`${steps[0]}\t1800\n${steps[1]}\t1200\n`);
  expect(out("lineslice --where 'status>=500' --every 3m --count-by status --json app.csv")).toBe(
    text([720, 480].map((count, i) => `{"time":"${steps[i]}","value":"500","count":${count}}`)),
  );
});

test("--show-time and --level", () => {
  const log = "01/Mar/2026:10:00:00 +0100 ERROR a\n  at b\n01/Mar/2026:10:00:01 +0100 INFO c\n";
  expect(out("lineslice --level warn --records --show-time", log)).toBe(
    text(log.split("\n", 2).map((line) => `2026-03-01T09:00:00.000Z ${line}`)),
  );
  expect(JSON.parse(out("lineslice --show-time --json --head 1 app.jsonl")).time).toBe(rows[0].time);
});

test("values stay on their line, and on a terminal cannot steer it", () => {
  expect(out("lineslice --fields k,n,__proto__,__proto__.x odd.jsonl")).toBe(
    'a\\tb\\n\x1b[2J\t12345678901234567890\t{"x":1}\t1\n',
  );
  const shown = run("script -qec 'lineslice --count-by k odd.jsonl' /dev/null").out;
  expect(shown).toContain(`1  ${"█".repeat(30)}  a\\tb\\n\\x1b[2J`);
});

test("a condition follows a file", async () => {
  const program = start("echo 'a=1 b=2' > live.log; lineslice -f --where 'a>0' --fields b live.log");
  await program.prints("2\n");
  run("printf 'a=0 b=3\\na=5 b=4\\n' >> live.log");
  await program.prints("2\n4\n");
});

test("info names the layout and the fields", () => {
  expect(out("lineslice info app.csv")).toMatch(/layout +csv\n +fields +time, status, path, note\n/);
});

test("what is wrong is bad usage", () => {
  refuses("lineslice --where 'status>' app.jsonl", 2, /expected a value.*\n +status>\n {9}\^/);
  refuses("lineslice --every soon app.jsonl", 2, /--every: "soon" is no step/);
  refuses("lineslice --pattern x --fields a app.jsonl", 2, /named groups/);
  refuses("lineslice --count-by path -f app.jsonl", 2, /cannot be used with -f/);
});

describe("on what real programs write", () => {
  const W3C = (names, rows) => [`#Fields: date time ${names}`, ...rows.map((row) => `2026-03-01 ${row}`)];
  const { out, run, start, write } = shellIn({
    "levels.log": text([
      "2026-03-01T10:00:00.854Z\terror\tzap",
      "2026-03-01T10:00:01.498Z warning vpxd[47756] x",
      "[2026-03-01 10:00:02] local.ERROR: Laravel",
      "2026-03-01T10:00:03.936146Z 0 [Warning] MySQL",
      "2026-03-01 10:00:04 info no error here",
    ]),
    "zap.log": text(['2026-03-01T10:00:00Z\tinfo\tup\t{"a":"ERROR"}', '2026-03-01T10:00:01Z\terror\tdown\t{"a":"b"}']),
    "bare.log": "2026-03-01 10:00:05 nothing\n",
    "sql.log": text([
      "2026-03-01 10:00:00 ERROR: in (",
      ...Array.from("abcdefghijkl", (name) => `\t${name} int,`),
      ");",
    ]),
    "compose.log": text(["web-1  | Serving", "web-1  | Debug mode", "db-1   | Ready"]),
    "iis.log": text([
      ...W3C("c-ip sc-status", Array(3000).fill("10:00:00 ::1 200")),
      ...W3C("sc-status c-ip", Array(3000).fill("11:00:00 500 ::2")),
    ]),
    "quoted.csv": 'id,note,2026\r\n1,"a\r\nb",5\r\n2,"c\r\nd",7\r\n',
    "other.csv": "2026,id\n8,3\n",
    "pairs.log": "10:00:00 [sub=a op=7e1] n=1, path=/a[0]\n",
    "mac.log": text(["Jul  1 09:00:55 mac Microsoft Word[14]: x", "Jul  1 09:00:56 mac sandboxd[129] ([31]): y"]),
  });

  test.each([
    ["--level warn -c levels.log", "4\n"],
    ["--level warn --fields a zap.log", "b\n"],
    ["--level error sql.log", "2026-03-01 10:00:00 ERROR: in (\n"],
    ["info --json compose.log | jq .layout", "null\n"],
    ["--count-by sc-status iis.log", "3000\t200\n3000\t500\n"],
    ["--since 10:30 --count-by sc-status iis.log", "3000\t500\n"],
    ["--fields c-ip --tail 1 iis.log", "::2\n"],
    ["--concat -g ::2 --count-by sc-status iis.log", "3000\t500\n"],
    ["--fields id -g 'd\"' quoted.csv", "2\n"],
    ["--keep-header --tail 1 quoted.csv", 'id,note,2026\r\n2,"c\r\nd",7\r\n'],
    ["--fields '*' --head 1 quoted.csv", "1\ta\\nb\t5\n"],
    ["--fields op,n,path pairs.log", "7e1\t1\t/a[0]\n"],
    ["--fields app,pid mac.log", "Microsoft Word\t14\nsandboxd\t129\n"],
  ])("lineslice %s", (flags, expected) => expect(out(`lineslice ${flags}`)).toBe(expected));

  test.each([
    ["--concat --level warn levels.log bare.log", /bare\.log have no level/],
    ["--concat --order given --where '2026>6' quoted.csv other.csv", /other\.csv: its header is another/],
    ["--count-by sc-status < <(cat iis.log)", /its columns change/],
    ["--every 1d pairs.log", /its stamps have no date/],
  ])("lineslice %s says what it cannot know", (flags, message) =>
    expect(run(`lineslice ${flags}`).err).toMatch(message),
  );

  test("a followed table may have other columns after a rotation", async () => {
    write("live.csv", "id,n\n1,5\n");
    const follower = start("lineslice -f --fields id,n live.csv");
    await follower.prints("1\t5\n");
    out("mv live.csv live.csv.1; printf 'n,id\\n8,2\\n' > live.csv");
    await follower.prints("1\t5\n2\t8\n");
  });
});
