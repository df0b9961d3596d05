// Sequences that run a user's function on each value.

import { type Flow, flatMap, inBackground, isPromise, type Task, wait } from "../flow/flow.ts";
import { type Batch, blame, cutBatch, type Entry, entriesOf, pick } from "./batch.ts";
import { Derived, MISS, type ReadOptions, type Sequence } from "./sequence.ts";
import type { Snapshots } from "./snapshots.ts";

/** Calls `fn` on each value, and gives `emit` each stretch of the batch with its results. What precedes a throw is delivered first. */
function* applyTo<S, R, T>(
  batch: Batch<S>,
  fn: (value: S) => R,
  emit: (part: Batch<S>, results: Awaited<R>[]) => Batch<T>[],
  seen = { promise: false },
): Flow<Batch<T>> {
  const { values } = batch;
  for (let from = 0; from < values.length; ) {
    const results: Awaited<R>[] = [];
    let failure: { error: unknown } | undefined;
    try {
      const promise = applyUntilPromise(values, from, fn, results);
      // A slow callback's result is delivered at once, not after the rest of the batch.
      if (promise) {
        seen.promise = true;
        results.push(yield* wait(promise));
      }
    } catch (error) {
      failure = { error };
    }
    const part = cutBatch(batch, from, from + results.length);
    if (part) yield* emit(part, results);
    from += results.length;
    if (failure) throw yield* blame(failure.error, batch, from);
  }
}

function applyUntilPromise<S, R>(
  values: S[],
  from: number,
  fn: (value: S) => R,
  results: Awaited<R>[],
): Promise<Awaited<R>> | undefined {
  for (let i = from; i < values.length; i++) {
    const result = fn(values[i]);
    if (isPromise(result)) return result as Promise<Awaited<R>>;
    results.push(result as Awaited<R>);
  }
  return undefined;
}

/** One value for each of its parent's, so slices and counts pass straight through. */
export abstract class OneToOne<S, T> extends Derived<S, T> {
  override readonly indexed: boolean = this.parent.indexed;

  /** The same work on another parent. */
  abstract over(parent: Sequence<S>): Sequence<T>;

  /** The same work on what `narrow` makes of the parent, so that it is not done for values left out. */
  narrowed(narrow: (parent: Sequence<S>) => Sequence<S>): Sequence<T> {
    return this.over(narrow(this.parent));
  }

  override slice(start: number, end: number): Sequence<T> {
    return this.over(this.parent.slice(start, end));
  }

  override count(snapshots: Snapshots): Task<number> {
    return this.parent.count(snapshots);
  }
}

export class Mapped<S, T> extends OneToOne<S, Awaited<T>> {
  readonly #fn: (value: S) => T;
  /** Whether `fn` has ever given a promise. Slices of this sequence share it. */
  readonly #seen: { promise: boolean };

  constructor(parent: Sequence<S>, fn: (value: S) => T, seen = { promise: false }) {
    super(parent);
    this.#fn = fn;
    this.#seen = seen;
  }

  over(parent: Sequence<S>): Sequence<Awaited<T>> {
    return new Mapped(parent, this.#fn, this.#seen);
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<Awaited<T>>> {
    return flatMap(this.parent.batches(snapshots, readOptions), (batch) =>
      applyTo(batch, this.#fn, (part, values) => [{ ...part, values }], this.#seen),
    );
  }

  override peek(index: number): Awaited<T> | typeof MISS {
    const value = this.#seen.promise ? MISS : this.parent.peek(index);
    if (value === MISS) return MISS;
    // A promise and a failure are both left to the full read, which can wait, and knows the line.
    try {
      const result = inBackground(this.#fn(value));
      return isPromise(result) ? MISS : (result as Awaited<T>);
    } catch {
      return MISS;
    }
  }

  override prepare(snapshots: Snapshots, index: number): Task<void> {
    return this.parent.prepare(snapshots, index);
  }
}

export class Entries<T> extends OneToOne<T, Entry<T>> {
  readonly #bytes: boolean;

  constructor(parent: Sequence<T>, bytes: boolean) {
    super(parent);
    this.#bytes = bytes;
  }

  over(parent: Sequence<T>): Sequence<Entry<T>> {
    return new Entries(parent, this.#bytes);
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<Entry<T>>> {
    const bytes = this.#bytes;
    return flatMap(
      this.parent.batches(snapshots, { ...readOptions, places: true, bytes: readOptions.bytes || bytes }),
      function* (batch) {
        yield yield* entriesOf(batch, bytes);
      },
    );
  }
}

export class Filtered<T> extends Derived<T, T> {
  readonly #test: (value: T) => unknown;

  constructor(parent: Sequence<T>, test: (value: T) => unknown) {
    super(parent);
    this.#test = test;
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    return flatMap(this.parent.batches(snapshots, readOptions), (batch) =>
      applyTo(batch, this.#test, (part, results) => {
        const kept: number[] = [];
        for (let i = 0; i < results.length; i++) if (results[i]) kept.push(i);
        return pick(part, kept);
      }),
    );
  }
}
