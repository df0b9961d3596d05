// A folder under --checkpoint and -f, as loggers write it whose names do not say which file is live.
import { expect, test } from "vitest";
import { shellIn } from "./shell.js";

const { out, run, start } = shellIn();

const STAMPED = "2026-03-01 10:00:%02d";

/** `w FILE 1 2` appends two lines, `up` shifts `a.N.log`, and `k` prints the new lines' numbers and any warning. */
const inFolder = (name, stamp = STAMPED) => `mkdir -p '${name}/d'; cd '${name}/d'
  w() { f=$1; shift; for n; do printf '${stamp} n%d\\n' $n $n; done >> $f; sleep 0.02; }
  up() { for n in 2 1 0; do [ ! -e a.$n.log ] || mv a.$n.log a.$((n + 1)).log; done; }
  k() { echo $(lineslice -q --checkpoint ../place "$@" . 2>&1 | sed 's/^2026.* n//; s/^line.. n//'); }`;

const printed = (name, script, stamp) =>
  out(`${inFolder(name, stamp)}; ${script}`)
    .split("\n")
    .slice(0, -1)
    .join("|");

const UPWARD = {
  "a count that rises": ["w a.log 1 2; k; w a.log 3; w a.log.1 4 5; k; w a.log.1 6; w a.log.2 7; k", "1 2|3 4 5|6 7"],
  "a rising count with archives": [
    "w a.log 1; k; w a.log 2; gzip a.log; w a.log.1 3; k; w a.log.1 4; rm a.log.gz; gzip a.log.1; w a.log.2 5; k",
    "1|2 3|4 5",
  ],
  "a copy that is no new file": ["w a.log 1; k; cp a.log a.log.1; k; : > a.log; w a.log 2; k", "1||2"],
};

test.each(Object.entries(UPWARD))("without stamps, %s gives each line once", (name, [script, expected]) => {
  expect(printed(`bare ${name}`, script, "line%02d")).toBe(expected);
});

test.each(
  Object.entries({
    ...UPWARD,
    "a count that has risen already": [
      "w a-2026-03-01.log 1; w a-2026-03-01.log.1 2; k; w a-2026-03-01.log.1 3; k",
      "1 2|3",
    ],
    "a count that has lost its start": [
      "w a.log.3 1; gzip a.log.3; w a.log.4 2; k; w a.log.4 3; w a.log.5 4; k",
      "1 2|3 4",
    ],
    "a next file that is empty at first": ["w a.log 1; : > a.log.1; k; w a.log.1 2; k", "1|2"],
    "a clock set back across a rotation": [
      "w a.log 8; k; mv a.log a.log.1; w a.log 1; k | tail -c 2; k | tr -cd 8; echo",
      "8|1|",
    ],
    "a live file numbered 0": [
      "w a.0.log 1; k; up; w a.0.log 2; k; k; w a.0.log 3; up; w a.0.log 4; up; w a.0.log 5; k",
      "1|2||3 4 5",
    ],
    "a 0 with rotations from before": [
      "w a.1.log 1 2; w a.0.log 3; k --head 1; up; w a.0.log 4; k; up; w a.0.log 5; k",
      "1|2 3 4|5",
    ],
    "a 0 at the end": ["w a.log.0 1; k; w a.log.0 2; mv a.log.0 a.log.2; w a.log.1 3; w a.log.0 4; k; k", "1|2 3 4|"],
    "a 0 with a lock": ["w a.1.log 1; w a.0.log 2; : > a.0.log.lck; k; rm *.lck; k; up; w a.0.log 3; k", "1 2||3"],
    "workers side by side": ["w a.0.log 1; w a.1.log 2; k; w a.1.log 3; w a.2.log 4; k", "1 2|3 4"],
    "a year that comes last": [
      "w a.log 1; k; w a.log 2; gzip < a.log > a-03-01-2026-1.log.gz; rm a.log; w a.log 3; k; k",
      "1|2 3|",
    ],
    "a time older than the file": ["w a.log 1; : > b.log; touch -d '1 hour ago' *; k; w b.log 2; k", "1|2"],
  }),
)("%s gives each line once", (name, [script, expected]) => {
  expect(printed(name, script)).toBe(expected);
});

test.each([
  ["goes on to a higher number", "w a.log 1 2", "w a.log.1 3", "w a.log.2 4"],
  ["stays with the number 0", "w a.1.log 1; w a.0.log 2", "up; w a.0.log 3", "sleep 1; up; w a.0.log 4"],
])("-f %s", async (name, first, ...later) => {
  const upTo = (count) => Array.from({ length: count }, (_, i) => `2026-03-01 10:00:0${i + 1} n${i + 1}\n`).join("");
  const program = start(`${inFolder(name)}; ${first}; lineslice -q -f .`);
  await program.prints(upTo(2));
  for (const [i, script] of later.entries()) {
    out(`${inFolder(name)}; ${script}`);
    await program.prints(upTo(i + 3));
  }
});

test("a range that ends before it begins, and an exclusion of everything, are named", () => {
  const said = (args) => run(`${inFolder("said")}; w a.log 1; lineslice ${args}`).err;
  expect(said("--since '2026-03-01 11:00' --until '2026-03-01 09:00' a.log")).toMatch(/--until .* is before --since/);
  expect(said("--exclude '*' .")).toMatch(/all its files are left out; narrow --exclude/);
  expect(said("--exclude '*' '*.log'")).toMatch(/all files are left out; narrow --exclude/);
});
