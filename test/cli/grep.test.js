// `lineslice grep`: the corners that random cases seldom reach, and what it reads beyond GNU grep.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { replyFor, startServer } from "../remote/server.js";
import { grepsIn } from "./grep-oracle.js";
import { numbered, shellIn } from "./shell.js";

const TEXT = "user root\nrooted\n*a {1} a{ a) ^b$c\nabab\nab\nb\n\ncafé CAFÉ\n[x] a\\b -n\n";
const LOG = `2026-03-01 09:00:00 start
2026-03-01 10:00:00 ERROR disk
  at write
Caused by: full
2026-03-01 11:00:00 ERROR net
`;

const shell = shellIn({
  text: TEXT,
  log: LOG,
  latin: Buffer.from("one\ncaf\xe9 one \xff\xfe two\nlast one\n", "latin1"),
  replacement: "a\ufffdb\n",
  marked: "\ufeffone\ntwo one\n",
  binary: "one\0one\nmore\n",
  emoji: "b😀b\n",
  none: "",
  blank: "\n",
  globs: "*.txt\n",
  "text.gz": gzipSync(TEXT),
  "cut.gz": gzipSync(numbered(5000)).subarray(0, 4000),
  wide: Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  "late-nul": `${numbered(20_000)}line\0end\nline last\n`,
  "files.zip": "PK\x03\x04\0\0\0\0one\n",
});
const { folder, out, run, start, write } = shell;
const { differences, gnu, ours } = grepsIn(shell);

for (const name of ["tree", "tree/sub", "tree/.git", "other"]) mkdirSync(join(folder, name));
for (const name of ["a.log", "b.txt", "-", "sub/c.log", "sub/[d].txt", ".git/e"])
  write(`tree/${name}`, `one\n${name}\n`);
write("other/f.log", "one\n");
symlinkSync("../other", join(folder, "tree/link"));
symlinkSync("..", join(folder, "tree/sub/loop"));
symlinkSync("nowhere", join(folder, "other/broken"));

const split = (lines) => lines.map((line) => line.split(" "));
const sorted = (text) => text.split("\n").sort().join("\n");

describe("as GNU grep", () => {
  test("it reads odd and wrong patterns", () => {
    const patterns = String.raw`*a ^* \(*a\) \{1\} {1} a{ a{1 a{,1}b a{2,1} a\{2,1\} a\{1 a{40000} a) a\) (a \(a () a| |a
      a\|*a ^b$c b$c \^b [ [a []x] [^]x] [z-a] [a-c-e] [:alpha:] [[:foo:]] [[:alpha:] [[:alpha:]-z] [[.ab.]] [a\]b] [\] a\ \1
      \(a\)\2 (a)|b\1 (ab)\1 \(ab\)\1 (x)?b\1 \(x\)*b\1 a** a+* a|ab|aba a?(ab)? x*|a \<root\> \broot\B \w+é\> -n .*o.* o*`;
    const flags = [["-n"], ["-En"], ["-ob"], ["-Eoi"]];
    // GNU grep selects lines by these as plain text, and then finds other matches in them.
    const isAtOdds = ([flag, , pattern]) => flag === "-Eoi" && pattern === "{1}";
    const cases = patterns.split(/\s+/).flatMap((pattern) => flags.map((flag) => [...flag, "-e", pattern, "text"]));
    expect(differences(cases.filter((args) => !isAtOdds(args)))).toEqual([]);
  });

  test("it finds nothing inside a character, and the longest match beside a back-reference", () => {
    const cases = split(["-c \\B emoji", "-o -e a -e \\(ab\\)\\1 text"]);
    expect(differences(cases)).toEqual([]);
  });

  test("it reads flags, and exits", () => {
    const cases = split([
      ...["root text -n", "-n -- -n text", "--reg=root --cou text", "--max 1 root text", "--co root text"],
      ...["-1n ab text", "-n12 café text", "-A0 -C3 ^b text", "--colo=yes -H root text", "--color root text"],
      ...["-E -F a text", "-m x a text", "-m -1 a text", "-A -1 a text", "--count=1 a text", "-e", "-j a text"],
      ...["-c -f none text", "-cv -f none text", "-L -f none text", "-c -f blank text", "-cv -f blank text"],
      ...["-f missing text", "-q root missing text", "-q root text missing", "-qs zz missing", "-s root missing text"],
      ...["-L root text log", "-L zz text", "-lZ root text log", "-c root tree text", "-L root tree", "-y CAFÉ text"],
      ...[
        "-d skip root tree text",
        "-e root\nab -x text",
        "--label=in -Hc a",
        "-c a - text",
        "-U --line-buffered b text",
      ],
      ...["-Po \\w+(?=ed) text", "-Pw root text", "-Pxi AB|B text", "-P -e a -e b text", "-P ( text"],
    ]);
    expect(differences(cases)).toEqual([]);
  });

  test("it treats binary files and stray bytes", () => {
    const flags = ["-n", "-a", "-I", "-c", "-ac", "-Ic", "-l", "-IL", "-ob", "-aob", "-v", "--binary-files=text"];
    const cases = ["binary", "latin", "marked"].flatMap((file) => flags.map((flag) => [flag, "one\\|two", file]));
    const more = split(["-a --color=always two latin", "-c café latin", "a.b replacement", "-c one files.zip"]);
    expect(differences([...cases, ...more])).toEqual([]);
  });

  test("it walks folders", () => {
    const cases = split([
      ...["-r one tree", "-r one tree//", "-rh one tree", "-r one tree/a.log", "-r one tree/link", "-Rl one tree"],
      ...["-Rc one other", "-rL log tree", "-d recurse one tree missing", "-r --include=*.log one tree"],
      ...[
        "-r --exclude=*.log one tree",
        "-r --include=*.log --exclude=a* one tree",
        "-r --exclude=a* --include=*.log one tree",
      ],
      ...[
        "-r --exclude-dir=.git --exclude-dir=s?b/ one tree",
        "-r --exclude-dir=tree one tree",
        "-r --include=[!a].* one tree",
      ],
      ...[
        "-r --include=\\[d* one tree",
        "-r --exclude-from=globs one tree",
        "--exclude=sub/c.log one tree/sub/c.log tree/a.log",
      ],
    ]);
    expect(differences(cases, sorted)).toEqual([]);
    expect(grepsIn(shell, "tree").differences(split(["-r one", "-r one ."]), sorted)).toEqual([]);
  });

  test("it takes GREP_COLORS", () => {
    const script = "grep --color=always -Hn -A1 -e root -e café text";
    shell.agrees(...[`lineslice ${script}`, script].map((line) => `GREP_COLORS='mt=4:sl=1:cx=2:fn=:ne' ${line}`));
  });
});

describe("beyond GNU grep", () => {
  test("archives and UTF-16 are searched as their text", () => {
    out("zstd -q text -o text.zst; xz -k text; bzip2 -k text");
    const files = ["text.gz", "text.zst", "text.xz", "text.bz2", "wide"];
    const args = ["-n", "-B1", "-e", "caf[[:alpha:]]", "-e", "ed$"];
    const [expected] = gnu([[...args, "text"]]);
    expect(ours(files.map((file) => [...args, file]))).toEqual(files.map(() => expected));
  });

  test("so is a URL", async () => {
    const server = await startServer(({ range }) => replyFor(readFileSync(join(folder, "text.gz")), range));
    onTestFinished(server.stop);
    const program = start(`lineslice grep -Hn ed ${server.origin}/text.gz`);
    expect(await program.done).toBe(0);
    expect(program.out).toBe(`${server.origin}/text.gz:2:rooted\n`);
  });

  test("time ranges and records come before the search", () => {
    const results = ours([
      ["--since", "2026-03-01 10:30", "-n", "ERROR", "log"],
      ["--until", "2026-03-01 10:30", "-c", "ERROR", "log"],
      ["--records", "-nb", "^Caused by.*l$", "log"],
      ["--records", "-on", "at [a-z]*", "log"],
      ["--records", "-c", "disk.*write", "log"],
    ]);
    expect(results.map(({ out }) => out)).toEqual([
      "5:2026-03-01 11:00:00 ERROR net\n",
      "1\n",
      "2:26:2026-03-01 10:00:00 ERROR disk\n3:57:  at write\n4:68:Caused by: full\n",
      "3:at write\n",
      "0\n",
    ]);
  });

  test("a bad file is named, and the others are searched", () => {
    const [cut, unstamped, zip, late] = ours([
      ["-h", "-e", "^line 1$", "-e", "rooted", "cut.gz", "text"],
      ["--since", "2026-03-01 10:30", "-h", "net", "text", "log"],
      ["two", "files.zip"],
      ["^line[^0-9]*$", "late-nul"],
    ]);
    expect(cut).toEqual({ code: 2, out: "line 1\nrooted\n", err: expect.stringMatching(/cut.gz: /) });
    expect(unstamped).toEqual({
      code: 2,
      out: "2026-03-01 11:00:00 ERROR net\n",
      err: expect.stringMatching(/text: /),
    });
    expect(zip).toEqual({ code: 1, out: "", err: expect.stringMatching(/is zip data.*unzip -p/) });
    expect(late).toEqual({ code: 0, out: "line last\n", err: "lineslice: late-nul: binary file matches\n" });
  });

  test("what it cannot honour it refuses by name", () => {
    const refusals = [
      ["-T a text", /-T is a flag of GNU grep's/],
      ["--initial a text", /--initial is a flag of GNU grep's/],
      ["--no a text", /--no is ambiguous/],
      ["-P a\\Kb text", /no \\K; write a lookbehind/],
      ["-P []a] text", /reads \[\] otherwise/],
      ["-P [_[:alpha:]] text", /for a POSIX class use -E/],
      ["-P (?i)a text", /use -i/],
      ["--since never a log", /never/],
    ];
    expect(ours(split(refusals.map(([args]) => args)))).toEqual(
      refusals.map(([, message]) => ({ code: 2, out: "", err: expect.stringMatching(message) })),
    );
  });
});

describe("in a pipeline", () => {
  test("it reads standard input, compressed or binary", () => {
    expect(out("cat text.gz | lineslice grep --label=in -Hn ed")).toBe("in:2:rooted\n");
    expect(run("cat binary | lineslice grep more")).toMatchObject({
      code: 0,
      out: "",
      err: "lineslice: (standard input): binary file matches\n",
    });
  });

  test("it holds no line back, and -m ends it while the pipe is open", async () => {
    const program = start("lineslice grep -m2 a");
    program.stdin.write("a1\nb\n");
    await program.prints("a1\n");
    program.stdin.write("a2\n");
    expect(await program.done).toBe(0);
    expect(program.out).toBe("a1\na2\n");
  });

  test("it does not read its own output, and a failed write is trouble", () => {
    expect(run("cp text own; lineslice grep root own >> own")).toMatchObject({
      code: 2,
      err: expect.stringMatching(/is also the output/),
    });
    expect(run("lineslice grep root text > /dev/full").code).toBe(2);
  });
});

describe("the main command", () => {
  test.each(["-E a", "-rn a", "--files-without-match a"])("points %s to it", (args) =>
    shell.refuses(`lineslice ${args} text`, 2, /it is grep's, so use `lineslice grep`/),
  );

  test.each(["user [_[:alpha:]]+", "z[:digit:]", "\\<root\\>"])("points the pattern %s to it", (pattern) =>
    expect(run(`lineslice -g '${pattern}' text`)).toMatchObject({
      out: "",
      err: expect.stringMatching(/no line was found; .*`lineslice grep` takes grep's/),
    }),
  );
});
