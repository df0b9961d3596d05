// What a helper thread is told, and its whole life. All that it loads is the scan loop, the matcher and the kernel.

import type { Reader } from "../blocks/scan-loop.ts";
import { Slots } from "../blocks/slots.ts";
import { encodingFor } from "../encoding/labels.ts";
import type { Task } from "../flow/flow.ts";
import { BLOCK_SIZE } from "../format/block.ts";
import type { Format } from "../format/detect.ts";
import type { UnitTerminator } from "../format/terminator.ts";
import type { LineOptions, Natives } from "../options.ts";
import { LARGEST_BUFFER } from "../scan/operations.ts";
import type { SearchJob } from "../search/search-job.ts";
import { decline, decliningSettings, RangeScanner, unlessDeclined } from "./range-scanner.ts";
import { type Outcome, SharedResults } from "./shared-results.ts";

export interface Range {
  start: number;
  end: number;
}

export interface LocalFile {
  path: string;
  /** What tells the file from another that may have its path by now. */
  id: string;
  size: number;
}

/** What is to be scanned. It is plain data. */
export interface Work {
  files: LocalFile[];
  /** A task is a segment of this range of the one file. */
  range: Range;
  options: LineOptions;
  format: Omit<Format, "encoding"> & { encoding: string; terminator: UnitTerminator };
  job: SearchJob | undefined;
}

export interface Assignment extends Work {
  tasks: number;
  memory: SharedArrayBuffer;
}

/** A file that a helper has opened. */
export interface OpenFile {
  /** Fills as much of `buffer` as it can, and gives how much that is. */
  read(offset: number, buffer: Uint8Array): number;
  close(): void;
}

/** Large enough that handing its result over costs little, and small enough to share the work evenly. */
const SEGMENT_SIZE = 2 ** 23;

export function segmentCount({ start, end }: Range): number {
  return Math.ceil(end / SEGMENT_SIZE) - Math.floor(start / SEGMENT_SIZE);
}

export function segmentOf({ start, end }: Range, task: number): Range {
  const base = (Math.floor(start / SEGMENT_SIZE) + task) * SEGMENT_SIZE;
  return { start: Math.max(start, base), end: Math.min(end, base + SEGMENT_SIZE) };
}

/** The options that say what a line is, which are plain data. */
export function lineOptionsOf({ encoding, newline, delimiter, invalid, maxLineBytes }: LineOptions): LineOptions {
  return { encoding, newline, delimiter, invalid, maxLineBytes };
}

function readerOf(file: OpenFile, terminator: UnitTerminator, slot: Uint8Array): Reader {
  return {
    terminator,
    blockSize: BLOCK_SIZE,
    *read(start, end) {
      for (let offset = start; offset < end; ) {
        const bytes = slot.subarray(0, Math.min(end - offset, slot.length - (offset % BLOCK_SIZE)));
        if (file.read(offset, bytes) < bytes.length) decline();
        yield { bytes, offset };
        offset += bytes.length;
      }
    },
  };
}

/** What a helper fails to scan is left to the thread that asked, which reports any fault. */
export function help(assignment: Assignment, open: (file: LocalFile) => OpenFile, natives: Natives): void {
  const { files, range, options, job, tasks, memory } = assignment;
  const shared = new SharedResults(tasks, memory);
  const format = { ...assignment.format, encoding: encodingFor(assignment.format.encoding) };
  const scanner = new RangeScanner(format, decliningSettings(options, natives), job);
  const file = open(files[0]);
  try {
    const reader = readerOf(file, format.terminator, new Slots().take(LARGEST_BUFFER));
    for (let task = shared.take(true); task !== undefined; task = shared.take(true)) {
      const { start, end } = segmentOf(range, task);
      shared.post(task, resultOf(unlessDeclined(scanner.scan(reader, start, end))));
    }
  } finally {
    file.close();
  }
}

/** A helper's reads never pause. */
function resultOf(task: Task<Outcome>): Outcome {
  return task.next().value as Outcome;
}
