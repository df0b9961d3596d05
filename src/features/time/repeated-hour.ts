// The hour that comes twice as the clocks go back.

import { DAY, QUARTER, type Time, type Zone } from "./zones.ts";

/** At the moment `change` the clocks go back by `shift`. The first pass ends there, and the second begins. */
export interface Repeat {
  change: number;
  shift: number;
}

/** The repeat within a day of a moment, if there is one. */
export function repeatNear(zone: Zone, instant: number): Repeat | undefined {
  const [before, after] = [zone.offsetAt(instant - DAY), zone.offsetAt(instant + DAY)];
  if (!(before > after)) return undefined;
  let change = Math.floor((instant - DAY) / QUARTER) * QUARTER;
  while (zone.offsetAt(change) === before) change += QUARTER;
  return { change, shift: before - after };
}

/** The repeat in either pass of which a time falls, if it does. */
export function repeatAt(zone: Zone, time: Time): Repeat | undefined {
  const instant = zone.instantOf(time);
  const repeat = repeatNear(zone, instant);
  const isWithin = repeat && instant >= repeat.change - repeat.shift && instant < repeat.change + repeat.shift;
  return isWithin ? repeat : undefined;
}

/** The later moment that a time may mean. */
export function latestMeaning(time: Time, zone: Zone): Time {
  const repeat = time.zoned ? undefined : repeatAt(zone, time);
  return repeat ? { ms: zone.instantOf(time) + repeat.shift, zoned: true } : time;
}
