// Saving what scans have counted, and taking it back.

import { hash } from "../../core/bytes/bytes.ts";
import type { Task } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { formatKey } from "../../core/format/detect.ts";
import { type Extent, pinned } from "../../core/locate/extent.ts";
import type { Locator } from "../../core/locate/locator.ts";
import { blockCount, encodeIndex, type Fingerprint, firstBlock } from "./format-v1.ts";

/** The bytes hashed at each end. Part of the format. */
const FINGERPRINT_SIZE = 4096;

/** The fingerprint of the first `size` stored bytes. It costs a remote file one request, or with a `tailHash` to go by none. */
export function* fingerprint({ snapshot }: Locator, size: number, tailHash?: number): Task<Fingerprint> {
  const { archive, format } = snapshot;
  const blocks = archive?.stored ?? snapshot.blocks;
  const from = Math.max(0, size - FINGERPRINT_SIZE);
  const head = archive ? yield* blocks.exact(0, size - from) : snapshot.head;
  tailHash ??= hash(size <= head.length ? head.subarray(from, size) : yield* blocks.exact(from, size));
  return { format: formatKey(format), size, headHash: hash(head.subarray(0, size - from)), tailHash };
}

/** The count of each block that the bytes from `start` up to `end` touch. Only what is not yet known is read. */
export function* countsOf(locator: Locator, range: { start: number; end: number }): Task<Uint32Array> {
  const { blocks, format, index } = locator.snapshot;
  const { end } = range;
  const start = Math.max(range.start, format.bom);
  const counts = new Uint32Array(blockCount(range));
  const first = firstBlock(range);
  const known = (i: number): number | undefined => {
    const whole = (first + i) * BLOCK_SIZE >= range.start && (first + i + 1) * BLOCK_SIZE <= end;
    return whole && blocks.blockSize === BLOCK_SIZE ? index.countIn(first + i) : undefined;
  };
  for (let i = 0; i < counts.length; ) {
    let stop = i;
    while (stop < counts.length && known(stop) === undefined) stop++;
    if (stop === i) {
      counts[i] = known(i++) as number;
      continue;
    }
    const [from, to] = [Math.max(start, (first + i) * BLOCK_SIZE), Math.min(end, (first + stop) * BLOCK_SIZE)];
    yield* locator.scanUntil({ start: from, end: to, far: true }, (buffer) => {
      // A small `chunkSize` makes the file's blocks smaller than the saved ones.
      for (const [nth, count] of buffer.counts.entries())
        counts[Math.floor((buffer.offset + nth * blocks.blockSize) / BLOCK_SIZE) - first] += count;
      return false;
    });
    i = stop;
  }
  return counts;
}

/** The version 1 index of a plain file, or of a part of one. */
export function* exportIndex(locator: Locator, extent: Extent): Task<Uint8Array<ArrayBuffer>> {
  const { format, blocks } = locator.snapshot;
  const { start, end } = yield* pinned(locator, extent);
  // The BOM goes with the first line, so that the parts of a file add up to all its bytes.
  const takesBom = start === format.bom && (end > start || blocks.size === end);
  const range = { start: takesBom ? 0 : start, end };
  const counts = yield* countsOf(locator, range);
  return encodeIndex({ ...(yield* fingerprint(locator, blocks.size)), ...range, counts });
}
