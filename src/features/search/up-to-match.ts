import { type Flow, Pause } from "../../core/flow/flow.ts";
import { type Batch, bareText, cutBatch, lineOf } from "../../core/sequence/batch.ts";
import { bufferedReverse, Derived, holding, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { Lines } from "../../core/views/lines.ts";

/** Where lines end, counted in matches. */
interface Limit {
  isMatch(line: string): boolean;
  /** At least 1. */
  matches: number;
  /** How many lines follow the last match, whatever they hold. */
  after: number;
  /** Hears the last match's index in the file, before that line is given. */
  onLast?: ((index: number) => void) | undefined;
}

class UpToMatch extends Derived<string, string> {
  readonly #limit: Limit;

  constructor(parent: Sequence<string>, limit: Limit) {
    super(parent);
    this.#limit = limit;
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    if (!readOptions.reverse) return this.#forward(snapshots, readOptions);
    return bufferedReverse(this.#forward(snapshots, { ...holding(readOptions), reverse: false }));
  }

  *#forward(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const { isMatch, after, onLast } = this.#limit;
    let { matches } = this.#limit;
    let linesLeft = Infinity;
    for (const batch of this.parent.batches(snapshots, readOptions)) {
      if (batch instanceof Pause) {
        yield batch;
        continue;
      }
      const texts = bareText(batch);
      for (let i = 0; matches > 0 && i < texts.length; i++) {
        if (!isMatch(texts[i]) || --matches > 0) continue;
        linesLeft = i + 1 + after;
        if (onLast) onLast((yield* batch.decodedRun.base()) + lineOf(batch, i));
      }
      yield cutBatch(batch, 0, linesLeft) as Batch<string>;
      linesLeft -= texts.length;
      if (linesLeft <= 0) return;
    }
  }
}

/** @internal The lines as far as a match and its context, as `grep -m` gives. Nothing after them is waited for. */
export function upToMatch(lines: Lines<string>, limit: Limit): Lines<string> {
  return new Lines(new UpToMatch(lines.sequence, limit), lines.fileState);
}
