import { arrayIndex } from "../arguments.ts";
import type { FileTimes, Follower, FollowOptions, IndexProgress, TimesOptions } from "../features.ts";
import { wait } from "../flow/flow.ts";
import { closeFile } from "../locate/opening.ts";
import { RangeSequence } from "../sequence/range.ts";
import { COMPILED_ASYNC_DISPOSE } from "./disposal.ts";
import { appendLines, extendIndex, type FileInfo, inBytes, infoOf, lineList, timesOf } from "./file-tasks.ts";
import { LineRange } from "./line-range.ts";

/**
 * An open file, as an array of lines. Each read sees it as it is when that read starts.
 *
 * @example
 * ```ts
 * import { open } from "lineslice";
 *
 * await using file = await open(new Blob(["one\ntwo\nthree\n"]));
 * console.log(await file.count(), await file.at(-1)); // 3 three
 * ```
 */
export class LineFile extends LineRange {
  #appended: Promise<unknown> = Promise.resolve();

  /** The file's size and format. It consumes nothing, even of a stream. */
  info(): Promise<FileInfo> {
    return this.run(infoOf(this.fileState));
  }

  /** The times of the first and last records, and how the stamps are read. It reads a stream to its end. */
  times(options: TimesOptions = {}): Promise<FileTimes> {
    return this.run(timesOf(this.sequence, options));
  }

  /** Counts more of the lines, for about half a second and up to the offset `end` at most, and says how far that has come. */
  extendIndex(end: number = Infinity): Promise<IndexProgress> {
    return this.run(extendIndex(this.sequence, end));
  }

  /** The lines that start in the bytes from `start` up to `end`. */
  byteRange(start: number, end: number = Infinity): LineRange {
    return new LineRange(inBytes(this.sequence, start, end), this.fileState);
  }

  /** The same file and index, whose reads `signal` ends. An abort leaves the file open, while `close` on either closes it. */
  with({ signal }: { signal?: AbortSignal }): LineFile {
    const fileState = this.fileState.until(signal);
    return new LineFile(new RangeSequence(fileState), fileState);
  }

  /** The lines from `start` (`-10` as `tail -F`; `Infinity` for new ones only), then every line appended. */
  follow(start = 0, options: FollowOptions = {}): Follower {
    return this.methods.follow(this.fileState, arrayIndex("start", start, 0), options);
  }

  /** Adds whole lines, in one write, in the file's own encoding and line end. Needs `{ writable: true }`. */
  async append(lines: string | Iterable<string> | AsyncIterable<string>): Promise<void> {
    const gathered =
      typeof lines === "object" && lines !== null && Symbol.asyncIterator in lines ? gather(lines) : lineList(lines);
    const write = async (): Promise<void> =>
      this.run(
        appendLines(this.fileState, await gathered, (ms) =>
          wait(new Promise<void>((resolve) => setTimeout(resolve, ms))),
        ),
      );
    // In the order called. Waiting on both keeps a failure to gather from going unhandled meanwhile.
    const written = Promise.allSettled([this.#appended, gathered]).then(write);
    this.#appended = written;
    await written;
  }

  /** Stops every read and follower, and releases the file. A handle passed to `open` stays open. */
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

async function gather(lines: AsyncIterable<string>): Promise<string[]> {
  const all: string[] = [];
  for await (const line of lines) all.push(line);
  return all;
}
