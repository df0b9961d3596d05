import { wholeNumber } from "../../core/arguments.ts";
import type { Task } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";

/** Cuts the lines in `whole` into at most `n` ranges of about one size. `lineStart` finds the next line from an offset on. */
export function* evenRanges(
  whole: ByteRange,
  n: number,
  lineStart: (offset: number) => Task<number>,
): Task<ByteRange[]> {
  const { start, end } = whole;
  const parts: ByteRange[] = [];
  const share = Math.max(1, (end - start) / n);
  for (let from = start; from < end; ) {
    const next = Math.floor((from - start) / share) + 1;
    const aim = Math.max(from + 1, start + Math.ceil(next * share));
    const to = parts.length === n - 1 || aim >= end ? end : yield* lineStart(aim);
    parts.push({ start: from, end: to });
    from = to;
  }
  return parts;
}

/** At most `n` line-aligned byte ranges, of about one size, that cover the lines once. */
export function* partitionsOf(range: RangeSequence, n: number): Task<ByteRange[]> {
  wholeNumber("n", n, 1);
  const locator = yield* new Snapshots().locator(range.fileState, "partitions");
  const whole = yield* pinned(locator, yield* range.extent(locator));
  const parts = yield* evenRanges(whole, n, (offset) => locator.lineStart(offset, whole.end));
  // The BOM goes with the first line, as in `bytes()`.
  if (parts[0]?.start === locator.snapshot.format.bom) parts[0].start = 0;
  return parts;
}
