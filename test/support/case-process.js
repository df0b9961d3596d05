import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll, expect, onTestFailed, test } from "vitest";

function startRunner([command, ...args]) {
  // In a group of its own, since a runtime from npm may be started through a wrapper.
  const child = spawn(command, args, {
    stdio: ["pipe", "pipe", "inherit"],
    detached: true,
  });
  const exitCode = once(child, "close").then(([code, signal]) => code ?? signal);
  const outcomes = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // If it has gone, `runCase` says so.
  child.stdin.on("error", () => {});
  return {
    async runCase(name) {
      child.stdin.write(`${name}\n`);
      const { done, value } = await outcomes.next();
      return done ? `the runtime has exited with ${await exitCode}` : JSON.parse(value);
    },
    finish() {
      child.stdin.end();
      return exitCode;
    },
    kill() {
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    },
  };
}

/** Makes a test of each name. They share one run of `command`, whose script calls `answerCases`. Call it in a `describe`. */
export function testCasesIn(command, names) {
  let runner;

  function discardRunner() {
    runner?.kill();
    runner = undefined;
  }

  test.each(names)("%s", async (name) => {
    runner ??= startRunner(command);
    // A case that has failed may hang, or leave something running.
    onTestFailed(discardRunner);
    expect(await runner.runCase(name)).toBeNull();
  });

  test("the process then ends by itself, as no watcher or timer is left", async () => {
    runner ??= startRunner(command);
    expect(await runner.finish()).toBe(0);
  });

  afterAll(discardRunner);
}
