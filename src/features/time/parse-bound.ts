// An end of a time range, as people type it.

import { show, wrongType } from "../../core/arguments.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import { withoutAnsi } from "../ansi.ts";
import { cycleOf, inOrder, possibleOrders } from "./calendar.ts";
import { knownFormats, type StampFormat, stampAt } from "./formats.ts";
import type { DateOrder, TimeSettings } from "./options.ts";
import { Pattern, type Stamp } from "./pattern.ts";
import { DAY, HOUR, isRegion, MINUTE } from "./zones.ts";

/**
 * A `Date`, epoch milliseconds, or text: a stamp, a bare date, a clock time, `"15m"` (ago), `"now"`, `"today"` or
 * `"yesterday 10:00"`. An `until` may also be counted from `since`, as `"+10m"`.
 */
export type TimeBound = Date | number | string;

/** A bound as far as it can be read without the log. */
export interface Bound {
  stamp: Stamp;
  text: string;
  /** Of an `until` such as `+10m`, its milliseconds after `since`. Its stamp says nothing. */
  afterSince?: number;
}

const UNITS: [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/, 1000],
  [/^m(in(ute)?s?)?$/, MINUTE],
  [/^h(ours?|rs?)?$/, HOUR],
  [/^d(ays?)?$/, DAY],
  [/^w(eeks?)?$/, 7 * DAY],
];

const CLOCK = "(?:%H:%M(?::%S(?:[.,]%f)?)?(?: ?%p)?|%I ?%p)(?: ?%z| %Z)?";

/** What people type, and no log has. */
const TYPED = [
  CLOCK,
  String.raw`%b\.? %d(?:,? ${CLOCK})?`,
  `%d %b(?:,? ${CLOCK})?`,
  `%Y-%m-%d ${CLOCK}`,
  "%Y%m%d",
  // Ahead of an epoch, which with twelve digits would be of the 1970s.
  "(?=19|20)%Y%m%d%H%M",
  "%Y-%m",
  "@?%s",
];

/** `10:00-10:05` or `10:00-11`, which would pass for a time and its offset. */
const TWO_CLOCKS = /^\d\d?:\d\d-\d\d?(?::\d\d)?$|(?:^| )\d\d?:\d\d(?::\d\d)?-(?!0[239]:30)\d\d?:(?!00)\d\d$/;

let typedFormats: StampFormat[] | undefined;

/** The milliseconds in `5m` or `1h 30m`. */
export function lengthOf(text: string): number | undefined {
  const amounts = /^-?((?:\d+(?:\.\d+)? ?[a-z]+ ?)+?)(?: ago)?$/.exec(text)?.[1];
  let total = 0;
  for (const [, amount, unit] of amounts?.matchAll(/([\d.]+) ?([a-z]+)/g) ?? []) {
    total += Number(amount) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
  }
  return amounts && total >= 0 ? total : undefined;
}

function timeAfter(bound: TimeBound | undefined): number | undefined {
  const amounts = /^\s*\+(\d.*)/.exec(String(bound))?.[1];
  return amounts && !/ago/i.test(amounts) ? lengthOf(amounts.toLowerCase()) : undefined;
}

/** The stamp that is the whole of `text`. */
function wholeStamp(text: string, { formats }: TimeSettings): Stamp | undefined {
  typedFormats ??= TYPED.map((name) => ({ name, pattern: new Pattern(name) }));
  // In a log, a zone's name in small letters is only a word. Here it can be nothing else.
  const withZone = text.replace(/[a-z]+$/i, (word) => word.toUpperCase());
  for (const among of [formats, knownFormats(), typedFormats]) {
    const match = stampAt(withZone, 0, among);
    if (match?.end === text.length) return match.stamp;
  }
  return undefined;
}

function relativeStamp(text: string, time: TimeSettings, now: number): Stamp | undefined {
  const ago = text === "now" ? 0 : lengthOf(text);
  if (ago !== undefined) return { epoch: now - ago };
  const [, name, rest] = /^(today|yesterday)(?: +(?:at )?(.+))?$/.exec(text) ?? [];
  const clock = rest === undefined ? {} : wholeStamp(rest, time);
  if (!name || !clock || (rest && cycleOf(clock)?.name !== "date")) return undefined;
  const date = new Date(time.zone.clockOf({ ms: now, zoned: true }) - (name === "today" ? 0 : DAY));
  return { ...clock, year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

function badBound(
  text: string,
  problem: string,
  advice = "write it as 2026-01-31, 2026-01-31T14:30:00Z, 14:30 or 15m",
): Error {
  return new LineSliceError("BAD_RANGE", `${show(text)} ${problem}; ${advice}`);
}

/** The bound's stamp with its day and month told apart, by `order` where the numbers allow several. */
export function ordered({ stamp, text }: Bound, order: DateOrder | undefined): Stamp {
  if (!stamp.numbers) return stamp;
  const possible = possibleOrders([stamp], text);
  const settled = (order && inOrder(stamp, order)) ?? (possible.length === 1 ? inOrder(stamp, possible[0]) : undefined);
  if (settled) return settled;
  if (possible.length === 0) throw badBound(text, "is not a time");
  throw badBound(text, "could be day or month first", "write it as 2026-01-31, or set the dateOrder option");
}

export function parseBound(bound: TimeBound, time: TimeSettings, now: number): Bound {
  if (bound instanceof Date || typeof bound === "number") {
    if (Number.isNaN(new Date(bound).getTime())) throw new RangeError(`a time must be valid; received ${bound}`);
    return { stamp: { epoch: Number(bound) }, text: String(bound) };
  }
  if (typeof bound !== "string") throw wrongType("a time", "a Date, a number or a string", bound);
  const typed = withoutAnsi(bound).trim();
  const text = typed.replace(/^[[("]|[\])":]+$/g, "");
  const stamp = relativeStamp(text.toLowerCase(), time, now) ?? wholeStamp(typed, time) ?? wholeStamp(text, time);
  if (timeAfter(bound) !== undefined) throw badBound(bound, "is counted from since", "give it as until, with a since");
  if (!stamp) throw badBound(bound, "is not a time");
  if (TWO_CLOCKS.test(text))
    throw badBound(bound, "looks like two times", "give them as since and until, or put a space before an offset");
  if (stamp.zone && isRegion(stamp.zone)) throw badBound(bound, "names a region", "give that as the timeZone option");
  // A whole stamp may have been pasted from the log, whose order then settles it.
  const { dateOrder } = time.options;
  return { stamp: stamp.clock === undefined || dateOrder ? ordered({ stamp, text }, dateOrder) : stamp, text };
}

/** A range's `since` and `until`, of which either may be missing. */
export function parseBounds(given: (TimeBound | undefined)[], time: TimeSettings, now: number): (Bound | undefined)[] {
  return given.map((bound, i) => {
    const afterSince = i > 0 && given[0] !== undefined ? timeAfter(bound) : undefined;
    if (afterSince !== undefined) return { stamp: { epoch: 0 }, text: String(bound), afterSince };
    return bound === undefined ? undefined : parseBound(bound, time, now);
  });
}
