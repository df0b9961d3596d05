// `lineslice tween`: the arguments of the fish function tween.

import type { RangeItem } from "../../src/mod.ts";
import { Flags, type FlagTable } from "../arguments/flags.ts";
import { statOf } from "../arguments/paths.ts";
import { UsageError } from "../arguments/usage-error.ts";
import { literalSource, regExp } from "../arguments/values.ts";
import type { Job, Reply } from "../job.ts";

export const HELP = `Usage: lineslice tween [options] FILE START [END][, START END]...

The file, or - for standard input, may stand anywhere. A bound is a line number (-1 is the last),
text to look for, or a /pattern/. END may be +N, for N more lines; without one, the range runs to
the end. 10-20 and 50-END are whole ranges.

  -e, --exclusive  leave out the lines that the bounds name
  -r, --regex      take text as a pattern
  -b, --bat        colour the lines with bat
`;

export const FLAGS: FlagTable = {
  exclusive: { type: "boolean", short: "e" },
  regex: { type: "boolean", short: "r" },
  bat: { type: "boolean", short: "b" },
  help: { type: "boolean", short: "h" },
};

const PATTERN = String.raw`/(?:\\.|[^/\\])+/`;
const BOUND = String.raw`[-+]?\d+|${PATTERN}`;

/** `10-20`, `/A/-/B/` or `50-END`; but not `2026-01-31`, which is text to look for. */
const DASHED = new RegExp(String.raw`^(${BOUND})-(${BOUND}|[^\d].*)?$`, "s");

/** A comma parts ranges beside a number or a pattern, or at the end of an argument. Any other belongs to the text. */
function wordsOf(operand: string): string[] {
  const [, first, rest] =
    new RegExp(`^((?:${BOUND})(?:-(?:${BOUND}|[^,\\d][^,]*)?)?|)\\s*,\\s*(.*)$`, "s").exec(operand) ?? [];
  if (first !== undefined) return [...wordsOf(first), ",", ...wordsOf(rest)];
  if (operand.endsWith(",")) return [...wordsOf(operand.slice(0, -1)), ","];
  const dashed = DASHED.exec(operand);
  return dashed ? [dashed[1], ...(dashed[2] ? [dashed[2]] : []), ","] : operand ? [operand] : [];
}

function itemOf(words: string[], isRegex: boolean): RangeItem {
  const written = JSON.stringify(words.join(" "));
  if (words.length > 2) throw new UsageError(`${written} is more than a start and an end; part ranges with a comma`);
  if (/^\+\d+$/.test(words[0])) throw new UsageError(`${written} needs a start before the count`);
  const bound = (word: string): number | RegExp => {
    if (/^\/.+\/$/s.test(word)) return regExp(undefined, word.slice(1, -1));
    if (!/^[-+]?\d+$/.test(word)) return regExp(undefined, isRegex ? word : literalSource(word));
    if (Number.isSafeInteger(Number(word)) && (Number(word) !== 0 || word[0] === "+")) return Number(word);
    throw new UsageError(`${written} has no line ${word}; lines are numbered from 1`);
  };
  const [start, end] = words.map(bound);
  if (/^\+\d+$/.test(words[1])) return { start, end: { more: end as number } };
  if (typeof start === "number" && typeof end === "number" && start < 0 === end < 0 && end < start)
    throw new UsageError(`${written} ends before it starts`);
  return { start, end };
}

/** Text to look for can be anything, so the file is the argument that names one. */
function fileAmong(operands: string[]): number {
  const isFile = (operand: string): boolean => statOf(operand)?.isDirectory() === false;
  const tests = [
    (operand: string) => operand === "-",
    (operand: string) => /[^-+\d,]/.test(operand) && isFile(operand),
    isFile,
  ];
  for (const test of tests) if (operands.some(test)) return operands.findIndex(test);
  throw new Error(`no such file among ${operands.join(", ")}; check the path, or give - for standard input`);
}

export function parse(args: string[]): Job | Reply {
  const flags = new Flags(args, FLAGS);
  if (flags.has("help")) return HELP;
  const { operands } = flags;
  if (operands.length < 2) throw new UsageError("tween needs a file and a range");
  const at = fileAmong(operands);
  const groups: string[][] = [[]];
  for (const word of operands.filter((_, i) => i !== at).flatMap(wordsOf)) {
    if (word === ",") groups.push([]);
    else groups[groups.length - 1].push(word);
  }
  const ranges = groups.filter((words) => words.length > 0).map((words) => itemOf(words, flags.has("regex")));
  if (ranges.length === 0) throw new UsageError("tween needs a range");
  return {
    inputs: [operands[at]],
    reading: { format: {} },
    content: {},
    cuts: [{ ranges, exclusive: flags.has("exclusive") }],
    printing: { highlight: flags.has("bat") },
  };
}
