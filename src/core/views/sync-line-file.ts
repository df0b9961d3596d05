import type { FileTimes, IndexProgress, TimesOptions } from "../features.ts";
import { runSync } from "../flow/drive.ts";
import type { Task } from "../flow/flow.ts";
import { Lifetime } from "../flow/lifetime.ts";
import { RangeSequence } from "../sequence/range.ts";
import { COMPILED_DISPOSE } from "./disposal.ts";
import {
  allBytesOf,
  appendLines,
  type ByteRange,
  extendIndex,
  type FileInfo,
  type IndexOptions,
  inBytes,
  indexOf,
  infoOf,
  lineList,
  partitionsOf,
  sliced,
  textOf,
  timesOf,
} from "./file-tasks.ts";
import { SyncLines } from "./sync-lines.ts";

/** `LineRange` for a file from `openSync`. */
export class SyncLineRange extends SyncLines<string> {
  /** @internal */
  declare readonly sequence: RangeSequence;

  /** The lines from `start` up to `end`, exactly as `Array.prototype.slice` takes them. */
  override slice(start?: number, end?: number): SyncLineRange {
    return new SyncLineRange(sliced(this.sequence, start, end), this.fileState);
  }

  /** The source's exact bytes, terminators included, and the BOM if the range begins the file. */
  bytes(): Uint8Array<ArrayBuffer> {
    return this.run(allBytesOf(this.sequence));
  }

  /** The lines and their terminators, decoded, as one string. */
  text(): string {
    return this.run(textOf(this.sequence));
  }

  /** At most `n` line-aligned byte ranges, of about one size, that cover these lines once. */
  partitions(n: number): ByteRange[] {
    return this.run(partitionsOf(this.sequence, n));
  }

  /** A file's index, which `open` takes back as `index`; of a shorter range, a part for `mergeIndexes`. */
  exportIndex(options: IndexOptions = {}): Uint8Array<ArrayBuffer> {
    return this.run(indexOf(this.sequence, options));
  }
}

// biome-ignore lint/correctness/useYield: it blocks instead
function* block(ms: number): Task<void> {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** `LineFile` for a file from `openSync`, without streams and follow. */
export class SyncLineFile extends SyncLineRange {
  /** The file's size and format. It consumes nothing, even of a stream. */
  info(): FileInfo {
    return this.run(infoOf(this.fileState));
  }

  /** The times of the first and last records, and how the stamps are read. It reads a stream to its end. */
  times(options: TimesOptions = {}): FileTimes {
    return this.run(timesOf(this.sequence, options));
  }

  /** Counts more of the lines, for about half a second and up to the offset `end` at most, and says how far that has come. */
  extendIndex(end: number = Infinity): IndexProgress {
    return this.run(extendIndex(this.sequence, end));
  }

  /** The lines that start in the bytes from `start` up to `end`. */
  byteRange(start: number, end: number = Infinity): SyncLineRange {
    return new SyncLineRange(inBytes(this.sequence, start, end), this.fileState);
  }

  /** The same file and index, whose reads `signal` ends. An abort leaves the file open, while `close` on either closes it. */
  with({ signal }: { signal?: AbortSignal }): SyncLineFile {
    const fileState = this.fileState.until(signal);
    return new SyncLineFile(new RangeSequence(fileState), fileState);
  }

  /** Adds whole lines, in one write, in the file's own encoding and line end. Needs `{ writable: true }`. */
  append(lines: string | Iterable<string>): void {
    this.run(appendLines(this.fileState, lineList(lines), block));
  }

  /** Releases the file. A descriptor passed to `openSync` stays open. */
  close(): void {
    runSync(this.fileState.close(), new Lifetime());
  }

  /** Closes the file, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [COMPILED_DISPOSE](): void {
    this.close();
  }
}
