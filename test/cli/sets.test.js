// --concat, --merge and --records, on series that the real logrotate has made, against cat, sort and grep.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runtimes, systemTool } from "../../scripts/tools.js";
import { BIN, numbered, shellIn } from "./shell.js";

const stamp = (second) => new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString();
const service = (name, step) => numbered(3000, (n) => `${stamp(n * step)} ${name} ${n % 50 ? "ok" : "ERROR"} ${n} é`);
const TRACE = `${stamp(1)} start\n${stamp(2)} ERROR boom\n  at a\n  at b\n${stamp(3)} ok\n${stamp(4)} ERROR again\n  at c\n`;

const { folder, write, run, out, agrees, refuses, start } = shellIn({
  "web.log": service("web", 2),
  "db.log": service("db", 3),
  "trace.log": TRACE,
  "notes.txt": "no time here\n",
  "table.csv": 'id,note\n1,"two\nlines"\n2,plain\n',
  hundred: numbered(100),
});

function folderOf(name, files) {
  mkdirSync(join(folder, name));
  for (const [file, content] of Object.entries(files)) write(`${name}/${file}`, content);
}

/** A log that logrotate has turned twelve times. Gives the function that turns it again. */
function rotated(name, directives) {
  folderOf(name, {});
  const [log, config] = [join(folder, name, "app.log"), join(folder, `${name}.conf`)];
  let turns = 0;
  const fill = () => {
    const text = numbered(40, (n) => `${stamp(turns * 40 + n)} turn ${turns} line ${n}`);
    for (const path of [log, join(folder, `${name}.all`)]) appendFileSync(path, text);
  };
  function turn() {
    // A date for each turn, as they all come within one day.
    const date = `dateformat -202603${String(++turns).padStart(2, "0")}`;
    writeFileSync(config, `${log} {\n${["rotate 99", "create", date, ...directives].join("\n")}\n}\n`, { mode: 0o600 });
    execFileSync(systemTool("logrotate"), ["--force", "--state", `${config}.state`, config]);
    fill();
  }
  fill();
  while (turns < 12) turn();
  return turn;
}

describe.each([
  ["compress", ["compress"]],
  ["delaycompress", ["compress", "delaycompress"]],
  ["dateext", ["compress", "dateext"]],
  ["extension", ["extension .log", "compress"]],
])("a series from logrotate with %s", (name, directives) => {
  const turn = rotated(name, directives);

  test("is one array, even after a copy has reset its times", () => {
    out(`cp -r ${name} ${name}-copy; touch ${name}-copy/*`);
    agrees(`lineslice ${name}-copy`, `cat ${name}.all`);
    agrees(
      `lineslice --concat 35..90,-50..-38 ${name}/*`,
      `sed -n 35,90p ${name}.all; tail -50 ${name}.all | head -13`,
    );
    agrees(`lineslice --concat --reverse '${name}/app*'`, `tac ${name}.all`);
    agrees(`lineslice -q --sorted --since ${stamp(70)} --until ${stamp(130)} ${name}`, `sed -n 70,129p ${name}.all`);
    agrees(
      `lineslice -q --no-group-separator -C 2 -g 'line 40' ${name}`,
      `grep --no-group-separator -C 2 'line 40' ${name}.all`,
    );
  });

  test("is resumed by a checkpoint through further rotations", () => {
    const whatIsNew = `lineslice --checkpoint ${name}.json ${name}`;
    agrees(whatIsNew, `cat ${name}.all`);
    turn();
    turn();
    agrees(whatIsNew, `tail -80 ${name}.all`);
    expect(out(whatIsNew)).toBe("");
  });
});

describe("--merge", () => {
  const sorted = "LC_ALL=C sort -m -s -k1,1";

  test("agrees with sort -m, whole, from the end and in a range", () => {
    agrees("lineslice --merge web.log db.log", `${sorted} web.log db.log`);
    agrees("gzip < db.log | lineslice --merge - <(cat web.log)", `${sorted} db.log web.log`);
    agrees("lineslice --merge --tail 1500 db.log web.log", `${sorted} db.log web.log | tail -1500`);
    agrees(
      `lineslice --merge --since ${stamp(600)} --until ${stamp(660)} web.log db.log`,
      `${sorted} web.log db.log | grep T10:10:`,
    );
  });

  test("names each line's file as grep does", () => {
    const both = `{ grep -H "$P" web.log; grep -H "$P" db.log; } | LC_ALL=C sort -s -t: -k2,4.6`;
    agrees("lineslice --merge -H web.log db.log", `P=.; ${both}`);
    agrees("lineslice --merge -g ERROR web.log db.log", `P=ERROR; ${both}`);
  });

  test("reads each file in its own encoding, line ends and zone", () => {
    write("utf16.log", Buffer.from("\ufeff2026-03-01 12:00:02 +0200 é\r\n", "utf16le"));
    write("cr.log", `${stamp(1)} a\r${stamp(3)} b`);
    const expected = `${stamp(1)} a\n2026-03-01 12:00:02 +0200 é\r\n${stamp(3)} b\n`;
    expect(out("lineslice --merge utf16.log cr.log")).toBe(expected);
    expect(out("lineslice --concat utf16.log cr.log")).toBe(
      `${stamp(1)} a\n${stamp(3)} b\n2026-03-01 12:00:02 +0200 é\r\n`,
    );
  });

  test("goes on without a file that has no stamps, fails, and names the way out", () => {
    const err = expect.stringMatching(/notes\.txt: no line has a time stamp.*--time-format.*leave it out/);
    for (const flags of ["", "-c"]) {
      const alone = out(`lineslice --merge ${flags} web.log`);
      expect(run(`lineslice --merge ${flags} web.log notes.txt`)).toMatchObject({ code: 1, out: alone, err });
    }
    refuses("lineslice --merge --concat web.log", 2, /cannot be used with/);
  });

  test("with -f, merges the old lines and then follows", async () => {
    folderOf("live", { "a.log": `${stamp(1)} a\n${stamp(3)} a\n`, "b.log": `${stamp(2)} b\n` });
    const program = start("lineslice --merge -f --tail 2 live");
    const old = `live/b.log:${stamp(2)} b\nlive/a.log:${stamp(3)} a\n`;
    await program.prints(old);
    write("live/c.log", `${stamp(4)} c\n`);
    await program.prints(`${old}live/c.log:${stamp(4)} c\n`);
  });
});

describe("folders and globs", () => {
  folderOf("plain", { "a.txt": numbered(30), "b.txt": numbered(9), "x\x1b[2J.txt": "odd\n" });

  test("a search prints what grep prints", () => {
    agrees("lineslice -n -C 1 -g 'line [25]$' --concat plain/[ab].txt", "grep -n -C 1 'line [25]$' plain/[ab].txt");
    agrees("lineslice -H -o -g 'e 1.' plain/a.txt", "grep -H -o 'e 1.' plain/a.txt");
    agrees("lineslice -l -g 'line 2' plain", "grep -l 'line 2' plain/*");
    expect(out("lineslice -g odd plain")).toBe("plain/x\\x1b[2J.txt:odd\n");
    expect(JSON.parse(out("lineslice --json 32 plain"))).toEqual({
      file: "plain/b.txt",
      line: 2,
      offset: 7,
      text: "line 2",
    });
  });

  test("a quoted glob is as the shell would have expanded it, and a folder among files is one of them", () => {
    agrees("lineslice -c 'plain/[ab].*'", "lineslice -c plain/[ab].*");
    agrees("lineslice --concat --order given db.log web.log hundred", "cat db.log web.log hundred");
    expect(out("lineslice -c hundred plain")).toBe("hundred:100\nplain:40\n");
  });

  test("what is missing, damaged or not text is named", () => {
    refuses("lineslice 'plain/*.csv'", 1, /plain\/\*\.csv: .*matches none/);
    refuses("lineslice --concat 'plain/*.csv'", 1, /plain\/\*\.csv: matches no text file/);
    const err = expect.stringContaining("none: no such file");
    expect(run("lineslice --concat -c none hundred")).toMatchObject({ code: 1, out: "100\n", err });
    folderOf("bad", { "app.log.2": "a\n", "app.log": "c\n" });
    const result = run("echo b | gzip | head -c 12 > bad/app.log.1.gz; cp /bin/true bad/core; lineslice bad");
    expect([result.code, result.out]).toEqual([1, "a\nc\n"]);
    expect(result.err).toMatch(/bad\/core: is not text.*\n.*bad\/app\.log\.1\.gz: .*cut off/);
    refuses("lineslice plain > plain/out; s=$?; rm plain/out; exit $s", 1, /plain\/out: is also the output/);
  });

  folderOf("many", Object.fromEntries(Array.from({ length: 10_000 }, (_, i) => [`app.log.${10_000 - i}`, `${i}\n`])));

  test.each(Object.entries(runtimes()))("ten thousand files are read under 256 descriptors on %s", (_, runtime) => {
    agrees(`ulimit -n 256; ${runtime.join(" ")} ${BIN} many`, "seq 0 9999");
  });

  test("a thousand files that overlap are merged and followed under 256 descriptors", async () => {
    const names = Array.from({ length: 1000 }, (_, i) => `host${i}.log`);
    folderOf(
      "hosts",
      Object.fromEntries(names.map((name, i) => [name, `${stamp(i)} ${i}\n${stamp(1000 + i)} ${i}\n`])),
    );
    agrees("ulimit -n 256; lineslice --merge hosts", "cat hosts/* | sort");
    const program = start("ulimit -n 256; lineslice -f -q --tail 1 hosts");
    await program.prints(`${stamp(1999)} 999\n`);
    for (const name of names) appendFileSync(join(folder, "hosts", name), "more\n");
    await program.prints(`${stamp(1999)} 999\n${"more\n".repeat(1000)}`);
    expect(program.err).toBe("");
  });
});

describe("--records", () => {
  test("selection takes whole records, and -n numbers their lines", () => {
    expect(out("lineslice --records -n -g 'at b' trace.log")).toBe(`2:${stamp(2)} ERROR boom\n3:  at a\n4:  at b\n`);
    agrees("lineslice --records --tail 1 trace.log", "tail -2 trace.log");
    agrees("cat trace.log | lineslice --records --reverse 2..3", "sed -n 5p trace.log; sed -n 2,4p trace.log");
    expect(out("lineslice --records -c -g ERROR trace.log")).toBe("2\n");
    expect(out("lineslice --record-quote '\"' 2 table.csv")).toBe('1,"two\nlines"\n');
    expect(out("lineslice --record-start '^line .0$' -c hundred")).toBe("10\n");
    refuses("lineslice --records notes.txt", 1, /no line has a time stamp.*--record-start/);
  });

  test("a checkpoint run prints the last record too", () => {
    agrees("lineslice --records -g ERROR --checkpoint records.json trace.log", "sed '1d;5d' trace.log");
    folderOf("traces", { "a.log": TRACE });
    agrees("lineslice --records --checkpoint traces/place traces", "cat trace.log");
    expect(out("lineslice --records --checkpoint traces/place traces")).toBe("");
  });
});

test("a range may be a share", () => {
  expect(out("lineslice 50%,98%.. hundred")).toBe("line 50\nline 99\nline 100\n");
  agrees("lineslice ..33% hundred; cat hundred | lineslice 33%..", "cat hundred");
  refuses("lineslice 120% hundred", 2, /at most 100%/);
  refuses("lineslice -f 50%.. hundred", 2, /no end to count from/);
});

describe("a search of a folder of several series", () => {
  const lines = (first, word) => numbered(30, (n) => `${stamp(first + n)} ${n === 7 ? word : "ok"}`);
  const files = {
    "web.log": lines(900, "ERROR web"),
    "web.log.1": lines(500, "ok"),
    "web.log.2": "no stamp, ERROR\n",
    "web.log.3": lines(300, "ok"),
    "db.log": lines(100, "ERROR db"),
    "mail.log": lines(700, "ERROR mail"),
    "quiet.log": lines(0, "ok"),
    "core.bin": Buffer.alloc(5000, "ERROR\x01\x02\x03"),
  };

  test("gives the matches in the order of the whole, and still leaves out what is not text", () => {
    folderOf("services", files);
    const whole = run("lineslice -H services");
    const found = run("lineslice -g ERROR services");
    expect(found.out).toBe(whole.out.replace(/^(?!.*ERROR).*\n/gm, ""));
    expect(found.out.match(/\w+\.log[.\d]*/g)).toEqual(["db.log", "web.log.2", "mail.log", "web.log"]);
    expect(found.err).toContain("core.bin: is not text");
  });

  test("names the file of a lone match, and finds nothing without an error", () => {
    folderOf("lone", { "db.log": files["db.log"], "quiet.log": files["quiet.log"] });
    expect(out("lineslice -n -g ERROR lone")).toBe(`lone/db.log:7:${stamp(107)} ERROR db\n`);
    expect(out("lineslice -c -g absent lone")).toBe("0\n");
  });
});
