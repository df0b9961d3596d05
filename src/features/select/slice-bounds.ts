import type { RangeItem } from "./parse-ranges.ts";

/** Whether an item's end is a count of lines. */
export function isCount(end: RangeItem["end"]): end is { more: number } {
  return typeof end === "object" && !(end instanceof RegExp);
}

/** The arguments for `slice` that give an item's lines, unless it has a pattern or a share. */
export function sliceBounds({ start, end, percent }: RangeItem, exclusive = false): [number, number] | undefined {
  if (percent || start instanceof RegExp || end instanceof RegExp) return undefined;
  const index = (line: number): number => (line < 0 ? line : line - 1);
  // An index counted from the end stops at the end, and does not come round to the start.
  const plus = (bound: number, n: number): number => (bound < 0 && bound + n >= 0 ? Infinity : bound + n);
  const first = index(start ?? 1);
  const past = exclusive ? 0 : 1;
  const from = start === undefined ? 0 : plus(first, 1 - past);
  if (end === undefined) return [from, Infinity];
  return [from, isCount(end) ? plus(first, end.more + past) : plus(index(end), past)];
}
