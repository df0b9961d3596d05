import { within } from "../../core/blocks/block-source.ts";
import type { Blocks } from "../../core/blocks/blocks.ts";
import type { ScanRange } from "../../core/blocks/scan-loop.ts";
import type { ByteSource } from "../../core/byte-source.ts";
import { chunksOf } from "../../core/flow/byte-stream.ts";
import { ask, plainBytes } from "../../core/flow/chunks.ts";
import type { Flow } from "../../core/flow/flow.ts";
import type { Block } from "../../core/format/block.ts";

/** The most blocks of a stream that wait for one check of the version. */
const MOST_UNCHECKED_BLOCKS = 32;

/** Asks for the whole blocks from `from` up to `to` in one request, and gives the `wanted` part of them. */
export function* streamBlocks(blocks: Blocks, from: number, to: number, wanted: ScanRange): Flow<Block> {
  const { blockSize, guard, source } = blocks;
  const { name } = blocks.settings;
  const chunks = chunksOf(yield* ask(name, () => (source as Required<ByteSource>).stream(from, to)));
  // A check of the version takes a `stat`, so one is made for many blocks: twice as many each time.
  const buffer = new Uint8Array(guard ? blockSize * MOST_UNCHECKED_BLOCKS : blockSize);
  let chunk: Uint8Array = buffer.subarray(0, 0);
  try {
    for (let offset = from; offset < to; ) {
      const length = Math.min(Math.max(blockSize, offset - from), buffer.length, to - offset);
      for (let filled = 0; filled < length; ) {
        if (chunk.length === 0) {
          const { done, value } = yield* ask(name, chunks.next);
          if (done) throw blocks.cutShort(offset + filled);
          chunk = plainBytes(value);
        }
        const part = chunk.subarray(0, length - filled);
        buffer.set(part, filled);
        filled += part.length;
        chunk = chunk.subarray(part.length);
      }
      if (guard) yield* guard.check();
      yield* blocks.inBuffers(within(buffer.subarray(0, length), offset, wanted.start, wanted.end));
      offset += length;
    }
  } finally {
    chunks.cancel();
  }
}
