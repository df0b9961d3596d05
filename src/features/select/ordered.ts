// Lines that have a key, taken when it lies within two bounds: `between`, and `during` with a function for the time.

import { type Flow, Pause, type Task } from "../../core/flow/flow.ts";
import { pinned } from "../../core/locate/extent.ts";
import { Locator } from "../../core/locate/locator.ts";
import type { Settings } from "../../core/options.ts";
import { type Batch, bareText, blame } from "../../core/sequence/batch.ts";
import { RangeSequence } from "../../core/sequence/range.ts";
import { bufferedReverse, Derived, type ReadOptions, type Sequence } from "../../core/sequence/sequence.ts";
import type { Snapshots } from "../../core/sequence/snapshots.ts";
import { bisect, warnOfDisorder } from "./bisect.ts";
import { canBeReadAgain, type Judged, keptBatches, keptLastFirst } from "./kept-lines.ts";

/** How one read orders lines. */
export interface Ordering<K> {
  /** A line's key. A line without one goes with the line above. */
  keyOf(text: string): K | undefined;
  /** Negative before the range, 0 within it, positive after it. */
  place(key: K): number;
  compare(a: K, b: K): number;
  /** Whether the range is open at its start, and so takes the lines before the first key. */
  fromStart: boolean;
  /** Whether each line is judged alone, so that one with no key is left out, and lines can come in any order. */
  everyLine?: boolean;
  /** Another way out, for the warning of disorder. */
  advice?: string;
  /** Called when the lines have run out. */
  finish?(): void;
}

export class Ordered<K> extends Derived<string, string> {
  readonly #ordering: () => Ordering<K>;
  readonly #sorted: boolean;
  readonly #settings: Settings;

  constructor(parent: Sequence<string>, ordering: () => Ordering<K>, sorted: boolean, settings: Settings) {
    super(parent);
    this.#ordering = ordering;
    this.#sorted = sorted;
    this.#settings = settings;
  }

  override *seeks(snapshots: Snapshots): Task<boolean> {
    return (yield* this.#readsBackward(snapshots)) || (yield* canBeReadAgain(this.parent, snapshots));
  }

  /** Whether its lines can be judged from the last to the first. */
  *#readsBackward(snapshots: Snapshots): Task<boolean> {
    return !this.#sorted && !!this.#ordering().everyLine && (yield* this.parent.seeks(snapshots));
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    const { parent } = this;
    if (!readOptions.reverse || (yield* this.#readsBackward(snapshots)))
      return yield* keptBatches(this.#judged(snapshots, readOptions));
    if (!(yield* canBeReadAgain(parent, snapshots)))
      return yield* bufferedReverse(keptBatches(this.#judged(snapshots, { ...readOptions, reverse: false })));
    yield* keptLastFirst(this.#judged(snapshots, { places: true }), parent as RangeSequence, snapshots, readOptions);
  }

  *#judged(snapshots: Snapshots, readOptions: ReadOptions): Flow<Judged> {
    const ordering = this.#ordering();
    const { parent } = this;
    const opened =
      this.#sorted && parent instanceof RangeSequence ? yield* snapshots.open(parent.fileState) : undefined;
    const lines = opened instanceof Locator ? yield* this.#bisect(opened, parent as RangeSequence, ordering) : parent;
    yield* this.#within(lines.batches(snapshots, { ...readOptions, brief: lines !== parent }), ordering);
  }

  *#within(batches: Flow<Batch<string>>, ordering: Ordering<K>): Flow<Judged> {
    let place = ordering.fromStart ? 0 : -1;
    let previous: K | undefined;
    for (const batch of batches) {
      if (batch instanceof Pause) {
        yield batch;
        continue;
      }
      const texts = bareText(batch);
      const kept: number[] = [];
      let i = 0;
      let isPast = false;
      try {
        for (; i < texts.length; i++) {
          const key = ordering.keyOf(texts[i]);
          if (key !== undefined) {
            if (this.#sorted && previous !== undefined) this.#expectOrder(ordering, previous, key);
            previous = key;
            place = ordering.place(key);
          } else if (ordering.everyLine) continue;
          if (place === 0) kept.push(i);
          // The rest of the batch is at hand, so disorder just past the range is still seen.
          else if (place > 0 && this.#sorted) isPast = true;
        }
      } catch (error) {
        throw yield* blame(error, batch, i);
      }
      yield { lines: batch, kept };
      if (isPast) return;
    }
    ordering.finish?.();
  }

  /** The lines from a little before the range. */
  *#bisect(locator: Locator, range: RangeSequence, ordering: Ordering<K>): Task<RangeSequence> {
    if (ordering.fromStart) return range;
    const { start, end } = yield* pinned(locator, yield* range.extent(locator));
    const { offset } = yield* bisect<K>(locator, start, end, {
      keysFrom: () => (texts) => texts.map((text) => ordering.keyOf(text)),
      isBeforeRange: (key) => ordering.place(key) < 0,
      expectOrder: (earlier, later) => this.#expectOrder(ordering, earlier, later),
    });
    return range.exactly(offset, end);
  }

  #expectOrder(ordering: Ordering<K>, earlier: K, later: K): void {
    if (ordering.compare(earlier, later) > 0) warnOfDisorder(this.#settings, ordering.advice);
  }
}
