// --checkpoint on a folder of small logs, and on one of ten times as many, which should take ten times the CPU at most.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, systemTool } from "../../scripts/tools.js";
import { dataFolder, LOG_START } from "../data.js";
import { figure, printTable } from "../report.js";

const COUNTS = [500, 5000];
const LINES = 5;

const folder = join(dataFolder, "checkpoints");
const placeFile = `${folder}.place`;
let written = 0;

const moreLines = () =>
  Array.from({ length: LINES }, () => `${new Date(LOG_START + written * 10).toISOString()} event ${written++}\n`).join(
    "",
  );

const grow = (path) => appendFileSync(path, moreLines());

function rotate(path) {
  renameSync(path, `${path}.1`);
  writeFileSync(path, moreLines());
}

/** Runs in turn on one checkpoint: what is done to each file before, and the further flags. */
const RUNS = {
  "the first run": [grow],
  "nothing is new": [() => {}],
  "every file has grown": [grow],
  "the same, with `--merge`": [grow, "--merge"],
  "every file has been rotated": [rotate],
};

/** The CPU seconds of each run. */
function secondsOfRuns(count) {
  rmSync(placeFile, { force: true });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const paths = Array.from({ length: count }, (_, n) => join(folder, `host-${n}.log`));
  return Object.values(RUNS).map(([change, ...flags]) => {
    const before = written;
    for (const path of paths) change(path);
    const args = [join(root, "dist/bin.js"), "--count", "--checkpoint", placeFile, ...flags, folder];
    const timed = ["--format=%U %S", process.execPath, ...args];
    const { stdout, stderr } = spawnSync(systemTool("time"), timed, { encoding: "utf8" });
    const [user, system] = stderr.split(" ").map(Number);
    if (Number(stdout) !== written - before || Number.isNaN(user + system))
      throw new Error(`Of ${written - before} lines, it counted ${stdout}${stderr}`);
    return user + system;
  });
}

const [few, many] = COUNTS.map(secondsOfRuns);
rmSync(placeFile);
rmSync(folder, { recursive: true });
printTable(
  "Checkpoints, in CPU seconds",
  ["run", ...COUNTS.map((count) => `${count.toLocaleString("en-US")} files`), "ratio (at most 10×)"],
  Object.keys(RUNS).map((name, i) => [
    name,
    figure(few[i], "s"),
    figure(many[i], "s"),
    figure(many[i] / few[i], "×", { atMost: 10 }),
  ]),
);
