import { statelessCopy, wholeNumber, wrongType } from "../../core/arguments.ts";
import { type TimeOptions, type TimeSettings, timeSettings } from "./options.ts";

/** Where `records` finds that one begins. By default it is at each line with a time stamp. */
export interface RecordOptions extends TimeOptions {
  /** A record begins at each line that this matches. */
  start?: RegExp;
  /** A record is a row of CSV, in which a field between two of these characters may have line ends. */
  quote?: string;
  /** With `quote`, the character between cells. Default: what the first lines show. */
  separator?: string;
  /** With `quote`, what comes before one inside a cell: another, or a backslash. Default: what the first lines show. */
  escape?: string;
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

export const MAX_RECORD_LENGTH: number = 2 ** 24;

export function checkCharacter(name: string, value: unknown): void {
  if (value !== undefined && (typeof value !== "string" || value.length !== 1))
    throw wrongType(name, "one character", value);
}

export function checkedRecords(options: RecordOptions): CheckedRecords {
  const given = { ...options };
  const { start, quote, maxLength = MAX_RECORD_LENGTH } = given;
  if (start !== undefined && !(start instanceof RegExp)) throw wrongType("start", "a RegExp", start);
  for (const name of ["quote", "separator", "escape"] as const) checkCharacter(name, given[name]);
  if (start && quote) throw new TypeError("start and quote cannot be used together");
  wholeNumber("maxLength", maxLength, 1);
  return { given, start: start && statelessCopy(start), quote, maxLength, time: timeSettings(given) };
}
