import { execFile, spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { runtimes, systemTool } from "../../scripts/tools.js";
import { eventually } from "../conformance/check.js";
import { scratchFolder } from "../support/scratch.js";
import { start } from "./run.js";

const root = scratchFolder();
const ROTATIONS = 20;
const LINES = 200_000;

/** A writer, logrotate and a follower that copies what it gets, each in its own process. */
async function setUp(runtime, mode, flags = "a") {
  const folder = mkdtempSync(join(root, "case-"));
  const [log, copy, config] = ["app.log", "copy", "rotate.conf"].map((name) => join(folder, name));
  writeFileSync(config, `${log} {\n  rotate 99\n  ${mode}\n}\n`, { mode: 0o600 });
  writeFileSync(copy, "");
  const writer = spawn(process.execPath, [join(import.meta.dirname, "log-writer.js"), log, flags], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => writer.kill());
  const answers = createInterface({ input: writer.stdout })[Symbol.asyncIterator]();
  const readers = [];
  const rig = {
    order(order) {
      writer.stdin.write(`${order}\n`);
      return answers.next();
    },
    rotate: () => promisify(execFile)(systemTool("logrotate"), ["--force", "--state", join(folder, "state"), config]),
    follow: () => readers.push(start(runtime, "follow", log, copy)),
    kill: () => readers.at(-1).kill(),
    reaches: (line) => eventually(() => readFileSync(copy).lastIndexOf(`\n${line} é\n`) >= 0),
    async finish() {
      await rig.order("end");
      expect(await readers.at(-1).done).toBe(0);
      const lines = readFileSync(copy, "utf8").split("\n");
      const wrong = lines.findIndex((line, i) => line !== `${i} é`);
      expect([wrong, ...lines.slice(wrong, wrong + 3)]).toEqual([LINES, "end", ""]);
      return readers.flatMap(({ output }) =>
        output
          .split("\n")
          .filter(Boolean)
          .map((line) => JSON.parse(line)),
      );
    },
  };
  await rig.order(0);
  rig.follow();
  await rig.order(LINES / 100);
  await eventually(() => existsSync(`${copy}.state`));
  return rig;
}

const perRotation = (LINES * 0.99) / ROTATIONS;

describe.each(Object.entries(runtimes()))("following on %s, none lost and none twice", (_, runtime) => {
  test("through logrotate's renames, made while the writer writes", async () => {
    const rig = await setUp(runtime, "create");
    for (let i = 0; i < ROTATIONS; i++) {
      await Promise.all([rig.order(perRotation), rig.rotate()]);
      await rig.order("reopen");
    }
    const events = (await rig.finish()).filter(({ type }) => type !== "missing");
    expect(events.map(({ type }) => type)).toEqual(Array(ROTATIONS).fill("rotate"));
  });

  // The writer pauses, since copytruncate itself destroys what is written between its copy and its truncation.
  test.each([
    ["appends", "a"],
    ["leaves a hole", "w"],
  ])("through copytruncate, with a writer that %s", async (_, flags) => {
    const rig = await setUp(runtime, "copytruncate", flags);
    for (let i = 0; i < ROTATIONS; i++) {
      await rig.order(100);
      await rig.reaches(LINES / 100 + i * perRotation + 50);
      await rig.order(perRotation - 100);
      await rig.rotate();
    }
    expect((await rig.finish()).map(({ type }) => type)).toEqual(Array(ROTATIONS).fill("truncate"));
  });

  test.each(["create", "copytruncate"])("when killed and resumed from checkpoints, in %s mode", async (mode) => {
    const rig = await setUp(runtime, mode);
    for (let i = 0; i < ROTATIONS; i++) {
      // Killed in mid-flow, and away for two rotations.
      await Promise.all([rig.order(perRotation), i % 5 === 1 && rig.kill()]);
      if (i % 5 === 3) rig.follow();
      if (i % 5 !== 1 && i % 5 !== 2) await rig.reaches(LINES / 100 + i * perRotation + 50);
      await rig.rotate();
      await rig.order("reopen");
    }
    expect((await rig.finish()).filter(({ lost }) => lost)).toEqual([]);
  });
});
