import { makeIterable } from "../core/flow/iterable-stream.ts";
import { pageSink } from "../core/format/page-sink.ts";
import { lineSink, splitTransformer, type TextChunk } from "../core/format/split-transformer.ts";
import { type LiteOptions, litePlatform } from "./platform.ts";

/** Splits UTF-8 bytes, or strings, into one string for each line. */
export class LineSplitStream extends TransformStream<TextChunk, string> {
  /** Takes the same options as `open`. */
  constructor(options: LiteOptions = {}) {
    super(splitTransformer(options, litePlatform("input"), lineSink));
    makeIterable(this.readable);
  }
}

/** Splits UTF-8 bytes, or strings, into arrays of lines, which is many times faster. */
export class LinePageStream extends TransformStream<TextChunk, string[]> {
  /** `size` is the lines in a page, 1000 by default. */
  constructor(options: LiteOptions & { size?: number } = {}) {
    super(splitTransformer(options, litePlatform("input"), pageSink(options.size)));
    makeIterable(this.readable);
  }
}
