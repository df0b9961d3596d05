/**
 * Text of any size as an array of lines: slice, tail, page, reverse, search and follow.
 *
 * This entry uses web standards only. For paths, URLs and buckets, see the `node`, `deno`, `bun`,
 * `browser`, `http` and `r2` entries, which export all of this too.
 *
 * @module
 */

export type { ByteSource, MaybePromise, SourceLocation, SourceSibling, SourceStat } from "./core/byte-source.ts";
export type { Codec, Compression } from "./core/codec.ts";
export type { IterableStream } from "./core/flow/readers.ts";
export type { SplitOptions, TextChunk } from "./core/format/split-transformer.ts";
export { LineSliceError, type LineSliceErrorCode } from "./core/line-slice-error.ts";
export type { LineOptions, OpenOptions, Progress } from "./core/options.ts";
export type { Entry } from "./core/sequence/batch.ts";
export type { BaseView, LineCallback, LinesOf } from "./core/views/base-view.ts";
export type { BaseCursor, Cursor, SyncCursor } from "./core/views/cursor.ts";
export type { ByteRange, FileInfo, IndexOptions } from "./core/views/file-tasks.ts";
export { LineFile } from "./core/views/line-file.ts";
export { LineRange } from "./core/views/line-range.ts";
export { Lines } from "./core/views/lines.ts";
export type { LiteLines } from "./core/views/lite-lines.ts";
export type { Mode, Result } from "./core/views/mode.ts";
export type { Input } from "./core/views/open.ts";
export type { SyncLineFile, SyncLineRange } from "./core/views/sync-line-file.ts";
export type { SyncLines } from "./core/views/sync-lines.ts";
export type { View } from "./core/views/view.ts";
export { ANSI_ESCAPE } from "./features/ansi.ts";
export type {
  CountByTimeOptions,
  FieldOptions,
  FieldValues,
  FileLayout,
  LayoutName,
  TimeCount,
  ValueCount,
} from "./features/fields/options.ts";
export type { Checkpoint } from "./features/follow/checkpoint.ts";
export type { Follower, FollowOptions } from "./features/follow/follower.ts";
export type { FollowEvent } from "./features/follow/plan.ts";
export type { JoinOptions } from "./features/formats/join-options.ts";
export type { StreamOptions } from "./features/range-bytes/range-bytes.ts";
export type { IndexProgress } from "./features/saved-index/extend.ts";
export { mergeIndexes } from "./features/saved-index/format-v1.ts";
export type { MatchOptions, SearchOptions } from "./features/search/options.ts";
export { searchPattern } from "./features/search/pattern.ts";
export type { BetweenOptions } from "./features/select/between-options.ts";
export type { CleanOptions } from "./features/select/clean-options.ts";
export { parseRanges, type RangeBound, type RangeItem } from "./features/select/parse-ranges.ts";
export type { SelectOptions } from "./features/select/selector.ts";
export type { Exclusion } from "./features/sets/exclude.ts";
export { LineSet, type SetOptions, type SetRange } from "./features/sets/line-set.ts";
export type { MergedLines } from "./features/sets/merged-lines.ts";
export type { SetCheckpoint } from "./features/sets/set-checkpoint.ts";
export type { SetFollowEvent, SetFollower, SetFollowOptions } from "./features/sets/set-follower.ts";
export { isTable } from "./features/time/columns.ts";
export type { DuringOptions } from "./features/time/during-options.ts";
export type { TimeOptions } from "./features/time/options.ts";
export type { TimeBound } from "./features/time/parse-bound.ts";
export type { PlaceQuery, TimePlace } from "./features/time/places.ts";
export type { RecordOptions } from "./features/time/record-options.ts";
export type { FileTimes, TimesOptions } from "./features/time/times.ts";
export { KeyIndex, type KeyIndexOptions, type KeyRecord, type KeyStore, type LineKey } from "./key-index.ts";
export { open } from "./open.ts";
export { openAll } from "./open-all.ts";
export { LineJoinStream } from "./streams/line-join-stream.ts";
export { LinePageStream } from "./streams/line-page-stream.ts";
export { LineSelectStream } from "./streams/line-select-stream.ts";
export { LineSliceStream } from "./streams/line-slice-stream.ts";
export { LineSplitStream } from "./streams/line-split-stream.ts";
