// Building the index a step at a time, so that a program can show how far it has come, stop, and go on.

import { wholeNumber } from "../../core/arguments.ts";
import type { Task } from "../../core/flow/flow.ts";
import type { LineSliceError } from "../../core/line-slice-error.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { RangeSequence } from "../../core/sequence/range.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";

/** How far a file's lines have been counted. */
export interface IndexProgress {
  /** The offset that the count has come to. It is done when that is `size`. */
  offset: number;
  /** How many lines start before there. */
  lines: number;
  /** The size of the text, which for an archive is `undefined` until its end has been found. */
  size: number | undefined;
  /** About how much of the work is done, from 0 to 1. */
  share: number;
  /** Why an archive's text ends early. `size` is then the end of its last whole line. */
  fault: LineSliceError | undefined;
}

const FIRST_STEP = 2 ** 22;
const SHORTEST_STEP = 2 ** 20;
const FASTEST_GROWTH = 8;

/** A step should last about this long: reads ramp up anew in each, and a caller that wants to stop waits for its end. */
const STEP_MS = 500;

/** The bytes that each file's next step should cover, by the pace of its last. */
const stepSizes = new WeakMap<FileState, number>();

export function* extendIndex(file: RangeSequence, end: number): Task<IndexProgress> {
  wholeNumber("end", end, 0);
  const snapshots = new Snapshots();
  const locator = yield* snapshots.locator(file.fileState, "an index");
  const { archive, blocks, index, stat } = locator.snapshot;
  const linesBefore = (offset: number): Task<number> => file.byteRange(0, offset).count(snapshots);
  const step = stepSizes.get(file.fileState) ?? FIRST_STEP;
  const stepEnd = index.skipForward(0, Infinity, Infinity).blockNumber * blocks.blockSize + step;
  const to = Math.min(end, stepEnd);
  const began = performance.now();
  let lines = 0;
  try {
    lines = yield* linesBefore(to);
  } catch (error) {
    if (error !== blocks.fault?.error) throw error;
  }
  const fault = blocks.fault?.error as LineSliceError | undefined;
  const size = fault ? yield* locator.endOfWholeLines(blocks.size) : blocks.size;
  const offset = Math.min(to, size);
  if (fault) lines = yield* linesBefore(offset);
  // A step that was cut short says little of the pace.
  if (offset === stepEnd) {
    const paced = Math.round((step * STEP_MS) / Math.max(1, performance.now() - began));
    stepSizes.set(file.fileState, Math.max(SHORTEST_STEP, Math.min(FASTEST_GROWTH * step, paced)));
  }
  if (archive && size === Infinity)
    return { offset, lines, size: undefined, share: Math.min(1, archive.storedShare(offset) / stat.size), fault };
  return { offset, lines, size, share: size === 0 ? 1 : offset / size, fault };
}
