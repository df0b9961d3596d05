// Sequences whose values depend on their position. From the end, that takes a count first.

import { type Flow, flatMap, type Task } from "../flow/flow.ts";
import { type Batch, pick } from "./batch.ts";
import { OneToOne } from "./callbacks.ts";
import { bufferedReverse, Derived, Planned, type ReadOptions, type Sequence, Sliced } from "./sequence.ts";
import type { Snapshots } from "./snapshots.ts";

abstract class Positional<S, T> extends Derived<S, T> {
  override readonly indexed: boolean = this.parent.indexed && !this.splitsLines;

  /** What a batch becomes, given the position of its first value and whether later ones rise (1) or fall (-1). */
  protected abstract convert(batch: Batch<S>, first: number, direction: number): Batch<T>[];

  /** A slice whose bounds are not negative. */
  protected abstract part(start: number, end: number): Sequence<T>;

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    const reverse = !!readOptions.reverse && (yield* this.seeks(snapshots));
    const direction = reverse ? -1 : 1;
    let next = reverse ? (yield* this.parent.length(snapshots)) - 1 : 0;
    const output = flatMap(this.parent.batches(snapshots, { ...readOptions, reverse }), (batch) => {
      const first = next;
      next += batch.values.length * direction;
      return this.convert(batch, first, direction);
    });
    yield* reverse === !!readOptions.reverse ? output : bufferedReverse(output);
  }

  override slice(start: number, end: number): Sequence<T> {
    // Positions count values, which the parent's slices then do not.
    if (this.splitsLines) return new Sliced(this, start, end);
    if (start >= 0 && end >= 0) return this.part(start, end);
    const self = this;
    return new Planned(function* (snapshots) {
      if (!self.indexed || !(yield* self.seeks(snapshots))) return [new Sliced(self, start, end)];
      const count = yield* self.count(snapshots);
      const [from, to] = [start, end].map((bound) => (bound < 0 ? Math.max(0, count + bound) : bound));
      return [self.part(from, to)];
    });
  }
}

class Stepped<T> extends Positional<T, T> {
  readonly #n: number;

  constructor(parent: Sequence<T>, n: number) {
    super(parent);
    this.#n = n;
  }

  protected convert(batch: Batch<T>, first: number, direction: number): Batch<T>[] {
    const n = this.#n;
    const kept: number[] = [];
    for (let i = (direction > 0 ? n - (first % n) : first) % n; i < batch.values.length; i += n) kept.push(i);
    return pick(batch, kept);
  }

  protected part(start: number, end: number): Sequence<T> {
    return new Stepped(this.parent.slice(start * this.#n, Math.max(0, (end - 1) * this.#n + 1)), this.#n);
  }

  override *count(snapshots: Snapshots): Task<number> {
    return Math.ceil((yield* this.parent.length(snapshots)) / this.#n);
  }
}

/** Every `n`th value, from the first. */
export function stepped<T>(sequence: Sequence<T>, n: number): Sequence<T> {
  if (n === Infinity) return sequence.splitsLines ? new Sliced(sequence, 0, 1) : sequence.slice(0, 1);
  return sequence instanceof OneToOne ? sequence.narrowed((parent) => stepped(parent, n)) : new Stepped(sequence, n);
}

/** Each value with its position. */
export class Numbered<T> extends Positional<T, [T, number]> {
  readonly #base: number;

  constructor(parent: Sequence<T>, base = 0) {
    super(parent);
    this.#base = base;
  }

  protected convert(batch: Batch<T>, first: number, direction: number): Batch<[T, number]>[] {
    return [{ ...batch, values: batch.values.map((value, i) => [value, this.#base + first + i * direction]) }];
  }

  protected part(start: number, end: number): Sequence<[T, number]> {
    return new Numbered(this.parent.slice(start, end), this.#base + start);
  }

  override count(snapshots: Snapshots): Task<number> {
    return this.parent.length(snapshots);
  }
}
