import type { Flow, Task } from "../core/flow/flow.ts";
import type { Batch } from "../core/sequence/batch.ts";
import { Derived, type ReadOptions, type Sequence } from "../core/sequence/sequence.ts";
import type { Snapshots } from "../core/sequence/snapshots.ts";

type Make<T> = (snapshots: Snapshots) => Task<Sequence<T>>;

/** It stands for a sequence that depends on what a read finds in the file. */
export class PerRead<T> extends Derived<unknown, T> {
  readonly make: Make<T>;

  constructor(parent: Sequence<unknown>, make: Make<T>) {
    super(parent);
    this.make = make;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    yield* (yield* this.make(snapshots)).batches(snapshots, readOptions);
  }

  override *seeks(snapshots: Snapshots): Task<boolean> {
    return yield* (yield* this.make(snapshots)).seeks(snapshots);
  }

  override *count(snapshots: Snapshots): Task<number> {
    return yield* (yield* this.make(snapshots)).count(snapshots);
  }

  override slice(start: number, end: number): Sequence<T> {
    const { make } = this;
    return new PerRead(this, function* (snapshots) {
      return (yield* make(snapshots)).slice(start, end);
    });
  }
}
