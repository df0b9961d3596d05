import { type Flow, type Task, wait } from "../../core/flow/flow.ts";
import type { Batch } from "../../core/sequence/batch.ts";
import { type ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";

/** A follower's batches, as a sequence that others can wrap. */
export class Live extends Sequence<string> {
  override readonly isLive: boolean = true;
  readonly #read: (readOptions: ReadOptions) => AsyncIterableIterator<Batch<string>>;

  constructor(read: (readOptions: ReadOptions) => AsyncIterableIterator<Batch<string>>) {
    super();
    this.#read = read;
  }

  *batches(_snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (readOptions.reverse)
      throw new RangeError("a follower's view has no end to read from; give follow a negative start");
    const reader = this.#read(readOptions);
    try {
      for (let step = yield* wait(reader.next()); !step.done; step = yield* wait(reader.next())) yield step.value;
    } finally {
      reader.return?.();
    }
  }

  seeks(): Task<boolean> {
    return wait(false);
  }
}
