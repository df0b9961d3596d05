import { callable } from "../../core/arguments.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "./options.ts";
import { type Bound, parseBounds, type TimeBound } from "./parse-bound.ts";

/** How `during` finds a line's time. */
export interface DuringOptions extends TimeOptions {
  /** The records are in time order, so the start is found by bisection and reading stops at the end. */
  sorted?: boolean;
  /** A line's time, in place of detection; `undefined` for a line that goes with the record above. */
  timestamp?: (line: string) => TimeBound | undefined | null;
  /** Told the times of a file's first and last records by a read that found none in the range. A stream that was left early has no `last`. */
  onEmpty?: (first: Date, last: Date | undefined) => void;
}

/** A range of time, as far as it can be read without the log. */
export interface TimeQuery {
  bounds: (Bound | undefined)[];
  time: TimeSettings;
  /** `undefined` where the caller did not say. */
  sorted: boolean | undefined;
  /** Whether `sorted` is only a merge's guess, which is given up in silence at the first sign against it. */
  isOrderAssumed?: boolean;
  onEmpty?: DuringOptions["onEmpty"];
}

export interface CheckedDuring {
  query: TimeQuery;
  timestamp: DuringOptions["timestamp"];
}

export function checkedDuring(given: (TimeBound | undefined)[], options: DuringOptions): CheckedDuring {
  const { timestamp, sorted, onEmpty } = options;
  const time = timeSettings(options);
  const bounds = parseBounds(given, time, Date.now());
  return { query: { bounds, time, sorted, onEmpty }, timestamp: timestamp && callable("timestamp", timestamp) };
}
