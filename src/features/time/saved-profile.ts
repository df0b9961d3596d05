// Whether the JSON in a saved index has the shape of a profile. It may come from anywhere, and the code that reads stamps
// by it trusts its types.

import type { Position } from "./positions.ts";
import type { SavedProfile } from "./profile.ts";
import type { SavedReading } from "./reading.ts";
import type { Time } from "./zones.ts";

/** A tenth of what a `Date` can hold, which leaves room to add years and zones. */
const FURTHEST_MS = 8.64e14;

const isText = (value: unknown): boolean => typeof value === "string";
const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

export function isMoment(ms: number): boolean {
  return typeof ms === "number" && Math.abs(ms) <= FURTHEST_MS;
}

function isTime({ ms, zoned }: Time): boolean {
  return isMoment(ms) && typeof zoned === "boolean";
}

function isPosition(position: Position): boolean {
  switch (position.kind) {
    case "start":
      return true;
    case "json":
      return isText(position.path);
    case "key":
      return isText(position.key);
    case "column":
      return isText(position.delimiter) && position.delimiter.length === 1 && isCount(position.index);
    case "after":
      return isText(position.lead) && isCount(position.ordinal) && isCount(position.words ?? 0);
    default:
      return false;
  }
}

function isReading({ position, order, clock, utcOffset = 0, object }: SavedReading): boolean {
  if (!isMoment(utcOffset) || (object && !(isCount(object.indent) && isCount(object.stampIndent ?? 0)))) return false;
  const hasKnownOrder = order === undefined || ["dmy", "mdy", "ymd"].includes(order);
  return isPosition(position) && hasKnownOrder && (clock === undefined || isReading(clock));
}

/** It may throw in place of saying no. */
export function isSavedProfile({ readings, first, last, limit, doubts }: SavedProfile): boolean {
  const hasReadings = readings.length > 0 && readings.every(isReading);
  const hasTimes = isTime(first) && isTime(last) && isMoment(limit ?? 0);
  return hasReadings && hasTimes && doubts.every(([topic, message]) => isText(topic) && isText(message));
}
