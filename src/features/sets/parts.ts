// A view of a set comes down to a list of parts: some of its files, each with a view of its own.

import { each, type Flow, type Task } from "../../core/flow/flow.ts";
import { LineSliceError } from "../../core/line-slice-error.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import type { PerFile, ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { Member, Opener } from "./member.ts";

export interface Part {
  member: Member;
  /** What is taken of the file. Absent for all of it. */
  view?: (file: RangeSequence) => Sequence<string>;
}

/** What one read makes of the parts so far. */
export type Narrowing = (parts: Part[], read: Snapshots) => Task<Part[]>;

export function through({ member, view }: Part, make: PerFile): Part {
  return { member, view: (file) => make(view?.(file) ?? file, file.fileState) };
}

export function* linesOfPart(
  part: Part,
  opener: Opener,
  read: Snapshots,
): Task<{ lines: Sequence<string>; snapshots: Snapshots }> {
  const { lines, snapshots } = yield* opener.visit(part.member, read);
  return { lines: part.view?.(lines) ?? lines, snapshots };
}

/** What `use` gives for the part's lines, as far as its file can be read. */
export function readPart<R>(
  part: Part,
  opener: Opener,
  read: Snapshots,
  use: (lines: Sequence<string>, snapshots: Snapshots) => Flow<R>,
): Flow<R> {
  function* readAll(): Flow<R> {
    const { lines, snapshots } = yield* linesOfPart(part, opener, read);
    yield* use(lines, snapshots);
  }
  return opener.faults.tolerated(part.member, read, readAll());
}

export function batchesOfPart(part: Part, opener: Opener, read: Snapshots, options: ReadOptions): Flow<Batch<string>> {
  return readPart(part, opener, read, (lines, snapshots) => lines.batches(snapshots, options));
}

/** A place in the parts: an index into one of them, which is negative if it counts from that one's end. */
interface Place {
  part: number;
  index: number;
}

/** How many lines each file that cannot change has been found to have. */
const counts = new WeakMap<Member, number>();

/** How many of the part's lines `slice(start, end)` takes. One of the two is open. */
export function* countIn(part: Part, opener: Opener, read: Snapshots, start = 0, end = Infinity): Task<number> {
  const { faults } = opener;
  const count = yield* faults.tolerated<never, number>(part.member, read, countAll(part, opener, read, start, end));
  if (count !== undefined) return count;
  // Of a file that fails, the lines count that a read gives before the fault.
  let given = 0;
  const sliced = through(part, (lines) => lines.slice(start, end));
  yield* each(batchesOfPart(sliced, opener, read, {}), ({ values }) => {
    given += values.length;
  });
  return given;
}

function* countAll(part: Part, opener: Opener, read: Snapshots, start: number, end: number): Task<number> {
  const most = start < 0 ? -start : end;
  const known = part.view ? undefined : counts.get(part.member);
  if (known !== undefined) return Math.min(known, most);
  const { lines: file, snapshots } = yield* opener.visit(part.member, read);
  const lines = part.view?.(file) ?? file;
  const count = yield* (most === Infinity ? lines : lines.slice(start, end)).count(snapshots);
  if (count < most && !part.view && file.fileState.source?.immutable) counts.set(part.member, count);
  return count;
}

/** Finds an index by counting no more lines than it passes over. */
function* placeOf(
  index: number,
  parts: Part[],
  count: (part: Part, start: number, end: number) => Task<number>,
): Task<Place> {
  let left = index;
  if (index >= 0) {
    for (let part = 0; part < parts.length; part++) {
      const found = left === 0 ? 0 : yield* count(parts[part], 0, left);
      if (found === left) return { part, index: left };
      left -= found;
    }
    return { part: parts.length, index: 0 };
  }
  for (let part = parts.length - 1; part >= 0; part--) {
    const found = yield* count(parts[part], left, Infinity);
    if (found === -left) return { part, index: left };
    left += found;
  }
  return { part: 0, index: 0 };
}

/** `Array.prototype.slice`, over the lines of all parts. */
export function slicing(start: number, end: number, opener: Opener): Narrowing {
  return function* (parts, read) {
    if (end === 0 || start === Infinity || (start < 0 === end < 0 && end <= start)) return [];
    const count = (part: Part, from: number, to: number): Task<number> => countIn(part, opener, read, from, to);
    // Where a file fails, the slice is taken to end, so that the lines before it are given first.
    function* countUpToFault(part: Part, from: number, to: number): Task<number> {
      try {
        return yield* count(part, from, to);
      } catch (error) {
        if (error instanceof LineSliceError && start >= 0 && end >= 0) return to;
        throw error;
      }
    }
    const first = yield* placeOf(start, parts, count);
    const rest = between(parts, first, { part: parts.length, index: 0 });
    if (end === Infinity) return rest;
    if (start < 0 || end < 0) return between(parts, first, yield* placeOf(end, parts, count));
    // Going on from the start spares counting the files before it again.
    return between(rest, { part: 0, index: 0 }, yield* placeOf(end - start, rest, countUpToFault));
  };
}

function between(parts: Part[], first: Place, last: Place): Part[] {
  return parts.slice(first.part, last.part + 1).map((part, i) => {
    const start = i === 0 ? first.index : 0;
    const end = first.part + i === last.part ? last.index : Infinity;
    return start === 0 && end === Infinity ? part : through(part, (lines) => lines.slice(start, end));
  });
}
