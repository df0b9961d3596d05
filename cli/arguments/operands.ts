// Telling the range from the files: `/BEGIN/../END/` from `/var/log/syslog`, `10..x` from `2026-01-31.log`.

import { parseRanges, type RangeItem } from "../../src/mod.ts";
import { statOf } from "./paths.ts";
import { asUsage, UsageError } from "./usage-error.ts";

/** What is taken for a mistyped range, and not for a missing file. */
const LOOKS_LIKE_RANGE = /^[-+\d.,:%\s]+$|^-\d|^\d+(\.\.|[,:])|^\.\.[^/\\]*$|^\/.*\/(\.\..*)?$/s;

function parses(text: string): boolean {
  try {
    return parseRanges(text).length > 0;
  } catch {
    return false;
  }
}

function isRange(operand: string, alone: boolean): boolean {
  if (operand === "-") return false;
  if (!parses(operand)) return LOOKS_LIKE_RANGE.test(operand) && !statOf(operand);
  // `/tmp/` is a pattern when there is a file to look in, and `/data/us` is a path if it exists.
  // A file may be named `50%`, too.
  const found = /[/%]/.test(operand) ? statOf(operand) : undefined;
  return !found || (found.isDirectory() && !alone);
}

/** Only the first range is one, so that `lineslice 1..5 *` reads a file named `10`. */
export function sortOperands(operands: string[]): { ranges: RangeItem[] | undefined; inputs: string[] } {
  const at = operands.findIndex((operand) => isRange(operand, operands.length === 1));
  const inputs = operands.filter((_, i) => i !== at);
  const second = inputs.find((input) => !input.includes("/") && parses(input) && !statOf(input));
  if (second) throw new UsageError(`${second} is no file, and ranges are joined by commas: ${operands[at]},${second}`);
  return {
    ranges: at < 0 ? undefined : asUsage(undefined, () => parseRanges(operands[at])),
    inputs: inputs.length > 0 ? inputs : ["-"],
  };
}
