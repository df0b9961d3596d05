import { type Flow, Pause } from "../../core/flow/flow.ts";
import { type Batch, cutBatch, startOf } from "../../core/sequence/batch.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { withMatchesNoted } from "./context.ts";
import type { CheckedSearch } from "./options.ts";

/** A search with context, as far as `maxCount` matches. The lines after the last are context, even if they match. */
export class FirstMatches extends Derived<string, string> {
  readonly #search: CheckedSearch;

  constructor(found: Sequence<string>, search: CheckedSearch) {
    super(found);
    this.#search = search;
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (!readOptions.reverse) return this.#forward(snapshots, readOptions);
    return bufferedReverse(this.#forward(snapshots, { ...holding(readOptions), reverse: false }));
  }

  *#forward(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    let matchesLeft = this.#search.maxCount;
    let linesLeft = Infinity;
    for (const batch of this.parent.batches(snapshots, { ...readOptions, places: true })) {
      if (batch instanceof Pause) {
        yield batch;
        continue;
      }
      const matches: number[] = [];
      for (let i = 0; matchesLeft > 0 && i < batch.values.length; i++) {
        if (!batch.decodedRun.matchOffsets?.has(startOf(batch, i))) continue;
        matches.push(i);
        if (--matchesLeft === 0) linesLeft = i + 1 + this.#search.after;
      }
      yield cutBatch(withMatchesNoted(batch, matches), 0, linesLeft) as Batch<string>;
      linesLeft -= batch.values.length;
      if (linesLeft <= 0) return;
    }
  }
}
