// The year of a stamp that has none, from those before it. A long step back is a New Year, unless a clock was wrong
// for a while: a machine with no battery boots in January, and then goes on from where it left off.

import { type Cycle, cycleOf, YEARS } from "./calendar.ts";
import { timeOf, turnAfter } from "./dating.ts";
import type { Stamp } from "./pattern.ts";
import { DAY, HOUR, MINUTE, type Time } from "./zones.ts";

/** A longer step from one stamp to the next, either way, may be a change of the clock. */
const LEAP = DAY;

/** A machine that boots has most likely been down for less than this. */
export const USUAL_DOWNTIME: number = 7 * DAY;

/** A boot's first line is written within this long. */
const BOOT_TIME = 10 * MINUTE;

/** An earlier time is from a clock that was never set, and says nothing of the records around it. */
export const CLOCK_WAS_SET: number = /* @__PURE__ */ Date.UTC(1971, 0);

/** The stamps since the latest leap. */
export interface Detour {
  /** The time before the leap, and the one after it. */
  left: number;
  began: number;
  beganAsBoot: boolean;
}

/** How far the count of years or days has come. */
export interface Dating {
  time: Time;
  detour: Detour | undefined;
  /** Whether this stamp's year is only the likelier of two. */
  isUnsure?: boolean;
}

/** Whether it is the first minutes of a year in UTC, as some zone's clocks show them. An unset clock starts there. */
export function looksLikeBoot({ year, month, day, clock }: Stamp): boolean {
  if (year !== undefined || clock === undefined || clock % (30 * MINUTE) >= BOOT_TIME) return false;
  return (month === 1 && day === 1 && clock < 14 * HOUR) || (month === 12 && day === 31 && clock >= 14 * HOUR);
}

/** The stamp's time if the log goes on from where the detour left it, and how long the machine was down then. */
function resumed(stamp: Stamp, { left, began }: Detour, previous: number): { time: Time; downtime: number } {
  const year = YEARS.turnOf(left - LEAP);
  const time = timeOf(stamp, timeOf(stamp, year).ms < left - LEAP ? year + 1 : year);
  return { time, downtime: time.ms - left - (previous - began) };
}

function afterLeap(stamp: Stamp, plain: Time, previous: number, detour: Detour | undefined, ceiling: number): Dating {
  if (looksLikeBoot(stamp)) {
    const time = plain.ms > ceiling ? timeOf(stamp, YEARS.turnOf(plain.ms) - 1) : plain;
    return { time, detour: { left: previous, began: time.ms, beganAsBoot: true } };
  }
  const onward = { time: plain, detour: { left: previous, began: plain.ms, beganAsBoot: false } };
  if (!detour) return onward;
  const { time, downtime } = resumed(stamp, detour, previous);
  if (downtime < -LEAP || time.ms > ceiling) return onward;
  const isBrief = previous - detour.began <= USUAL_DOWNTIME;
  const isSoon = isBrief && downtime <= USUAL_DOWNTIME;
  if (time.ms !== plain.ms && (isSoon || detour.beganAsBoot))
    return { time, detour: undefined, isUnsure: !(isSoon && detour.beganAsBoot) };
  // A boot may set its clock twice: to the day that its system was built, and then from the network.
  const mayBeSetAgain = detour.beganAsBoot && isBrief && !isSoon;
  return mayBeSetAgain ? { time: plain, detour: { ...onward.detour, left: detour.left } } : onward;
}

/** The time of a stamp that follows the time `previous`. None can be after `ceiling`, which is tomorrow by default. */
export function following(
  stamp: Stamp,
  cycle: Cycle,
  previous: number,
  detour: Detour | undefined,
  ceiling: number | undefined,
): Dating {
  const time = timeOf(stamp, turnAfter(stamp, cycle, previous));
  if (cycle !== YEARS || Math.abs(time.ms - previous) <= LEAP) return { time, detour };
  return afterLeap(stamp, time, previous, detour, ceiling ?? Date.now() + DAY);
}

/** The stamps' times, each following on from the one before. */
export function timesFrom(stamps: Stamp[], firstTurn: number, ceiling: number | undefined): Time[] {
  let latest: Dating | undefined;
  return stamps.map((stamp) => {
    const cycle = cycleOf(stamp);
    latest =
      cycle && latest
        ? following(stamp, cycle, latest.time.ms, latest.detour, ceiling)
        : { time: timeOf(stamp, firstTurn), detour: undefined };
    return latest.time;
  });
}

/** Of the stamps up to `last`, the last whose clock was set: an earlier one, if they end in what looks like a boot. */
export function lastWithSetClock(stamps: Stamp[], times: Time[], last: number): number {
  let first = last;
  while (first > 0 && Math.abs(times[first].ms - times[last].ms) <= LEAP) first--;
  const leapt = first < last && Math.abs(times[first + 1].ms - times[first].ms) > LEAP;
  return leapt && looksLikeBoot(stamps[first + 1]) ? first : last;
}

/** Whether the stamps up to `previous` may be those of a boot whose clock is yet to be set. */
export function mayBeBooting(detour: Detour | undefined, previous: Time | undefined): boolean {
  return !!detour?.beganAsBoot && !!previous && previous.ms - detour.began <= LEAP;
}

export const UNSURE_OF_NEW_YEAR: string =
  "its stamps have no year and leap by days, which is taken for a wrong clock, and not for a New Year; if a year did pass there, cut it by line numbers first";
