import { statelessCopy, wholeNumber, wrongType } from "../../core/arguments.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "./options.ts";

/** Where `records` finds that one begins. By default it is at each line with a time stamp. */
export interface RecordOptions extends TimeOptions {
  /** A record begins at each line that this matches. */
  start?: RegExp;
  /** A record is a row of CSV, in which a field between two of these characters may have line ends. */
  quote?: string;
  /** The most characters in a record. A longer one is `LINE_TOO_LONG`. Default 16 Mi. */
  maxLength?: number;
}

export interface CheckedRecords {
  given: RecordOptions;
  start: RegExp | undefined;
  quote: string | undefined;
  maxLength: number;
  time: TimeSettings;
}

const MAX_LENGTH = 2 ** 24;

export function checkedRecords(options: RecordOptions): CheckedRecords {
  const given = { ...options };
  const { start, quote, maxLength = MAX_LENGTH } = given;
  if (start !== undefined && !(start instanceof RegExp)) throw wrongType("start", "a RegExp", start);
  if (quote !== undefined && (typeof quote !== "string" || quote.length !== 1))
    throw wrongType("quote", "one character", quote);
  if (start && quote) throw new TypeError("start and quote cannot be used together");
  wholeNumber("maxLength", maxLength, 1);
  return { given, start: start && statelessCopy(start), quote, maxLength, time: timeSettings(given) };
}
