/**
 * Text of any size as an array of lines: slice, tail, page, reverse, search and follow.
 *
 * This entry uses web standards only. For paths, URLs and buckets, see the `node`, `deno`, `bun`,
 * `browser`, `http` and `r2` entries, which export all of this too.
 *
 * @module
 */

export type { ByteSource, MaybePromise, SourceLocation, SourceSibling, SourceStat } from "./byte-source.ts";
export type { Codec, Compression } from "./codec.ts";
export type { IterableStream } from "./flow/readers.ts";
export type { Checkpoint } from "./follow/checkpoint.ts";
export type { FollowEvent } from "./follow/plan.ts";
export type { JoinOptions } from "./format/line-encoder.ts";
/** @internal */
export { encodeText, joinSettings } from "./format/line-encoder.ts";
export { LineSliceError, type LineSliceErrorCode } from "./line-slice-error.ts";
export { mergeIndexes } from "./locate/index-format.ts";
export type { LineOptions, OpenOptions, Progress } from "./options.ts";
export type { MatchOptions } from "./search/pattern.ts";
/** @internal */
export { searchPattern, withoutAnsi } from "./search/pattern.ts";
export type { SearchOptions } from "./search/search-job.ts";
export type { BetweenOptions } from "./select/between.ts";
export { parseRanges, type RangeBound, type RangeItem } from "./select/parse-ranges.ts";
export type { SelectOptions } from "./select/selector.ts";
export type { Entry } from "./sequence/batch.ts";
export type { CleanOptions } from "./sequence/clean.ts";
export type { StreamOptions } from "./sequence/range-bytes.ts";
export { LineSet, type SetOptions, type SetRange } from "./sets/line-set.ts";
export { openAll } from "./sets/open-all.ts";
export type { SetCheckpoint } from "./sets/set-checkpoint.ts";
/** @internal */
export { chunksOfSet } from "./sets/set-chunks.ts";
export type { SetFollowEvent, SetFollower, SetFollowOptions } from "./sets/set-follower.ts";
export { LineJoinStream } from "./streams/line-join-stream.ts";
export { LinePageStream } from "./streams/line-page-stream.ts";
export { LineSelectStream } from "./streams/line-select-stream.ts";
export { LineSliceStream } from "./streams/line-slice-stream.ts";
export { LineSplitStream } from "./streams/line-split-stream.ts";
export type { SplitOptions, TextChunk } from "./streams/split-transformer.ts";
export type { TimeBound } from "./time/bounds.ts";
export type { DuringOptions } from "./time/during.ts";
export type { TimeOptions } from "./time/options.ts";
export type { RecordOptions } from "./time/records.ts";
export type { FileTimes } from "./time/times.ts";
export type { BaseCursor, Cursor, SyncCursor } from "./views/cursor.ts";
export type { ByteRange, FileInfo, IndexOptions } from "./views/file-tasks.ts";
export type { Follower, FollowOptions } from "./views/follower.ts";
export { KeyIndex, type KeyIndexOptions, type KeyRecord, type KeyStore, type LineKey } from "./views/key-index.ts";
export { LineFile } from "./views/line-file.ts";
export { LineRange } from "./views/line-range.ts";
export { Lines } from "./views/lines.ts";
export type { Mode, Result } from "./views/mode.ts";
export { type Input, open } from "./views/open.ts";
export type { SyncLineFile, SyncLineRange } from "./views/sync-line-file.ts";
export type { SyncLines } from "./views/sync-lines.ts";
/** @internal */
export { upToMatch } from "./views/up-to-match.ts";
export type { LineCallback, LinesOf, View } from "./views/view.ts";
