// Offsets across a set: its files' texts end to end, each with its own bytes and nothing between.

import type { Task } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import type { ByteRange } from "../../core/views/file-tasks.ts";
import { evenRanges } from "../range-bytes/partitions.ts";
import type { Joined } from "./joined.ts";
import type { Opener } from "./member.ts";
import { linesOfPart, type Narrowing, type Part, through } from "./parts.ts";

/** Where a part's lines lie in its file. The BOM goes with the first line. */
function* bytesIn(part: Part, opener: Opener, read: Snapshots): Task<ByteRange> {
  const { lines, snapshots } = yield* linesOfPart(part, opener, read);
  const range = lines as RangeSequence;
  const locator = yield* snapshots.locator(range.fileState, "an offset in a set");
  const { start, end } = yield* pinned(locator, yield* range.extent(locator));
  const { bom } = locator.snapshot.format;
  return { start: start === bom && end > start ? 0 : start, end };
}

function within(part: Part, start: number, end: number): Part {
  return through(part, (lines) => (lines as RangeSequence).byteRange(start, end));
}

/** Narrows a whole set to the lines that start from `start` up to `end`. */
export function inBytes(start: number, end: number, opener: Opener): Narrowing {
  return function* (parts, read) {
    const kept: Part[] = [];
    for (let i = 0, base = 0; i < parts.length && base < end; i++) {
      const { end: size } = yield* bytesIn(parts[i], opener, read);
      if (start < base + size) kept.push(within(parts[i], Math.max(0, start - base), end - base));
      base += size;
    }
    return kept;
  };
}

/** Some lines of one file, with their place in the set. `base` is where that file begins. */
interface Placed extends ByteRange {
  part: Part;
  base: number;
}

function* placedParts(joined: Joined, read: Snapshots): Task<Placed[]> {
  const { members, opener } = joined.files;
  const placed: Placed[] = [];
  let [passed, base] = [0, 0];
  for (const part of yield* joined.parts(read)) {
    while (members[passed] !== part.member) base += (yield* bytesIn({ member: members[passed++] }, opener, read)).end;
    const { start, end } = yield* bytesIn(part, opener, read);
    if (start < end) placed.push({ part, base, start: base + start, end: base + end });
  }
  return placed;
}

/** At most `n` line-aligned ranges of a set's offsets, of about one size, that cover the lines once. */
export function* partitionsOfSet(joined: Joined, n: number): Task<ByteRange[]> {
  const read = new Snapshots();
  const placed = yield* placedParts(joined, read);
  if (placed.length === 0) return [];
  function* lineStart(offset: number): Task<number> {
    const { part, base } = placed.find(({ end }) => offset <= end) as Placed;
    const { start, end } = yield* bytesIn(within(part, 0, offset - base), joined.files.opener, read);
    // An offset inside a BOM has not passed the first line yet.
    return start < end ? base + end : yield* lineStart(base + end + 1);
  }
  return yield* evenRanges({ start: placed[0].start, end: placed[placed.length - 1].end }, n, lineStart);
}
