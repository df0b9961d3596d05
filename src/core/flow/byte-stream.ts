import { type Chunks, quietly } from "./flow.ts";
import { isNodeReadable, readableChunks } from "./node-readable.ts";

/** Bytes that can be read once, from first to last. */
export type ByteStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function chunksOf(stream: ByteStream): Chunks {
  if ("getReader" in stream) {
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => void quietly(() => reader.cancel()) };
  }
  if (isNodeReadable(stream)) return readableChunks(stream);
  const iterator = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
  return { next: () => iterator.next(), cancel: () => void quietly(() => iterator.return?.()) };
}
