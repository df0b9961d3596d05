// The one loop that scans text: counting, skipping to a line, indexing and searching are each a sink on it, on the
// caller's thread and on a helper's alike. It runs once a buffer, and the kernel goes through each in one call.

import type { Kernel } from "../bytes/operations.ts";
import type { Prefilter } from "../bytes/prefilter.ts";
import { type Flow, Pause } from "../flow/flow.ts";
import { type Block, endOf, marksUpTo } from "../format/block.ts";
import type { Terminator } from "../format/terminator.ts";
import type { ReadHints } from "./block-source.ts";

/** A way to read one text. */
export interface Reader {
  /** It is asked for each buffer, as a faster one may come in mid-scan. */
  kernel(): Kernel;
  terminator: Terminator;
  blockSize: number;
  /** The bytes from `start` up to `end`, in buffers that are cut only at the ends of blocks. */
  read(start: number, end: number, hints: ReadHints): Flow<Block>;
  /** The counts of a buffer's blocks, if all are known already. */
  knownCounts?(buffer: Block): Int32Array | undefined;
}

export interface ScanRange extends ReadHints {
  start: number;
  end: number;
}

/** What to find. */
export interface Matcher {
  /** `sample` is some of the text. Gives `undefined` where no bytes tell which lines may match. */
  prefilterFor(sample: Uint8Array): Prefilter | undefined;
}

/** Consecutive blocks that have been scanned. */
export interface Scanned extends Block {
  count: number;
  /** How many terminators end in each block. */
  counts: Int32Array;
}

/** Takes each buffer, and gives what is to come out of the scan for it. */
export type Sink<T> = (buffer: Scanned) => Iterable<T | Pause>;

/** With more lines to find in a buffer, it is searched block by block, and most blocks are decoded whole. */
export function mostFoundIn(bytes: Uint8Array): number {
  return 64 + (bytes.length >> 9);
}

export function* scan<T>(reader: Reader, range: ScanRange, matcher: Matcher | undefined, sink: Sink<T>): Flow<T> {
  for (const buffer of reader.read(range.start, range.end, range)) {
    if (buffer instanceof Pause) yield buffer;
    else yield* sink(examine(buffer, reader, matcher));
  }
}

function examine(buffer: Block, reader: Reader, matcher: Matcher | undefined): Scanned {
  const { kernel, terminator, blockSize } = reader;
  const { bytes, offset, behind, marks } = buffer;
  // Terminators that a scanner has marked come one block at a time.
  if (terminator.kind === "scanned") {
    const count = marksUpTo(marks ?? [], endOf(buffer));
    return { bytes, offset, marks, count, counts: Int32Array.of(count) };
  }
  const prefilter = matcher?.prefilterFor(bytes);
  const known = prefilter ? undefined : reader.knownCounts?.(buffer);
  const firstBlock = blockSize - (offset % blockSize);
  const { count, counts, found } = known
    ? { count: known.reduce((sum, count) => sum + count), counts: known, found: undefined }
    : kernel().scan(bytes, { unit: terminator.unit, firstBlock, blockSize, prefilter, most: mostFoundIn(bytes) });
  return { bytes, offset, behind, count, counts, found: found && { offset, lines: found } };
}
