// `during` with the caller's own function for a line's time. It is called for no line that the range does not need.

import type { Settings } from "../../core/options.ts";
import type { Ordering } from "../select/ordered.ts";
import { resolve, TimeRange } from "./bounds.ts";
import type { TimeSettings } from "./options.ts";
import { type Bound, parseBound, type TimeBound } from "./parse-bound.ts";
import { DAY, type Time } from "./zones.ts";

export type Timestamp = (line: string) => TimeBound | undefined | null;

export function ownOrdering(
  [since, until]: (Bound | undefined)[],
  timestamp: Timestamp,
  time: TimeSettings,
  settings: Settings,
): Ordering<Time> {
  const { zone, options } = time;
  const now = Date.now();
  const at = (ms: number): { first: Time; last: Time } => ({
    first: { ms: ms - 364 * DAY, zoned: true },
    last: { ms, zoned: true },
  });
  const range = TimeRange.of(since, until, at(now), zone);
  // Times with no year fall in the twelve months up to tomorrow, or if the range ends before those, around it.
  const rangeEnd = (range.until ?? range.since)?.ms ?? now;
  const end = rangeEnd < now - 364 * DAY ? rangeEnd + 180 * DAY : now + DAY;
  const span = at(options.year === undefined ? end : Date.UTC(options.year + 1, 0) - 1);
  let hasStamps = false;
  let hasText = false;
  return {
    keyOf(text) {
      const given = timestamp(text) ?? "";
      hasText ||= text.trim() !== "";
      if (given === "" || (typeof given !== "string" && Number.isNaN(Number(given)))) return undefined;
      hasStamps = true;
      if (typeof given === "number" || given instanceof Date) return { ms: Number(given), zoned: true };
      return resolve(parseBound(given, time, now), span, zone);
    },
    place: (key) => range.place(key),
    compare: (a, b) => zone.compare(a, b),
    fromStart: since === undefined,
    finish() {
      if (hasText && !hasStamps)
        throw settings.error(
          "UNSUPPORTED",
          "the timestamp function gave no time for any line; check it against the file",
        );
    },
  };
}
