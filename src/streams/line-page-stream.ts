import { kernel } from "../core/bytes/kernel.ts";
import { makeIterable } from "../core/flow/iterable-stream.ts";
import { pageSink } from "../core/format/page-sink.ts";
import { type SplitOptions, splitTransformer, type TextChunk } from "../core/format/split-transformer.ts";
import { STREAM_PLATFORM } from "./stream-features.ts";

/**
 * Splits bytes or strings into arrays of lines. A stream pays for each chunk, so this is many times
 * faster than one line to a chunk.
 *
 * @example
 * ```ts
 * import { LinePageStream } from "lineslice";
 *
 * const pages = new Blob(["a\nb\nc\n"]).stream().pipeThrough(new LinePageStream({ size: 2 }));
 * console.log((await pages.getReader().read()).value?.join()); // a,b
 * ```
 */
export class LinePageStream extends TransformStream<TextChunk, string[]> {
  /** `size` is the lines in a page, 1000 by default. The last page, and one of very long lines, may have fewer. */
  constructor(options: SplitOptions & { size?: number } = {}) {
    super(splitTransformer(options, STREAM_PLATFORM, pageSink(options.size), kernel));
    makeIterable(this.readable);
  }
}
