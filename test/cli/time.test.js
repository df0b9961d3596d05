// The time flags, `lineslice info`, and what is said of an empty range.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { BIN, numbered, shellIn } from "./shell.js";

const iso = (n) => `${new Date(Date.UTC(2024, 2, 1, 10, 0, n)).toISOString()} line ${n}`;
const { agrees, out, refuses, run, start, write } = shellIn({
  iso: numbered(3, iso),
  long: numbered(50_000, iso),
  bare: "2024-03-01 10:00:00 a\n2024-03-01 11:00:00 b\n",
  syslog: "Mar  1 10:00:00 h a\nMar  2 10:00:00 h b\n",
  slashes: "01/02/2024 10:00 a\n01/03/2024 10:00 b\n",
  odd: "2024|03|01 10h00 a\n2024|03|01 11h00 b\n",
  two: "opened,closed\n2024-03-01 10:00,2024-03-05 10:00\n2024-03-02 10:00,2024-03-06 10:00\n",
  india: "2024-03-01 10:00:00 IST a\n",
  prose: "no time\nat all\n",
  empty: "",
});

const FLAGS = [
  ["--time-format '%Y|%m|%d %Hh%M' --since 2024-03-01T10:30", "odd", "2024|03|01 11h00 b\n"],
  ["--time-field closed --since 2024-03-06", "two", "2024-03-02 10:00,2024-03-06 10:00\n"],
  ["--time-field 2 --since 2024-03-06", "two", "2024-03-02 10:00,2024-03-06 10:00\n"],
  ["--tz -05:00 --since 2024-03-01T15:30Z", "bare", "2024-03-01 11:00:00 b\n"],
  ["--tz Asia/Tokyo --since 2024-03-01T01:30Z", "bare", "2024-03-01 11:00:00 b\n"],
  ["--year 2019 --since 2019-03-02", "syslog", "Mar  2 10:00:00 h b\n"],
  ["--date-order dmy --since 2024-02-15", "slashes", "01/03/2024 10:00 b\n"],
];

test.each(FLAGS)("%s applies to a file, a pipe, a checkpoint and a follower", async (flags, name, expected) => {
  expect(out(`lineslice ${flags} ${name}`)).toBe(expected);
  expect(out(`cat ${name} | lineslice ${flags}`)).toBe(expected);
  expect(out(`rm -f place; lineslice ${flags} --checkpoint place ${name}`)).toBe(expected);
  await start(`lineslice -f ${flags} ${name}`).prints(expected);
});

test.each([
  ["--time-format %Q", /--time-format has "%Q"/],
  ["--time-format hello", /--time-format needs a month/],
  ["--time-field 0", /--time-field takes a whole number of at least 1/],
  ["--time-field ''", /--time-field takes a name/],
  ["--tz Mars/Olympus", /--tz must be a name such as/],
  ["--year 24", /--year takes a year of four digits/],
  ["--date-order dym", /--date-order takes dmy, mdy or ymd/],
])("%s is bad usage", (flag, message) => {
  refuses(`lineslice --since 1h ${flag} iso`, 2, message);
  refuses(`lineslice info ${flag} iso`, 2, message);
});

test("the command loads no other file of the package as it starts", () => {
  expect(readFileSync(BIN, "utf8").match(/\bfrom ?"\.\/[^"]+"/g)).toBeNull();
});

test("a time flag needs a time range", () => refuses("lineslice --tz UTC iso", 2, /--tz needs --since or --until/));

test.each([
  ["--since 2024-01-01 slashes", 1, /set --date-order to dmy or mdy/],
  ["--since 01/02/2024 iso", 2, /or set --date-order/],
  ["--since 2024-01-01 prose", 1, /set --time-format or --time-field, or select by text with --from/],
  ["--since 2024-01-01 --time-field x iso", 1, /check --time-field, or set --time-format too/],
  ["--since 2024-01-01 --time-format %d.%m.%Y iso", 1, /check --time-format/],
  ["--since 2024-01-01 india", 0, /set --tz/],
  ["--since 2024-01-01 two", 0, /set --time-field to choose/],
  ["--since 2001-03-01 --until 2001-03-02 syslog", 0, /set --year/],
])("the advice for %s names a flag", (args, code, message) => {
  const result = run(`lineslice ${args}`);
  expect(result).toMatchObject({ code, err: expect.stringMatching(message) });
  expect(result.err).not.toMatch(/ option/);
});

test("an empty range is answered with the log's span", () => {
  const said = (name, span) => `lineslice: ${name}: no record is in that time range; the log ${span}\n`;
  const span = "runs from 2024-03-01 11:00:01+01:00 to 2024-03-02 00:53:20+01:00";
  const late = "--tz Europe/Paris --since 2025-01-01";
  for (const flags of ["", "--sorted", "--reverse", "-g line"])
    expect(run(`lineslice ${late} ${flags} long`)).toMatchObject({ code: 0, out: "", err: said("long", span) });
  expect(run(`lineslice ${late} -c long`)).toMatchObject({ code: 0, out: "0\n", err: said("long", span) });
  expect(run(`cat long | lineslice ${late}`)).toMatchObject({ code: 0, err: said("standard input", span) });
  expect(run("cat long | lineslice --tz UTC --sorted --until 2020-01-01").err).toBe(
    said("standard input", "begins at 2024-03-01 10:00:01Z"),
  );
});

test("nothing is said where the range has records, the file is empty, or more may come", () => {
  expect(out("lineslice --since 2020-01-01 -g absent iso")).toBe("");
  expect(out("lineslice --since 2020-01-01 empty")).toBe("");
  expect(out("lineslice --since 2025-01-01 --checkpoint later iso")).toBe("");
  expect(out("cat iso | lineslice -f --since 2025-01-01")).toBe("");
});

test("info shows how each input is read", () => {
  expect(out("lineslice info --tz -03:30 iso empty")).toBe(`iso
  size       96 bytes
  access     random
  encoding   utf-8
  line ends  LF
  stamps     ISO 8601, at the start of the line
  first      2024-03-01 06:30:01-03:30
  last       2024-03-01 06:30:03-03:30

empty
  size       0 bytes
  access     random
  encoding   utf-8
  line ends  LF
  stamps     none
`);
  expect(out("gzip < long | lineslice info --tz UTC")).toMatch(/a stream\), gzip\n.*last +2024-03-01 23:53:20Z\n$/s);
});

test("info says why stamps are in doubt or cannot be read, and goes on after a missing file", () => {
  expect(out("lineslice info prose")).toMatch(/stamps +not read\n +note +no line has a time stamp.*--time-format/);
  expect(out("lineslice info slashes")).toMatch(/note +dates such as 01\/02\/2024 .*--date-order/);
  expect(out("lineslice info two")).toMatch(/start of the line\n.*note .*--time-field/s);
  expect(run("lineslice info absent iso")).toMatchObject({
    code: 1,
    out: expect.stringMatching(/^iso\n/),
    err: expect.stringMatching(/absent: no such file/),
  });
});

test("info --json gives a line for each input", () => {
  write("marked", "\ufeffno time\r\n");
  const [stamped, plain] = out("lineslice info --json iso marked")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(stamped).toMatchObject({ name: "iso", size: 96, times: { last: "2024-03-01T10:00:03.000Z" }, notes: [] });
  expect(plain).toMatchObject({ bom: true, eol: "\r\n", times: null, notes: [expect.stringMatching(/no line has/)] });
});

test.each([
  ["with ranges", true],
  ["without ranges", false],
])("a URL %s takes its year from Last-Modified", async (_, hasRanges) => {
  const body = "Dec 31 10:00:00 h a\nJan  2 10:00:00 h b\n";
  const server = createServer((_, response) => {
    const range = hasRanges ? { "content-range": `bytes 0-${body.length - 1}/${body.length}` } : {};
    response.writeHead(hasRanges ? 206 : 200, { ...range, "last-modified": "Sat, 05 Jan 2019 00:00:00 GMT" }).end(body);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const program = start(`lineslice info --tz UTC http://127.0.0.1:${server.address().port}/syslog`);
  expect(await program.done).toBe(0);
  expect(program.out).toMatch(/first +2018-12-31 10:00:00Z\n +last +2019-01-02 10:00:00Z/);
});

test("--until +10m counts from --since, and a bare 10m draws a hint of it", () => {
  expect(out("lineslice -c --tz UTC --since 10:40 --until +10m long")).toBe("600\n");
  const hint = "lineslice: --until 10m means 10m ago; to count from --since, write --until +10m\n";
  expect(run("lineslice -c --since 2024-03-01T10:00Z --until 10m iso")).toMatchObject({
    code: 0,
    out: "3\n",
    err: hint,
  });
  for (const bounds of ["--since 9000d --until 10m", "--since 2024-03-01T10:00Z --until '10m ago'", "--until 10m"])
    expect(out(`lineslice -c ${bounds} iso`)).toBe("3\n");
  refuses("lineslice --until +10m iso", 2, /counted from --since/);
});

test("a clock time is explained where the log's zone is not the machine's", () => {
  write("paris", "2024-03-01 10:41:00 +0100 a\n2024-03-01 11:41:00 +0100 b\n");
  expect(run("TZ=UTC lineslice --since 10:41 paris")).toMatchObject({
    out: "2024-03-01 11:41:00 +0100 b\n",
    err: expect.stringMatching(/"10:41" is taken as 2024-03-01 10:41:00\+00:00, .* set --tz to \+01:00\n$/),
  });
  expect(out("TZ=Europe/Paris lineslice -c --since 10:41 paris")).toBe("2\n");
  expect(out("TZ=UTC lineslice -c --tz +01:00 --since 10:41 paris")).toBe("2\n");
});

test("an index that took a W3C log for local time opens, and its times are not used", () => {
  write("iis", "#Fields: date time s-ip\n2024-03-01 10:00:00 ::1\n2024-03-01 11:00:00 ::1\n");
  const saved =
    "TFNJWAJIzQLOwP/7Ac7A//sBSAEADHV0Zi04IDAgIlxuIgMArwJ7Im9wdGlvbnMiOnt9LCJwcm9maWxlIjp7InJlYWRpbmdzIjpbeyJmb3JtYXQiOiJJU08gODYwMSIsInBvc2l0aW9uIjp7ImtpbmQiOiJzdGFydCIsImluZGVudGVkIjpmYWxzZX0sInRha2VzRGF0ZXMiOmZhbHNlLCJsYWNrc0RhdGVzIjpmYWxzZX1dLCJmaXJzdCI6eyJtcyI6MTcwOTI4NzIwMDAwMCwiem9uZWQiOmZhbHNlfSwibGFzdCI6eyJtcyI6MTcwOTI5MDgwMDAwMCwiem9uZWQiOmZhbHNlfSwiaXNTaHVmZmxlZCI6ZmFsc2UsImRvdWJ0cyI6W119LCJlbmQiOjcyfQoAAAAAAAAAAAAAUE2X33hCAAA4vJrfeEIAAAAAAAAAAAGLNB/f";
  write("iis.lsidx", Buffer.from(saved, "base64"));
  const lastHour = "TZ=Asia/Tokyo lineslice -c --since 2024-03-01T10:30Z iis";
  expect(run(lastHour)).toMatchObject({ code: 0, out: "1\n", err: expect.stringMatching(/earlier release/) });
  expect(run("lineslice index --times iis").code).toBe(0);
  expect(out(lastHour)).toBe("1\n");
});

test("^ finds a line inside a record, and -o prints it", () => {
  write("trace", `${iso(1)}\nCaused by: disk\n${iso(2)}\n`);
  expect(out("lineslice --records -g '^Caused by' trace")).toBe(`${iso(1)}\nCaused by: disk\n`);
  expect(out("lineslice --records -o -g '^Caused by' trace")).toBe("Caused by\n");
});

describe("in a heap that is smaller than the lines", () => {
  const SMALL_HEAP = "NODE_OPTIONS=--max-old-space-size=48 lineslice";
  beforeAll(() => {
    write(
      "wide",
      numbered(60_000, (n) => iso(n).padEnd(1000)),
    );
    write("frames", `${iso(1)}\n${"x\n".repeat(700_000)}${iso(2)}\n`);
  });

  test.each(["", "--records", "--concat", "--merge"])("a time range is reversed, with %j", (flag) => {
    agrees(`${SMALL_HEAP} ${flag} --since 2024-03-01T10:00:03Z --reverse wide | cksum`, "tail +3 wide | tac | cksum");
  });

  test("a record of very many lines is reversed", () => {
    agrees(`${SMALL_HEAP} --records --reverse frames | cksum`, "(tail -1 frames; head -n -1 frames) | cksum");
  });
});
