// Views: the public classes. They check arguments and choose a driver; the work is in `../sequence`.

import { arrayIndex, callable, wholeNumber } from "../arguments.ts";
import type { Task } from "../flow/flow.ts";
import type { FileState } from "../locate/file-state.ts";
import { Filtered, Mapped } from "../sequence/callbacks.ts";
import { Numbered } from "../sequence/positions.ts";
import { toArray, valueAt } from "../sequence/results.ts";
import { MISS, Reversed, type Sequence } from "../sequence/sequence.ts";
import { Snapshots } from "../sequence/snapshots.ts";
import type { Lines } from "./lines.ts";
import type { LiteLines } from "./lite-lines.ts";
import type { Mode, Result } from "./mode.ts";
import type { SyncLines } from "./sync-lines.ts";

/** `Lines<T>` after `open`, `SyncLines<T>` after `openSync`, and what `lineslice/lite` has in their place. */
export type LinesOf<M extends Mode | "lite", T> = M extends "sync"
  ? SyncLines<T>
  : M extends "lite"
    ? LiteLines<T>
    : Lines<T>;

/** A function of a value and its index in the view. After `open` it may be async. */
export type LineCallback<T, R = unknown> = (value: T, index: number) => R;

/** An index can cost a count of the file, so only a function that names it gets it. JSON.parse's second is a reviver. */
export function takesIndex(fn: LineCallback<never>): boolean {
  return callable("a callback", fn).length > 1 && (fn as unknown) !== JSON.parse;
}

/** What every view has, those of `lineslice/lite` too. */
export abstract class BaseView<T, M extends Mode | "lite"> {
  /** @internal */
  readonly sequence: Sequence<T>;
  /** @internal */
  readonly fileState: FileState;

  /** @internal */
  constructor(sequence: Sequence<T>, fileState: FileState) {
    this.sequence = sequence;
    this.fileState = fileState;
  }

  /** @internal */
  protected abstract derive<U>(sequence: Sequence<U>): LinesOf<M, U>;
  /** @internal */
  protected abstract run<R>(task: Task<R>): Result<M, R>;
  /** @internal */
  protected abstract ready<R>(value: R): Result<M, R>;

  /** The values from `start` up to `end`, exactly as `Array.prototype.slice` takes them. */
  slice(start?: number, end?: number): LinesOf<M, T> {
    return this.derive(this.sequence.slice(arrayIndex("start", start, 0), arrayIndex("end", end, Infinity)));
  }

  /** The first `n` values. */
  head(n = 10): ReturnType<this["slice"]> {
    return this.slice(0, wholeNumber("n", n, 0)) as ReturnType<this["slice"]>;
  }

  /** The last `n` values. */
  tail(n = 10): ReturnType<this["slice"]> {
    return (wholeNumber("n", n, 0) === 0 ? this.slice(0, 0) : this.slice(-n)) as ReturnType<this["slice"]>;
  }

  /** Page `index`, counted from 0, of `size` values each. Page -1 is the last `size` values, -2 those before. */
  page(index: number, size = 1000): ReturnType<this["slice"]> {
    const start = wholeNumber("index", index) * Math.min(wholeNumber("size", size, 1), Number.MAX_SAFE_INTEGER);
    return this.slice(start, index === -1 ? Infinity : start + size) as ReturnType<this["slice"]>;
  }

  /** The values from last to first. A file is read from its end; a stream has to be held whole. */
  reverse(): LinesOf<M, T> {
    return this.derive(new Reversed(this.sequence));
  }

  /** What `fn` makes of each value. It keeps random access, and an error from `fn` says which line. */
  map<U>(fn: LineCallback<T, U>): LinesOf<M, Awaited<U>> {
    if (takesIndex(fn))
      return this.derive(new Mapped(new Numbered(this.sequence), ([value, index]) => fn(value, index)));
    return this.derive(new Mapped(this.sequence, fn as (value: T) => U));
  }

  /** The values that the type guard accepts. */
  filter<U extends T>(test: (value: T, index: number) => value is U): LinesOf<M, U>;
  /** The values that `test` accepts. */
  filter(test: LineCallback<T>): LinesOf<M, T>;
  filter(test: LineCallback<T>): LinesOf<M, T> {
    if (!takesIndex(test)) return this.derive(new Filtered(this.sequence, test as (value: T) => unknown));
    const kept = new Filtered(new Numbered(this.sequence), ([value, index]) => test(value, index));
    return this.derive(new Mapped(kept, ([value]) => value) as Sequence<T>);
  }

  /** All the values. */
  toArray(): Result<M, T[]> {
    return this.run(toArray(this.sequence));
  }

  /** How many values there are. Lines of a file are counted without being decoded. */
  count(): Result<M, number> {
    return this.run(this.sequence.count(new Snapshots()));
  }

  /** The value at `index`, counted from the end when negative, or `undefined`. */
  at(index: number): Result<M, T | undefined> {
    const position = arrayIndex("index", index, 0);
    const value = this.fileState.lifetime.ended ? MISS : this.sequence.peek(position);
    return value === MISS ? this.run(valueAt(this.sequence, position)) : this.ready<T | undefined>(value);
  }
}
