import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { root } from "../../scripts/tools.js";
import { scratchFolder } from "../support/scratch.js";

export const BIN = join(root, "dist/bin.js");

/** With a socket as standard input, bash takes itself for a remote shell and would read ~/.bashrc each time. */
const BASH_FLAGS = ["--norc", "-c"];

export const numbered = (count, line = (n) => `line ${n}`) =>
  Array.from({ length: count }, (_, i) => `${line(i + 1)}\n`).join("");

/** A scratch folder in which bash has the built command on its PATH. Call it at the top level. */
export function shellIn(files = {}) {
  const folder = scratchFolder();
  const write = (name, content) => writeFileSync(join(folder, name), content);
  mkdirSync(join(folder, ".bin"));
  write(".bin/lineslice", `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`);
  chmodSync(join(folder, ".bin/lineslice"), 0o755);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const { NO_COLOR, FORCE_COLOR, ...inherited } = process.env;
  const env = { ...inherited, PATH: `${folder}/.bin:${inherited.PATH}`, LC_ALL: "C.UTF-8", TERM: "xterm" };

  function run(script, input = "") {
    const options = { cwd: folder, env, input, maxBuffer: 2 ** 28, timeout: 120_000 };
    const { status, stdout, stderr } = spawnSync("bash", [...BASH_FLAGS, script], options);
    return { code: status, out: stdout.toString(), err: stderr.toString(), bytes: stdout };
  }

  /** The output of a script that must succeed in silence. */
  function out(script, input) {
    const result = run(script, input);
    expect({ code: result.code, err: result.err }, script).toEqual({ code: 0, err: "" });
    return result.out;
  }

  /** The script prints the same bytes as the oracle. */
  function agrees(script, oracle) {
    const [ours, theirs] = [run(script), run(oracle)];
    expect({ code: ours.code, err: ours.err + theirs.err }, script).toEqual({ code: 0, err: "" });
    if (ours.bytes.equals(theirs.bytes)) return;
    expect(ours.out.slice(0, 2000), script).toBe(theirs.out.slice(0, 2000));
    expect.fail(`${script} gave ${ours.bytes.length} bytes, unlike the ${theirs.bytes.length} of ${oracle}`);
  }

  function refuses(script, code, message) {
    const result = run(script);
    expect({ code: result.code, out: result.out }, script).toEqual({ code, out: "" });
    expect(result.err, script).toMatch(message);
  }

  /** Starts a script that keeps running. `out` and `err` grow as it prints. */
  function start(script) {
    const child = spawn("bash", [...BASH_FLAGS, script], { cwd: folder, env, detached: true });
    const program = { out: "", err: "", stdin: child.stdin, done: once(child, "close").then(([code]) => code) };
    child.stdout.setEncoding("utf8").on("data", (text) => {
      program.out += text;
    });
    child.stderr.setEncoding("utf8").on("data", (text) => {
      program.err += text;
    });
    program.prints = (text, where = "out") => expect.poll(() => program[where], { timeout: 60_000 }).toEqual(text);
    onTestFinished(() => {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    });
    return program;
  }

  return { folder, write, run, out, agrees, refuses, start };
}
