// A range as bytes or as one string, rather than as lines.

import { concat } from "../../core/bytes/bytes.ts";
import { kernel } from "../../core/bytes/kernel.ts";
import { UTF8 } from "../../core/encoding/utf8.ts";
import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { backward } from "../../core/flow/window.ts";
import { endsLine, keepBlock, linesOf, spansOf } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { encodeText } from "../../core/format/line-encoder.ts";
import { decodeText } from "../../core/format/line-strings.ts";
import type { LineLimit, Run } from "../../core/format/splitter.ts";
import { pinned } from "../../core/locate/extent.ts";
import { Locator } from "../../core/locate/locator.ts";
import { runsBackward, runsForward } from "../../core/locate/runs.ts";
import { MAX_STRING_LENGTH, type Settings } from "../../core/options.ts";
import { type RangeSequence, thenShortfall } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";

/** What `stream` takes. */
export interface StreamOptions {
  /** Gives the lines last first, without the BOM. A last line that has no terminator gets one. */
  reverse?: boolean;
  /** Gives the text as UTF-8, without the BOM, in chunks of whole characters. The `invalid` option applies. */
  utf8?: boolean;
}

/** For work that has no line limit: long lines pass in parts, cut between characters. */
export function inParts({ error }: Settings): LineLimit {
  return { error, maxLineBytes: 2 ** 20, longLines: "split" };
}

/** The range's exact bytes, in chunks that the caller may keep. The BOM goes with the first line. */
export function* bytesOf(range: RangeSequence, snapshots: Snapshots): Flow<Uint8Array> {
  const { bom } = (yield* snapshots.open(range.fileState)).snapshot;
  let bomDue = bom.length > 0;
  yield* flatMap(range.readBlocks(snapshots), ({ bytes, offset }) => {
    const chunk = bomDue && offset === bom.length ? concat([bom, bytes]) : bytes.slice();
    bomDue = false;
    return [chunk];
  });
  if (bomDue && range.isWholeFile) yield bom.slice();
}

function reverseRun(run: Run, { terminator, encoding, eol = "\n" }: Format): Uint8Array {
  const closed = endsLine(run, terminator);
  if (closed && terminator.kind === "unit" && terminator.unit.length === 1)
    return kernel.reverseLines(run.bytes, terminator.unit[0]);
  const spans = spansOf(run, terminator);
  const lines: Uint8Array[] = [];
  for (let span = spans.length - 3; span >= 0; span -= 3) lines.push(run.bytes.subarray(spans[span], spans[span + 2]));
  if (!closed) lines.splice(1, 0, encodeText(eol, encoding));
  return concat(lines);
}

/** A run's bytes as they are, or as UTF-8; its lines in order, or last first. */
function* runBytes(run: Run, format: Format, settings: Settings, { reverse, utf8 }: StreamOptions): Flow<Uint8Array> {
  const ordered = reverse ? reverseRun(run, format) : run.bytes;
  if (!utf8 || (format.encoding.name === "utf-8" && settings.platform.isUtf8?.(run.bytes)))
    return yield reverse ? ordered : ordered.slice();
  let text: string;
  try {
    text = decodeText(run.bytes, run.offset, format, settings);
  } catch (error) {
    // Going line by line delivers the lines before the bad one, whatever the chunk size.
    const lines = linesOf(run, format.terminator);
    if (lines.length < 2) throw error;
    for (const line of reverse ? lines.reverse() : lines) yield* runBytes(line, format, settings, { reverse, utf8 });
    return;
  }
  yield encodeText(reverse ? decodeText(ordered, run.offset, format, settings) : text, UTF8);
}

/** The range's text as UTF-8, in chunks of whole characters. */
export function* utf8Of(range: RangeSequence, snapshots: Snapshots): Flow<Uint8Array> {
  const { settings } = range.fileState;
  const { format } = (yield* snapshots.open(range.fileState)).snapshot;
  const runs = runsForward(range.readBlocks(snapshots), format, inParts(settings));
  yield* flatMap(runs, (run) => runBytes(run, format, settings, { utf8: true }));
}

/** The range's lines as bytes, last first. A last line that lacks a terminator gets one, or it would join the next. */
export function* reversedBytesOf(range: RangeSequence, snapshots: Snapshots, utf8 = false): Flow<Uint8Array> {
  const { settings } = range.fileState;
  const opened = yield* snapshots.open(range.fileState);
  const { format } = opened.snapshot;
  const limit = inParts(settings);
  const reversedBytes = (run: Run): Flow<Uint8Array> => runBytes(run, format, settings, { reverse: true, utf8 });
  if (!(opened instanceof Locator)) {
    const runs = runsForward(range.readBlocks(snapshots), format, { ...limit, maxLineBytes: Infinity });
    let held = 0;
    const keep = (run: Run): Run => {
      held += run.bytes.length;
      if (held <= MAX_BYTES) return keepBlock(run);
      throw settings.error(
        "UNSUPPORTED",
        "reversing this means holding all of it, which is over 2 GiB; save it to a file first",
      );
    };
    return yield* flatMap(backward(runs, keep), reversedBytes);
  }
  const readLong = function* (start: number, end: number): Flow<Uint8Array> {
    let closed = false;
    yield* flatMap(runsForward(opened.readBlocks(start, end), format, limit), (run) => {
      closed = endsLine(run, format.terminator);
      return runBytes(run, format, settings, { utf8 });
    });
    if (!closed) yield encodeText(format.eol ?? "\n", utf8 ? UTF8 : format.encoding);
  };
  const { start, end } = yield* pinned(opened, yield* range.extent(opened));
  const runs = thenShortfall(opened, runsBackward(opened, start, end, limit, readLong));
  yield* flatMap(runs, (run) => (run instanceof Uint8Array ? [run] : reversedBytes(run)));
}

/** The longest Uint8Array that every supported runtime can make. */
const MAX_BYTES = 2 ** 31 - 1;

export function* allBytesOf(range: RangeSequence, snapshots: Snapshots): Task<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  yield* each(bytesOf(range, snapshots), (chunk) => {
    length += chunk.length;
    if (length > MAX_BYTES)
      throw range.fileState.settings.error(
        "UNSUPPORTED",
        "this range is over 2 GiB, too much for bytes(); use stream()",
      );
    chunks.push(chunk);
  });
  return concat(chunks);
}

function* joinedText(parts: Flow<string>, { error }: Settings): Task<string> {
  let text = "";
  yield* each(parts, (part) => {
    if (text.length + part.length > MAX_STRING_LENGTH) {
      const problem = `this range is longer than the longest string (${MAX_STRING_LENGTH} characters)`;
      throw error("UNSUPPORTED", `${problem}; use stream() or pages()`);
    }
    text += part;
  });
  return text;
}

export function* textOf(range: RangeSequence, snapshots: Snapshots): Task<string> {
  const { settings } = range.fileState;
  const { format } = (yield* snapshots.open(range.fileState)).snapshot;
  const runs = runsForward(range.readBlocks(snapshots), format, inParts(settings));
  return yield* joinedText(
    flatMap(runs, (run) => [decodeText(run.bytes, run.offset, format, settings)]),
    settings,
  );
}

/** Chunks of UTF-8 as one string. */
export function textOfChunks(chunks: Flow<Uint8Array>, settings: Settings): Task<string> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return joinedText(
    flatMap(chunks, (chunk) => [decoder.decode(chunk, { stream: true })]),
    settings,
  );
}

export function chunksOf(range: RangeSequence, { reverse, utf8 }: StreamOptions): Flow<Uint8Array> {
  const snapshots = new Snapshots();
  if (reverse) return reversedBytesOf(range, snapshots, utf8);
  return utf8 ? utf8Of(range, snapshots) : bytesOf(range, snapshots);
}
