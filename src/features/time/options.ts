import { oneOf, wholeNumber, wrongType } from "../../core/arguments.ts";
import { knownFormats, type StampFormat } from "./formats.ts";
import { Pattern } from "./pattern.ts";
import { Zone } from "./zones.ts";

/** How to read a file's stamps, where they do not speak for themselves. */
export interface TimeOptions {
  /** A strftime pattern, looked for in each line: `%Y %y %m %b %B %d %e %j %H %I %p %M %S %f %z %Z %s %a %%`. */
  format?: string;
  /** Where the stamp is: a JSON path such as `a.b`, a logfmt key, or the name or 1-based number of a column. */
  field?: string | number;
  /** An IANA name or an offset, for stamps and bounds that carry no zone. Default: the local zone. */
  timeZone?: string;
  /** The year of the last record, for stamps that have none. */
  year?: number;
  /** The order of a date's numbers, where the file does not show it. */
  dateOrder?: "dmy" | "mdy" | "ymd";
}

export type DateOrder = NonNullable<TimeOptions["dateOrder"]>;

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;

/** Checked `TimeOptions`. */
export interface TimeSettings {
  options: TimeOptions;
  formats: StampFormat[];
  zone: Zone;
  /** For a file of a set, the moment from which years are counted back, in place of its modification time. */
  latest?: number;
}

export function timeSettings({ format, field, timeZone, year, dateOrder }: TimeOptions): TimeSettings {
  if (format !== undefined && typeof format !== "string") throw wrongType("format", "a string", format);
  if (field !== undefined && typeof field !== "string") wholeNumber("field", field, 1);
  if (year !== undefined && wholeNumber("year", year, 1000) > 9999)
    throw new RangeError(`year must have four digits; received ${year}`);
  if (dateOrder !== undefined) oneOf("dateOrder", dateOrder, DATE_ORDERS);
  return {
    options: { format, field, timeZone, year, dateOrder },
    formats: format === undefined ? knownFormats() : [{ name: format, pattern: Pattern.fromStrftime(format) }],
    zone: new Zone(timeZone),
  };
}
