// What the threads of one scan are to do, and how that is cut into tasks.

import type { SourceStat } from "../../core/byte-source.ts";
import type { Format } from "../../core/format/detect.ts";
import type { LineOptions } from "../../core/options.ts";
import type { SearchJob } from "../search/search-job.ts";

/** A file as it was listed or opened. */
export interface LocalFile {
  path: string;
  stat: SourceStat;
}

export interface Range {
  start: number;
  end: number;
}

/** What is to be scanned. It is plain data. */
export interface Work {
  files: LocalFile[];
  /** With it, a task is a segment of this range of the one file. Without it, a task is a file. */
  range?: Range;
  /** Whether a file is left at its first match. */
  stopsAtMatch?: boolean;
  options: LineOptions;
  /** Its terminator is one code unit. */
  format: Omit<Format, "encoding"> & { encoding: string };
  /** Without it lines are only counted. */
  job: SearchJob | undefined;
}

/** The part of the work that says what a line is. */
export function linesAs(format: Format, options: LineOptions): Pick<Work, "format" | "options"> {
  const { encoding, newline, delimiter, invalid, maxLineBytes } = options;
  return {
    format: { ...format, encoding: format.encoding.name },
    options: { encoding, newline, delimiter, invalid, maxLineBytes },
  };
}

/** A segment is cut with no regard to lines. It is large enough that handing its result over costs little. */
const SEGMENT_SIZE = 2 ** 23;

export function segmentCount({ start, end }: Range): number {
  return Math.ceil(end / SEGMENT_SIZE) - Math.floor(start / SEGMENT_SIZE);
}

export function segmentOf({ start, end }: Range, task: number): Range {
  const base = (Math.floor(start / SEGMENT_SIZE) + task) * SEGMENT_SIZE;
  return { start: Math.max(start, base), end: Math.min(end, base + SEGMENT_SIZE) };
}
