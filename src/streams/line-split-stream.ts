import { makeIterable } from "../core/flow/iterable-stream.ts";
import { lineSink, type SplitOptions, splitTransformer, type TextChunk } from "../core/format/split-transformer.ts";
import { STREAM_PLATFORM } from "./stream-features.ts";

/**
 * Splits bytes or strings into one string for each line. It stands in for `TextLineStream`, and needs
 * no `TextDecoderStream` before it.
 *
 * @example
 * ```ts
 * import { LineSplitStream } from "lineslice";
 *
 * const lines = new Blob(["one\r\ntwo\r\n"]).stream().pipeThrough(new LineSplitStream());
 * console.log((await lines.getReader().read()).value); // one
 * ```
 */
export class LineSplitStream extends TransformStream<TextChunk, string> {
  /** Takes the same line options as `open`. */
  constructor(options: SplitOptions = {}) {
    super(splitTransformer(options, STREAM_PLATFORM, lineSink));
    makeIterable(this.readable);
  }
}
