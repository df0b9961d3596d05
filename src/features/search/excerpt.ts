// The few lines of a run that a search has to decode.

import { addSpan, lastLineEnd, partOf } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import { decodeText } from "../../core/format/line-strings.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import type { RunDecoder } from "../../core/sequence/decode.ts";
import type { Context } from "./search-job.ts";

/** Some of `count` consecutive lines. None is too long. */
export interface Excerpt {
  bytes: Uint8Array;
  /** Each one's start, end of text and end of terminator in `bytes`. */
  spans: number[];
  /** Each one's offset in the file, and its place among the `count`. */
  offsets: number[];
  lines: number[];
  count: number;
  /** The positions among them of those that may match. */
  candidates: number[];
}

/**
 * The lines `found`, as `ScanResult.found` gives them, with their context. The lines at both ends of the run are among
 * them, as they may be context for a match in the run before or after.
 */
export function excerptOf(
  run: Run,
  count: number,
  found: ArrayLike<number>,
  { before, after }: Context,
  { terminator, encoding }: Format,
): Excerpt {
  const spans: number[] = [];
  const offsets: number[] = [];
  const lines: number[] = [];
  const candidates: number[] = [];
  // The first line not yet taken, and its start.
  let next = 0;
  let nextStart = 0;

  function takeAround(line: number, start: number): void {
    if (line - before > next) {
      next = line - before;
      nextStart = start;
      for (let back = 0; back < before; back++)
        nextStart = lastLineEnd(partOf(run, 0, Math.max(0, nextStart - encoding.width)), terminator);
    }
    for (; next <= line + after && next < count; next++) {
      lines.push(next);
      offsets.push(run.offset + nextStart);
      nextStart = addSpan(spans, run, nextStart, terminator);
    }
  }

  takeAround(-1, 0);
  for (let i = 0; i < found.length; i += 3) {
    const line = found[i + 2];
    takeAround(line, found[i]);
    candidates.push(lines.length - (next - line));
  }
  takeAround(count, run.bytes.length);
  return { bytes: run.bytes, spans, offsets, lines, count, candidates };
}

/** The excerpt's lines, as the next batch of `decoder`. */
export function decodeExcerpt({ bytes, spans, offsets, lines, count }: Excerpt, decoder: RunDecoder): Batch<string>[] {
  const { format, settings, readOptions } = decoder;
  const { terminator } = format;
  const decode = (from: number, to: number, offset: number): string =>
    decodeText(bytes.subarray(from, to), offset, format, settings);
  const bare: string[] = [];
  const texts: string[] = settings.options.keepEnds ? [] : bare;
  const inFile: number[] = [];
  const lineBytes: Uint8Array[] | undefined = readOptions.bytes ? [] : undefined;
  for (let i = 0; i < lines.length; i++) {
    const [start, stop, end] = [spans[i * 3], spans[i * 3 + 1], spans[i * 3 + 2]];
    const text = decode(start, stop, offsets[i]);
    bare.push(text);
    const hasUsualEnd = terminator.kind === "unit" && end - stop === terminator.unit.length;
    if (texts !== bare)
      texts.push(text + (hasUsualEnd ? terminator.text : decode(stop, end, offsets[i] + stop - start)));
    const shift = offsets[i] - offsets[0] - start;
    inFile.push(start + shift, stop + shift, end + shift);
    lineBytes?.push(bytes.slice(start, end));
  }
  return decoder.batches({ bare, texts, lines, spans: inFile, count }, offsets[0], { dropped: 0, lineBytes });
}
