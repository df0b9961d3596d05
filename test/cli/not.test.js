// `--not`, against a pipeline of GNU grep.
import { test } from "vitest";
import { numbered, shellIn } from "./shell.js";

const { agrees, refuses } = shellIn({ log: numbered(60, (n) => `${["INFO", "ERROR", "error"][n % 3]} job.${n}`) });

test.each([
  ["-n -g ERROR --not '1$' --not 'job.4'", "grep -n ERROR log | grep -v -e '1$' -e job.4"],
  ["-i --not error --tail 3", "grep -iv error log | tail -3"],
  ["-F -w -m 3 -g error --not 2", "grep error log | grep -vw 2 | head -3"],
  ["-c -v -g INFO --not 5", "grep -v INFO log | grep -vc 5"],
  ["-n -A1 -g job.3$ --not INFO", "grep -n -A1 job.3$ log | grep -v INFO"],
  ["-f --tail 3 -m 3 -g ERROR --not 55", "grep ERROR log | grep -v 55 | tail -3"],
])("%s", (args, oracle) => agrees(`lineslice ${args} log`, oracle));

test.each([
  ["--not '('", /--not: /],
  ["-g a --not b -m 1 -C 1", /--not cannot be used with both --max-count and context/],
])("%s is bad usage", (args, message) => refuses(`lineslice ${args} log`, 2, message));
