import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { systemTool } from "../../scripts/tools.js";
import { FROZEN_PLACES } from "../fixtures/places-v1.js";
import { numbered, shellIn } from "./shell.js";

const { folder, write, run, out, refuses, start } = shellIn();

test("each run prints what is new, and leaves half a line for the next", () => {
  write("a.log", `${numbered(12)}ha`);
  expect(out("lineslice --checkpoint a.at a.log")).toBe(numbered(12));
  expect(out("lineslice --checkpoint a.at a.log")).toBe("");
  expect(out("printf 'lf\\nERROR\\nx\\n' >> a.log; lineslice --checkpoint a.at -n ./a.log")).toBe(
    "13:half\n14:ERROR\n15:x\n",
  );
  expect(out("printf 'ERROR\\ny\\nERROR\\n' >> a.log; lineslice --checkpoint a.at -c -g ERROR a.log")).toBe("2\n");
});

test("--head takes the next lines, and --tail only says where the first run starts", () => {
  write("b.log", numbered(5));
  const twice = (args) => out(`for i in 1 2; do lineslice ${args} b.log; done`);
  expect(twice("--checkpoint head.at --head 2")).toBe(numbered(4));
  expect(twice("--checkpoint tail.at --tail 0")).toBe("");
  expect(out("echo new >> b.log; lineslice --checkpoint tail.at --tail 0 b.log")).toBe("new\n");
});

test.each([
  "create",
  "nocreate",
  "copytruncate",
  "compress",
  "copytruncate\ncompress\nolddir old\ncreateolddir",
  "compress\ndelaycompress",
])("a scheduled search misses nothing and says nothing under logrotate's %j", (mode) => {
  const name = mode.replace(/\W+/g, "-");
  write(`${name}.conf`, `${folder}/${name}.log {\nrotate 9\n${mode}\n}\n`);
  const rotate = `${systemTool("logrotate")} --force --state ${name}.state ${name}.conf; sleep 0.02`;
  const log = (n) => `printf 'hit ${n}\\nother\\n' >> ${name}.log`;
  const job = `lineslice --checkpoint ${name}.at -g hit ${name}.log`;
  const script = [log(1), job, log(2), rotate, log(3), rotate, job, job, log(4), rotate, log(5), rotate, log(6), job];
  expect(out(`chmod 600 ${name}.conf; ${script.join("; ")}`)).toBe(numbered(6, (n) => `hit ${n}`));
});

test("a place that is gone is reported", () => {
  const { out, err } = run(
    "seq 3 > c.log; lineslice --checkpoint c.at -c c.log; seq 7 8 > c.log; lineslice --checkpoint c.at c.log",
  );
  expect([out, err]).toEqual(["3\n7\n8\n", expect.stringMatching(/c\.log: was truncated.*may have been missed/)]);
});

test.each(["create\ncompress", "copytruncate"])(
  "a log that says the same again after %j is not taken for the old one",
  (mode) => {
    const name = `same-${mode.length}`;
    write(`${name}.conf`, `${folder}/${name}.log {\nrotate 9\n${mode}\n}\n`);
    const rotate = `sleep 0.05; ${systemTool("logrotate")} --force --state ${name}.state ${name}.conf; sleep 0.05`;
    const night = `echo FAILED >> ${name}.log; lineslice --checkpoint ${name}.at ${name}.log; ${rotate}`;
    expect(out(`chmod 600 ${name}.conf; for i in 1 2 3; do ${night}; done`)).toBe("FAILED\n".repeat(3));
  },
);

test("a backup does not hide a truncation, and a late write to the last rotation is reported once", () => {
  const job = (name) => `lineslice --checkpoint ${name}.at ${name}.log 2>&1 | cut -d';' -f2`;
  const missed = " following from the new start, and lines may have been missed\n";
  const backup = `echo 1 > h.log; ${job("h")}; cp h.log h.log.bak; echo 2 >> h.log; echo 3 > h.log; ${job("h")}`;
  expect(out(backup)).toBe(`1\n${missed}3\n`);
  const late = `echo 1 > i.log; ${job("i")}; mv i.log i.log.1; seq 999 > i.log; ${job("i")} | tail -1; echo 2 >> i.log.1`;
  expect(out(`${late}; ${job("i")}; ${job("i")}`)).toBe(`1\n999\n${missed}`);
});

test("output that could not be written is printed again", () => {
  write("d.log", numbered(3));
  expect(run("lineslice --checkpoint d.at d.log > /dev/full").code).toBe(1);
  expect(out("lineslice --checkpoint d.at d.log")).toBe(numbered(3));
});

test("with -f the place is saved when a signal ends it", async () => {
  write("e.log", numbered(2));
  const program = start("echo $$ > e.pid; exec lineslice -f --checkpoint e.at e.log");
  await program.prints(numbered(2));
  out("kill $(cat e.pid)");
  await program.done;
  expect(out("echo later >> e.log; lineslice --checkpoint e.at e.log")).toBe("later\n");
});

test("a frozen version 1 file resumes", () => {
  write("f.log", "one\ntwo\nthree\n");
  write("f.at", FROZEN_PLACES.replace("PATH", join(folder, "f.log")));
  expect(out("lineslice --checkpoint f.at f.log")).toBe("three\n");
});

test("a checkpoint file that is empty or damaged is named as the cause", () => {
  write("k.log", "a\n");
  const job = "lineslice --checkpoint k.at k.log";
  expect(run(`: > k.at; ${job}`)).toMatchObject({ code: 0, out: "a\n", err: expect.stringMatching(/k\.at: is empty/) });
  refuses(`cp k.at k.whole; head -c 40 k.whole > k.at; ${job}`, 1, /k\.at: is damaged \(its JSON is not whole/);
  refuses(`head -c 99 /dev/zero > k.at; ${job}`, 1, /k\.at: is damaged \(it holds only NULs/);
  refuses(`sed s/offset/offsex/ k.whole > k.at; ${job}`, 1, /k\.at: is damaged \(a place in it/);
  expect(out("for i in 1 2; do lineslice --checkpoint k.gz k.log; done")).toBe("a\n");
});

describe("after its folder is renamed", () => {
  const rotate = "echo a2 >> a.log; mv a.log a.log.1; echo a3 > a.log";

  test.each([
    ["a folder", "$1", "a2\na3\n"],
    ["a tree with archives", '"$1/**"', "a2\na3\nb2\n"],
    ["files", "$1/a.log $1/deep/b.log", "a2\na3\nb2\n"],
  ])("%s is resumed", (kind, operands, expected) => {
    const name = kind.replace(/ /g, "-");
    const script = [
      `job() { lineslice --checkpoint ${name}.at ${operands}; }`,
      `mkdir -p ${name}/deep ${name}/done; cd ${name}; echo a1 > a.log; echo b1 > deep/b.log`,
      `echo c1 | gzip > done/c.log.gz; cd ..; job ${name} > /dev/null`,
      `mv ${name} ${name}-2; cd ${name}-2; ${rotate}; echo b2 >> deep/b.log; cd ..; job ${name}-2; job ${name}-2`,
    ];
    expect(out(script.join("; "))).toBe(expected);
  });

  test("archives that cannot be known again come with a warning", () => {
    const job = "lineslice --checkpoint cold.at";
    const { out, err } = run(`mkdir cold; echo 1 | gzip > cold/a.gz; ${job} cold; mv cold colder; ${job} colder`);
    expect([out, err]).toEqual(["1\n1\n", expect.stringMatching(/colder\/a\.gz: .* read as new/)]);
  });

  test("a new folder of the old name is told from it", () => {
    const job = "lineslice --checkpoint both.at";
    const swap = "mv both both-old; mkdir both; echo 2 >> both-old/a.log; echo 3 > both/a.log";
    expect(out(`mkdir both; echo 1 > both/a.log; ${job} both; ${swap}; ${job} both-old both | sort`)).toBe("1\n2\n3\n");
  });
});

test("a run on another folder prints nothing of the first, and keeps its places", () => {
  const job = "lineslice --checkpoint two.at";
  const fill = "mkdir one two; echo 1 > one/a.log; echo A > two/a.log";
  expect(out(`${fill}; ${job} one; echo 2 >> one/a.log; ${job} two; echo -; ${job} one`)).toBe("1\nA\n-\n2\n");
});

test.each(["--concat", "--merge"])("%s goes on past a cut-off archive, and later takes the rest of it", (flag) => {
  const name = `cut${flag}`;
  const text = numbered(9000, (n) => `2026-03-01T10:00:00Z ${n}`);
  const whole = gzipSync(text);
  mkdirSync(join(folder, name));
  write(`${name}/a.log.gz`, whole.subarray(0, whole.length >> 1));
  write(`${name}/b.log`, "2026-03-01T11:00:00Z b\n");
  const job = `lineslice ${flag} --checkpoint ${name}.at ${name}`;
  const first = run(job);
  expect([first.code, first.err]).toEqual([1, expect.stringMatching(/^[^\n]*a\.log\.gz: .*cut off.*\n$/)]);
  write(`${name}/a.log.gz`, whole);
  expect(first.out.replace("2026-03-01T11:00:00Z b\n", "b") + out(job)).toBe(
    `${text.slice(0, first.out.length - 23)}b${text.slice(first.out.length - 23)}`,
  );
});

test("a crowded folder is not listed again for each file, and its rotations are still found", () => {
  const count = 300;
  mkdirSync(join(folder, "crowd"));
  for (let n = 0; n < count; n++) write(`crowd/host-${n}.log`, `${n}\n`);
  // With a clock that moves only by the calls, how long a listing is kept does not depend on the machine.
  write(
    "listings.cjs",
    `const fs = require("fs"), { readdirSync, statSync } = fs;
    let [listed, now] = [0, 0];
    performance.now = () => now;
    fs.statSync = (...args) => ((now += 0.02), statSync(...args));
    fs.readdirSync = (path, ...rest) => ((listed += String(path).endsWith("crowd")), (now += 1), readdirSync(path, ...rest));
    require("module").syncBuiltinESMExports();
    process.on("exit", () => console.log(listed));`,
  );
  const printed = out('NODE_OPTIONS="-r ./listings.cjs" lineslice --checkpoint crowd.at crowd').trimEnd().split("\n");
  expect(Number(printed.pop())).toBeLessThan(count / 2);
  expect(printed).toEqual(Array.from({ length: count }, (_, n) => String(n)));
  const rotate =
    "for n in 7 70; do echo old >> host-$n.log; mv host-$n.log host-$n.log.1; echo new > host-$n.log; done";
  expect(out(`cd crowd; ${rotate}; gzip host-7.log.1; cd ..; lineslice --checkpoint crowd.at crowd`)).toBe(
    "old\nnew\nold\nnew\n",
  );
});

describe("with --merge", () => {
  const line = (second, text) => `${new Date(Date.UTC(2026, 2, 1, 10, 0, second)).toISOString()} ${text}\n`;
  const add = (path, ...lines) => `printf '${lines.join("")}' >> ${path}`;

  test("each run gives the new lines of all files in time order, through rotations and new files", () => {
    const job = "lineslice --merge --checkpoint m.at m";
    const first = `mkdir m; ${add("m/a.log", line(1, "a"), line(4, "a"))}; ${add("m/b.log", line(2, "b"))}`;
    expect(out(`${first}; ${job}; ${job}`)).toBe(line(1, "a") + line(2, "b") + line(4, "a"));
    const script = [
      add("m/a.log", "  trace of 4\n", line(6, "a")),
      `mv m/a.log m/a.log.1; gzip m/a.log.1; ${add("m/a.log", line(9, "a"))}`,
      add("m/b.log", line(5, "b"), "  trace of 5\n", line(8, "b"), "half"),
      add("m/c.log", line(7, "c")),
    ];
    const expected = ["  trace of 4\n", line(5, "b"), "  trace of 5\n", ..."acba"].map((text, i) =>
      i < 3 ? text : line(i + 3, text),
    );
    expect(out(`${script.join("; ")}; ${job}; ${job}`)).toBe(expected.join(""));
  });

  test("--head takes the next lines of many long files, as sort -m has them", () => {
    mkdirSync(join(folder, "many"));
    for (let file = 10; file < 50; file++)
      write(
        `many/${file}.log`,
        numbered(file < 12 ? 5000 : 5, (n) => line(n * file, `file ${file}`).trimEnd()),
      );
    const job = "lineslice --merge --checkpoint many.at many";
    out(`{ ${job} --head 150; ${job} --head 5555; ${job}; } | cmp - <(LC_ALL=C sort -m -s -k1,1 many/*)`);
  });

  test("a search finds lines under a stamp in their record's turn, and --tail says where the first run starts", () => {
    write("x.log", `${line(1, "hit")}${line(5, "x")}  hit under 5\n${line(9, "x")}`);
    write("y.log", `${line(3, "hit")}${line(7, "hit")}`);
    const twice = (name, args) =>
      out(`for i in 1 2; do lineslice -q --merge --checkpoint ${name} ${args} x.log y.log; done`);
    expect(twice("hits.at", "-g hit")).toBe(`${line(1, "hit")}${line(3, "hit")}  hit under 5\n${line(7, "hit")}`);
    expect(twice("records.at", "--records -g under")).toBe(`${line(5, "x")}  hit under 5\n`);
    expect(twice("since.at", "--since 2026-03-01T10:00:06Z")).toBe(line(7, "hit") + line(9, "x"));
    expect(twice("last.at", "--tail 2")).toBe(line(7, "hit") + line(9, "x"));
  });

  test("-f merges what it has missed, and goes on", async () => {
    const job = "lineslice -q --merge --checkpoint live.at p.log q.log";
    out(`${add("p.log", line(1, "p"))}; ${add("q.log", line(2, "q"))}; ${job}`);
    const program = start(`${add("p.log", line(4, "p"))}; ${add("q.log", line(3, "q"), line(5, "q"))}; ${job} -f`);
    await program.prints(line(3, "q") + line(4, "p") + line(5, "q"));
    out(add("p.log", line(6, "p")));
    await program.prints(line(3, "q") + line(4, "p") + line(5, "q") + line(6, "p"));
  });
});

test("what cannot work is refused before anything is printed", () => {
  write("g.log", "a\n");
  refuses("lineslice --checkpoint g.log g.log", 1, /holds no checkpoints/);
  expect(readFileSync(join(folder, "g.log"), "utf8")).toBe("a\n");
  refuses("lineslice --checkpoint none/g.at g.log", 1, /cannot be written/);
  refuses("lineslice --checkpoint g.at none.log", 1, /no such file/);
  refuses("cat g.log | lineslice --checkpoint g.at", 1, /is a pipe/);
  refuses("lineslice --checkpoint g.at g.log g.log.1", 2, /g\.log\.1 is a rotation of g\.log/);
  refuses("lineslice --checkpoint g.at --reverse g.log", 2, /cannot be used with/);
});
