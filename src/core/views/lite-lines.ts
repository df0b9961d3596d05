import { run } from "../flow/drive.ts";
import type { Task } from "../flow/flow.ts";
import type { IterableStream } from "../flow/readers.ts";
import { closeFile } from "../locate/opening.ts";
import { pageStream, valuesOf } from "../sequence/iterate.ts";
import type { Sequence } from "../sequence/sequence.ts";
import { BaseView } from "./base-view.ts";
import { COMPILED_ASYNC_DISPOSE } from "./disposal.ts";

/** `Lines` as `lineslice/lite` has it: slice, tail, page, reverse, count, map and filter. */
export class LiteLines<T> extends BaseView<T, "lite"> implements AsyncIterable<T> {
  /** @internal */
  protected derive<U>(sequence: Sequence<U>): LiteLines<U> {
    return new LiteLines(sequence, this.fileState);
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

  /** The values as a stream of arrays of `size`: the fastest way through a file. */
  pages(size = 1000): IterableStream<T[]> {
    return pageStream(this.sequence, size, this.fileState.lifetime);
  }
}

/** What `open` of `lineslice/lite` gives. */
export class LiteFile extends LiteLines<string> {
  /** Stops every read, and closes a `ByteSource`. */
  close(): Promise<void> {
    return closeFile(this.fileState);
  }

  /** Closes the file, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  [COMPILED_ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }
}
