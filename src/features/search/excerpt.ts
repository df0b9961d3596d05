// The few lines of a run that a search has to decode.

import { addSpan, lastLineEnd, partOf } from "../../core/format/block.ts";
import type { Format } from "../../core/format/detect.ts";
import type { Run } from "../../core/format/splitter.ts";
import type { Excerpt } from "../../core/sequence/decode.ts";
import type { Context } from "./search-job.ts";

/** Some lines, and the positions among them of those that may match. */
export interface Candidates extends Excerpt {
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
): Candidates {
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
