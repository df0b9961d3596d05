import { run } from "../flow/drive.ts";
import type { Task } from "../flow/flow.ts";
import { type IterableStream, valueStream } from "../flow/readers.ts";
import { pageStream, valuesOf } from "../sequence/iterate.ts";
import type { Sequence } from "../sequence/sequence.ts";
import { Cursor } from "./cursor.ts";
import { View } from "./view.ts";

/**
 * A lazy sequence of lines, or of values made from them. Nothing is read until a result is asked for,
 * and any number of reads may run at once.
 *
 * @example
 * ```ts
 * import { open } from "lineslice";
 *
 * const file = await open(new Blob(['name\n{"n":1}\n{"n":2}\n']));
 * const rows = file.slice(1).map((line) => JSON.parse(line));
 * console.log((await rows.at(-1)).n); // 2
 * ```
 */
export class Lines<T> extends View<T, "async"> implements AsyncIterable<T> {
  /** @internal */
  protected derive<U>(sequence: Sequence<U>): Lines<U> {
    return new Lines(sequence, this.fileState);
  }

  /** @internal */
  protected run<R>(task: Task<R>): Promise<R> {
    return run(task, this.fileState.lifetime);
  }

  /** @internal */
  protected ready<R>(value: R): Promise<R> {
    return Promise.resolve(value);
  }

  /** The values one by one. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return valuesOf(this.sequence, this.fileState.lifetime);
  }

  /** The values as a stream, one to a chunk. */
  lines(): IterableStream<T> {
    return valueStream(this[Symbol.asyncIterator]());
  }

  /** The values as a stream of arrays of `size`: the fastest way through a file. A page of very long lines closes early. */
  pages(size = 1000): IterableStream<T[]> {
    return pageStream(this.sequence, size, this.fileState.lifetime);
  }

  /** A place in the values, moved by hand. */
  cursor(): Cursor<T> {
    return new Cursor(this.sequence, this.fileState.lifetime);
  }
}
