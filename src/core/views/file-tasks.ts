// The work behind the methods that synchronous and asynchronous ranges and files both have.

import { arrayIndex, wholeNumber, wrongType } from "../arguments.ts";
import type { Compression } from "../codec.ts";
import type { FileTimes, IndexProgress, Modules, StreamOptions, TimeOptions, TimesOptions } from "../features.ts";
import type { Flow, Task } from "../flow/flow.ts";
import type { FileState } from "../locate/file-state.ts";
import type { RangeSequence } from "../sequence/range.ts";
import { Snapshots } from "../sequence/snapshots.ts";

/** Bytes from `start` up to `end`. */
export interface ByteRange {
  /** The offset of the first byte. */
  start: number;
  /** The offset just past the last. */
  end: number;
}

/** What `exportIndex` takes. */
export interface IndexOptions {
  /** Adds the earliest and latest stamp of each mebibyte, so that `during` reads only those that overlap its range. */
  times?: boolean | TimeOptions;
}

/** What a file is, as far as its first bytes tell. */
export interface FileInfo {
  /** What messages call it. */
  name: string;
  /** Its size in bytes, as it is stored; `undefined` for a stream. */
  size: number | undefined;
  /** The canonical label of its encoding. */
  encoding: string;
  /** Whether it begins with a byte-order mark. */
  bom: boolean;
  /** What ends its first line: LF, CRLF, CR or the delimiter; `undefined` for a RegExp. */
  eol: string | undefined;
  /** Whether it is being unpacked from gzip. */
  gzip: boolean;
  /** What it is being unpacked from, if anything. */
  compression: Compression | undefined;
  /** The size of an archive's text, once a pass or an index has told it. */
  textSize?: number;
  /** Whether it has random access, rather than being read from its start each time. */
  seekable: boolean;
}

export function sliced(range: RangeSequence, start?: number, end?: number): RangeSequence {
  return range.slice(arrayIndex("start", start, 0), arrayIndex("end", end, Infinity));
}

export function inBytes(range: RangeSequence, start: number, end: number): RangeSequence {
  return range.byteRange(wholeNumber("start", start, 0), wholeNumber("end", end, 0));
}

function rangeBytesFor({ fileState }: RangeSequence): Task<Modules["rangeBytes"]> {
  return fileState.settings.features.rangeBytes.load();
}

export function* chunksOf(range: RangeSequence, options: StreamOptions): Flow<Uint8Array> {
  yield* (yield* rangeBytesFor(range)).chunksOf(range, options);
}

export function* allBytesOf(range: RangeSequence): Task<Uint8Array<ArrayBuffer>> {
  return yield* (yield* rangeBytesFor(range)).allBytesOf(range, new Snapshots());
}

export function* textOf(range: RangeSequence): Task<string> {
  return yield* (yield* rangeBytesFor(range)).textOf(range, new Snapshots());
}

export function* partitionsOf(range: RangeSequence, n: number): Task<ByteRange[]> {
  return yield* (yield* rangeBytesFor(range)).partitionsOf(range, n);
}

export function* indexOf(range: RangeSequence, { times }: IndexOptions): Task<Uint8Array<ArrayBuffer>> {
  const { indexOfRange } = yield* range.fileState.settings.features.savedIndex.load();
  return yield* indexOfRange(range, times === true ? {} : times || undefined);
}

export function* extendIndex(range: RangeSequence, end: number): Task<IndexProgress> {
  return yield* (yield* range.fileState.settings.features.savedIndex.load()).extendIndex(range, end);
}

export function* timesOf(range: RangeSequence, options: TimesOptions): Task<FileTimes> {
  return yield* (yield* range.fileState.settings.features.time.load()).timesOf(range, options);
}

/** `sleep` waits in the caller's manner. */
export function* appendLines(fileState: FileState, lines: string[], sleep: (ms: number) => Task<void>): Task<void> {
  yield* (yield* fileState.settings.features.append.load()).appendLines(fileState, lines, sleep);
}

export function* infoOf(fileState: FileState): Task<FileInfo> {
  const snapshot = yield* fileState.snapshot();
  const { seekable, format } = snapshot;
  const compression = seekable ? snapshot.archive?.codec.name : snapshot.compression;
  const size = seekable ? snapshot.stat.size : snapshot.size;
  const textSize = seekable ? snapshot.archive?.size : undefined;
  return {
    name: fileState.settings.name,
    size,
    encoding: format.encoding.name,
    bom: format.bom > 0,
    eol: format.eol,
    gzip: compression === "gzip",
    compression,
    ...(Number.isFinite(textSize) && { textSize }),
    seekable,
  };
}

/** A string is one line, not a list of characters. */
export function lineList(lines: string | Iterable<string>): string[] {
  if (typeof lines === "string") return [lines];
  if (typeof lines?.[Symbol.iterator] !== "function")
    throw wrongType("lines", "a string or an iterable of strings", lines);
  return [...lines];
}
