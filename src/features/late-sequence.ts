// A view is given at once, while the code that makes its lines may be yet to load.

import type { Loadable } from "../core/features.ts";
import { type Flow, type Task, wait } from "../core/flow/flow.ts";
import type { Batch } from "../core/sequence/batch.ts";
import { Derived, type ReadOptions, type Sequence } from "../core/sequence/sequence.ts";
import type { Snapshots } from "../core/sequence/snapshots.ts";

/** It stands for a sequence that is made at the first read. */
class LateSequence<S, T> extends Derived<S, T> {
  readonly #make: (parent: Sequence<S>) => Task<Sequence<T>>;
  #made: Sequence<T> | undefined;

  constructor(parent: Sequence<S>, make: (parent: Sequence<S>) => Task<Sequence<T>>) {
    super(parent);
    this.#make = make;
  }

  /** A feature goes by what kind of sequence its parent is, so it is given the real one. */
  *real(): Task<Sequence<T>> {
    this.#made ??= yield* this.#make(yield* loaded(this.parent));
    return this.#made;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    yield* (yield* this.real()).batches(snapshots, readOptions);
  }

  override *seeks(snapshots: Snapshots): Task<boolean> {
    return yield* (yield* this.real()).seeks(snapshots);
  }

  override *count(snapshots: Snapshots): Task<number> {
    return yield* (yield* this.real()).count(snapshots);
  }

  override slice(start: number, end: number): Sequence<T> {
    return new LateSequence<T, T>(this, (real) => wait(real.slice(start, end)));
  }
}

/** The sequence itself, or the one that it stands for. */
export function loaded<T>(sequence: Sequence<T>): Task<Sequence<T>> {
  return sequence instanceof LateSequence ? sequence.real() : wait(sequence);
}

/** What `make` makes of `lines` with a feature's code. */
export function withFeature<M, S, T>(
  feature: Loadable<M>,
  lines: Sequence<S>,
  make: (module: M, lines: Sequence<S>) => Sequence<T>,
): Sequence<T> {
  if (feature.loaded && !(lines instanceof LateSequence)) return make(feature.loaded, lines);
  return new LateSequence(lines, function* (parent) {
    return make(yield* feature.load(), parent);
  });
}
