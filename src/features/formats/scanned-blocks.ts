// Random access where a terminator depends on what came before it: CRLF among lone CRs, `aa` in
// `aaaaa`, a delimiter that is also a Shift_JIS trail byte. Every read begins at a point where a scan
// is known to agree with one from the start of the file, so both directions see the same lines.

import { blocksIn, type ReadHints } from "../../core/blocks/block-source.ts";
import { concat, NO_BYTES } from "../../core/bytes/bytes.ts";
import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { type Block, endOf, joinBlocks, keepBlock, partOf } from "../../core/format/block.ts";
import { BlockCutter } from "../../core/format/block-cutter.ts";
import type { ScannedTerminator } from "../../core/format/scanner.ts";
import type { Seekable } from "../../core/locate/snapshot.ts";

/** The nearest offset at or before `offset` from which a scan may begin. */
function* resumePoint(
  { blocks, format, resumePoints }: Seekable,
  terminator: ScannedTerminator,
  offset: number,
): Task<number> {
  const { blockSize } = blocks;
  const { width } = format.encoding;
  const reach = Math.ceil(terminator.reach / width) * width;
  for (let at = offset - (offset % width); at > format.bom; ) {
    const blockNumber = Math.floor(at / blockSize);
    const known = at === blockNumber * blockSize ? resumePoints.get(blockNumber) : undefined;
    if (known !== undefined) return known;
    // The first step looks only a little way back, which is nearly always enough.
    const least = Math.max(format.bom, at === offset ? at - reach : 0, Math.ceil(at / blockSize - 1) * blockSize);
    const from = Math.max(format.bom, least - reach);
    const parts: Uint8Array[] = [];
    yield* each(blocks.read(from, Math.min(blocks.size, at + reach), {}), (block) => parts.push(block.bytes.slice()));
    const window = concat(parts);
    for (; at > least; at -= width) if (terminator.canResume?.(window, at - from)) return at;
  }
  return format.bom;
}

function* forward(
  snapshot: Seekable,
  terminator: ScannedTerminator,
  start: number,
  end: number,
  hints: ReadHints,
): Flow<Block> {
  const { blocks, resumePoints } = snapshot;
  const { blockSize } = blocks;
  const cutter = new BlockCutter(terminator, yield* resumePoint(snapshot, terminator, start));
  // The cutter lags the read by what it holds back, so its output is cut at block ends again.
  let pending: Block | undefined;
  let next = start;
  function* recut(block: Block): Flow<Block> {
    if (endOf(block) <= next) return;
    const fresh = partOf(block, Math.max(0, next - block.offset));
    pending = pending ? joinBlocks([pending, fresh]) : fresh;
    while (pending && next < end) {
      const stop = Math.min(end, blocks.size, (Math.floor(next / blockSize) + 1) * blockSize);
      if (endOf(pending) < stop) break;
      yield partOf(pending, 0, stop - next);
      pending = endOf(pending) > stop ? partOf(pending, stop - next) : undefined;
      next = stop;
    }
    pending &&= joinBlocks([pending]);
  }
  const from = cutter.offset;
  yield* flatMap(blocksIn(blocks, from, Math.min(blocks.size, end + terminator.reach), hints), (raw) => {
    // A long way back to the resume point is not walked twice.
    if (raw.offset > from && raw.offset <= start - blockSize) resumePoints.set(raw.offset / blockSize, cutter.offset);
    return recut(cutter.push(raw.bytes, "more"));
  });
  yield* recut(cutter.push(NO_BYTES, "end"));
}

/** The most blocks marked in one step backward. */
const WINDOW_BLOCKS = 16;

/** The bytes from `start` up to `end`, cut at the file's block ends, with their terminators marked. */
export function* scannedBlocks(
  snapshot: Seekable,
  terminator: ScannedTerminator,
  start: number,
  end: number,
  hints: ReadHints,
): Flow<Block> {
  if (!hints.reverse) return start < end ? yield* forward(snapshot, terminator, start, end, hints) : undefined;
  const { blockSize } = snapshot.blocks;
  for (let to = end, count = 1; to > start; count = Math.min(WINDOW_BLOCKS, count * 2)) {
    const from = Math.max(start, (Math.ceil(to / blockSize) - count) * blockSize);
    const blocks: Block[] = [];
    yield* each(forward(snapshot, terminator, from, to, {}), (block) => blocks.push(keepBlock(block)));
    yield* blocks.reverse();
    to = from;
  }
}
