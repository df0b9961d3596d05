import { callable, wholeNumber } from "../arguments.ts";
import type {
  BetweenOptions,
  CleanOptions,
  CountByTimeOptions,
  DuringOptions,
  FieldOptions,
  FieldValues,
  FileLayout,
  Loadable,
  Methods,
  Modules,
  RangeItem,
  RecordOptions,
  SearchOptions,
  SelectOptions,
  TimeBound,
  TimeCount,
  TimeOptions,
  ValueCount,
} from "../features.ts";
import { isPromise, type Task } from "../flow/flow.ts";
import type { Entry } from "../sequence/batch.ts";
import { Entries } from "../sequence/callbacks.ts";
import { stepped } from "../sequence/positions.ts";
import { firstWhere, lastWhere } from "../sequence/results.ts";
import { Snapshots } from "../sequence/snapshots.ts";
import { BaseView, type LineCallback, type LinesOf, takesIndex } from "./base-view.ts";
import type { ByteRange } from "./file-tasks.ts";
import type { Mode, Result } from "./mode.ts";

/** What `Lines` and `SyncLines` share: a lazy, immutable, reusable sequence. */
export abstract class View<T, M extends Mode> extends BaseView<T, M> {
  /** @internal */
  protected get methods(): Methods {
    return this.fileState.settings.features.methods;
  }

  /** Every `n`th value, from the first. */
  step(n: number): LinesOf<M, T> {
    return this.derive(stepped(this.sequence, wholeNumber("n", n, 1)));
  }

  /** Each value with its line's index and byte offset in the file, and on request its exact bytes and its record's time. */
  entries(options: { bytes?: boolean; time?: boolean | TimeOptions } = {}): LinesOf<M, Entry<T>> {
    const { bytes, time } = options;
    const entries = new Entries(this.sequence, !!bytes);
    return this.derive(time ? this.methods.timed(entries, this.fileState, time === true ? {} : time) : entries);
  }

  /** The lines without comments, blanks, padding or control characters, as chosen. */
  clean(this: View<string, M>, options: CleanOptions): LinesOf<M, string> {
    return this.derive(this.methods.clean(this.sequence, options));
  }

  /** The lines that the range language names, such as `"10..20,-1"`: 1-based, inclusive, in the order written. */
  select(this: View<string, M>, spec: string | readonly RangeItem[], options: SelectOptions = {}): LinesOf<M, string> {
    return this.derive(this.methods.select(this.sequence, spec, options));
  }

  /** The lines that hold a string or match a RegExp. */
  search(this: View<string, M>, pattern: string | RegExp, options: SearchOptions = {}): LinesOf<M, string> {
    return this.derive(this.methods.search(this.sequence, pattern, options));
  }

  /** The lines that begin with text from `from` to `to`, both included. Either may be `undefined`. */
  between(this: View<string, M>, from: string | undefined, to?: string, options?: BetweenOptions): LinesOf<M, string>;
  /** The lines whose key, or leading number, lies from `from` to `to`, both included. */
  between(
    this: View<string, M>,
    from: number | undefined,
    to?: number,
    options?: BetweenOptions<string | number | undefined>,
  ): LinesOf<M, string>;
  between(
    this: View<string, M>,
    from: string | number | undefined,
    to?: string | number,
    options: BetweenOptions<unknown> = {},
  ): LinesOf<M, string> {
    return this.derive(this.methods.between(this.sequence, this.fileState, [from, to], options));
  }

  /** The log records from `since` up to, but without, `until`. A line with no stamp goes with the record above. */
  during(
    this: View<string, M>,
    since: TimeBound | undefined,
    until?: TimeBound,
    options: DuringOptions = {},
  ): LinesOf<M, string> {
    return this.derive(this.methods.during(this.sequence, this.fileState, [since, until], options));
  }

  /** Each row of CSV as one value. `partitions` gives at most `n` byte ranges that cover a whole file and cut no row. */
  records(
    this: View<string, M>,
    options: RecordOptions & { quote: string },
  ): LinesOf<M, string> & { partitions(n: number): Result<M, ByteRange[]> };
  /** Each record as one value: a stamped line and those that follow it, such as a stack trace, joined by `\n`. */
  records(this: View<string, M>, options?: RecordOptions): LinesOf<M, string>;
  records(this: View<string, M>, options: RecordOptions = {}): LinesOf<M, string> {
    const { fileState } = this;
    const records = this.methods.records(this.sequence, fileState, options);
    const partitions = (n: number): Result<M, ByteRange[]> =>
      this.#runWith("time", (time) => time.partitionsOfRecords(records, wholeNumber("n", n, 1), fileState));
    return Object.assign(this.derive(records), options.quote && { partitions });
  }

  /** The lines, or rows of CSV, whose fields meet a condition such as `status>=500 and path~^/api`. */
  where(this: View<string, M>, condition: string, options: FieldOptions = {}): LinesOf<M, string> {
    return this.derive(this.methods.where(this.sequence, this.fileState, condition, options));
  }

  /** For each line or row, an object with those of the named fields that it has, or with all. */
  fields(this: View<string, M>, names?: readonly string[], options: FieldOptions = {}): LinesOf<M, FieldValues> {
    return this.derive(this.methods.fields(this.sequence, this.fileState, names, options));
  }

  /** Each value of a field with how many lines have it, most first. */
  countBy(this: View<string, M>, name: string, options: FieldOptions = {}): Result<M, ValueCount[]> {
    return this.#runWith("fields", (fields) =>
      fields.countBy({ lines: this.sequence, file: this.fileState, options }, name),
    );
  }

  /** How many lines are of each step of time, such as `"1m"`, from the first line's to the last's. */
  countByTime(this: View<string, M>, step: string | number, options: CountByTimeOptions = {}): Result<M, TimeCount[]> {
    return this.#runWith("fields", (fields) =>
      fields.countByTime({ lines: this.sequence, file: this.fileState, options }, step),
    );
  }

  /** How the file's fields are read, and their names. Of a set it is the first file's. It consumes nothing. */
  layout(this: View<string, M>, options: FieldOptions = {}): Result<M, FileLayout> {
    return this.#runWith("fields", (fields) =>
      fields.describeLayout({ lines: this.sequence, file: this.fileState, options }),
    );
  }

  /**
   * `n` values, or all if there are fewer, drawn uniformly without replacement. `random` stands in for `Math.random`.
   * In its place `seed`, a whole number, gives the same sample on every runtime.
   */
  sample(n: number, options: { random?: () => number; seed?: number } = {}): Result<M, T[]> {
    const { random, seed } = options;
    if (random && seed !== undefined) throw new TypeError("random and seed cannot be used together");
    const chance = seed === undefined ? callable("random", random ?? Math.random) : wholeNumber("seed", seed);
    const count = wholeNumber("n", n, 0);
    return this.#runWith("select", ({ sample }) => sample(this.sequence, count, chance));
  }

  /** Calls `fn` for each value in turn, waiting for any promise it returns. */
  forEach(fn: LineCallback<T>): Result<M, void> {
    callable("a callback", fn);
    const never = (): boolean => false;
    return this.#first(
      (value, index) => {
        const result = fn(value, index);
        return isPromise(result) && Promise.resolve(result).then(never);
      },
      () => {},
    );
  }

  /** The first value that `test` accepts, or `undefined`. */
  find(test: LineCallback<T>): Result<M, T | undefined> {
    return this.#first(test, (found) => found?.value);
  }

  /** The index of the first value that `test` accepts, or -1. */
  findIndex(test: LineCallback<T>): Result<M, number> {
    return this.#first(test, (found) => found?.position ?? -1);
  }

  /** The last value that `test` accepts, or `undefined`. It reads from the end. */
  findLast(test: LineCallback<T>): Result<M, T | undefined> {
    return this.run(then(lastWhere(this.sequence, test, false, takesIndex(test)), (found) => found?.value));
  }

  /** The index of the last value that `test` accepts, or -1. It reads from the end. */
  findLastIndex(test: LineCallback<T>): Result<M, number> {
    return this.run(then(lastWhere(this.sequence, test, true, takesIndex(test)), (found) => found?.position ?? -1));
  }

  /** Whether `test` accepts any value. */
  some(test: LineCallback<T>): Result<M, boolean> {
    return this.#first(test, (found) => found !== undefined);
  }

  /** Whether `test` accepts every value. */
  every(test: LineCallback<T>): Result<M, boolean> {
    return this.#first(test, (found) => found === undefined, false);
  }

  /** Whether any value equals `wanted`. */
  includes(wanted: T): Result<M, boolean> {
    return this.some((value) => value === wanted || Object.is(value, wanted));
  }

  /** The index of the first value that equals `wanted`, or -1. */
  indexOf(wanted: T): Result<M, number> {
    return this.#first(
      (value) => value === wanted,
      (found) => found?.position ?? -1,
    );
  }

  #runWith<Name extends "fields" | "select" | "time", R>(
    name: Name,
    use: (feature: Modules[Name]) => Task<R>,
  ): Result<M, R> {
    const feature = this.fileState.settings.features[name] as Loadable<Modules[Name]>;
    return this.run(
      (function* () {
        return yield* use(yield* feature.load());
      })(),
    );
  }

  #first<R>(test: LineCallback<T>, result: (found?: { value: T; position: number }) => R, wanted = true): Result<M, R> {
    return this.run(
      then(
        firstWhere(this.sequence.batches(new Snapshots(), { direct: true }), callable("a callback", test), wanted),
        result,
      ),
    );
  }
}

function* then<A, B>(task: Task<A>, next: (value: A) => B): Task<B> {
  return next(yield* task);
}
