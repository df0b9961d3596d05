// All that an adapter may use of the core: the public API, and the names below. None of those is public, so they may
// change with their adapters. It only re-exports, so an adapter carries no more than it names.

// The public API.

export * from "./mod.ts";

// Opening: an adapter makes a `ByteSource`, and hands it over with what its runtime does faster.

export { BLOB_CHUNK_SIZE, readBlob } from "./core/locate/memory-sources.ts";
export { type Platform, type Settings, settingsFrom } from "./core/options.ts";
export { FEATURES_AT_HAND } from "./features/at-hand.ts";
export { awaitedSource } from "./features/follow/awaited-source.ts";
export { openWith } from "./open.ts";
export { openSyncWith } from "./open-sync.ts";

// Checking arguments, and reporting faults.

export { callable, oneOf, wholeNumber, wrongType } from "./core/arguments.ts";
export { hasCode, type Reporter, sourceError } from "./core/line-slice-error.ts";

// One algorithm for synchronous and asynchronous callers, and streams.

export { run, runSync } from "./core/flow/drive.ts";
export { Pause, quietly, type Task, wait } from "./core/flow/flow.ts";
export { Lifetime } from "./core/flow/lifetime.ts";
export { readableChunks } from "./core/flow/node-readable.ts";
export { streamFrom } from "./core/flow/readers.ts";

// Bytes and text.

export { concat, hasAt, hash, NO_BYTES } from "./core/bytes/bytes.ts";
export { kernel } from "./core/bytes/kernel.ts";
export type { Encoding } from "./core/encoding/encoding.ts";
export { decodeWithFallback } from "./core/encoding/utf8.ts";
export { SIGNATURE_SIZE } from "./features/follow/checkpoint.ts";
export { encodingFor } from "./features/formats/labels.ts";

// Writing lines, and rewriting the file that a view reads.

export { checkLine, encodeText } from "./core/format/line-encoder.ts";
export { RangeSequence } from "./core/sequence/range.ts";
export { View } from "./core/views/view.ts";
export { joinSettings } from "./features/formats/join-options.ts";
export { NEWLINES } from "./features/formats/terminators.ts";

// Archives.

export type { Decoder, Survey } from "./core/codec.ts";
export { cutOff } from "./features/archive/faults.ts";
export { gzip } from "./features/archive/gzip.ts";
export { decoded } from "./features/archive/stream.ts";
export { type Engine, zstdOn } from "./features/archive/zstd/decoder.ts";
export { compileZstd } from "./features/archive/zstd/module.ts";
export { wasmEngine } from "./features/archive/zstd/wasm-engine.ts";
export { ANY_ARCHIVE } from "./features/follow/rotation-schemes.ts";

// Sets: an adapter lists the files, and the core orders, joins and follows them.

export { windowOf } from "./features/follow/rotation-schemes.ts";
export { arrayListing, closerOf, memberOf } from "./features/sets/array-listing.ts";
export { excluder } from "./features/sets/exclude.ts";
export { globSource, withoutBraces } from "./features/sets/glob-syntax.ts";
export { memberOptions } from "./features/sets/line-set.ts";
export type { Listing, Member } from "./features/sets/member.ts";
export { INDEX_HEAD_SIZE, INDEX_SUFFIX, predatesEdit } from "./features/sets/sidecar.ts";
export { isNamedOutside, rangeOfNames } from "./features/sets/time-range.ts";
export type { TimeRange } from "./features/time/bounds.ts";
export { openListing } from "./open-all.ts";

// Threads.

export type { Assignment } from "./features/threads/helper.ts";
export { parallelScan } from "./features/threads/parallel-scan.ts";
export type { ThreadHost } from "./features/threads/share-tasks.ts";
