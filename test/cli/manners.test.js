import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { root, runtimes } from "../../scripts/tools.js";
import { replyFor, startServer } from "../remote/server.js";
import { BIN, numbered, shellIn } from "./shell.js";

const { folder, agrees, out, refuses, run, start, write } = shellIn({
  small: numbered(5),
  big: numbered(1_000_000),
  10: "ten\n",
  "2026-01-31.log": "dated\n",
});
const onTerminal = (script) => run(`script -qec "${script}" /dev/null`).out.replaceAll("\r\n", "\n");

test("an unreadable file is reported, the rest are printed, and the exit code is 1", () => {
  expect(run("lineslice 1 small nowhere small/x small")).toMatchObject({
    code: 1,
    out: "line 1\nline 1\n",
    err: expect.stringMatching(/^lineslice: nowhere: no such file.*\nlineslice: small\/x: .*\n$/),
  });
});

test("a name cannot steer the terminal", () => {
  refuses("lineslice $'a\\e[2J\\nb'", 1, /^lineslice: a\\x1b\[2J\\x0ab: no such file/);
});

test("ranges are told from files", () => {
  expect(out("lineslice ./10; lineslice 1 10; lineslice 2026-01-31.log; lineslice small -1")).toBe(
    "ten\nten\ndated\nline 5\n",
  );
  expect(out(`lineslice 1 ${folder}/small; lineslice /tmp/ -`, "a\n/tmp\n")).toBe("line 1\n/tmp\n");
  refuses("lineslice /no/such/file", 1, /no such file/);
  expect(out(`mkdir logs; echo inside > logs/a; lineslice ${folder}/logs/`)).toBe("inside\n");
});

test.each([
  ["10..x small", /bad range: .* at character 5\n {2}10\.\.x\n {6}\^\n/],
  ["1..2 4 small", /joined by commas: 1\.\.2,4/],
  ["0 small", /numbered from 1/],
  ["'/a(/../b/' small", /pattern is invalid/],
  ["--tial 3", /unknown option --tial; did you mean --tail\?/],
  ["--rev", /did you mean --reverse\?/],
  ["--colour=never", /did you mean --color\?/],
  ["-X", /unknown option -X\n/],
  ["--head", /--head needs a value/],
  ["--head small", /--head takes a whole number; received "small"/],
  ["--count=3", /--count takes no value/],
  ["--page 0", /page number from 1/],
  ["--step 0", /at least 1/],
  ["-F small", /-F needs --grep/],
  ["-v small", /--invert needs/],
  ["-g '('", /--grep: Invalid regular expression/],
  ["-g '[[:digit:]]'", /\\d.*in place of/],
  ["--encoding klingon", /--encoding: .*klingon/],
  ["--output-encoding latin1,bom", /no byte-order mark/],
  ["--since 01/02/2024", /day or month first/],
  ["--newline mac", /auto, lf, any or unicode/],
  ["--raw -n", /--raw cannot be used with -n/],
  ["-f --reverse small", /-f cannot be used with --reverse/],
  ["-f 1..-2 small", /no end to count from/],
  ["--header secret", /"Name: value"/],
])("lineslice %s is bad usage", (args, message) => refuses(`lineslice ${args}`, 2, message));

test("--help names every flag that the manual does, and --version is the package's", () => {
  const manual = readFileSync(join(root, "docs/command.md"), "utf8").split("## Other tools")[0];
  const help = out("lineslice --help; lineslice index --help; lineslice view --help");
  const flags = (text) => [...new Set(text.match(/(?<![\w-])--[a-z][a-z-]+/g))].sort();
  expect(flags(help)).toEqual(flags(manual));
  const { version } = JSON.parse(readFileSync(join(root, "package.json")));
  expect(out("lineslice --version")).toBe(`lineslice ${version}\n`);
});

test("a slow reader stops the reading", () => {
  // While its reader sleeps, the command can have taken only a little of the 12 MB.
  const script = "(cat big; touch drained) | lineslice -n | (sleep 1; ls drained 2>/dev/null; wc -l)";
  expect(out(script)).toBe("1000000\n");
});

test("colour is for a terminal, unless NO_COLOR is set", () => {
  const coloured = "\x1b[32m2\x1b[0m:line \x1b[1;31m2\x1b[0m\n";
  expect(onTerminal("lineslice -n -g 2 small")).toBe(coloured);
  expect(onTerminal("NO_COLOR=1 lineslice -n -g 2 small")).toBe("2:line 2\n");
  expect(out("lineslice -n -g 2 small; lineslice --color always -n -g 2 small")).toBe(`2:line 2\n${coloured}`);
});

test("a long scan shows progress on a terminal only, and clears it", () => {
  const slow = "(for _ in 1 2 3 4 5 6 7 8; do cat big; sleep 0.3; done)";
  expect(onTerminal(`${slow} | lineslice -c`).replaceAll("\r\x1b[K", "|")).toMatch(/^(\|\d+ MB read)+\|8000000\n$/);
  expect(out(`${slow} | lineslice -c`)).toBe("8000000\n");
});

test("the progress of a source of known size is a share of it", async () => {
  const content = readFileSync(join(folder, "big"));
  const server = await startServer(({ range }) => replyFor(content, range), { latency: 600 });
  onTestFinished(server.stop);
  const program = start(`script -qec "lineslice -c ${server.origin}/big" /dev/null < /dev/null`);
  expect(await program.done).toBe(0);
  expect(program.out.replaceAll("\r\x1b[K", "|")).toMatch(/^(\|\[[#-]{20}\] \d+% of 12 MB)+\|1000000\r\n$/);
});

test("with no arguments and no pipe, it does not wait in silence", () => {
  expect(onTerminal("lineslice")).toMatch(/name a file, or pipe text in/);
});

describe.each(Object.entries(runtimes()))("under %s", (name, runtime) => {
  const command = `${runtime.join(" ")} ${BIN}`;

  test("it slices, reverses and reads a pipe", () => {
    agrees(`${command} 500000..500002,-1 big`, "sed -n '500000,500002p;$p' big");
    agrees(`${command} --reverse < big`, "tac big");
    agrees(`cat big | ${command} -n -g 77777 > found; cat found`, "grep -n 77777 big");
    expect(run(`${command} nowhere`).code).toBe(1);
  });

  test("a closed pipe ends it quietly, and it stops reading when done", () => {
    expect(out(`yes | ${command} -n | head -n 1; echo \${PIPESTATUS[1]}`)).toBe("1:y\n0\n");
    expect(out(`${command} big | head -n 1; echo \${PIPESTATUS[0]}; yes | ${command} 3`)).toBe("line 1\n0\ny\n");
  });

  test.each([
    ["pipe", `${command} -g a 1..2`],
    ["FIFO", `exec 3<&0; ${command} -g a 1..2 <(cat <&3 2> /dev/null) < /dev/null`],
  ])("lines from a live %s are not held back, and a silent one does not delay the exit", async (_, script) => {
    const program = start(script);
    program.stdin.write("a1\nb\n");
    await program.prints("a1\n");
    program.stdin.write("a2\n");
    expect(await program.done).toBe(0);
  });

  test("it reads a FIFO, process substitution, /proc, and a standard input that has been read from", () => {
    agrees(`mkfifo ${name}.fifo; cat big > ${name}.fifo & ${command} ${name}.fifo`, "cat big");
    agrees(`${command} -1 <(cat big) <(:) <(sleep 0.5; cat small)`, "tail -qn 1 big small");
    agrees(`${command} -2.. /proc/filesystems`, "tail -n 2 /proc/filesystems");
    expect(out(`{ read -r header; ${command} -c; } < small; ${command} -c < small`)).toBe("4\n5\n");
  });

  test("a full disk is an error", () => {
    const cause = name === "deno" ? "No space left on device" : "ENOSPC";
    refuses(`${command} big > /dev/full`, 1, `cannot write the output: ${cause}`);
  });

  test("a pipe that someone made non-blocking loses nothing in silence, and gets nothing twice", () => {
    const unblock = "perl -MFcntl -e 'fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV'";
    const script = `set -o pipefail; ${unblock} ${command} big | (read -r line; echo "$line"; sleep 0.5; cat)`;
    if (name !== "deno") return agrees(script, "cat big");
    const result = run(script);
    expect(result).toMatchObject({ code: 1, err: expect.stringContaining("full non-blocking pipe") });
    expect(readFileSync(join(folder, "big"), "utf8").startsWith(result.out)).toBe(true);
  });

  test("it follows", async () => {
    write("growing", "old\n");
    const program = start(`${command} -f growing`);
    await program.prints("old\n");
    out("mv growing grown; echo new > growing");
    await program.prints("old\nnew\n");
  });
});

test("Deno runs the source of the entry with leave to read, and no other", () => {
  const [deno] = runtimes().deno;
  const entry = join(root, "cli/mod.ts");
  expect(out(`${deno} run -q --no-lock --node-modules-dir=manual --allow-read ${entry} -n -1 small`)).toBe(
    "5:line 5\n",
  );
});
