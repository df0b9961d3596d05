// What a helper thread is told, and its whole life. All that it loads is the scan loop, the matcher and the kernel.

import { Slots } from "../blocks/slots.ts";
import type { ByteSource, SourceStat } from "../byte-source.ts";
import { encodingFor } from "../encoding/labels.ts";
import type { Task } from "../flow/flow.ts";
import type { Format } from "../format/detect.ts";
import type { LineOptions, Natives } from "../options.ts";
import { LARGEST_BUFFER } from "../scan/operations.ts";
import type { SearchJob } from "../search/search-job.ts";
import { hasInodeOf, type LocalFile, readerOf, scanFile } from "./local-file.ts";
import { RangeScanner, type SegmentResult, unlessDeclined } from "./range-scanner.ts";
import { type Range, segmentOf } from "./segments.ts";
import { type Outcome, SharedResults } from "./shared-results.ts";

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
  job: SearchJob | undefined;
}

export interface Assignment extends Work {
  tasks: number;
  memory: SharedArrayBuffer;
}

/** The part of the work that says what a line is. */
export function linesAs(format: Format, options: LineOptions): Pick<Work, "format" | "options"> {
  const { encoding, newline, delimiter, invalid, maxLineBytes } = options;
  return {
    format: { ...format, encoding: format.encoding.name },
    options: { encoding, newline, delimiter, invalid, maxLineBytes },
  };
}

export function scannerFor({ format, options, job, stopsAtMatch }: Work, natives: Natives): RangeScanner {
  return new RangeScanner({ ...format, encoding: encodingFor(format.encoding) }, options, natives, job, stopsAtMatch);
}

/** `open` gives a source that never waits. What a helper fails to scan is left to the thread that asked. */
export function help(assignment: Assignment, open: (path: string) => ByteSource, natives: Natives): void {
  const { files, range, tasks, memory } = assignment;
  const shared = new SharedResults(tasks, memory);
  const slot = new Slots().take(LARGEST_BUFFER);

  function doTasks(work: (task: number) => Task<SegmentResult>): void {
    for (let task = shared.take(true); task !== undefined; task = shared.take(true))
      shared.post(task, unlessDeclined(work(task)).next().value as Outcome);
  }

  function* wholeFile(task: number): Task<SegmentResult> {
    const source = open(files[task].path);
    try {
      // Each file has its own warnings, and so its own scanner.
      return yield* scanFile(files[task], source, scannerFor(assignment, natives), slot);
    } finally {
      source.close?.();
    }
  }

  if (!range) {
    doTasks(wholeFile);
    return;
  }
  const source = open(files[0].path);
  try {
    if (!hasInodeOf(files[0], source.stat() as SourceStat)) return;
    const scanner = scannerFor(assignment, natives);
    const reader = readerOf(source, scanner.format, slot);
    doTasks((task) => scanner.scanSegment(reader, segmentOf(range, task)));
  } finally {
    source.close?.();
  }
}
