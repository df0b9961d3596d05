// A view is given at once, while the code that makes its lines may be yet to load.

import type { Loadable } from "../core/features.ts";
import { type Flow, type Task, wait } from "../core/flow/flow.ts";
import type { Batch } from "../core/sequence/batch.ts";
import { Derived, type ReadOptions, type Sequence } from "../core/sequence/sequence.ts";
import type { Snapshots } from "../core/sequence/snapshots.ts";

type Lines = Sequence<string>;

/** It stands for a sequence that has no random access, which is made at the first read. */
class LateSequence extends Derived<string, string> {
  readonly #make: (parent: Lines) => Task<Lines>;
  #made: Lines | undefined;

  constructor(parent: Lines, make: (parent: Lines) => Task<Lines>) {
    super(parent);
    this.#make = make;
  }

  /** A feature goes by what kind of sequence its parent is, so it is given the real one. */
  *real(): Task<Lines> {
    const { parent } = this;
    this.#made ??= yield* this.#make(parent instanceof LateSequence ? yield* parent.real() : parent);
    return this.#made;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<string>> {
    yield* (yield* this.real()).batches(snapshots, readOptions);
  }

  override *seeks(snapshots: Snapshots): Task<boolean> {
    return yield* (yield* this.real()).seeks(snapshots);
  }

  override *count(snapshots: Snapshots): Task<number> {
    return yield* (yield* this.real()).count(snapshots);
  }

  override slice(start: number, end: number): Lines {
    return new LateSequence(this, (real) => wait(real.slice(start, end)));
  }
}

/** What `make` makes of `lines` with a feature's code. */
export function withFeature<M>(feature: Loadable<M>, lines: Lines, make: (module: M, lines: Lines) => Lines): Lines {
  if (feature.loaded && !(lines instanceof LateSequence)) return make(feature.loaded, lines);
  return new LateSequence(lines, function* (parent) {
    return make(yield* feature.load(), parent);
  });
}
