// Giving some of a file's lines last first, when only a forward read can tell which. That read notes where they are and
// holds none of them, and they are then read again from the end.

import { each, type Flow, flatMap, type Task } from "../../core/flow/flow.ts";
import { hasCode } from "../../core/line-slice-error.ts";
import { type Batch, endOfLine, pick, startOf } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";

/** Where some consecutive lines lie, and how many they are. */
export interface Passed {
  start: number;
  end: number;
  count: number;
}

/** Consecutive lines, decoded or not, and the positions of those that are kept. */
export interface Judged {
  lines: Batch<string> | Passed;
  kept: number[];
}

/** Lines of which each has a bit that says whether it is kept. With no bits, all are. */
interface Part {
  count: number;
  bits: Uint8Array | undefined;
}

/** Parts that follow each other, and so take one read. */
interface Stretch {
  start: number;
  end: number;
  parts: Part[];
}

/** The kept lines, of those that were decoded. */
export function keptBatches(judged: Flow<Judged>): Flow<Batch<string>> {
  return flatMap(judged, ({ lines, kept }) => ("values" in lines ? pick(lines, kept) : []));
}

/** Whether `keptLastFirst` can serve these lines. The parts of a split line have no offsets to read from. */
export function* canBeReadAgain(lines: Sequence<string>, snapshots: Snapshots): Task<boolean> {
  return lines instanceof RangeSequence && !lines.splitsLines && (yield* lines.seeks(snapshots));
}

function placeOf(lines: Judged["lines"]): Passed {
  if (!("values" in lines)) return lines;
  const count = lines.values.length;
  return { start: startOf(lines, 0), end: endOfLine(lines, count - 1), count };
}

function bitsOf(kept: number[], count: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(count / 8));
  for (const position of kept) bits[position >> 3] |= 1 << (position & 7);
  return bits;
}

function note(stretches: Stretch[], { lines, kept }: Judged): void {
  if (kept.length === 0) return;
  const { start, end, count } = placeOf(lines);
  if (stretches.at(-1)?.end !== start) stretches.push({ start, end, parts: [] });
  const stretch = stretches[stretches.length - 1];
  const last = stretch.parts.at(-1);
  stretch.end = end;
  if (kept.length === count && last && !last.bits) last.count += count;
  else stretch.parts.push({ count, bits: kept.length === count ? undefined : bitsOf(kept, count) });
}

/** Takes the last `count` lines off the parts. Gives which of them are kept, counted from the end. */
function takeLast(parts: Part[], count: number): number[] {
  const kept: number[] = [];
  for (let i = 0; i < count && parts.length > 0; i++) {
    const part = parts[parts.length - 1];
    const position = --part.count;
    if (!part.bits || part.bits[position >> 3] & (1 << (position & 7))) kept.push(i);
    if (position === 0) parts.pop();
  }
  return kept;
}

/** The lines of `range` that `judged` keeps, last first. Its batches must have places. */
export function* keptLastFirst(
  judged: Flow<Judged>,
  range: RangeSequence,
  snapshots: Snapshots,
  readOptions: ReadOptions,
): Flow<Batch<string>> {
  const stretches: Stretch[] = [];
  let cutOff: Error | undefined;
  try {
    yield* each(judged, (some) => note(stretches, some));
  } catch (error) {
    // What there is of an archive that is cut off is given before the error.
    if (!hasCode(error, "ENCODING") || error.offset !== undefined) throw error;
    cutOff = error;
  }
  for (const { start, end, parts } of stretches.reverse()) {
    const batches = range.exactly(start, end).batches(snapshots, readOptions);
    yield* flatMap(batches, (batch) => pick(batch, takeLast(parts, batch.values.length)));
  }
  if (cutOff) throw cutOff;
}
