import { wholeNumber } from "../../core/arguments.ts";
import type { Task } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";

/** At most `n` line-aligned byte ranges, of about one size, that cover the lines once. */
export function* partitionsOf(range: RangeSequence, n: number): Task<ByteRange[]> {
  wholeNumber("n", n, 1);
  const locator = yield* new Snapshots().locator(range.fileState, "partitions");
  const { start, end } = yield* pinned(locator, yield* range.extent(locator));
  const parts: ByteRange[] = [];
  const share = Math.max(1, (end - start) / n);
  for (let from = start; from < end; ) {
    const next = Math.floor((from - start) / share) + 1;
    const aim = Math.max(from + 1, start + Math.ceil(next * share));
    const to = parts.length === n - 1 ? end : yield* locator.lineStart(aim, end);
    // The BOM goes with the first line, as in `bytes()`.
    parts.push({ start: from === locator.snapshot.format.bom ? 0 : from, end: to });
    from = to;
  }
  return parts;
}
