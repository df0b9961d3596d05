// What the methods for fields take and give.

import { oneOf, wrongType } from "../../core/arguments.ts";
import type { TimeOptions } from "../time/options.ts";
import { checkCharacter } from "../time/record-options.ts";

/** A way in which lines hold their fields. */
export type LayoutName = "json" | "logfmt" | "csv" | "access" | "w3c" | "syslog" | "alb";

/** How fields are read. By default each file's first lines show that. */
export interface FieldOptions {
  /** The layout, or a RegExp whose named groups are the fields. */
  layout?: LayoutName | RegExp | undefined;
  /** Of CSV, the character between cells. */
  separator?: string | undefined;
  /** Of CSV, what comes before a quote inside quotes: `'"'` or `"\\"`. */
  escape?: string | undefined;
}

/** What `countByTime` takes. */
export interface CountByTimeOptions extends FieldOptions, TimeOptions {
  /** A field whose values are counted apart in each step. */
  by?: string | undefined;
}

/** The fields of one line, by name. */
export type FieldValues = Record<string, unknown>;

/** How often a field has a value. */
export interface ValueCount {
  /** The value, as `fields` gives it. */
  value: unknown;
  /** The lines that have it. */
  count: number;
}

/** How many lines are of one step of time. */
export interface TimeCount {
  /** When the step begins. */
  time: Date;
  /** With `by`, the value that is counted. */
  value?: unknown;
  /** The lines. */
  count: number;
}

/** How a file's fields are read. */
export interface FileLayout {
  /** `undefined` if its first lines fit none. */
  layout: LayoutName | "pattern" | undefined;
  /** The fields that those lines have. */
  names: string[];
  /** Of CSV, the row that has the names, as it is written. */
  header?: string;
  /** Of CSV, the character between cells. */
  separator?: string;
  /** Of a set that begins with CSV, the first file that has another header, or none. */
  unlikeFile?: string;
}

export function checkedFieldOptions<O extends FieldOptions>(options: O): O {
  const { layout, separator, escape: escaper } = options;
  if (!(layout instanceof RegExp)) oneOf("layout", layout, ["json", "logfmt", "csv", "access", "w3c", "syslog", "alb"]);
  else if (!/\(\?<[^=!]/.test(layout.source)) throw wrongType("layout", "a RegExp with named groups", String(layout));
  checkCharacter("separator", separator);
  checkCharacter("escape", escaper);
  return { ...options };
}

export function checkedNames(names: readonly string[] | undefined): string[] | undefined {
  if (names === undefined) return undefined;
  if (Array.isArray(names) && names.every((name) => typeof name === "string")) return [...names];
  throw wrongType("the names", "an array of strings", names);
}

export function areAlike(a: FieldOptions, b: FieldOptions): boolean {
  return a.layout === b.layout && a.separator === b.separator && a.escape === b.escape;
}
