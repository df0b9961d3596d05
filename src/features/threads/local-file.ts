// Reading a local file for the scan loop alone, with no cache, index or snapshot.

import type { Reader } from "../../core/blocks/scan-loop.ts";
import type { ByteSource, SourceStat } from "../../core/byte-source.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import { BUFFER_SIZE } from "../../core/bytes/operations.ts";
import { type Task, wait } from "../../core/flow/flow.ts";
import { BLOCK_SIZE } from "../../core/format/block.ts";
import { detectFormat, type Format, formatKey, HEAD_LIMIT, SAMPLE_SIZE } from "../../core/format/detect.ts";
import { isText } from "../../core/format/is-text.ts";
import type { Settings } from "../../core/options.ts";
import { decline, type RangeScanner, type SegmentResult } from "./range-scanner.ts";
import type { LocalFile } from "./work.ts";

/** Whether it is the same file, and not another that has its path by now. A runtime's two APIs may name a device differently. */
export function hasInodeOf({ stat }: LocalFile, { id }: SourceStat): boolean {
  return id?.split(":")[1] === stat.id?.split(":")[1];
}

/** Reads into `slot`, and lets `check` see the file's first bytes. */
export function readerOf(
  source: ByteSource,
  { terminator }: Format,
  slot: Uint8Array,
  check?: (head: Uint8Array) => void,
): Reader {
  const longest = kernel.holds(slot) ? slot.length : Math.min(slot.length, BUFFER_SIZE);
  return {
    kernel: () => kernel,
    terminator,
    blockSize: BLOCK_SIZE,
    *read(start, end) {
      for (let offset = start; offset < end; ) {
        const bytes = slot.subarray(0, Math.min(end - offset, longest - (offset % BLOCK_SIZE)));
        const read = yield* wait(source.read(offset, bytes.length, bytes));
        if (read.length < bytes.length || read.buffer !== bytes.buffer) decline();
        if (offset === 0) check?.(bytes);
        yield { bytes, offset };
        offset += bytes.length;
      }
    },
  };
}

function isPlainText(bytes: Uint8Array, expected: Format, settings: Settings): boolean {
  const format = detectFormat(bytes.subarray(0, HEAD_LIMIT), "end", settings) as Format;
  if (format.hole || formatKey(format) !== formatKey(expected)) return false;
  const head = bytes.subarray(0, SAMPLE_SIZE);
  return isText(settings.platform.decodeUtf8?.(head) ?? format.encoding.decode(head));
}

/** Scans all of a file. It declines one that is not plain text in the scanner's format, or not as it was listed. */
export function* scanFile(
  file: LocalFile,
  source: ByteSource,
  scanner: RangeScanner,
  slot: Uint8Array,
): Task<SegmentResult> {
  const { format, settings } = scanner;
  const { size, modified } = file.stat;
  const reader = readerOf(source, format, slot, (head) => isPlainText(head, format, settings) || decline());
  const result = yield* scanner.scanLines(reader, size);
  const now = yield* wait(source.stat());
  return hasInodeOf(file, now) && now.size === size && now.modified === modified ? result : decline();
}
