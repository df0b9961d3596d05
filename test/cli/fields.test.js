// The flags for fields, beside jq, Miller and awk.
import { expect, test } from "vitest";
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
