import { wholeNumber } from "../arguments.ts";
import { iterateSync, runSync } from "../flow/drive.ts";
import type { Task } from "../flow/flow.ts";
import type { Lifetime } from "../flow/lifetime.ts";
import type { Batch } from "../sequence/batch.ts";
import { pagesOf } from "../sequence/pages.ts";
import type { Sequence } from "../sequence/sequence.ts";
import { Snapshots } from "../sequence/snapshots.ts";
import { SyncCursor } from "./cursor.ts";
import { View } from "./view.ts";

/** Iterates the values in batches. By hand, as engines inline this and not a generator. */
class SyncValueIterator<T> implements IterableIterator<T> {
  readonly #batches: Generator<Batch<T>, void, void>;
  readonly #lifetime: Lifetime;
  #values: T[] = [];
  #taken = 0;

  constructor(batches: Generator<Batch<T>, void, void>, lifetime: Lifetime) {
    this.#batches = batches;
    this.#lifetime = lifetime;
  }

  next(): IteratorResult<T, undefined> {
    const done = (this.#taken === this.#values.length || this.#lifetime.ended !== undefined) && !this.#refill();
    return { done, value: done ? undefined : this.#values[this.#taken++] } as IteratorResult<T, undefined>;
  }

  return(): IteratorResult<T, undefined> {
    this.#taken = this.#values.length;
    this.#batches.return();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #refill(): boolean {
    this.#taken = this.#values.length;
    const { value: batch } = this.#batches.next();
    if (!batch) return false;
    this.#values = batch.values;
    this.#taken = 0;
    return true;
  }
}

/** `Lines` for a file from `openSync`: the same views, with plain results and `for…of`. */
export class SyncLines<T> extends View<T, "sync"> implements Iterable<T> {
  /** @internal */
  protected derive<U>(sequence: Sequence<U>): SyncLines<U> {
    return new SyncLines(sequence, this.fileState);
  }

  /** @internal */
  protected run<R>(task: Task<R>): R {
    return runSync(task, this.fileState.lifetime);
  }

  /** @internal */
  protected ready<R>(value: R): R {
    return value;
  }

  /** The values one by one. */
  [Symbol.iterator](): IterableIterator<T> {
    const { lifetime } = this.fileState;
    return new SyncValueIterator(iterateSync(this.sequence.batches(new Snapshots(), {}), lifetime), lifetime);
  }

  /** The values in arrays of `size`. A page of very long lines closes early. */
  pages(size = 1000): IterableIterator<T[]> {
    return iterateSync(
      pagesOf(this.sequence.batches(new Snapshots(), {}), wholeNumber("size", size, 1)),
      this.fileState.lifetime,
    );
  }

  /** A place in the values, moved by hand. */
  cursor(): SyncCursor<T> {
    return new SyncCursor(this.sequence, this.fileState.lifetime);
  }
}
