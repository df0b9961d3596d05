import { wrongType } from "../../core/arguments.ts";
import type { Settings } from "../../core/options.ts";
import type { Sequence } from "../../core/sequence/sequence.ts";
import type { CheckedBetween, Key } from "./between-options.ts";
import { Ordered, type Ordering } from "./ordered.ts";

/** Orders by code point, as the bytes of UTF-8 do. `<` would put astral characters before U+E000. */
function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) as number) - (b.codePointAt(i) as number);
  }
  return a.length - b.length;
}

function textOrdering(from: string | undefined, to: string | undefined, key: Key): Ordering<string> {
  // Only the front of a line decides its place, so only disorder there matters.
  const length = Math.max(from?.length ?? 0, to?.length ?? 0);
  return {
    keyOf(text) {
      const value = key(text);
      if (typeof value !== "string") throw wrongType("a key", "a string, as the bounds are", value);
      return value;
    },
    place(value) {
      if (from !== undefined && compareText(value, from) < 0) return -1;
      const isWithin = to === undefined || value.startsWith(to) || compareText(value, to) < 0;
      return isWithin ? 0 : 1;
    },
    compare: (a, b) => compareText(a.slice(0, length), b.slice(0, length)),
    fromStart: from === undefined,
    everyLine: true,
    advice: "if they are in numeric order, give numbers as bounds",
  };
}

const LEADING_NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+\b)?/i;

function numberOrdering(from = -Infinity, to = Infinity, key: Key): Ordering<number> {
  return {
    keyOf(text) {
      const value = key(text) ?? NaN;
      const number = typeof value === "string" ? Number(LEADING_NUMBER.exec(value)?.[0]) : value;
      if (typeof number !== "number") throw wrongType("a key", "a number or a string", value);
      return Number.isNaN(number) ? undefined : number;
    },
    place: (value) => (value < from ? -1 : Number(value > to)),
    compare: (a, b) => (a === b ? 0 : a - b),
    fromStart: from === -Infinity,
    everyLine: true,
  };
}

export function between(lines: Sequence<string>, checked: CheckedBetween, settings: Settings): Sequence<string> {
  const { kind, from, to, key, sorted } = checked;
  const ordering: Ordering<unknown> = kind === "number" ? numberOrdering(from, to, key) : textOrdering(from, to, key);
  return new Ordered(lines, () => ordering, sorted, settings);
}
