// The reads that end in one result.

import { each, type Flow, isPromise, Pause, type Task, until, wait } from "../flow/flow.ts";
import { LineSliceError } from "../line-slice-error.ts";
import { MAX_STRING_LENGTH } from "../options.ts";
import { type Batch, blame, detached, isSparse, markGiven } from "./batch.ts";
import type { Sequence } from "./sequence.ts";
import { Snapshots } from "./snapshots.ts";

/** V8 aborts the process when an array grows much beyond this. */
const MAX_ARRAY_LENGTH = 2 ** 26;

export function* toArray<T>(sequence: Sequence<T>): Task<T[]> {
  const all: T[] = [];
  let characters = 0;
  let last: Batch<T> | undefined;
  yield* each(sequence.batches(new Snapshots(), {}), (batch) => {
    const { values, decodedRun } = batch;
    const sparse = isSparse(values.length, decodedRun);
    last = batch;
    for (const value of values) {
      if (typeof value === "string") characters += value.length;
      all.push(sparse ? detached(value) : value);
    }
    if (characters > MAX_STRING_LENGTH || all.length > MAX_ARRAY_LENGTH) {
      const limit = `${MAX_STRING_LENGTH} characters or ${MAX_ARRAY_LENGTH} lines`;
      throw new LineSliceError(
        "UNSUPPORTED",
        `${decodedRun.name}: too much for toArray() (over ${limit}); iterate, or use pages()`,
      );
    }
  });
  if (last) markGiven(last, last.values.length - 1);
  return all;
}

export function* valueAt<T>(
  sequence: Sequence<T>,
  index: number,
  snapshots: Snapshots = new Snapshots(),
): Task<T | undefined> {
  yield* sequence.prepare(snapshots, index);
  const line = sequence.slice(index, index + 1 || Infinity);
  let batch: Batch<T> | undefined;
  // Counted from the end, it is in doubt until the read has ended without an error.
  yield* until(line.batches(snapshots, {}), (found) => {
    batch ??= found;
    return index >= 0 || sequence.splitsLines || undefined;
  });
  if (batch) markGiven(batch, 0);
  return batch?.values[0];
}

/** A value, and how many came before it in the read. */
export interface Found<T> {
  value: T;
  position: number;
}

/** The first value that `test` accepts. It is not called again after that. */
export function* firstWhere<T>(
  batches: Flow<Batch<T>>,
  test: (value: T, position: number) => unknown,
  wanted = true,
): Task<Found<T> | undefined> {
  let position = 0;
  for (const batch of batches) {
    if (batch instanceof Pause) {
      yield batch;
      continue;
    }
    const { values } = batch;
    let i = 0;
    try {
      for (; i < values.length; i++, position++) {
        markGiven(batch, i);
        const result = test(values[i], position);
        if (!!(isPromise(result) ? yield* wait(result) : result) === wanted)
          return { value: detached(values[i]), position };
      }
    } catch (error) {
      throw yield* blame(error, batch, i);
    }
  }
  return undefined;
}

/** The last value that `test` accepts, with its index if `needsIndex`. */
export function* lastWhere<T>(
  sequence: Sequence<T>,
  test: (value: T, index: number) => unknown,
  needsIndex: boolean,
  testTakesIndex: boolean,
): Task<Found<T> | undefined> {
  const snapshots = new Snapshots();
  if (yield* sequence.seeks(snapshots)) {
    const last = testTakesIndex ? (yield* sequence.length(snapshots)) - 1 : NaN;
    const found = yield* firstWhere(sequence.batches(snapshots, { reverse: true }), (value, back) =>
      test(value, last - back),
    );
    return found && needsIndex
      ? { value: found.value, position: (yield* sequence.length(snapshots)) - 1 - found.position }
      : found;
  }
  // A stream has no end to start from, and remembering the latest match beats holding it all.
  let found: Found<T> | undefined;
  yield* firstWhere(sequence.batches(snapshots, {}), (value, position) => {
    const note = (accepted: unknown): void => {
      if (accepted) found = { value, position };
    };
    const result = test(value, position);
    return isPromise(result) ? Promise.resolve(result).then(note) : note(result);
  });
  return found;
}
