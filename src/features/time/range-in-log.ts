// A range's bounds as moments of one log, and what has to be said of how they were taken.

import { show } from "../../core/arguments.ts";
import type { Settings } from "../../core/options.ts";
import { isClockTime, type LogEnds, needsLogEnds, TimeRange } from "./bounds.ts";
import { zoneDoubt } from "./dating.ts";
import type { TimeQuery } from "./during-options.ts";
import { offsetName } from "./offset-name.ts";
import type { Bound } from "./parse-bound.ts";
import type { Profile } from "./profile.ts";
import type { StampReader } from "./stamp-reader.ts";
import type { Zone } from "./zones.ts";

/** The range, after any warnings about it. For a file of a `set`, its `span` is the whole set's, if a bound needs that. */
export function rangeInLog(
  { bounds, time, onEmpty }: TimeQuery,
  profile: Profile,
  zone: Zone,
  { warn, error }: Settings,
  set: { span: LogEnds | undefined } | undefined,
): TimeRange {
  const [since, until] = bounds;
  profile.checkAndWarn();
  const unclear = bounds.find((bound) => bound?.stamp.zone && bound.stamp.offset === undefined)?.stamp.zone;
  if (unclear && time.options.timeZone === undefined) warn("BAD_RANGE", zoneDoubt(unclear), undefined, "zone");
  const now = { ms: Date.now(), zoned: true };
  const { first = now, last = now, lacking, hasEnd, readings } = profile;
  if (!hasEnd && !set?.span && isClockTime(since ?? until))
    throw error(
      "UNSUPPORTED",
      "a clock time is counted back from the last record, which a long stream gives too late; give the date too",
    );
  const span = set?.span ?? { first, last: hasEnd ? last : now };
  const range = TimeRange.of(since, until, { ...span, order: readings[0]?.order }, zone);
  // Such a range is simply empty, as a slice is, unless the caller wants to know why.
  if (onEmpty && range.since && range.until && zone.compare(range.until, range.since) < 0)
    warn("BAD_RANGE", `until (${show(until?.text)}) is before since (${show(since?.text)}); swap them`);
  if (range.isBlurred && !first.zoned) {
    const message =
      "a bound falls in the hour that comes twice as the clocks go back, and its stamps do not say which they mean, so both are taken";
    warn("BAD_RANGE", message, undefined, "repeat");
  }
  if (!lacking || lacking.source === "option" || lacking.source === "header") return range;
  const isDated = (bound?: Bound): boolean => bound !== undefined && !needsLogEnds(bound);
  if (
    lacking.cycle.name === "date" &&
    bounds.some((bound) => bound && !isClockTime(bound) && bound.afterSince === undefined)
  ) {
    const day = new Date(last.ms).toISOString().slice(0, 10);
    warn(
      "BAD_RANGE",
      `its stamps have no date, so the last is taken to be of ${day}; give clock times as bounds`,
      undefined,
      "date",
    );
  }
  // Most files of a set lie after any one range.
  if (set) return range;
  if (lacking.cycle.name === "date" || !isDated(since) || !isDated(until) || range.place(first) <= 0) return range;
  const moved = range.movedUpTo(hasEnd ? last : now, zone);
  if (moved.place(first) > 0) return range;
  warn(
    "BAD_RANGE",
    "its stamps have no year and seem later than the range, so they are matched by month and day; set the year option",
    undefined,
    "year",
  );
  return moved;
}

/** The ranges of which it has been said. All files of a set share one, and it is enough to say it of the first. */
const explained = new WeakSet<TimeQuery["bounds"]>();

/** Has the reader say which moment a bound with no zone was taken for, should the stamps prove to be in another zone. */
export function explainZoneOfBound(
  reader: StampReader,
  { bounds, time }: TimeQuery,
  range: TimeRange,
  zone: Zone,
  { warn }: Settings,
): void {
  const which = bounds.findIndex((bound) => bound && !bound.stamp.zone && bound.stamp.epoch === undefined);
  const moment = [range.since, range.until][which];
  if (!moment || time.options.timeZone !== undefined) return;
  reader.onOffset = (utcOffset, { ms }) => {
    if (utcOffset === zone.offsetAt(ms) || explained.has(bounds)) return;
    explained.add(bounds);
    const own = zone.offsetAt(zone.instantOf(moment));
    const clock = new Date(zone.instantOf(moment) + own).toISOString().slice(0, 19).replace("T", " ");
    const taken = `${show(bounds[which]?.text)} is taken as ${clock}${offsetName(own)}`;
    const theirs = offsetName(utcOffset);
    const advice = `to go by their clock, set the timeZone option to ${theirs}`;
    warn("BAD_RANGE", `${taken}, while its stamps are at ${theirs}; ${advice}`, undefined, "bound");
  };
}
