import type { StreamOptions } from "../features.ts";
import { pumped } from "../flow/drive.ts";
import { type IterableStream, streamOf } from "../flow/readers.ts";
import { RangeSequence } from "../sequence/range.ts";
import type { Sequence } from "../sequence/sequence.ts";
import {
  allBytesOf,
  type ByteRange,
  chunksOf,
  type IndexOptions,
  indexOf,
  partitionsOf,
  sliced,
  textOf,
} from "./file-tasks.ts";
import { Lines } from "./lines.ts";

/**
 * Consecutive lines of a file, which can also be read as bytes, as a `Blob` can.
 *
 * @example
 * ```ts
 * import { open } from "lineslice";
 *
 * const file = await open(new Blob(["a\r\nb\r\nc\r\n"]));
 * const response = new Response(file.tail(2).stream());
 * console.log(JSON.stringify(await response.text())); // "b\r\nc\r\n"
 * ```
 */
export class LineRange extends Lines<string> {
  /** @internal */
  declare readonly sequence: RangeSequence;

  /** @internal */
  protected override derive<U>(sequence: Sequence<U>): Lines<U> {
    // As `select` gives for one item with no pattern.
    if (sequence instanceof RangeSequence) return new LineRange(sequence, this.fileState) as Lines<unknown> as Lines<U>;
    return super.derive(sequence);
  }

  /** The lines from `start` up to `end`, exactly as `Array.prototype.slice` takes them. */
  override slice(start?: number, end?: number): LineRange {
    return new LineRange(sliced(this.sequence, start, end), this.fileState);
  }

  /** The source's exact bytes, terminators included, and the BOM if the range begins the file. */
  stream({ reverse, utf8 }: StreamOptions = {}): IterableStream<Uint8Array<ArrayBuffer>> {
    return streamOf(chunksOf(this.sequence, { reverse, utf8 }), this.fileState.lifetime) as IterableStream<
      Uint8Array<ArrayBuffer>
    >;
  }

  /** The same bytes as `stream()`, for `for await` alone. It spares a short program the loading of web streams. */
  chunks(options: StreamOptions = {}): AsyncIterable<Uint8Array> {
    return pumped(chunksOf(this.sequence, options), this.fileState.lifetime);
  }

  /** The same bytes as `stream()`, in one array. */
  bytes(): Promise<Uint8Array<ArrayBuffer>> {
    return this.run(allBytesOf(this.sequence));
  }

  /** The lines and their terminators, decoded, as one string. */
  text(): Promise<string> {
    return this.run(textOf(this.sequence));
  }

  /** At most `n` line-aligned byte ranges, of about one size, that cover these lines once. */
  partitions(n: number): Promise<ByteRange[]> {
    return this.run(partitionsOf(this.sequence, n));
  }

  /** A file's index, which `open` takes back as `index`; of a shorter range, a part for `mergeIndexes`. */
  exportIndex(options: IndexOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    return this.run(indexOf(this.sequence, options));
  }
}
