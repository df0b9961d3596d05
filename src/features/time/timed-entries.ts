import { type Flow, flatMap } from "../../core/flow/flow.ts";
import type { FileState } from "../../core/locate/file-state.ts";
import type { Batch, Entry } from "../../core/sequence/batch.ts";
import { OneToOne } from "../../core/sequence/callbacks.ts";
import type { ReadOptions, Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import type { TimeSettings } from "./options.ts";
import { RecordTimes } from "./record-times.ts";

/** The same entries, each with the time of its record. */
export class TimedEntries<T> extends OneToOne<Entry<T>, Entry<T>> {
  readonly #file: FileState;
  readonly #time: TimeSettings;

  constructor(entries: Sequence<Entry<T>>, file: FileState, time: TimeSettings) {
    super(entries);
    this.#file = file;
    this.#time = time;
  }

  over(entries: Sequence<Entry<T>>): TimedEntries<T> {
    return new TimedEntries(entries, this.#file, this.#time);
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<Entry<T>>> {
    const times = new RecordTimes(this.#file, this.#time, this.isLive);
    return flatMap(this.parent.batches(snapshots, readOptions), function* (batch): Flow<Batch<Entry<T>>> {
      const moments = yield* times.of(batch, !!readOptions.reverse);
      const timed = (entry: Entry<T>, i: number): Entry<T> =>
        Number.isNaN(moments[i]) ? entry : { ...entry, time: new Date(moments[i]) };
      yield { ...batch, values: batch.values.map(timed) };
    });
  }
}
