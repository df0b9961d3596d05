// Consecutive lines as bytes, as one string, or as byte ranges.

export { partitionsOf } from "./partitions.ts";
export { allBytesOf, chunksOf, type StreamOptions, textOf } from "./range-bytes.ts";
