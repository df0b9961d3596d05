// --checkpoint with --exec, and what kills and signals leave: a line may come twice, but is never missed.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runtimes } from "../../scripts/tools.js";
import { BIN, numbered, shellIn } from "./shell.js";

const { folder, write, run, out, refuses, start } = shellIn();
const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "");
const eventually = (look) => expect.poll(look, { timeout: 60_000 });
const offsetIn = (name) => Object.values(JSON.parse(read(name) || "{}").places ?? {})[0]?.offset;

/** Starts the command, and gives the program with a function that signals it. */
function running(name, args) {
  const program = start(`echo $$ > ${name}.pid; exec lineslice ${args}`);
  return Object.assign(program, { kill: (signal) => process.kill(Number(read(`${name}.pid`)), signal) });
}

describe("--exec", () => {
  test("gives the lines again until the command succeeds, and is not run for none", () => {
    write("a.log", numbered(3));
    const job = (command) => `lineslice --checkpoint a.at --exec '${command}' a.log`;
    refuses(job("cat > /dev/null; exit 7"), 1, /exited with 7, so the place is not saved/);
    refuses(job("kill -9 $$"), 1, /was ended by SIGKILL/);
    refuses(job("no-such-program"), 1, /exited with 127/);
    expect(out(`${job("echo run; cat")}; ${job("echo run")}`)).toBe(`run\n${numbered(3)}`);
  });

  test("never makes a line part of the command", () => {
    const lines = "$(touch harm)\n`touch harm`; touch harm\n'\"{} %s\n";
    write("b.log", lines);
    expect(out(`lineslice --checkpoint b.at --exec 'echo "$#"; cat /dev/stdin' b.log`)).toBe(`0\n${lines}`);
    expect(existsSync(join(folder, "harm"))).toBe(false);
  });

  test.each([
    ["file", "", numbered(5)],
    ["file", "--tail 2", "line 2\nline 3\nline 4\nline 5\n"],
    ["folder", "--tail 2", "line 2\nline 3\nline 4\nline 5\n"],
  ])("a first run on a %s with %j that fails is resumed through a rotation", (kind, args, expected) => {
    const name = `first-${kind}-${args.length}`;
    const job = `lineslice --checkpoint ${name}.at ${args} ${kind === "file" ? `${name}/app.log` : name} --exec`;
    const fill = `mkdir ${name}; printf '${numbered(3)}' > ${name}/app.log`;
    const rotate = `cd ${name}; echo line 4 >> app.log; mv app.log app.log.1; echo line 5 > app.log; cd ..`;
    expect(out(`${fill}; ${job} false 2> /dev/null; ${rotate}; ${job} cat`)).toBe(expected);
  });

  test("gives a whole batch even if lineslice is killed, and gives it again", () => {
    write("c.log", numbered(100_000));
    const job = (command) => `lineslice --checkpoint c.at --exec '${command}' c.log`;
    expect(run(`${job("kill -9 $PPID; cat")} | cmp - c.log`).code).toBe(0);
    expect(out(`${job("cmp - c.log && echo again")}`)).toBe("again\n");
  });

  test("with -f runs for each batch, and stops at one that fails", async () => {
    write("d.log", "1\n2\n");
    const program = running("d", `-f --checkpoint d.at --exec 'echo run; cat; test ! -e d.down' d.log`);
    await program.prints("run\n1\n2\n");
    await eventually(() => offsetIn("d.at")).toBe(4);
    out("touch d.down; echo 3 >> d.log");
    expect([await program.done, program.out]).toEqual([1, "run\n1\n2\nrun\n3\n"]);
    expect(out("echo 4 >> d.log; lineslice --checkpoint d.at --exec cat d.log")).toBe("3\n4\n");
  });

  test("with -f takes a backlog in parts, and a kill repeats only the part that was under way", async () => {
    const text = numbered(200_000, (n) => `${n} ${"x".repeat(100)}`);
    write("e.log", text);
    const killsAtSecond = "if test -e e.1; then kill -9 $PPID; else cat > e.1; fi";
    await running("e", `-f 1.. --checkpoint e.at --exec '${killsAtSecond}' e.log`).done;
    expect([read("e.1").at(-1), read("e.1").length < text.length / 2]).toEqual(["\n", true]);
    out("lineslice --checkpoint e.at --exec 'cat e.1 - | cmp - e.log' e.log");
  });

  test("ends a rotated file's half line in its own batch, and gives each batch its BOM", () => {
    const job = "lineslice --checkpoint f.at --output-encoding utf-16le --exec 'od -An -tx1' f.log";
    const script = `printf 'a\\nb' > f.log; ${job}; mv f.log f.log.1; touch -d '1 minute ago' f.log.1; : > f.log; ${job}`;
    expect(out(script)).toBe(" ff fe 61 00 0a 00\n ff fe 62 00 0a 00\n");
  });

  test.each(["deno", "bun"])("works on %s", (runtime) => {
    write(`${runtime}.log`, numbered(3));
    const job = `${runtimes()[runtime].join(" ")} "${BIN}" --checkpoint ${runtime}.at ${runtime}.log --exec`;
    expect(out(`${job} false 2> /dev/null; ${job} cat; ${job} cat`)).toBe(numbered(3));
  });

  test("is refused where it cannot work", () => {
    write("g.log", "a\n");
    refuses("lineslice --exec cat g.log", 2, /--exec needs --checkpoint/);
    refuses("lineslice --checkpoint g.at --exec ' ' g.log", 2, /needs a command/);
    refuses("TMPDIR=none lineslice --checkpoint g.at --exec cat g.log", 1, /no batch can be kept in none.*TMPDIR/);
    expect(out("lineslice --checkpoint g.at --exec cat g.log")).toBe("a\n");
  });
});

describe("a signal", () => {
  test("passes to a command that does not end, whose lines come again", async () => {
    write("h.log", "1\n");
    const program = running("h", "--checkpoint h.at --exec 'cat; exec sleep 600' h.log");
    await program.prints("1\n");
    program.kill("SIGTERM");
    await program.done;
    expect(out("lineslice --checkpoint h.at h.log")).toBe("1\n");
  });

  test.each([
    ["SIGTERM", "-g '^(a+)+$'"],
    ["SIGINT", "--record-start '^(a+)+$'"],
  ])("%s ends a run with %s, in mid-match", async (signal, args) => {
    write(`${signal}.log`, "a\n");
    const program = running(signal, `-f 1.. --checkpoint ${signal}.at ${args} ${signal}.log`);
    await eventually(() => offsetIn(`${signal}.at`)).toBe(2);
    out(`echo ${"a".repeat(60)}b >> ${signal}.log`);
    const cpuTicks = () => Number(readFileSync(`/proc/${read(`${signal}.pid`).trim()}/stat`, "utf8").split(" ")[13]);
    const idle = cpuTicks();
    await eventually(cpuTicks).toBeGreaterThan(idle + 10);
    program.kill(signal);
    expect(await program.done).toBe(null);
  });

  test("ends a run whose reader has stalled", async () => {
    write("i.log", numbered(200_000));
    const program = start(
      "{ echo $BASHPID > i.pid; exec lineslice --checkpoint i.at i.log; } > >(head -1; exec sleep 600) & wait $!; echo $?; wait; sleep 600",
    );
    await program.prints("line 1\n");
    process.kill(Number(read("i.pid")), "SIGTERM");
    await program.prints("line 1\n143\n");
    expect(offsetIn("i.at") ?? 0).toBeLessThan(2 ** 18);
  });
});

test("behind a slow reader the place is saved as it goes, and is never past what was written", async () => {
  const text = numbered(2_000_000);
  write("j.log", text);
  const slowReader = `while dd bs=64K count=1 status=none > j.part; test -s j.part; do cat j.part; test -e j.fast || sleep 0.1; done`;
  const program = start(`{ echo $BASHPID > j.pid; exec lineslice --checkpoint j.at j.log; } | ${slowReader}`);
  await eventually(() => offsetIn("j.at")).toBeGreaterThan(0);
  process.kill(Number(read("j.pid")), "SIGKILL");
  write("j.fast", "");
  await program.done;
  expect(offsetIn("j.at")).toBeLessThanOrEqual(program.out.length);
  expect(program.out.length).toBeLessThan(text.length);
});
