// The moment that a stamp means, given what it leaves out.

import { type Cycle, cycleOf, inOrder, possibleOrders, YEARS } from "./calendar.ts";
import { isDate, type Stamp } from "./pattern.ts";
import { isRegion, type Time } from "./zones.ts";

/** The stamp with its year, month and day, if it shows those by itself. `text` is how it is written. */
export function dated(stamp: Stamp, text: string): Stamp | undefined {
  const orders = stamp.numbers ? possibleOrders([stamp], text) : [];
  const settled = orders.length === 1 ? inOrder(stamp, orders[0]) : stamp;
  return settled?.year === undefined ? undefined : settled;
}

/** The stamp's time, in `turn` if it needs one. */
export function timeOf(stamp: Stamp, turn = 0): Time {
  const { epoch, year, offset } = stamp;
  if (epoch !== undefined) return { ms: epoch, zoned: true };
  const clock = year === undefined ? (cycleOf(stamp) as Cycle).timeIn(turn, stamp) : YEARS.timeIn(year, stamp);
  return { ms: clock - (offset ?? 0), zoned: offset !== undefined };
}

/** Whether it is a 29 February with no year. */
export function needsLeapYear({ year, month, day }: Stamp): boolean {
  return year === undefined && month === 2 && day === 29;
}

/** Why the year in which a stamp has been given `time` cannot be its own, if it cannot. */
export function yearDoubt(stamp: Stamp, time: Time): string | undefined {
  const { month, weekday, offset = 0, clock = 0 } = stamp;
  if (month === undefined || (weekday === undefined && !needsLeapYear(stamp))) return undefined;
  const date = new Date(Math.round(time.ms + offset - clock));
  const taken = `its stamps have no year, and ${date.getUTCFullYear()} is taken`;
  if (date.getUTCMonth() + 1 !== month) return `${taken}, which has no 29 February; set the year option`;
  const isOtherDay = weekday !== undefined && weekday !== date.getUTCDay();
  return isOtherDay ? `${taken}, in which their weekdays fall otherwise; set the year option` : undefined;
}

/** The latest turn that does not put the stamp after `limit`. */
export function turnUpTo(stamp: Stamp, cycle: Cycle, limit: number): number {
  let turn = cycle.turnOf(limit) + 1;
  const isMissing = (): boolean => cycle === YEARS && !isDate(turn, stamp.month as number, stamp.day as number);
  while (timeOf(stamp, turn).ms > limit || isMissing()) turn--;
  return turn;
}

/** The turn of a stamp that comes after the time `previous` in its log. */
export function turnAfter(stamp: Stamp, cycle: Cycle, previous: number): number {
  const turn = cycle.turnOf(previous);
  const step = timeOf(stamp, turn).ms - previous;
  if (step < -cycle.wraps) return turn + 1;
  return step > cycle.straggles ? turn - 1 : turn;
}

/** What to say of a zone that tells no offset, when `timeZone` does not settle it. */
export function zoneDoubt(zone: string): string {
  const problem = isRegion(zone) ? "is not an offset" : "has several meanings";
  return `the zone ${zone} ${problem}, so times with it are read as local time; set the timeZone option`;
}
