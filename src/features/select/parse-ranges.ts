import { statelessCopy, wrongType } from "../../core/arguments.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";

/** A line number (from 1, or from -1 at the end), or the first line that matches. */
export type RangeBound = number | RegExp;

/** One item of the range language. Both bounds are included. */
export interface RangeItem {
  /** Absent for the first line. */
  start?: RangeBound;
  /** Absent for the last line. `{ more: n }` is `n` lines after the start, so `{ more: 0 }` is the start alone. */
  end?: RangeBound | { more: number };
  /** Bounds that are shares of all the lines, from 0 to 100, in place of those above. */
  percent?: { start?: number; end?: number };
}

const BACKWARD = "the end comes before the start";

/**
 * Parses the range language, as `select` does. A fault is `BAD_RANGE`, whose `offset` is that of the character.
 *
 * @example
 * ```ts
 * import { parseRanges } from "lineslice";
 *
 * console.log(JSON.stringify(parseRanges("10..20,-3.."))); // [{"start":10,"end":20},{"start":-3}]
 * ```
 */
export function parseRanges(spec: string): RangeItem[] {
  if (typeof spec !== "string") throw wrongType("a range", "a string", spec);
  let at = 0;

  function fail(problem: string, offset: number = at): never {
    const shown = spec.replace(/\p{Cc}/gu, " ");
    const caret = `${" ".repeat([...spec.slice(0, offset)].length)}^`;
    throw new LineSliceError("BAD_RANGE", `bad range: ${problem} at character ${offset + 1}\n  ${shown}\n  ${caret}`, {
      offset,
    });
  }

  function skipSpace(): number {
    while (/\s/.test(spec[at] ?? "")) at++;
    return at;
  }

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = skipSpace();
    const text = pattern.exec(spec)?.[0];
    at += text?.length ?? 0;
    return text;
  }

  function number(pattern: RegExp): number | undefined {
    const from = skipSpace();
    const text = take(pattern);
    if (text === undefined) return undefined;
    return Number.isSafeInteger(Number(text)) ? Number(text) : fail("the number is too large", from);
  }

  function bound(): RangeBound | undefined {
    const from = skipSpace();
    if (spec[at] !== "/") {
      const line = number(/-?\d+/y);
      return line === 0 ? fail("lines are numbered from 1", from) : line;
    }
    const literal = take(/\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])*\/[a-z]*/sy) ?? fail("the pattern has no closing /");
    const slash = literal.lastIndexOf("/");
    const flags = literal.slice(slash + 1);
    if (/[^isu]/.test(flags)) fail("a pattern's flags are i, s and u", from + slash + 1 + flags.search(/[^isu]/));
    try {
      return new RegExp(literal.slice(1, slash), flags);
    } catch (error) {
      return fail(`the pattern is invalid (${(error as Error).message.split(": ").at(-1)})`, from);
    }
  }

  function share(): number | undefined {
    const from = skipSpace();
    const text = take(/\d+(?:\.\d+)?%/y);
    if (text === undefined) return undefined;
    return Number.parseFloat(text) <= 100 ? Number.parseFloat(text) : fail("a share is at most 100%", from);
  }

  function item(): RangeItem {
    const startShare = share();
    const start = startShare === undefined ? bound() : undefined;
    const hasStart = (startShare ?? start) !== undefined;
    const upTo = (end: RangeItem["end"], endShare?: number): RangeItem => ({
      ...(start !== undefined && { start }),
      ...(end !== undefined && { end }),
      ...((startShare ?? endShare) !== undefined && { percent: { start: startShare, end: endShare } }),
    });
    if (hasStart && take(/:/y)) {
      const from = skipSpace();
      const count = number(/\d+/y) || fail("expected a count of at least 1", from);
      return upTo({ more: count - 1 });
    }
    if (!take(hasStart ? /\.\.|-/y : /\.\./y))
      return hasStart ? upTo({ more: 0 }) : fail('expected a line number, ".." or a /pattern/');
    const from = skipSpace();
    const endShare = share();
    if (endShare !== undefined) return endShare < (startShare ?? 0) ? fail(BACKWARD, from) : upTo(undefined, endShare);
    const end = take(/\+/y) ? { more: number(/\d+/y) ?? fail("expected a count") } : bound();
    if (typeof start === "number" && typeof end === "number" && start < 0 === end < 0 && end < start)
      fail(BACKWARD, from);
    return upTo(end);
  }

  const items = [item()];
  while (take(/,/y)) items.push(item());
  return skipSpace() < spec.length ? fail('expected "," or the end') : items;
}

/** The items of a range's text, or checked copies of items made by hand. */
export function itemsFrom(spec: string | readonly RangeItem[]): RangeItem[] {
  if (!Array.isArray(spec)) return parseRanges(spec as string);
  const checked = <B>(bound: B): B => {
    if (bound instanceof RegExp) return statelessCopy(bound) as B;
    if (bound === undefined || (Number.isSafeInteger(bound) && bound !== 0)) return bound;
    throw wrongType("a range's bound", "a RegExp or a whole number other than 0", bound);
  };
  const checkedShare = (share: number | undefined): number | undefined => {
    if (share === undefined || (typeof share === "number" && share >= 0 && share <= 100)) return share;
    throw wrongType("a range's share", "a number from 0 to 100", share);
  };
  return spec.map(({ start, end, percent }: RangeItem) => {
    const more = (end as { more?: number } | undefined)?.more;
    return {
      start: checked(start),
      end: Number.isSafeInteger(more) && (more as number) >= 0 ? { more: more as number } : checked(end),
      ...(percent && { percent: { start: checkedShare(percent.start), end: checkedShare(percent.end) } }),
    };
  });
}
