// Sequences: the lazy plans behind `Lines`. `range.ts` reads consecutive lines of a file, and every
// other sequence wraps another. Each passes a slice or a reversal inward where it can, so that it
// reaches the file as a byte range. They serve synchronous and asynchronous views alike.

import { each, type Flow, flatMap, type Task, wait } from "../flow/flow.ts";
import { backward, windowOf } from "../flow/window.ts";
import type { FileState } from "../locate/file-state.ts";
import { type Batch, countableBatches, holder, reversed } from "./batch.ts";
import type { Snapshots } from "./snapshots.ts";

/** What a read needs of a sequence. */
export interface ReadOptions {
  reverse?: boolean;
  /** Each line's offsets. */
  places?: boolean;
  /** Each line's bytes, and so its places too. */
  bytes?: boolean;
  /** Nothing between here and the consumer holds values back, so asking for more means that all before are dealt with. */
  direct?: boolean;
  /** The reader may well stop within a few blocks, so a remote source should not begin by streaming all the rest. */
  brief?: boolean;
}

/** What a sequence that holds values back asks of its parent. */
export function holding(readOptions: ReadOptions): ReadOptions {
  return { ...readOptions, direct: false };
}

/** Makes a sequence of one file's lines. */
export type PerFile = (lines: Sequence<string>, fileState: FileState) => Sequence<string>;

/** What `peek` gives when it has nothing at hand. */
export const MISS: unique symbol = Symbol("miss");

export abstract class Sequence<T> {
  /** Whether `slice` and `count` reach any place without decoding what comes before, given a file that seeks. */
  readonly indexed: boolean = false;
  /** Whether a long line may be several values, while `slice` and `count` go by lines. */
  readonly splitsLines: boolean = false;
  /** Whether it follows a file, and so has no end. */
  readonly isLive: boolean = false;

  abstract batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>>;

  /** Whether it can be read twice, and backward without being held whole. */
  abstract seeks(snapshots: Snapshots): Task<boolean>;

  /** Of a set: the same files, each with `make` applied to its lines. */
  fileByFile?(make: PerFile): Sequence<string>;

  /** Of a set whose files come end to end: what `read` gives for each in turn. */
  eachFile?<R>(
    snapshots: Snapshots,
    reverse: boolean,
    read: (lines: Sequence<string>, snapshots: Snapshots) => Flow<R>,
  ): Flow<R>;

  /** `end` is `Infinity` for the end. */
  slice(start: number, end: number): Sequence<T> {
    return new Sliced(this, start, end);
  }

  count(snapshots: Snapshots): Task<number> {
    return this.#countByReading(snapshots);
  }

  /** How many values a read gives. */
  length(snapshots: Snapshots): Task<number> {
    return this.splitsLines ? this.#countByReading(snapshots) : this.count(snapshots);
  }

  *#countByReading(snapshots: Snapshots): Task<number> {
    let count = 0;
    yield* each(this.batches(snapshots, {}), (batch) => {
      count += batch.values.length;
    });
    return count;
  }

  /** The value at `index`, if it is cached and still current. */
  peek(_index: number): T | typeof MISS {
    return MISS;
  }

  /** Hears that `index` is about to be read, and may cache what lies around it. */
  *prepare(_snapshots: Snapshots, _index: number): Task<void> {}
}

/** A sequence made from one other. */
export abstract class Derived<S, T> extends Sequence<T> {
  protected readonly parent: Sequence<S>;
  override readonly splitsLines: boolean;
  override readonly isLive: boolean;

  constructor(parent: Sequence<S>) {
    super();
    this.parent = parent;
    this.splitsLines = parent.splitsLines;
    this.isLive = parent.isLive;
  }

  seeks(snapshots: Snapshots): Task<boolean> {
    return this.parent.seeks(snapshots);
  }
}

/** Reverses a flow by holding all of it. */
export function bufferedReverse<T>(batches: Flow<Batch<T>>): Flow<Batch<T>> {
  return flatMap(backward(batches, holder<T>()), (batch) => [reversed(batch)]);
}

/** A bound of a slice, as the reversed sequence sees it. */
function flip(bound: number): number {
  if (bound === 0) return Infinity;
  return bound === Infinity ? 0 : -bound;
}

/** A slice of a sequence that has no random access. It reads from whichever end is nearer the slice. */
export class Sliced<T> extends Derived<T, T> {
  readonly #start: number;
  readonly #end: number;

  constructor(parent: Sequence<T>, start: number, end: number) {
    super(parent);
    this.#start = start;
    this.#end = end;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    const [start, end] = [this.#start, this.#end];
    const endsFromEnd = end < 0 || end === Infinity;
    const isNearerEnd = endsFromEnd && (start < 0 || !!readOptions.reverse);
    const fromEnd = isNearerEnd && (yield* this.seeks(snapshots));
    const holds = start < 0 || end < 0;
    const all = this.parent.batches(snapshots, { ...(holds ? holding(readOptions) : readOptions), reverse: fromEnd });
    const part = fromEnd
      ? windowOf(all, flip(end), flip(start), countableBatches<T>())
      : windowOf(all, start, end, countableBatches<T>());
    yield* fromEnd === !!readOptions.reverse ? part : bufferedReverse(part);
  }
}

export class Reversed<T> extends Derived<T, T> {
  override readonly indexed: boolean = this.parent.indexed;

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    return this.parent.batches(snapshots, { ...holding(readOptions), reverse: !readOptions.reverse });
  }

  override slice(start: number, end: number): Sequence<T> {
    return new Reversed(this.parent.slice(flip(end), flip(start)));
  }

  override count(snapshots: Snapshots): Task<number> {
    return this.parent.count(snapshots);
  }

  override peek(index: number): T | typeof MISS {
    return this.parent.peek(-1 - index);
  }

  override prepare(snapshots: Snapshots, index: number): Task<void> {
    return this.parent.prepare(snapshots, -1 - index);
  }
}

/** The sequences that `plan` gives, one after another. The plan is made anew for each read. */
export class Planned<T> extends Sequence<T> {
  readonly #plan: (snapshots: Snapshots) => Task<Sequence<T>[]>;
  override readonly splitsLines: boolean;

  constructor(plan: (snapshots: Snapshots) => Task<Sequence<T>[]>, splitsLines = false) {
    super();
    this.splitsLines = splitsLines;
    this.#plan = plan;
  }

  *batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    const parts = yield* this.#plan(snapshots);
    for (const part of readOptions.reverse ? parts.reverse() : parts) yield* part.batches(snapshots, readOptions);
  }

  *seeks(snapshots: Snapshots): Task<boolean> {
    for (const part of yield* this.#plan(snapshots)) if (!(yield* part.seeks(snapshots))) return false;
    return true;
  }

  override *count(snapshots: Snapshots): Task<number> {
    let count = 0;
    for (const part of yield* this.#plan(snapshots)) count += yield* part.count(snapshots);
    return count;
  }
}

/** What `transform` makes of a sequence's batches as they go by, first to last. Backward, its output is held whole. */
export class Streamed<S, T> extends Derived<S, T> {
  readonly #transform: (batches: Flow<Batch<S>>) => Flow<Batch<T>>;

  constructor(parent: Sequence<S>, transform: (batches: Flow<Batch<S>>) => Flow<Batch<T>>) {
    super(parent);
    this.#transform = transform;
  }

  batches(snapshots: Snapshots, readOptions: ReadOptions): Flow<Batch<T>> {
    const output = this.#transform(this.parent.batches(snapshots, { ...holding(readOptions), reverse: false }));
    return readOptions.reverse ? bufferedReverse(output) : output;
  }

  override seeks(): Task<boolean> {
    return wait(false);
  }
}
