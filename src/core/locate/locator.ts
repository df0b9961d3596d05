import { cutEvery, type Fault, type ReadHints } from "../blocks/block-source.ts";
import { kernelOf } from "../blocks/kernel-choice.ts";
import { type Matcher, type Reader, type Scanned, type ScanRange, type Sink, scan } from "../blocks/scan-loop.ts";
import type { Kernel } from "../bytes/operations.ts";
import type { Modules } from "../features.ts";
import { each, type Flow, type Task, until } from "../flow/flow.ts";
import { type Block, endOf, endsLine } from "../format/block.ts";
import type { Settings } from "../options.ts";
import type { Seekable } from "./snapshot.ts";
import { nthEnd } from "./terminators.ts";

/** Beyond this many lines, a walk is expected to leave its first few blocks. */
export const FAR_LINES = 2000;

/** Finds lines in a seekable file by counting terminators, for one read. All that it counts goes into the index. */
export class Locator {
  readonly snapshot: Seekable;
  readonly settings: Settings;
  readonly onBytes: (length: number) => void;
  /** Whether an answer so far rests on counts that this read did not make. */
  #trusted = false;
  /** The error thrown when such counts proved wrong. What failed with it may be tried again. */
  staleCounts: Error | undefined;
  /** Set once this read has counted from an end that is cut off. It is thrown after the lines. */
  shortfall: Fault | undefined;

  constructor(snapshot: Seekable, settings: Settings, onBytes: (length: number) => void = () => {}) {
    this.snapshot = snapshot;
    this.settings = settings;
    this.onBytes = onBytes;
  }

  get kernel(): Kernel {
    return kernelOf(this.settings);
  }

  /** Runs the scan loop on a range. What it counts goes into the index before the sink sees it. */
  *scan<T>(range: ScanRange, matcher: Matcher | undefined, sink: Sink<T>): Flow<T> {
    const { blocks, format } = this.snapshot;
    const { start, end } = range;
    // What has to be unpacked on the way may as well be counted.
    const isBeyondUnpacked = blocks.size === Infinity && start > blocks.passed + blocks.blockSize;
    if (isBeyondUnpacked && start < end) yield* this.after(format.bom, start, Infinity);
    yield* scan(this.#reader(), range, matcher, (buffer) => {
      this.record(buffer.offset, endOf(buffer), buffer.counts);
      return sink(buffer);
    });
    this.#checkEnd(end);
  }

  /** Scans until `isDone` says so. */
  scanUntil(range: ScanRange, isDone: (buffer: Scanned) => boolean): Task<unknown> {
    const stops = this.scan(range, undefined, (buffer) => (isDone(buffer) ? [true] : []));
    return until(stops, (stop) => stop);
  }

  /** The bytes from `start` up to `end`, a block at a time, which is how they are best decoded. */
  readBlocks(start: number, end: number, hints: ReadHints = {}): Flow<Block> {
    const { blockSize } = this.snapshot.blocks;
    return this.scan({ ...hints, start, end, decodes: true }, undefined, (buffer) =>
      buffer.counts.length === 1 ? [buffer] : cutEvery(blockSize, buffer, hints.reverse, buffer.counts),
    );
  }

  /** Notes that the bytes from `start` up to `end` have been read, and how many terminators each of their blocks has. */
  record(start: number, end: number, counts: Int32Array): void {
    const { blocks, format, index } = this.snapshot;
    const { blockSize } = blocks;
    this.onBytes(end - (start === format.bom ? 0 : start));
    const first = Math.floor(start / blockSize);
    const firstWhole = this.#startsBlock(start) ? first : first + 1;
    const wholeEnd = Math.min(Math.floor(end / blockSize), this.settledBlocks());
    if (wholeEnd <= firstWhole) return;
    for (let block = firstWhole; block < wholeEnd && (index.imported || index.inherited); block++) {
      const count = counts[block - first];
      if ((index.countIn(block) ?? count) !== count) this.#dropCounts(Math.max(start, block * blockSize));
    }
    index.record(firstWhole, counts.subarray(firstWhole - first, wholeEnd - first));
  }

  /** Where the last line ends. Finding that takes a pass over an archive. Of one that is cut off, it is the last whole line. */
  *end(): Task<number> {
    const { blocks, format } = this.snapshot;
    try {
      if (blocks.size === Infinity) yield* this.after(format.bom, Infinity, Infinity);
    } catch (error) {
      if (!blocks.fault || error !== blocks.fault.error) throw error;
    }
    const { size, fault } = blocks;
    if (!fault) return size;
    if (!fault.isCutOff) throw fault.error;
    this.shortfall = fault;
    return yield* this.endOfWholeLines(size);
  }

  /** `end`, less an unfinished line before it. */
  *endOfWholeLines(size: number): Task<number> {
    const { bom, encoding, terminator } = this.snapshot.format;
    const end = Math.max(bom, size - (size % encoding.width));
    let isFinished = true;
    yield* each(this.readBlocks(Math.max(bom, end - encoding.width), end), (block) => {
      isFinished = endsLine(block, terminator);
    });
    return isFinished ? end : yield* this.before(bom, end, 1);
  }

  /** Goes forward over at most `n` of the lines from `start` up to `end`. Gives where it stopped and how many it passed. */
  *after(start: number, end: number, n: number): Task<{ offset: number; lines: number }> {
    const { blocks, format, index } = this.snapshot;
    const { blockSize } = blocks;
    // The last block is always read: whether it ends with a terminator decides whether it has one more line.
    const stop = (): number => Math.min(end, blocks.size);
    let offset = start;
    let lines = 0;
    while (offset < stop() && lines < n) {
      if (this.#startsBlock(offset)) {
        const last = Math.ceil(stop() / blockSize) - 1;
        const { blockNumber, passed } = index.skipForward(Math.floor(offset / blockSize), last, n - lines);
        this.#trusted ||= blockNumber * blockSize > offset;
        offset = Math.max(offset, blockNumber * blockSize);
        lines += passed;
      }
      const far = n - lines > FAR_LINES && !this.#isCounted(Math.floor(offset / blockSize));
      yield* this.scanUntil({ start: offset, end, far }, (buffer) => {
        const { count } = buffer;
        if (lines + count >= n) {
          offset = this.#find(buffer, n - lines - 1);
          lines = n;
          return true;
        }
        offset = endOf(buffer);
        const hasUnendedLine = offset === stop() && !endsLine(buffer, format.terminator);
        lines += hasUnendedLine ? count + 1 : count;
        const canSkipAhead = this.#isCounted(offset / blockSize);
        return canSkipAhead;
      });
    }
    if (lines < n) this.#checkEnd(end);
    return { offset, lines };
  }

  /** The start of the `n`th line before `end`, or `start` if there are fewer. */
  *before(start: number, end: number, n: number): Task<number> {
    const { blocks, format, index } = this.snapshot;
    const { blockSize } = blocks;
    let offset = end;
    let left = n;
    while (offset > start && left > 0) {
      if (offset < end) {
        const { blockNumber, passed } = index.skipBackward(offset / blockSize, Math.floor(start / blockSize) + 1, left);
        this.#trusted ||= blockNumber * blockSize < offset;
        offset = blockNumber * blockSize;
        left -= passed;
      }
      yield* this.scanUntil({ start, end: offset, reverse: true }, (buffer) => {
        // The terminator at the very end closes the last line, and begins none.
        if (offset === end && endsLine(buffer, format.terminator)) left++;
        offset = buffer.count >= left ? this.#find(buffer, -left) : buffer.offset;
        left -= buffer.count;
        const canSkipBack = this.#isCounted(offset / blockSize - 1);
        return left <= 0 || canSkipBack;
      });
    }
    return offset;
  }

  /** The start of the first line that starts at or after `offset`, or `end`. */
  *lineStart(offset: number, end: number): Task<number> {
    const { bom, encoding } = this.snapshot.format;
    if (offset <= bom || offset >= end) return Math.min(end, Math.max(bom, offset));
    const unitBefore = Math.ceil(offset / encoding.width - 1) * encoding.width;
    const found = yield* this.after(unitBefore, end, 1);
    return Math.min(found.offset, this.snapshot.blocks.size);
  }

  /** How many lines come before `offset`, which starts a line or ends the file. */
  *indexAt(offset: number): Task<number> {
    return (yield* this.after(this.snapshot.format.bom, offset, Infinity)).lines;
  }

  /** How many blocks have counts that can no longer change as the file grows from `size`. */
  settledBlocks(size: number = this.snapshot.blocks.size): number {
    const { blocks, format } = this.snapshot;
    const lookahead = format.terminator.kind === "unit" ? 0 : format.terminator.reach;
    return Math.floor(Math.max(0, size - lookahead) / blocks.blockSize);
  }

  /** A read that goes on to `end` meets any fault before there. */
  #checkEnd(end: number): void {
    const { fault, size } = this.snapshot.blocks;
    if (fault && end > size) throw fault.error;
  }

  #isCounted(blockNumber: number): boolean {
    return this.snapshot.index.countIn(blockNumber) !== undefined;
  }

  #startsBlock(offset: number): boolean {
    return offset % this.snapshot.blocks.blockSize === 0 || offset === this.snapshot.format.bom;
  }

  #reader(): Reader {
    const { snapshot } = this;
    const { blocks } = snapshot;
    const { terminator } = snapshot.format;
    const { formats } = this.settings.features;
    return {
      kernel: () => this.kernel,
      terminator,
      blockSize: blocks.blockSize,
      read: (start, end, hints) =>
        terminator.kind === "unit"
          ? blocks.read(start, end, hints)
          : (formats.loaded as Modules["formats"]).scannedBlocks(snapshot, terminator, start, end, hints),
      knownCounts: (buffer) => this.#knownCounts(buffer),
    };
  }

  /** Counts that this snapshot has not made itself are checked when their blocks are read. */
  #knownCounts(buffer: Block): Int32Array | undefined {
    const { blocks, index } = this.snapshot;
    const end = endOf(buffer) / blocks.blockSize;
    if (index.imported || index.inherited || !this.#startsBlock(buffer.offset) || end % 1 > 0) return undefined;
    return index.countsIn(Math.floor(buffer.offset / blocks.blockSize), end);
  }

  #dropCounts(offset: number): void {
    const { index } = this.snapshot;
    const { imported } = index;
    const reason = `the block at byte ${offset} has other lines than it says`;
    index.clear();
    if (imported) rejectIndex(this.settings, reason);
    if (!this.#trusted) return;
    this.staleCounts = imported
      ? this.settings.error("BAD_INDEX", `the saved index proved wrong in mid-read (${reason}); read again`)
      : this.settings.error("SOURCE_CHANGED", `was edited near byte ${offset} since it was counted; read it again`);
    throw this.staleCounts;
  }

  #find(buffer: Block, n: number): number {
    const { blocks, format, index } = this.snapshot;
    const end = nthEnd(buffer, format.terminator, n, this.kernel);
    if (end < 0) {
      index.clear();
      throw this.settings.error("SOURCE_CHANGED", "was rewritten while being read; read it again");
    }
    // The lines are about to be read from this block.
    const found = buffer.offset + end;
    const blockStart = found - 1 - ((found - 1) % blocks.blockSize);
    const at = blockStart - buffer.offset;
    if (at >= 0 && !blocks.cache.has(blockStart))
      blocks.cache.remember(blockStart, buffer.bytes.slice(at, at + blocks.blockSize));
    return found;
  }
}

/** Warns that a saved index is not used, or throws under `strictIndex`. */
export function rejectIndex(settings: Settings, reason: string): void {
  const message = `the saved index does not fit (${reason})`;
  if (settings.options.strictIndex) throw settings.error("BAD_INDEX", `${message}; export it again`);
  settings.warn("BAD_INDEX", `${message}, so the file is scanned afresh; export it again`);
}
