/**
 * The core alone, for a page that counts its bytes: slice, tail, page, reverse, count, map and filter, on UTF-8 text.
 * It loads nothing late, and has no WebAssembly.
 *
 * @module
 */

export type { ByteSource, SourceStat } from "../core/byte-source.ts";
export { LineSliceError, type LineSliceErrorCode } from "../core/line-slice-error.ts";
export type { LiteFile, LiteLines } from "../core/views/lite-lines.ts";
export { LineSliceStream } from "../streams/line-slice-stream.ts";
export { open } from "./open.ts";
export type { LiteOptions } from "./platform.ts";
export { LinePageStream, LineSplitStream } from "./streams.ts";
