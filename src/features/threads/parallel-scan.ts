// A count or a search of one large local file on several threads, each of which takes a segment at a time.

import { Blocks } from "../../core/blocks/blocks.ts";
import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { type Run, Splitter } from "../../core/format/splitter.ts";
import type { Extent } from "../../core/locate/extent.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Locator } from "../../core/locate/locator.ts";
import type { Threads } from "../../core/sequence/parallel.ts";
import type { LineMatcher } from "../search/line-matcher.ts";
import type { Findings } from "../search/matched-lines.ts";
import type { SearchJob } from "../search/search-job.ts";
import { RangeScanner, unlessDeclined } from "./range-scanner.ts";
import { helpersFor, shareTasks, type ThreadHost } from "./share-tasks.ts";
import type { Outcome } from "./shared-results.ts";
import { linesAs, type Range, segmentCount, segmentOf } from "./work.ts";

/** A segment in its turn. Without a result it is still to be read. */
interface Segment extends Range {
  result: Outcome;
}

/** The segments of `range`, or `undefined` if threads cannot or would not help. */
function segmentsOf(
  host: ThreadHost,
  { source, lifetime }: FileState,
  locator: Locator,
  range: Range,
  job: SearchJob | undefined,
): Flow<Segment> | undefined {
  const { blocks, format, stat } = locator.snapshot;
  const { terminator } = format;
  const isPlain = blocks instanceof Blocks && blocks.blockSize === BLOCK_SIZE && terminator.kind === "unit";
  if (!isPlain || format.hole || !source?.openedPath || stat.id === undefined) return undefined;
  const { options, platform } = locator.settings;
  const helpers = helpersFor(host, range.end - range.start, job, options);
  if (helpers < 1) return undefined;

  const work = { files: [{ path: source.openedPath, stat }], range, job, ...linesAs(format, options) };
  const scanner = new RangeScanner(work, platform);
  const reader = { kernel: () => locator.kernel, terminator, blockSize: BLOCK_SIZE, read: blocks.read.bind(blocks) };
  const run = (task: number): Task<Outcome> => unlessDeclined(scanner.scanSegment(reader, segmentOf(range, task)));
  const turns = shareTasks({ host, helpers, lifetime, work, tasks: segmentCount(range), run });
  return flatMap(turns, function* ({ task, outcome: result }) {
    const { start, end } = segmentOf(range, task);
    if (result) {
      // What a helper read counts only if the file is still as it was.
      if (blocks.guard) yield* blocks.guard.check();
      locator.record(start, end, result.counts);
    }
    yield { start, end, result };
  });
}

/** The part of the extent from its first block that has no count to its last. */
function uncounted({ snapshot: { index } }: Locator, { start, end }: Extent): Range {
  const isCounted = (block: number): boolean => index.countIn(block) !== undefined;
  let first = Math.floor(start / BLOCK_SIZE) + 1;
  let last = Math.floor(end / BLOCK_SIZE);
  while (first < last && isCounted(first)) first++;
  while (first < last && isCounted(last - 1)) last--;
  return { start: first * BLOCK_SIZE, end: last * BLOCK_SIZE };
}

function hasFixedEnd({ end, limit }: Extent): boolean {
  return limit === Infinity && end < Infinity;
}

function* joinSegments(
  segments: Flow<Segment>,
  locator: Locator,
  first: number,
  matcher: LineMatcher,
): Flow<Run | Findings> {
  const splitter = new Splitter(locator.snapshot.format, locator.settings, true);
  yield* flatMap<Segment, Run | Findings>(segments, function* ({ start, end, result }) {
    if (!result)
      return yield* locator.scan({ start, end, whole: start > first }, matcher, (buffer) => splitter.push(buffer));
    yield* splitter.push({ bytes: result.head, offset: start });
    yield result;
    yield* splitter.push({ bytes: result.tail, offset: end - result.tail.length });
  });
  yield* splitter.end();
}

export function parallelScan(host: ThreadHost): Threads<LineMatcher, Findings> {
  return {
    *count(fileState, locator, extent): Task<void> {
      const segments =
        hasFixedEnd(extent) && segmentsOf(host, fileState, locator, uncounted(locator, extent), undefined);
      if (!segments) return;
      const scans = flatMap(segments, ({ start, end, result }) =>
        result ? [] : locator.scan({ start, end, whole: true }, undefined, () => []),
      );
      yield* each(scans, () => {});
    },

    search(fileState, locator, extent, matcher) {
      const { start, end } = extent;
      const segments = hasFixedEnd(extent)
        ? segmentsOf(host, fileState, locator, { start, end }, matcher.job)
        : undefined;
      return segments && joinSegments(segments, locator, start, matcher);
    },
  };
}
