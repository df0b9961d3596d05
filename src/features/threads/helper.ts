// What a helper thread is told, and its whole life. All that it loads is the scan loop, the matcher and the kernel.

import { Slots } from "../../core/blocks/slots.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import { LARGEST_BUFFER } from "../../core/bytes/operations.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { Platform } from "../../core/options.ts";
import { hasInodeOf, readerOf, scanFile } from "./local-file.ts";
import { RangeScanner, type SegmentResult, unlessDeclined } from "./range-scanner.ts";
import { type Outcome, SharedResults } from "./shared-results.ts";
import { segmentOf, type Work } from "./work.ts";

export interface Assignment extends Work {
  tasks: number;
  memory: SharedArrayBuffer;
}

/** `open` gives a source that never waits. What a helper fails to scan is left to the thread that asked. */
export function help(assignment: Assignment, open: (path: string) => ByteSource, platform: Platform): void {
  const { files, range, tasks, memory } = assignment;
  const shared = new SharedResults(tasks, memory);
  const scanner = new RangeScanner(assignment, platform);
  const slot = new Slots(kernel).take(LARGEST_BUFFER);

  function doTasks(work: (task: number) => Task<SegmentResult>): void {
    for (let task = shared.take(true); task !== undefined; task = shared.take(true))
      shared.post(task, unlessDeclined(work(task)).next().value as Outcome);
  }

  function* wholeFile(task: number): Task<SegmentResult> {
    const source = open(files[task].path);
    try {
      return yield* scanFile(files[task], source, scanner, slot);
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
    const reader = readerOf(source, scanner.format, slot);
    doTasks((task) => scanner.scanSegment(reader, segmentOf(range, task)));
  } finally {
    source.close?.();
  }
}
