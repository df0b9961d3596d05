// The ends of a time range, as moments in a log.

import { type Cycle, cycleOf } from "./calendar.ts";
import { timeOf } from "./dating.ts";
import type { DateOrder } from "./options.ts";
import { type Bound, ordered } from "./parse-bound.ts";
import type { Stamp } from "./pattern.ts";
import { repeatAt } from "./repeated-hour.ts";
import { DAY, type Time, type Zone } from "./zones.ts";

/** What a bound may need to know of its log. */
export interface LogEnds {
  first: Time;
  last: Time;
  order?: DateOrder | undefined;
}

/** An `until` with no year that is so little before `since` is a slip, and does not mean a year later. */
const SLIP = 31 * DAY;

/** Whether it means nothing without the log's last record. */
export function isClockTime(bound: Bound | undefined): boolean {
  return bound !== undefined && !bound.stamp.numbers && cycleOf(bound.stamp)?.name === "date";
}

/** Whether it is settled by the times in the log. */
export function needsLogEnds(bound: Bound | undefined): boolean {
  return bound !== undefined && cycleOf(bound.stamp) !== undefined;
}

/** The times that a stamp could mean in the turns around `near`, earliest first. */
function meanings(stamp: Stamp, cycle: Cycle, near: Time): Time[] {
  return [-2, -1, 0, 1, 2].map((step) => timeOf(stamp, cycle.turnOf(near.ms) + step));
}

/** So much time later, though the clocks change meanwhile. Where they do not, a time with no zone still has none. */
function later(time: Time, ms: number, zone: Zone): Time {
  const asWritten = { ...time, ms: time.ms + ms };
  const instant = zone.instantOf(time) + ms;
  const isSame = zone.instantOf(asWritten) === instant && zone.clockOf({ ms: instant, zoned: true }) === asWritten.ms;
  return isSame ? asWritten : { ms: instant, zoned: true };
}

/** The moment that a bound means in a log. For an `until`, `since` is the other end. */
export function resolve(bound: Bound, { first, last, order }: LogEnds, zone: Zone, since?: Time): Time {
  if (since && bound.afterSince !== undefined) return later(since, bound.afterSince, zone);
  const stamp = ordered(bound, order);
  const cycle = cycleOf(stamp);
  if (!cycle) return timeOf(stamp);
  if (since && cycle.name === "date")
    return meanings(stamp, cycle, since).find((time) => zone.compare(time, since) > 0) as Time;
  const all = meanings(stamp, cycle, last);
  const latest = all.findLastIndex((time) => zone.compare(time, last) <= 0);
  const [before, after] = [all[latest], all[latest + 1]];
  if (cycle.name === "date") return before;
  // A date outside the log is taken in the year that brings it nearest.
  const isNearer = zone.compare(first, before) > zone.compare(after, last);
  const isLongBefore = since && zone.compare(before, since) < -SLIP;
  return isNearer || isLongBefore ? after : before;
}

/** From `since` up to, but without, `until`. */
export class TimeRange {
  readonly since: Time | undefined;
  readonly until: Time | undefined;
  /** Each bound twice: for times with no zone, and for those with one. */
  readonly from: [clock: number, instant: number];
  readonly to: [clock: number, instant: number];
  /** Whether a bound falls where the clocks go back. A time with no zone is then in the range if either meaning is. */
  readonly isBlurred: boolean;

  constructor(since: Time | undefined, until: Time | undefined, zone: Zone) {
    const both = (time: Time | undefined, open: number): [number, number] =>
      time ? [zone.clockOf(time), zone.instantOf(time)] : [open, open];
    this.since = since;
    this.until = until;
    this.from = both(since, -Infinity);
    this.to = both(until, Infinity);
    const [atStart, atEnd] = [since, until].map((time) => time && repeatedReadings(zone, time));
    if (atStart && !atStart.isSecond) this.from[0] = atStart.start;
    if (atEnd?.isSecond) this.to[0] = atEnd.end;
    this.isBlurred = !!(atStart ?? atEnd);
  }

  static of(since: Bound | undefined, until: Bound | undefined, span: LogEnds, zone: Zone): TimeRange {
    const from = since && resolve(since, span, zone);
    return new TimeRange(from, until && resolve(until, span, zone, from), zone);
  }

  /** Negative before the range, 0 within it, positive after it. */
  place({ ms, zoned }: Time): number {
    const which = Number(zoned);
    return ms < this.from[which] ? -1 : Number(ms >= this.to[which]);
  }

  /** The same days in the latest year in which they begin by `last`. */
  movedUpTo(last: Time, zone: Zone): TimeRange {
    const moved = (time: Time, years: number): Time => {
      const date = new Date(time.ms);
      return { ...time, ms: date.setUTCFullYear(date.getUTCFullYear() + years) + (time.ms % 1) };
    };
    const [since, until] = [this.since as Time, this.until as Time];
    let years = 0;
    while (zone.compare(moved(since, years + 1), last) <= 0) years++;
    return new TimeRange(moved(since, years), moved(until, years), zone);
  }
}

/** The clock readings that come twice as the clocks go back, if this moment has one, and whether it has it again. */
function repeatedReadings(zone: Zone, time: Time): { start: number; end: number; isSecond: boolean } | undefined {
  const repeat = time.zoned && repeatAt(zone, time);
  if (!repeat) return undefined;
  const start = zone.clockOf({ ms: repeat.change, zoned: true });
  return { start, end: start + repeat.shift, isSecond: time.ms >= repeat.change };
}
