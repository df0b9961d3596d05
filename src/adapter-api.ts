// All that an adapter may use of the core: the public API, and the names below. None of those is public, so they may
// change with their adapters. It only re-exports, so an adapter carries no more than it names.

// The public API.

export * from "./mod.ts";

// Opening: an adapter makes a `ByteSource`, and hands it over with what its runtime does faster.

export { awaitedSource } from "./locate/awaited-source.ts";
export { BLOB_CHUNK_SIZE, readBlob } from "./locate/memory-sources.ts";
export { type Natives, type Settings, settingsFrom } from "./options.ts";
export { openWith } from "./views/open.ts";
export { openSyncWith } from "./views/open-sync.ts";

// Checking arguments, and reporting faults.

export { callable, oneOf, wholeNumber, wrongType } from "./arguments.ts";
export { hasCode, type Reporter, sourceError } from "./line-slice-error.ts";

// One algorithm for synchronous and asynchronous callers, and streams.

export { run, runSync } from "./flow/drive.ts";
export { Pause, quietly, type Task, wait } from "./flow/flow.ts";
export { Lifetime } from "./flow/lifetime.ts";
export { readableChunks } from "./flow/node-readable.ts";
export { streamFrom } from "./flow/readers.ts";

// Bytes and text.

export type { Encoding } from "./encoding/encoding.ts";
export { encodingFor } from "./encoding/labels.ts";
export { decodeWithFallback } from "./encoding/unicode-encodings.ts";
export { SIGNATURE_SIZE } from "./follow/checkpoint.ts";
export { concat, hasAt, hash, NO_BYTES } from "./scan/bytes.ts";
export { kernel } from "./scan/kernel.ts";

// Writing lines, and rewriting the file that a view reads.

export { checkLine } from "./format/line-encoder.ts";
export { NEWLINES } from "./format/terminator.ts";
export { RangeSequence } from "./sequence/range.ts";
export { View } from "./views/view.ts";

// Archives.

export type { Decoder, Survey } from "./codec.ts";
export { cutOff } from "./unpack/faults.ts";
export { gzip } from "./unpack/gzip.ts";
export { decoded } from "./unpack/unpacker.ts";
export { type Engine, zstdOn } from "./unpack/zstd/decoder.ts";
export { compileZstd } from "./unpack/zstd/module.ts";
export { wasmEngine } from "./unpack/zstd/wasm-engine.ts";

// Sets: an adapter lists the files, and the core orders, joins and follows them.

export { memberOptions, openListing } from "./sets/line-set.ts";
export type { Listing, Member } from "./sets/member.ts";
export { windowOf } from "./sets/names.ts";
export { arrayListing, memberOf } from "./sets/open-all.ts";
export { INDEX_HEAD_SIZE, INDEX_SUFFIX, predatesEdit } from "./sets/sidecar.ts";
export { isNamedOutside, rangeOfNames } from "./sets/time-range.ts";
export type { TimeRange } from "./time/bounds.ts";

// Threads.

export type { Assignment } from "./threads/helper.ts";
export { parallelScan } from "./threads/parallel-scan.ts";
export type { ThreadHost } from "./threads/share-tasks.ts";
