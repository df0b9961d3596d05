// All that the core knows of its features. An entry hands them in, and the core imports nothing of them but these types.

import type * as Append from "../features/append/mod.ts";
import type * as Archive from "../features/archive/mod.ts";
import type * as Fields from "../features/fields/mod.ts";
import type { Follower, FollowOptions } from "../features/follow/follower.ts";
import type * as Follow from "../features/follow/mod.ts";
import type * as Formats from "../features/formats/mod.ts";
import type * as ForwardOnlyFeature from "../features/forward-only/mod.ts";
import type * as RangeBytes from "../features/range-bytes/mod.ts";
import type * as Remote from "../features/remote/mod.ts";
import type * as SavedIndex from "../features/saved-index/mod.ts";
import type * as Search from "../features/search/mod.ts";
import type * as Select from "../features/select/mod.ts";
import type * as Time from "../features/time/mod.ts";
import type { Kernel } from "./bytes/operations.ts";
import type { Task } from "./flow/flow.ts";
import type { FileState } from "./locate/file-state.ts";
import type { Entry } from "./sequence/batch.ts";
import type { Neighbours } from "./sequence/neighbours.ts";
import type { Sequence } from "./sequence/sequence.ts";

export type { TextBlocks } from "../features/archive/mod.ts";
export type {
  CountByTimeOptions,
  FieldOptions,
  FieldValues,
  FileLayout,
  TimeCount,
  ValueCount,
} from "../features/fields/mod.ts";
export type { ForwardOnly } from "../features/forward-only/mod.ts";
export type { StreamOptions } from "../features/range-bytes/mod.ts";
export type { IndexProgress } from "../features/saved-index/mod.ts";
export type { SearchOptions } from "../features/search/mod.ts";
export type { BetweenOptions, CleanOptions, RangeItem, SelectOptions } from "../features/select/mod.ts";
export type {
  DuringOptions,
  FileTimes,
  RecordOptions,
  TimeBound,
  TimeOptions,
  TimesOptions,
} from "../features/time/mod.ts";
export type { Follower, FollowOptions };

/** A feature's code. Where it is not at hand, `load` pauses for it. */
export interface Loadable<M> {
  loaded: M | undefined;
  load(): Task<M>;
}

/** Each feature's `mod.ts`. */
export interface Modules {
  append: typeof Append;
  archive: typeof Archive;
  fields: typeof Fields;
  follow: typeof Follow;
  formats: typeof Formats;
  forwardOnly: typeof ForwardOnlyFeature;
  rangeBytes: typeof RangeBytes;
  remote: typeof Remote;
  savedIndex: typeof SavedIndex;
  search: typeof Search;
  select: typeof Select;
  simd: { kernel: Kernel };
  time: typeof Time;
}

export type Loadables = { [Name in keyof Modules]: Loadable<Modules[Name]> };

export type FileNamed = (name: string) => Task<FileState | undefined>;

type Lines = Sequence<string>;
type Bound = Time.TimeBound | undefined;

/** The features' methods that give their result at once, and so check their arguments before any code is loaded. */
export interface Methods {
  search(lines: Lines, pattern: string | RegExp, options: Search.SearchOptions): Lines;
  select(lines: Lines, spec: string | readonly Select.RangeItem[], options: Select.SelectOptions): Lines;
  between(lines: Lines, file: FileState, bounds: [unknown, unknown], options: Select.BetweenOptions<unknown>): Lines;
  clean(lines: Lines, options: Select.CleanOptions): Lines;
  during(lines: Lines, file: FileState, bounds: [Bound, Bound], options: Time.DuringOptions): Lines;
  records(lines: Lines, file: FileState, options: Time.RecordOptions): Lines;
  timed<T>(entries: Sequence<Entry<T>>, file: FileState, options: Time.TimeOptions): Sequence<Entry<T>>;
  where(lines: Lines, file: FileState, condition: string, options: Fields.FieldOptions): Lines;
  fields(
    lines: Lines,
    file: FileState,
    names: readonly string[] | undefined,
    options: Fields.FieldOptions,
  ): Sequence<Fields.FieldValues>;
  follow(file: FileState, start: number, options: FollowOptions): Follower;
}

/** Those that are optional only make reads faster, and `lineslice/lite` does without them. */
export interface Features extends Omit<Loadables, "remote" | "simd"> {
  methods: Methods;
  remote?: Loadables["remote"];
  simd?: Loadables["simd"];
  neighboursIn?(lines: Lines, file: FileState): Neighbours;
}
